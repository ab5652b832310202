"""Workbooks hold live formulas that agree with esteach, as recalculated by LibreOffice."""

import re
import subprocess
import zipfile

import numpy as np
import outside
import pytest
from made_up_sales import case

import esteach as es
from esteach.fit import rerun, run_of
from esteach.intervals import t_multiplier

openpyxl = outside.package("openpyxl")
pytestmark = pytest.mark.filterwarnings("ignore:There is no value")

KINDS = ("additive", "multiplicative")
GIVEN = list(np.linspace(0.7, 1.3, 12))
MAKERS = {
    "simple": lambda y, w: es.simple(y, w),
    "trend": lambda y, w: es.trend(y, w, 0.1, 0.9),
    "given": lambda y, w: es.trend(y, w, 0.1, seasonal=KINDS[1], indices=GIVEN, initial_trend=1),
    "sobol_collins": lambda y, w: es.sobol_collins(y, w, history=30, index_decimals=4),
    "seasonal_smoothing": lambda y, w: es.seasonal_smoothing(y, w, 0.3),
    "holt_winters_given": lambda y, w: es.holt_winters(y, w, 0.1, 0.3, initial_indices=GIVEN),
    "theta": lambda y, w: es.theta(y, w, seasonal=KINDS[1]),
    "odd_period": lambda y, w: es.simple(y.to_list(), w, seasonal=KINDS[0], period=7),
    "naive": lambda y, w: es.naive(y).with_weights(level_weight=w),
    "drift": lambda y, w: es.drift(y).with_weights(level_weight=w),
    "seasonal_naive": lambda y, w: es.seasonal_naive(y).with_weights(level_weight=w),
}
for kind in KINDS:
    MAKERS[f"simple_{kind}"] = lambda y, w, k=kind: es.simple(y, w, seasonal=k)
    MAKERS[f"trend_{kind}"] = lambda y, w, k=kind: es.trend(y, w, 0.1, 0.9, seasonal=k)
    MAKERS[f"holt_winters_{kind}"] = lambda y, w, k=kind: es.holt_winters(
        y, w, 0.1, 0.3, 0.9, seasonal=k
    )
    for method in ("moving_average", "centered", "averages", "regression"):
        MAKERS[f"{method}_{kind}"] = lambda y, w, k=kind, m=method: es.seasonal_adjust(
            y, k, method=m
        )
MARGINS = "95% interval|If errors|Margin|Multiplier|Its limits"
COLUMNS = {"Seasonal index": "seasonal_index", "Adjusted forecast": "adjusted_forecast"}


def series(awkward, changed=False):
    y = es.load("airline_passengers").iloc[4 * awkward : 72 + awkward]
    if awkward:
        y.iloc[17] = np.nan
    if changed:
        y.iloc[[0, 4, 30, 40]] = [150, 90, np.nan, 400]
    return y


def columns(sheet):
    return {cells[3].value: cells[5:] for cells in sheet.iter_cols(min_col=5)}


def lines(sheet):
    """Map each label in column A to the cells beside its first use."""
    return {row[0].value: row[1:3] for row in reversed(list(sheet.iter_rows(max_col=3)))}


def numbers(cells):
    return np.array([np.nan if cell.value in (None, "") else cell.value for cell in cells], float)


