"""A file that is too large is refused before it is opened."""

import io
import zipfile
from pathlib import Path

import pytest
from made_up_files import ends_and_values, workbook

from esteach_kit.reading import size_limits

pytestmark = pytest.mark.filterwarnings("error")


def packed(name, xml):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, xml)
    return file.getvalue()


REPEATED = """<d xmlns:t="t"><t:table><t:table-row t:number-rows-repeated="1000000">
<t:table-cell t:number-columns-repeated="1000" value="1"/></t:table-row></t:table></d>"""


@pytest.mark.parametrize(
    "make",
    [
        lambda: b"1\n" * 5_000_001,
        lambda: b"," * 30_000_001,
        lambda: b"1 " * 5_000_001,
        lambda: b"a;2\n" * 3000 + b";" * 10_000,
        lambda: b"5,17,8,31\n" * 500_001,
        lambda: packed("content.xml", b" " * 61_000_000),
        lambda: packed("content.xml", REPEATED),
        lambda: workbook(A={"A1": [[1]], "XFD1048576": [[2]]}),
    ],
)
def test_too_much_is_refused_before_it_is_opened(make):
    with pytest.raises(ValueError, match="over .*Copy the dates"):
        ends_and_values(make())


def test_a_file_is_measured_before_any_of_it_is_read(tmp_path, monkeypatch):
    monkeypatch.setattr(size_limits, "MAX_BYTES", 10**6)
    monkeypatch.setattr(Path, "read_bytes", None)
    (tmp_path / "large.csv").write_text("1" * (10**6 + 1))
    with pytest.raises(ValueError, match="The file is over the limit of 1 MB"):
        ends_and_values(tmp_path / "large.csv")


def test_an_xlsx_file_is_measured_as_it_unpacks(monkeypatch):
    monkeypatch.setattr(size_limits, "_MAX_UNPACKED_XLSX", 10**6)
    with pytest.raises(ValueError, match="Unpacked, the workbook is over"):
        ends_and_values(packed("xl/worksheets/sheet1.xml", b" " * (10**6 + 1)))


def test_a_far_cell_is_seen_though_its_tag_lies_across_two_pieces():
    xml = b" " * (2**20 - 9) + b'<c r="XFD1048576"><v>1</v></c>'
    with pytest.raises(ValueError, match="The workbook is over"):
        ends_and_values(packed("xl/worksheets/sheet1.xml", xml))
