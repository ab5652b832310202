"""Comments in a text file."""

import pytest
from made_up_files import assert_reads_as

from esteach_kit.reading import read

pytestmark = pytest.mark.filterwarnings("error")


# Each kind of table: its text, the keywords it needs, its first period, values, and note.
KINDS = {
    "heading in a comment": (
        "# made up\n# date,n\n2020-01,4\n2020-02,6",
        {"column": "n"},
        "2020-01",
        [4, 6],
        "",
    ),
    "a label is no comment": (
        "Item,2020-01,2020-02\n# of orders,4,6\nSales,9,8",
        {"column": "# of orders"},
        "2020-01",
        [4, 6],
        "",
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_kinds_of_table(kind):
    assert_reads_as(*KINDS[kind])


def test_a_quote_that_would_swallow_rows_is_refused_but_an_address_may_run_on():
    text = 'Date,Item,N\n2024-01-01,Mug,1\n2024-01-02,{},2\n2024-01-03,7" frame,4\n2024-01-04,Mug,9'
    with pytest.raises(ValueError, match="unclosed quote on line 3"):
        read(text.format('"Big mug'))
    assert read(text.format('"To: 5 High St,\nBath"')).series.to_list() == [1, 2, 4, 9]