ALL_WELL = "Type in the yellow cells. Everything else recalculates."
CLOSE = {"rtol": 1e-9, "atol": 1e-9}
ALIEF, VICTORIA, CHLORINE = map(es.load, ("alief", "victoria", "chlorine"))
RETAIL, CHAMPAGNE = es.load("retail_sales"), es.load("hill_country")
FALLING = [90.0, 81, 69, 62, 49, 41, 28, 22, 11, 6]
GAPPY = CHLORINE.mask(np.isin(np.arange(36), [2, 14]))
# Simulated days that begin on a closed one, with a slow wave for the level to come back from.
DAYS = np.resize([0, 60, 70, 65, 80, 110, 140], 70) * (1 + np.sin(np.arange(70) / 2) / 5)
BOOKS = {
    "simple": lambda: es.simple(VICTORIA, 0.3),
    "trend": lambda: es.trend(ALIEF, 0.2, 0.1, 0.85),
    "short": lambda: es.trend([4, 6, 5], 0.3, 0.1),
    "two": lambda: es.trend([4, 6], 0.3, 0.1),
    "gap last": lambda: es.trend([*ALIEF, None], 0.2, 0.1),
    "seasonal": lambda: es.simple(CHAMPAGNE, 0.3, seasonal=KINDS[1]),
    "given": lambda: es.simple(CHAMPAGNE, 0.3, seasonal=KINDS[1], indices=GIVEN, initial_level=9),
    "adjustment": lambda: es.seasonal_adjust(CHAMPAGNE, KINDS[1]),
    "sobol": lambda: es.sobol_collins(RETAIL, 0.3, history=20, index_decimals=4),
    "carlberg": lambda: es.seasonal_smoothing(RETAIL, 0.1, 0.3),
    "seasonal_naive": lambda: es.seasonal_naive(RETAIL),
    "winters": lambda: es.holt_winters(RETAIL, 0.3, 0.1, 0.2, seasonal=KINDS[1]),
    "winters_gappy": lambda: es.holt_winters(GAPPY, 0.3, 0.1, 0.2),
    "auto": lambda: es.auto(CHAMPAGNE),
    "auto_falling": lambda: es.auto(FALLING),
    "auto_negative": lambda: es.auto([*FALLING[:-1], -6]),
    "forecast": lambda: es.forecast(RETAIL),
    "forecast_freak": lambda: es.forecast([*ALIEF, *ALIEF + 25, 900], period=2, coverage=0.8),
    "forecast_falling": lambda: es.forecast([*FALLING, 0]),
    "forecast_negative": lambda: es.forecast(RETAIL - 50),
    "forecast_short": lambda: es.forecast([10, 12, 11]),
    "forecast_steady": lambda: es.forecast(
        100 * 1.05 ** np.arange(24) + ALIEF.repeat(2).values / 9
    ),
    "forecast_days": lambda: es.forecast(DAYS, period=7),
    "forecast_summers": lambda: es.forecast(case("summer_only")),
    "forecast_stopped": lambda: es.forecast(case("discontinued")),
    "floored": lambda: rerun(es.trend(FALLING, 0.5, 0.1), floor=0.0),
    "millions": lambda: es.trend(CHAMPAGNE * 4e6, 0.3, 0.1, seasonal=KINDS[1]),
}
# Each is a workbook, what is typed or pasted into it, and what the top line must then say.
MISTAKES = {
    "first value cleared": ("trend", {"G6": None}, "The first value is empty"),
    "pasted past the end": ("trend", {"G30": 50}, "Column G has values outside"),
    "pasted a row too high": ("trend", {"G5": 50}, "Column G has values outside"),
    "every row used": ("trend", {"G29": 50}, "No row is left"),
    "number as text": (
        "trend",
        {"G9": "32.3"},
        "Cell G9 of Forecast must hold a number (not text)",
    ),
    "a space": ("trend", {"G18": " "}, "Cell G18 of Forecast must hold a number"),
    "an error pasted": ("trend", {"G8": "=NA()"}, "Cell G8 of Forecast must hold a number"),
    "one value left": (
        "trend",
        {"B14": 1} | dict.fromkeys(f"G{r}" for r in range(7, 18)),
        "too few values",
    ),
    "weight of 3": ("trend", {"B11": 3}, "Cell B11 of Forecast must hold a number from 0 to 1"),
    "weight cleared": ("simple", {"B11": None}, "Cell B11 of Forecast must hold a number"),
    "modifier of 85": ("trend", {"B13": 85}, "Cell B13 of Forecast must hold a number from 0 to 2"),
    "half a period": ("simple", {"B12": 6.5}, "Cell B12 of Forecast must hold a whole number"),
    "warm-up too long": ("simple", {"B12": 13}, "from 1 to the last value's number"),
    "trial weight": ("trend", {"P5": -1}, "Cell P5 of Forecast must hold a number from 0 to 1"),
    "formula typed over": ("simple", {"H9": 30}, "A formula in the table on Forecast"),
    "copy typed over": ("seasonal", {"Seasons!H9": 30}, "A formula in the table on Seasons"),
    "zero": ("seasonal", {"H9": 0}, "Cell H9 of Forecast must hold a number above zero"),
    "zero, adjusting": ("adjustment", {"H9": 0}, "Cell H9 of Seasons must hold a number above"),
    "season lost": ("adjustment", {"H17": None, "H29": None}, "Gaps leave some season"),
    "index of zero": ("given", {"Seasons!B7": 0}, "Cell B7 of Seasons must hold a number above"),
    "start level cleared": ("given", {"B15": None}, "Cell B15 of Forecast must hold a number"),
    "history too short": ("sobol", {"B12": 7}, "a whole number from 8 to"),
    "gap in the first cycle": ("carlberg", {"H7": None}, "starts from the first 4 values"),
    "line too steep": ("winters", {"B13": 0, "H10": 900, "H11": 900}, "starting line falls"),
    "collapse": ("winters", {"B11": 1, "B12": 1, "H30": 0.1}, "Forecasts fall to zero"),
    "opening gap filled": ("winters_gappy", {"H8": 20}, "A gap in the opening cycles"),
    "shares": ("auto", {"B11": 0.5}, "The shares must add up to 1"),
    "weight on another sheet": ("auto", {"Theta!B11": 3}, "Cell B11 of Theta must hold"),
    "zero in auto": ("auto", {"G9": 0}, "Cell G9 of Forecast must hold a number above zero"),
    "negative under a floor": ("floored", {"G9": -1}, "a number of zero or more"),
}
EDITS = {name: (book, cells) for name, (book, cells, _) in MISTAKES.items()} | {
    "new values": ("trend", {"G18": 47, "G19": "=40+9", "B13": 0.9, "B14": 8}),
    "history": ("sobol", {"B12": 28}),
    "adjust new values": ("adjustment", {"H42": 33, "H43": 30}),
    "first season cleared": ("seasonal_naive", {"H7": None}),
    "all warm-up": ("simple", {"B12": 12}),
    "gap last filled": ("gap last", {"G18": 47}),
    "a zero": ("simple", {"G9": 0}),
    "the MAD": ("simple", {"N5": "=C22", "M6": 0.05}),
    "auto shares": ("auto", {"B11": 0.25, "B12": 0.75}),
    "forecast new value": ("forecast", {"G46": 54}),
    "auto falls further": ("auto_falling", {"G16": 0}),
    "auto turns negative": ("auto_falling", {"G15": -6}),
    "auto turns positive": ("auto_negative", {"G15": 6}),
    "floored falls further": ("floored", {"G16": 0}),
}
# What only a running spreadsheet can do, in LibreOffice Basic. Each is done to the trend workbook.
ACTIONS = {
    "insert": "sheet.Rows.insertByIndex(15, 1)",
    "delete": "sheet.Rows.removeByIndex(15, 1)",
    "cut": 'sheet.moveRange(sheet.getCellRangeByName("G7").CellAddress, '
    'sheet.getCellRangeByName("G6:G17").RangeAddress)',
    "type": 'sheet.getCellRangeByName("B13").Value = 0.7',
}


