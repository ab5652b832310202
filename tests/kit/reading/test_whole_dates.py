"""What only a whole column of dates can settle."""

import pytest
from made_up_files import assert_reads_as

pytestmark = pytest.mark.filterwarnings("error")


# Each kind of table: its text, the keywords it needs, its first period, values, and note.
KINDS = {
    "week 53 of 2014": (
        "YEAR,WEEK,N\n2014,52,4\n2014,53,6\n2015,1,5",
        {},
        "2014-12-22/2014-12-28",
        [4, 6, 5],
        "Week 53 is taken to be a whole week",
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_kinds_of_table(kind):
    assert_reads_as(*KINDS[kind])
