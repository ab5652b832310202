"""Made-up files for the reader's tests, and ways to read them."""

import io

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
from outside import ROOT

import esteach as es
from esteach_kit.reading import read
from esteach_kit.reading.ambiguity import Ambiguous

SAMPLES = ROOT / "tests" / "samples"
EXPORTS = SAMPLES / "exports"
OWN_DATA = SAMPLES / "own_data"
NORTH = {"where": {"store": "North"}}


def span(y):
    return str(y.index[0]), str(y.index[-1])


def question(source, **options):
    with pytest.raises(Ambiguous) as asked:
        read(source, **options)
    return asked.value


def ends_and_values(source, **keywords):
    y = es.read_series(source, quiet=True, **keywords)
    return str(y.index[0]), str(y.index[-1]), [None if v != v else v for v in y]


def outcomes(source, options=None, depth=0):
    """Follow every answer to every question. Any other error fails the test."""
    assert depth < 5, "The questions go round in a circle"
    try:
        yield options or {}, read(source, **options or {})[0]
    except Ambiguous as doubt:
        assert any(doubt.answers.values())
        assert not any(str(name).isdigit() for name in doubt.answers.get("column", ()))
        for keyword, values in doubt.answers.items():
            for value in values:
                yield from outcomes(source, (options or {}) | {keyword: value}, depth + 1)


def assert_reads_as(source, options, first, values, note):
    """Check the first period and the values. With no `note` to look for, there must be none."""
    y, _, notes = read(source, **options)
    assert (span(y)[0], y.to_list()) == (first, list(values)), y
    assert note in " ".join(notes) if note else notes == [], notes


def panel(heading, *labels):
    rows = [
        f"2020-0{m},{label},{m * 17 + 5 * i}.5" for m in (1, 2, 3) for i, label in enumerate(labels)
    ]
    return "\n".join([f"date,{heading},sales", *rows])


def till_roll(first, last, open_days="Mon Tue Wed Thu Fri Sat Sun", closed=()):
    """Write two sales, of 4 and 6, for each open day."""
    days = pd.bdate_range(first, last, freq="C", weekmask=open_days, holidays=list(closed))
    sales = [f"{day:%Y-%m-%d} 09:{day.day:02},4\n{day:%Y-%m-%d} 16:{day.day:02},6" for day in days]
    return "\n".join(["Date,Paid", *sales])


def workbook(**sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "mmm-yy"}) as book:
        for name, cells in sheets.items():
            sheet = book.add_worksheet(name)
            for corner, rows in cells.items():
                row, column = xlsxwriter.utility.xl_cell_to_rowcol(corner)
                for r, values in enumerate(rows):
                    sheet.write_row(row + r, column, values)
    return file.getvalue()


def shop_export(rows, seed=0):
    """Simulate a wholesaler's invoice lines, in the shape of UCI's Online Retail data set."""
    random = np.random.default_rng(seed)
    days = pd.bdate_range("2010-12-01", "2011-12-09", freq="C", weekmask="Sun Mon Tue Wed Thu Fri")
    invoices = rows // 20
    minutes = pd.to_timedelta(random.integers(7 * 60, 20 * 60, invoices), "min")
    moments = (days[random.integers(len(days), size=invoices)] + minutes).sort_values()
    is_refund = random.random(invoices) < 0.02
    invoice = np.sort(random.integers(invoices, size=rows))
    item = random.integers(4000, size=rows) ** 2 // 4000
    names = ["CAFÉ MUG", 'RECORD FRAME 7" SINGLE', "TRAY, BREAKFAST IN BED", "GIFT CARD £20 "]
    customers = pd.Series(random.integers(12346, 18287, invoices), dtype="Int64")
    countries = random.choice(["United Kingdom"] * 18 + ["France", "EIRE"], invoices)
    return pd.DataFrame(
        {
            "InvoiceNo": [f"{'C' * int(is_refund[n])}{536365 + n}" for n in invoice],
            "StockCode": [f"{20000 + n}{'ABRE'[n % 4] * int(n % 9 == 0)}" for n in item],
            "Description": [f"{names[n % 4]} NO {n}" if n % 300 else None for n in item],
            "Quantity": random.geometric(0.12, rows) * np.where(is_refund[invoice], -1, 1),
            "InvoiceDate": moments[invoice],
            "UnitPrice": (item % 1600 + 12) / 100,
            "CustomerID": customers.mask(random.random(invoices) < 0.25).array[invoice],
            "Country": countries[invoice],
        }
    )


def as_exported(shop):
    """Write `shop_export`'s table in Latin-1, with dates such as 12/1/2010 8:26."""
    written = {t: f"{t.month}/{t.day}/{t.year} {t.hour}:{t:%M}" for t in set(shop["InvoiceDate"])}
    table = shop.assign(InvoiceDate=shop["InvoiceDate"].map(written))
    return table.to_csv(index=False, lineterminator="\r\n").encode("latin-1")
