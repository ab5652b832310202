"""The reader's keywords and questions, as the workbench's menus."""

import pytest
from made_up_files import EXPORTS, OWN_DATA, as_exported, shop_export

from esteach_kit.own_data.source_form import SourceForm
from esteach_kit.reading import file_rows, size_limits


def test_the_form_asks_in_turn_and_withdraws_later_questions():
    got = []
    form = SourceForm(got.append)
    rows = [
        f"{2020 + n},{s},{n * 3 + k},{50 - n * n}" for n in range(3) for k, s in enumerate("NS")
    ]
    form.load("\n".join(["Year,Shop,Sales,Costs", *rows]))
    (which,) = form.questions.children
    which.label = "Shop: S"
    form.questions.children[1].label = "Sales"
    assert got[-1].to_list() == [1, 4, 7]
    which.label = "Add up each period's rows"
    assert got[-1] is None and form.questions.children[1].value is None
    form.questions.children[1].label = "Sales"
    assert got[-1].to_list() == [1, 7, 13]
    form.load(EXPORTS / "transactions.csv")
    form.questions.children[0].label = "Count each period's rows"
    assert got[-1].to_list() == [3] * 10


def shown(form):
    menus = (form.every, form.repeats, form.dates)
    return [menu.description for menu in menus if menu.layout.display != "none"]


def test_the_menus_total_a_till_roll_and_keep_earlier_answers():
    got = []
    form = SourceForm(got.append)
    assert shown(form) == []
    form.load(OWN_DATA / "shop_orders.csv")
    assert shown(form) == ["Total by", "Dates from"]
    form.every.label = "Week"
    (which_column,) = form.questions.children  # how to combine the rows is no longer a question
    which_column.label = "Total"
    assert got[-1] is None and "choose Created at" in form.message.value
    form.dates.label = "Created at"
    assert got[-1].to_list() == [840] * 3 and shown(form) == ["Total by", "How", "Dates from"]
    form.repeats.label = "Average each period's rows"
    form.every.label = "Day"
    assert got[-1].to_list() == [40] * 21


def test_a_new_file_clears_the_menus_and_may_be_told_to_use_one():
    got = []
    form = SourceForm(got.append)
    form.load(OWN_DATA / "no_sale_days.csv")
    form.every.label = "Month"
    form.load(OWN_DATA / "market_stall.csv")
    assert form.every.label == "As in the file" and shown(form) == ["Total by"]
    assert got[-1] is None and "choose Week or Month" in form.message.value
    form.every.label = "Month"
    assert got[-1].sum() == 2500


@pytest.mark.parametrize("nothing", ["\n", b"", b"%PDF-1.4"])
def test_a_source_with_no_table_gets_a_message(nothing):
    got = []
    form = SourceForm(got.append)
    form.load(nothing)
    assert got == [None] and 'role="alert"' in form.message.value


def test_a_till_roll_is_told_to_total_and_may_keep_one_label():
    got = []
    form = SourceForm(got.append)
    form.load(as_exported(shop_export(2000)[["InvoiceDate", "Quantity", "Country"]]))
    assert "choose Day or Week or Month" in form.message.value
    form.questions.children[0].label = "Country: United Kingdom"
    form.every.label = "Month"
    assert len(got[-1]) > 10 and "of the 2,000 rows" in form.message.value


def test_a_summed_rate_is_pointed_to_the_menu():
    form = SourceForm(lambda _: None)
    form.paste.value = f'"{OWN_DATA / "daily_rate.csv"}"'
    form.read_pasted.click()
    form.every.label = "Month"
    assert "Use &quot;Average each period" in form.message.value


def test_a_slow_file_shows_progress_and_one_over_the_limit_is_refused(monkeypatch):
    form = SourceForm(lambda _: None)
    said = []
    form.message.observe(lambda change: said.append(change.new), "value")
    monkeypatch.setattr(file_rows, "_ROWS_BETWEEN_REPORTS", 100)
    form.load((OWN_DATA / "daily_rate.csv").read_bytes())
    assert "Reading row 100" in said[0] and "Read Answer rate" in said[-1]
    monkeypatch.setattr(size_limits, "MAX_BYTES", 1000)
    form.load((OWN_DATA / "daily_rate.csv").read_bytes())
    assert "over the limit" in said[-1]