def save(book, path):
    book.calculation = None  # as esteach leaves it, so that LibreOffice works out data tables
    for sheet in book:
        sheet._charts.clear()  # LibreOffice spends most of its time on these
    book.save(path)  # openpyxl drops the cached values


def run_office(folder, *arguments):
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [outside.program("LibreOffice"), profile, "--headless", *arguments]
    subprocess.run(command, check=True, capture_output=True, timeout=900)


@pytest.fixture(scope="module")
def folder(tmp_path_factory, pytestconfig):
    """Each workbook as written, and in out/ as LibreOffice recalculates it, edited or not."""
    folder = tmp_path_factory.mktemp("books")
    for name, make in (MAKERS | {"auto": lambda y, w: es.auto(y)}).items():
        with_tidy = name == "auto" or pytestconfig.getoption("--thorough")
        for awkward in (False, True) if with_tidy else (True,):
            book = openpyxl.load_workbook(
                make(series(awkward), 0.3).to_excel(folder / f"{name}{awkward}.xlsx")
            )
            save(book, folder / f"{name}{awkward}-same.xlsx")
            sheet = book.worksheets[0]
            for cell, value in zip(columns(sheet)["Actual"], series(awkward, True), strict=False):
                cell.value = None if np.isnan(value) else value
            if "Level weight" in lines(sheet):
                lines(sheet)["Level weight"][0].value = 0.55
            save(book, folder / f"{name}{awkward}-edited.xlsx")
    for name, make in BOOKS.items():
        path = make().to_excel(folder / f"{name}-untouched.xlsx")
        if name.startswith("forecast"):
            save(openpyxl.load_workbook(path), folder / f"{name}-same.xlsx")
    for name, (original, cells) in EDITS.items():
        book = openpyxl.load_workbook(folder / f"{original}-untouched.xlsx")
        for place, value in cells.items():
            title, _, address = place.rpartition("!")
            (book[title] if title else book.worksheets[0])[address] = value
        save(book, folder / f"{name}-edited.xlsx")
    # Those of es.forecast have ten charts each, so only their copies without charts are opened.
    files = set(folder.glob("*-*.xlsx")) - set(folder.glob("forecast*-untouched.xlsx"))
    run_office(folder, "--convert-to", "xlsx", "--outdir", folder / "out", *sorted(files))
    return folder


