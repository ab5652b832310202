"""A long list, judged by a sample and split by pandas, reads as it would cell by cell."""

import numpy as np
import pandas as pd
import pytest
from made_up_files import as_exported, question, shop_export, workbook

import esteach as es
from esteach_kit.reading import big_tables, bulk_text, file_rows, read, text_rows

ROWS = 400
DATE_FORMS = [
    ["%Y-%m-%d %H:%M:%S"],
    ["%Y-%m-%dT%H:%M:%S"],
    ["%Y-%m-%dT%H:%M:%S.%fZ"],
    ["%m/%d/%Y %I:%M %p"],
    ["%d.%m.%y %H:%M"],
    ["%d %b %Y"],
    ["%Y%m%d"],
    ["%b-%Y"],
    ["%G-W%V"],
    ["%d/%m/%Y", "%H:%M:%S"],
    ["%Y", "%m", "%d"],
]
ODD_CELLS = ["", "n/a", "(12.50)", "$7.25", "1,200.50", " 8.5 ", "'9.5", "-999", "<1", "tbc"]


def random_export(seed):
    """Make a till roll with a few mishaps far from the top, and keywords to read it by."""
    random = np.random.default_rng(seed)

    def pick(*options):
        return options[random.integers(len(options))]

    seconds = np.sort(random.integers(200 * 86400, size=ROWS))[:: pick(1, -1)]
    moments = pd.Timestamp("2023-01-01") + pd.to_timedelta(seconds, "s")
    forms = DATE_FORMS[seed % len(DATE_FORMS)]
    names = {1: ["Date"], 2: ["Date", "Time"], 3: ["Year", "Month", "Day"]}[len(forms)]
    table = pd.DataFrame({"Slip": range(5001, 5001 + ROWS)}).astype(str)
    for name, form in zip(names, forms, strict=True):
        table[name] = moments.strftime(form)
    table["Store"] = random.choice(["North", "South, East", '7" ', ""], ROWS)
    table["Currency"] = "USD"
    amounts = random.uniform(-50, 3000, ROWS)
    table["Paid"] = list(map(pick("{:.2f}", "{:.0f}", "{:.3f}", "£{:,.2f}").format, amounts))

    mishaps = [
        ("Paid", pick(*ODD_CELLS)),
        ("Paid", pick(*ODD_CELLS, "1.000")),
        ("Store", pick("north", "Two\nlines")),
        ("Currency", pick("EUR", "")),
        (names[0], pick("", "31/02/2023", "2023-03-05", "Total", "2203-01-01 10:00:00")),
    ]
    for column, cell in mishaps:
        if random.random() < 0.25:
            table.loc[random.integers(120, ROWS - 30), column] = cell
    separator = pick(",", ",", ";", "\t")
    lines = table.to_csv(index=False, sep=separator, lineterminator="\n").splitlines()
    lines.insert(random.integers(120, ROWS), pick(lines[0], "", "Page 2", lines[1], lines[1]))
    top = pick([], ["Sales report, 2023", ""], ["# made up"])
    foot = pick(
        [], ["", "Printed by Ann"], [separator.join(["Total", *[""] * len(names), "", "", "9.5"])]
    )
    keywords = pick({}, {"every": "month"}, {"every": "month"}, {"every": "week"})
    keywords |= pick({}, {}, {"repeats": pick("sum", "mean", "last", "count")})
    keywords |= pick({}, *[{"column": "Paid", "decimal": pick(None, ".")}] * 4)
    keywords |= pick({}, {}, {"where": {"store": "North"}})
    return pick("\n", "\r\n").join(top + lines + foot), keywords


def outcome(text, keywords):
    try:
        y, description, notes = read(text, **keywords)
    except ValueError as error:
        return str(error)
    return y.to_string(float_format=repr), description, notes


