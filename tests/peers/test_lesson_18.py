"""Lesson 18's safety stocks, against scipy, a spreadsheet and simulated demand."""

import re
import subprocess

import nbformat
import numpy as np
import outside
import pytest
from pages import text_of

import esteach as es

LESSON = outside.ROOT / "notebooks" / "18_reorder_points.ipynb"
FUTURES = 400_000
MULTIPLIERS = [-1, 0, 0.5, 0.8, 1.645, 3]


@pytest.fixture(scope="module")
def lesson():
    """Return the names that the lesson's code defines, less its sliders and its slow trial."""
    names = {}
    for cell in nbformat.read(LESSON, as_version=4).cells:
        if cell.cell_type == "code" and not cell.source.startswith("es."):
            before_the_trial = cell.source.partition("\nmonthly = ")[0]
            exec(before_the_trial.replace("es.lesson.start()", ""), names)
    return names


def simulated_demand(level, spread, weight, months):
    """Return a row of monthly demands for each future, as simple smoothing supposes them."""
    dice, columns = np.random.default_rng(18), []
    for _ in range(months):
        surprise = dice.normal(0, spread, FUTURES)
        columns.append(level + surprise)
        level = level + weight * surprise
    return np.column_stack(columns)


@pytest.mark.parametrize(("weight", "months"), [(0, 4), (0.2, 1), (0.2, 3), (0.6, 12)])
def test_the_spread_of_a_total(lesson, weight, months):
    totals = simulated_demand(100, 10, weight, months).sum(axis=1)
    assert lesson["total_spread"](10, weight, months) == pytest.approx(totals.std(), rel=0.005)


def test_the_summer_order_is_enough_four_times_in_five(lesson):
    june_to_august = simulated_demand(lesson["summer"] / 3, lesson["one_month"], 0.3, 8)[:, 5:]
    totals = june_to_august.sum(axis=1)
    assert lesson["summer_spread"] == pytest.approx(totals.std(), rel=0.005)
    assert np.mean(totals <= 550) == pytest.approx(0.8, abs=0.005)


@pytest.mark.parametrize("multiplier", MULTIPLIERS)
def test_the_normal_loss_is_the_average_shortage_by_scipy(lesson, multiplier):
    bell = outside.package("scipy.stats").norm
    shortage = bell.expect(lambda demand: demand - multiplier, lb=multiplier)
    assert lesson["normal_loss"](multiplier) == pytest.approx(shortage, abs=1e-8)


@pytest.mark.parametrize(("multiplier", "meets_the_target"), [(0.7, False), (0.8, True)])
def test_the_chosen_multiplier_is_the_first_to_fill_99_percent(
    lesson, multiplier, meets_the_target
):
    totals = simulated_demand(lesson["forecast"], lesson["spread"], 0.2, 3).sum(axis=1)
    reorder_point = 3 * lesson["forecast"] + multiplier * lesson["lead_time_spread"]
    short = np.maximum(0, totals - reorder_point).mean()
    by_formula = lesson["lead_time_spread"] * lesson["normal_loss"](multiplier)
    assert by_formula == pytest.approx(short, rel=0.015)
    assert (1 - short / lesson["batch"] >= 0.99) == meets_the_target


def totals_until_delivery(demand, standard_deviation):
    """Add up each future's demand until a truck that takes three months on average."""
    lead_times = np.random.default_rng(3).normal(3, standard_deviation, (FUTURES, 1))
    share_waited = np.clip(lead_times - np.arange(demand.shape[1]), 0, 1)  # of each month
    return (demand * share_waited).sum(axis=1)


def test_a_lead_time_that_varies_still_gets_95_percent(lesson):
    demand = simulated_demand(lesson["forecast"], lesson["spread"], 0.2, 6)
    totals = totals_until_delivery(demand, 0.25)
    assert lesson["both"] == pytest.approx(totals.std(), rel=0.01)
    reorder_point = 3 * lesson["forecast"] + lesson["multiplier"] * lesson["both"]
    assert np.mean(totals <= reorder_point) == pytest.approx(0.95, abs=0.005)


def test_the_replay_delivers_each_order_after_the_lead_time(lesson):
    month_ends = lesson["month_ends"]
    assert month_ends(es.simple([10] * 20, 0.2), 3, 5) == [5] * 10
    assert month_ends(es.simple([10, 10, 10, 18, 10, 10], 0, warmup=2), 1, 5) == [5, -3, -3, 5]


def test_the_replay_gives_95_percent_where_the_weight_and_spread_are_right(lesson):
    safety = lesson["multiplier"] * lesson["total_spread"](10, 0.2, 6 + 1)
    dice, service = np.random.default_rng(0), []
    for surprises in dice.normal(0, 10, (500, 52)):
        demand = 1000 + surprises + 0.2 * (surprises.cumsum() - surprises)
        fit = es.simple(demand, 0.2, initial_level=1000, warmup=26)
        service.append(np.mean(np.array(lesson["month_ends"](fit, 6, safety)) >= 0))
    assert np.mean(service) == pytest.approx(0.95, abs=0.015)


def test_the_spreadsheet_formulas(lesson, tmp_path):
    office, openpyxl = outside.program("LibreOffice"), outside.package("openpyxl")
    shown = re.findall(r"`(=[^`]+)`", text_of(LESSON))
    multiplier, total_spread, normal_loss = shown
    cases = {
        multiplier: lesson["multiplier"],
        total_spread: lesson["total_spread"](30, 0.2, 3),
    }
    for value in MULTIPLIERS:
        cases[normal_loss.replace("B2", f"({value})")] = lesson["normal_loss"](value)

    book = openpyxl.Workbook()
    for row, count in enumerate([1.4, 1.2, 1], 1):
        book.active[f"A{row}"] = count
    for row, formula in enumerate(cases, 1):
        typed = formula.replace("spread", "30")
        book.active[f"C{row}"] = typed.replace("NORM.", "_xlfn.NORM.")  # as Excel stores it
    book.save(tmp_path / "typed.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    options = ["--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "out"]
    subprocess.run([office, profile, *options, tmp_path / "typed.xlsx"], check=True, timeout=600)
    sheet = openpyxl.load_workbook(tmp_path / "out" / "typed.xlsx", data_only=True).active
    assert [cell.value for cell in sheet["C"]] == pytest.approx(list(cases.values()))