@pytest.fixture(scope="module")
def acted(folder):
    """Open the trend workbook as written, do each of ACTIONS, and save the result."""
    original = (folder / "trend-untouched.xlsx").as_uri()
    steps = [
        f"""book = StarDesktop.loadComponentFromURL("{original}", "_blank", 0, Array())
        sheet = book.Sheets(0)
        {action}
        book.storeToURL("{(folder / f"out/{name}-edited.xlsx").as_uri()}", Array(kind))
        book.close(True)
        """
        for name, action in ACTIONS.items()
    ]
    (folder / "profile/user/basic/Standard/Module1.xba").write_text(
        f"""<script:module xmlns:script="http://openoffice.org/2000/script"
        script:name="Module1" script:language="StarBasic">Sub Main
        Dim kind As New com.sun.star.beans.PropertyValue
        kind.Name = "FilterName"
        kind.Value = "Calc MS Excel 2007 XML"
        {"".join(steps)}End Sub</script:module>""",
        encoding="utf-8",
    )
    run_office(folder, "macro:///Standard.Module1.Main")
    return folder


def opened(folder, name, state="edited"):
    return openpyxl.load_workbook(folder / f"out/{name}-{state}.xlsx", data_only=True)


def assert_answer(sheet, result, tolerance=1e-6):
    """The top of the sheet has the next forecast and its interval. Python's t is good to 1e-6."""
    expected = result.interval(1)
    forecast, lower, upper = expected.iloc[0]
    assert sheet["A2"].value == ALL_WELL
    assert sheet["A5"].value == f"Forecast for {expected.index[0]}"
    assert sheet["B5"].value == pytest.approx(forecast, rel=1e-9)
    limits = numbers(sheet["B6:C6"][0])
    assert limits == pytest.approx([lower, upper], abs=tolerance * (upper - lower))


def limit_columns(sheet):
    """Number the columns that hold es.forecast's limits, or the chart's copies of them."""
    if sheet.title == "Workings":
        return [sheet.max_column - 1, sheet.max_column]
    return [c.column for c in sheet[4] if c.value in ("Lower limit", "Upper limit", "Margin")]


def grid(sheet, cells):
    return np.array([numbers(row) for row in sheet[cells]])


@pytest.mark.parametrize(
    "awkward",
    [pytest.param(False, marks=pytest.mark.thorough), True],
    ids=["tidy", "gap and mid-year start"],
)
@pytest.mark.parametrize("name", MAKERS)
def test_after_changing_a_weight_and_data_it_matches_esteach(folder, name, awkward):
    sheet = opened(folder, f"{name}{awkward}").worksheets[0]
    result, found = MAKERS[name](series(awkward, True), 0.55), columns(sheet)
    table, skip = result.table, run_of(result).skipped if isinstance(result, es.Fit) else 0
    shared = {h: COLUMNS.get(h, h.lower().replace(" ", "_")) for h in filter(None, found)}
    shared = {heading: key for heading, key in shared.items() if key in table}
    assert len(shared) >= 4
    assert sheet["A2"].value == ALL_WELL
    for heading, key in shared.items():
        expected = table[key].fillna(0) if "error" in key else table[key]
        np.testing.assert_allclose(
            numbers(found[heading])[skip : len(table)], expected.iloc[skip:], **CLOSE
        )
    if isinstance(result, es.Adjustment):
        np.testing.assert_allclose(numbers(lines(sheet)["Variance"]), result.variation["variance"])
        return
    ahead = numbers(found["Forecast"])[len(table) : len(table) + 12]
    np.testing.assert_allclose(ahead, result.forecast(12), **CLOSE)
    for measure in ("sse", "mse", "rmse", "mad"):
        np.testing.assert_allclose(
            numbers(lines(sheet)[measure.upper()]), result.accuracy()[measure], **CLOSE
        )
    assert lines(sheet)["Control limit (3 × RMSE)"][0].value == pytest.approx(
        result.control_limit, rel=1e-9
    )
    assert lines(sheet)["Errors beyond it"][0].value == len(result.outliers)
    # With a multiplicative season, Python may draw 10,000 values where the workbook has a formula.
    assert_answer(sheet, result, 1e-3 if result.seasonal == KINDS[1] else 1e-6)
    assert 100 * sheet["B7"].value == pytest.approx(es.mape(result.y, table["forecast"]))
    assert sheet["B8"].value == pytest.approx(table["error"].mean())