@pytest.fixture
def both_ways(monkeypatch):
    """Read a short text cell by cell, and then as if it were long. Say which short cuts it took."""

    def compare(text, keywords):
        careful = outcome(text, keywords)
        taken = set()

        def watch(patch, module, name):
            function = getattr(module, name)

            def watched(*arguments):
                result = function(*arguments)
                if result:
                    taken.add(module)
                return result

            patch.setattr(module, name, watched)

        with monkeypatch.context() as patch:
            patch.setattr(big_tables, "FEWEST_ROWS", 100)
            patch.setattr(big_tables, "_SAMPLED", 20)
            patch.setattr(text_rows, "LINES_SEARCHED", 100)
            patch.setattr(bulk_text, "_CHARACTERS_AT_A_TIME", 4000)
            watch(patch, big_tables, "table_of")
            watch(patch, bulk_text, "split")
            assert outcome(text, keywords) == careful, (text, keywords)
        return taken, not isinstance(careful, str)

    return compare


@pytest.mark.parametrize(
    "seeds", [range(22), pytest.param(range(22, 300), marks=pytest.mark.thorough)]
)
def test_both_paths_give_the_same_series_notes_and_questions(seeds, both_ways):
    results = [both_ways(*random_export(seed)) for seed in seeds]
    by_both_short_cuts = [has_series for taken, has_series in results if len(taken) == 2]
    assert len(by_both_short_cuts) > len(seeds) / 2 and sum(by_both_short_cuts) > len(seeds) / 4


DAYS = [f"{day:%Y-%m-%d},{day.day}" for day in pd.date_range("2020-01-01", periods=300)]
HOURS = pd.date_range("2020-01-01", periods=300, freq="h")


@pytest.mark.parametrize(
    "lines",
    [
        ["Date,Sales", *DAYS[:170], "Date,Sales", *DAYS[133:]],
        ["Date,Sales", *DAYS[:170], "", "Date,Costs", *DAYS[170:]],
        ["Date,Sales", *DAYS[:170], "2020-06-19,1,200", *DAYS[171:]],
        ["Date,Sales", *DAYS[:170], '2020-06-19,"5', *DAYS[171:]],
        [
            "Date,Sales,Slip no",
            *(f"{line},{7 ** (row // 299 * 40) + row}" for row, line in enumerate(DAYS)),
        ],
        ["2019-05-05", "", "Date,Sales", *DAYS, "", "2021-05-05"],
        ["t,Date,Sales", *(f"{row},{line}" for row, line in enumerate(DAYS))],
        ["Date,Sales,Returns", *(line + ",4" * (row == 171) for row, line in enumerate(DAYS))],
        ["Date,Hour,N", *(f"{'' if t.hour else t.date()},{t.hour},{t.day}" for t in HOURS)],
        ["Sales", *(line[-2:].strip(",") for line in DAYS)],
    ],
    ids=[
        "overlap",
        "second",
        "wide",
        "quote",
        "vast",
        "title",
        "counter",
        "sparse",
        "carried",
        "undated",
    ],
)
def test_what_a_sample_might_miss_is_not_missed(lines, both_ways):
    both_ways("\n".join(lines), {})
    both_ways("\n".join(lines), {"every": "week"})


@pytest.fixture(scope="module")
def shop():
    return shop_export(4000)


@pytest.mark.parametrize("form", ["csv", "xlsx", "DataFrame"])
def test_our_advice_on_a_shops_export_ends_in_its_totals(shop, form):
    source = shop
    if form == "csv":
        source = as_exported(shop)
    if form == "xlsx":
        rows = shop.astype(object).where(shop.notna(), None).to_numpy().tolist()
        source = workbook(Sales={"A1": [list(shop), *rows]})
    assert "month" in question(source).answers["every"]
    y, description, _ = read(source, every="month")
    by_month = shop.groupby(shop["InvoiceDate"].dt.to_period("M"))["Quantity"]
    assert y.to_dict() == by_month.sum()[:-1].to_dict()
    assert description.endswith(f"It uses {by_month.count()[:-1].sum():,} of the 4,000 rows.")


def test_a_long_read_shows_its_progress_and_then_wipes_it(shop, monkeypatch, capsys, recwarn):
    monkeypatch.setattr(file_rows, "_ROWS_BETWEEN_REPORTS", 3000)
    es.read_series(shop, every="month")
    _, shown, wiped, last = capsys.readouterr().out.split("\r")
    assert (shown, wiped) == ("Reading row 3,000...", " " * 20) and last.startswith("Read Quantity")
    es.read_series(shop, every="month", quiet=True)
    assert capsys.readouterr().out == ""
