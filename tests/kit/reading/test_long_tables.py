"""Where dates repeat, some rows are kept, or all are combined if they may be."""

import io

import numpy as np
import pandas as pd
import pytest
from made_up_files import EXPORTS, NORTH, OWN_DATA, assert_reads_as, panel, question, till_roll

from esteach_kit.reading import read

pytestmark = pytest.mark.filterwarnings("error")


# Each kind of table: its text, the keywords it needs, its first period, values, and note.
KINDS = {
    "one label in two spellings": (
        "Year,store,N\n2020,Ｎorth.,4\n2020,South,1\n2021,north,6\n2021,South,2\n2022,<b>North</b>,5",
        NORTH,
        "2020",
        [4, 6],
        "'<b>North</b>' under store was not taken",
    ),
    "business units add up": (
        "Year,Business unit,N\n2020,Tea,1\n2020,All Purpose,3\n2021,Tea,2\n2021,All Purpose,4",
        {"repeats": "sum"},
        "2020",
        [4, 6],
        "taken over Business unit",
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_kinds_of_table(kind):
    assert_reads_as(*KINDS[kind])


def test_a_sum_names_its_stores_and_a_short_month():
    y, _, notes = read(EXPORTS / "long_format.csv", repeats="sum")
    assert y.to_list() == [*range(1002, 1023, 2), 112]
    assert (
        "store (North, South)" in notes[0] and "2 rows with a value, but 2024-12 has 1" in notes[1]
    )


def test_a_sum_is_worded_for_one_row_and_a_blank_label():
    rows = [f"Sea,,{year},{year % 7}.5" for year in range(2015, 2021)]
    text = "\n".join(["Area,Code,Year,N", *rows, "Bay,BAY,2019,4", "Bay,BAY,2020,6"])
    notes = " ".join(read(text, repeats="sum")[2])
    assert "Code (blank, BAY)" in notes and "Most periods have 1 row with" in notes


@pytest.mark.parametrize(
    ("source", "options", "answers"),
    [
        (EXPORTS / "transactions.csv", {}, {"repeats": ["count"]}),
        (EXPORTS / "transactions.csv", {"column": "Transaction"}, {"repeats": ["count"]}),
        ("Date,Order no,N\n2020,7,1\n2020,3,9\n2021,8,2", {"column": 2}, {"repeats": ["count"]}),
        (panel("unit", "kg", "EUR"), {}, {"where": [{"unit": "kg"}, {"unit": "EUR"}]}),
        (panel("shop", "Bath", "Total"), {}, {"where": [{"shop": "Bath"}, {"shop": "Total"}]}),
    ],
)
def test_codes_units_and_totals_are_never_added_up(source, options, answers):
    offered = question(source, repeats="sum", **options).answers
    assert {keyword: values for keyword, values in offered.items() if values} == answers


def test_receipt_numbers_that_skip_one_can_only_be_counted():
    receipts = OWN_DATA / "receipt_numbers.csv"
    assert question(receipts, repeats="sum").answers == {"repeats": ["count"]}
    assert read(receipts, repeats="count").series.to_list() == [6] * 21


def test_a_converted_amount_goes_by_its_own_currency():
    payments = OWN_DATA / "converted_amount.csv"
    assert read(payments, repeats="sum", column="Converted Amount").series.to_list() == [25] * 21
    assert "differ in Currency" in question(payments, repeats="sum", column="Amount").cause
    mixed = payments.read_text().replace("17.00,gbp", "17.00,chf")
    asked = question(mixed, repeats="sum", column="Converted Amount")
    assert "differ in Converted Currency" in asked.cause


def test_a_blank_is_no_second_currency():
    orders = OWN_DATA / "blank_currency.csv"
    table = pd.read_csv(orders)
    for column in ("Lineitem quantity", "Total"):
        y, _, notes = read(orders, repeats="sum", column=column)
        assert y.to_list() == table.groupby("Created at")[column].sum().to_list() and not notes


def test_currencies_part_amounts_but_not_quantities():
    text = (OWN_DATA / "blank_currency.csv").read_text().replace("USD,2", "EUR,2")
    y = read(text, repeats="sum", column="Lineitem quantity").series
    assert y.to_list()[:4] == [25, 15, 13, 18]
    assert "differ in Currency" in question(text, repeats="sum", column="Total").cause
    notes = read(text, repeats="sum", column="Total", where={"Currency": "USD"}).notes
    assert f"Left out: {text.count(',,,')} rows with nothing under Currency." in notes


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Phone", ["4155550123", "2125550188", "3125550107"]),
        ("Contact", ["07700 900 123", "07700900456", "+447700900789"]),
        ("Billing Zip", ["94103", "10001", "60601"]),
        ("Postal code", ["94103", "10001", "60601"]),
        ("StockCode", ["85123", "84029R", "71053"]),
    ],
)
def test_a_till_roll_is_offered_periods_first_and_never_its_phone_numbers(heading, cells):
    table = pd.read_csv(io.StringIO(till_roll("2024-01-01", "2024-04-30")))
    table[heading] = np.random.default_rng(0).choice(cells, len(table))
    text = pd.concat([table, table]).to_csv(index=False)
    assert next(iter(question(text).answers.items())) == ("every", ["day", "week", "month"])
    assert read(text, every="month").series.to_list() == [620, 580, 620, 600]


def test_units_of_weight_part_a_tills_quantities_but_not_its_takings():
    table = pd.read_csv(io.StringIO(till_roll("2024-01-01", "2024-02-29")))
    table = pd.concat([table.assign(Unit="ea", Qty=2), table.assign(Unit="lb", Qty=0.5)])
    assert question(table, every="month").answers == {"column": ["Paid", "Qty"]}
    assert read(table, every="month", column="Paid").series.to_list() == [620, 580]
    assert "differ in Unit" in question(table, every="month", column="Qty").cause
    assert read(table.replace("lb", ""), every="month", column="Qty").series.iloc[0] == 155


def orders_of_regulars():
    """Two orders a day but for one day, from 100 customers who each come back once or twice."""
    days = pd.date_range("2024-01-01", periods=120).delete(50).repeat(2)
    emails = [f"c{order % 100}@example.com" for order in range(len(days))]
    return pd.DataFrame({"Date": days, "Email": emails, "Paid": 2.5})


def test_customers_who_come_back_do_not_make_orders_a_long_table():
    orders = orders_of_regulars()
    assert "month" in question(orders).answers["every"]
    y, _, notes = read(orders, every="day")
    assert y.to_list() == [5] * 50 + [0] + [5] * 69
    assert notes == ["A period with no rows is counted as 0: 2024-02-20."]


def test_a_total_among_rare_customers_is_not_added_to_them():
    orders = orders_of_regulars()
    totals = orders.drop_duplicates("Date").assign(Email="Total", Paid=5.0)
    assert "cannot be combined" in question(pd.concat([orders, totals]), every="day").cause


def test_a_label_written_once_over_its_rows_is_to_be_filled_down():
    pivot = "Region,Month,Sales\nNorth,2024-01,5\n,2024-02,6\nSouth,2024-01,7\n,2024-02,9"
    with pytest.raises(ValueError, match="blank under Region .* fill the labels down"):
        read(pivot, where={"Region": "South"})


def test_weeks_that_could_not_be_read_are_named_before_years_are_offered():
    rows = [f"{year},Wk {week},{week + 70}" for year in (2023, 2024) for week in range(1, 53)]
    text = "\n".join(["Year,Week,Units", *rows])
    assert "by Week too, write it as 1, 2, 3" in question(text).cause
    assert len(read(text.replace("Wk ", "")).series) == 104