@pytest.mark.parametrize(
    "name",
    [
        *(pytest.param(f"{name}False", marks=pytest.mark.thorough) for name in [*MAKERS, "auto"]),
        *(f"{name}True" for name in [*MAKERS, "auto"]),
        *BOOKS,
    ],
)
def test_every_cached_value_is_what_its_formula_gives(folder, name):
    path = folder / (f"{name}-untouched.xlsx" if name in BOOKS else f"{name}.xlsx")
    as_written = name in BOOKS and not name.startswith("forecast")
    recalculated = opened(folder, name, "untouched" if as_written else "same")
    for sheet in openpyxl.load_workbook(path, data_only=True):
        # The margins, and the limits made from them, rest on Python's t.
        margins = [cell.row for cell in sheet["A"] if re.match(MARGINS, str(cell.value))]
        limits = limit_columns(sheet) if name.startswith("forecast") else []
        for cell in (cell for row in sheet for cell in row):
            ours, theirs = cell.value, recalculated[sheet.title][cell.coordinate].value
            rests_on_t = cell.row in margins and cell.column <= 3 or cell.column in limits
            close = 1e-6 if rests_on_t else 1e-9
            expected = (
                pytest.approx(ours, rel=close, abs=1e-9)
                if isinstance(ours, int | float)
                else ours or None
            )
            assert (None if theirs == "" else theirs) == expected, (
                f"{sheet.title}!{cell.coordinate}"
            )
    assert "xl/charts/chart1.xml" in zipfile.ZipFile(path).namelist()


@pytest.mark.parametrize("name", [name for name in BOOKS if name.startswith("forecast")])
def test_es_forecasts_workbook_gives_its_table_and_its_notices(folder, name):
    result, book = BOOKS[name](), opened(folder, name, "same")
    table = columns(book["Forecast"])
    headings = {"forecast": "Forecast", "lower": "Lower limit", "upper": "Upper limit"}
    for column, heading in headings.items():
        future = numbers(table[heading])[len(result.y) :][: len(result.table)]
        np.testing.assert_allclose(future, result.table[column], rtol=1e-6)
    notes = [cell.value for cell in book["Notes"]["A"]]
    assert {*result.notices, "Which cells are live"} <= set(notes)


def test_a_new_value_moves_es_forecasts_workbook_on(folder):
    before, after = opened(folder, "forecast", "same"), opened(folder, "forecast new value")
    sheet = after["Forecast"]
    assert (sheet["A2"].value, sheet["A5"].value) == (ALL_WELL, "Forecast for 1993Q2")
    errors = numbers(columns(sheet)["Error, as a logarithm"])[:41]
    assert errors[40] == pytest.approx(np.log(54 / numbers(columns(sheet)["Forecast"])[40]))
    mad = np.average(np.abs(errors), weights=0.9 ** np.arange(41)[::-1])
    cells = {label: row[0].value for label, row in lines(sheet).items()}
    fitted = cells["Indices fitted"]
    spread = 1.25 * mad * np.sqrt(41 / 38 * (41 + fitted) / (41 - fitted))
    doubt = cells["Doubt in an index"] * np.log(numbers(columns(sheet)["Seasonal index"])[41])
    factor = np.exp(t_multiplier(0.95, 16) * np.hypot(spread, doubt))
    forecast = sheet["B5"].value
    assert numbers(sheet["B6:C6"][0]) == pytest.approx([forecast / factor, forecast * factor])
    assert forecast > numbers(columns(before["Forecast"])["Forecast"])[41]


def test_the_automatic_forecast_is_in_its_workbook(folder):
    sheet, auto = opened(folder, "autoFalse", "same")["Forecast"], es.auto(series(False))
    np.testing.assert_allclose(numbers(columns(sheet)["Forecast"])[72:84], auto.forecast(12))
    assert_answer(sheet, auto, 1e-3)
    theta, damped = (fit.forecast(1).iloc[0] for fit in BOOKS["auto"]().fits)
    shared = opened(folder, "auto shares")["Forecast"]
    assert shared["B5"].value == pytest.approx(0.25 * theta + 0.75 * damped)


@pytest.mark.parametrize("name", MISTAKES)
def test_the_top_line_of_every_sheet_says_what_is_wrong(folder, name):
    book = opened(folder, name)
    for sheet in book.worksheets[:-1]:
        assert sheet["A2"].value.startswith("Stop. ") and MISTAKES[name][2] in sheet["A2"].value
    if "Forecast" in book:
        assert np.isnan(grid(book["Forecast"], "B5:C8")).all()


@pytest.mark.parametrize(
    ("action", "words"),
    [
        ("insert", "Rows were inserted"),
        ("delete", "Rows were inserted or deleted"),
        ("cut", "The first value is empty"),
    ],
)
def test_moving_cells_is_noticed(acted, action, words):
    assert opened(acted, action)["Forecast"]["A2"].value.startswith(f"Stop. {words}")


def test_new_values_move_the_answer_on(folder):
    y = es.read_series(folder / "out/new values-edited.xlsx")
    assert y.to_list() == [*ALIEF, 47, 49]
    assert_answer(opened(folder, "new values")["Forecast"], es.trend(y, 0.2, 0.1, 0.9, warmup=8))


@pytest.mark.parametrize("name", ["trend_additive", "centered_additive", "sobol_collins", "auto"])
def test_an_edited_workbook_reads_back(folder, name):
    y = es.read_series(folder / f"out/{name}True-edited.xlsx")
    assert y.equals(series(True, True)) and y.name == series(True).name


def test_the_warmup_moves_sobol_and_collins_history(folder):
    fit = es.sobol_collins(RETAIL, 0.3, history=28, index_decimals=4)
    book = opened(folder, "history")
    assert_answer(book["Forecast"], fit, 1e-3)
    np.testing.assert_allclose(grid(book["Seasons"], "C5:C8").ravel(), fit.indices, **CLOSE)


def test_an_adjustment_has_spare_rows(folder):
    longer = es.seasonal_adjust([*CHAMPAGNE, 33, 30], KINDS[1], period=12)
    sheet = opened(folder, "adjust new values")["Seasons"]
    assert sheet["A2"].value == ALL_WELL and sheet["F53"].value == "1965-12"
    np.testing.assert_allclose(grid(sheet, "L6:L43").ravel(), longer.adjusted, **CLOSE)


def test_seasonal_naive_starts_from_each_seasons_first_value(folder):
    fit = es.seasonal_naive(RETAIL.mask(np.arange(len(RETAIL)) == 1))
    assert_answer(opened(folder, "first season cleared")["Forecast"], fit)


def test_the_future_starts_after_a_closing_gap(folder):
    sheet = opened(folder, "gap last", "untouched")["Forecast"]
    assert sheet["B5"].value == pytest.approx(BOOKS["gap last"]().forecast(1).iloc[0])
    assert sheet["B6"].value == "after a gap"
    assert_answer(opened(folder, "gap last filled")["Forecast"], es.trend([*ALIEF, 47], 0.2, 0.1))


def test_a_figure_that_cannot_be_had_says_why(folder):
    assert opened(folder, "a zero")["Forecast"]["B7"].value == "a value is 0"
    assert "sample is empty" in opened(folder, "all warm-up")["Forecast"]["M16"].value
    assert opened(folder, "two", "untouched")["Forecast"]["B6"].value == "too few values"


@pytest.mark.parametrize(
    "name", ["auto falls further", "auto turns positive", "floored falls further"]
)
def test_no_forecast_or_limit_goes_below_the_floor(folder, name):
    for sheet in opened(folder, name).worksheets[:-1]:
        found = columns(sheet)
        assert sheet["A2"].value == ALL_WELL
        assert np.nanmin(numbers(found["Before the floor"])) < 0
        assert np.nanmin(numbers(found["Forecast"])) == 0 == np.nanmin(grid(sheet, "B5:C6"))


def test_floors_match_esteach(folder):
    for name in ("floored", "auto_falling", "auto_negative"):
        assert_answer(opened(folder, name, "untouched")["Forecast"], BOOKS[name]())
    assert opened(folder, "auto turns negative")["Forecast"]["B5"].value < 0


def test_the_data_tables_are_live_and_match_esteach(acted):
    def check(name, state, cells, method, y, **settings):
        found = grid(opened(acted, name, state)["Forecast"], cells).squeeze()
        np.testing.assert_allclose(found, es.data_table(method, y, **settings), **CLOSE)

    check("simple", "untouched", "N6:N15", es.simple, VICTORIA)
    check("trend", "untouched", "O6:R14", es.trend, ALIEF, trend_modifier=0.85)
    check("type", "edited", "O6:R14", es.trend, ALIEF, trend_modifier=0.7)
    longer = [*ALIEF, 47, 49]
    check("new values", "edited", "O6:R14", es.trend, longer, trend_modifier=0.9, warmup=8)
    trials = [0.05, *np.arange(2, 11) / 10]
    check("the MAD", "edited", "N6:N15", es.simple, VICTORIA, criterion="mad", level_weight=trials)
    check("short", "untouched", "O6:R14", es.trend, [4, 6, 5], sample="warmup")
    y, seasonal = series(True, True), {"seasonal": KINDS[1], "trend_modifier": 0.9}
    check("trend_multiplicativeTrue", "edited", "T6:W14", es.trend, y, **seasonal)


@pytest.mark.parametrize(
    ("name", "first", "stored", "weights", "corner"),
    [
        ("simple", "N6", {"ref": "N6:N15", "dt2D": "0", "dtr": "0", "r1": "B11"}, 1, "=C20"),
        (
            "trend",
            "O6",
            {"ref": "O6:R14", "dt2D": "1", "dtr": "1", "r1": "B12", "r2": "B11"},
            2,
            "=C24",
        ),
    ],
)
def test_a_data_table_is_stored_as_excel_stores_it(tmp_path, name, first, stored, weights, corner):
    """The lessons give these addresses in their steps for Data Table and Solver."""
    sheet = openpyxl.load_workbook(BOOKS[name]().to_excel(tmp_path / "book.xlsx")).active
    assert dict(sheet[first].value) == {"t": "dataTable"} | stored
    assert [sheet["A11"].value, sheet["A12"].value][:weights] == ["Level weight", "Trend weight"][
        :weights
    ]
    assert sheet["N5"].value == corner and sheet[corner.replace("=C", "A")].value == "MSE"
    looks = sheet.conditional_formatting[stored["ref"]]
    assert [rule.type for rule in looks] == ["expression", "colorScale"]


@pytest.mark.parametrize("name", ["millions", "given", "sobol", "auto", "adjustment"])
def test_inputs_are_validated_numbers_fit_and_charts_skip_blanks(tmp_path, name):
    path = BOOKS[name]().to_excel(tmp_path / "book.xlsx")
    *sheets, hidden = openpyxl.load_workbook(path, data_only=True)
    for sheet in sheets:
        assert sheet.print_title_rows == "$1:$4"
        rules, widths = sheet.data_validations.dataValidation, sheet.column_dimensions.values()
        for cell in (cell for row in sheet for cell in row):
            if cell.fill.fgColor.rgb == "FFFFF2CC":
                assert any(cell.coordinate in rule for rule in rules), cell
            if isinstance(cell.value, int | float):
                (width,) = (w.width for w in widths if w.min <= cell.column <= w.max)
                assert cell.alignment.shrink_to_fit and len(f"{cell.value:,.0f}") < width, cell
    chart = zipfile.ZipFile(path).read("xl/charts/chart1.xml").decode()
    assert re.findall(r"<c:val><c:numRef><c:f>(\w+)!", chart) == [hidden.title] * 2
    plotted = {cell.value for column in hidden.iter_cols(min_col=2, max_col=3) for cell in column}
    assert {value for value in plotted if isinstance(value, str)} == {"#N/A"} and 0 not in plotted


def test_labels_stay_text_and_files_are_not_overwritten(tmp_path):
    fit = es.simple(es.load("victoria").rename("=1+1"), 0.3)
    path = fit.to_excel(tmp_path / "book.xlsx")
    title = openpyxl.load_workbook(path).active["A1"]
    assert title.data_type == "s" and title.value.endswith("=1+1")
    path.write_bytes(b"my work")
    with pytest.raises(ValueError, match="overwrite=True"):
        fit.to_excel(path)
    assert path.read_bytes() == b"my work"
    assert fit.to_excel(path, overwrite=True).read_bytes()[:2] == b"PK"
    assert list(tmp_path.iterdir()) == [path]
