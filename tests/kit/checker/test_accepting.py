"""Work done to the precision that a set asks for is right, and a listed mistake is not."""

import json
from itertools import groupby, product

import pytest
from outside import ROOT
from verdicts import NAMES, SAID, made_up, verdict

import esteach as es
from esteach_kit.checker.accepting import is_right
from esteach_kit.checker.judging import judge
from esteach_kit.checker.key import each_worked, load_key
from esteach_kit.checker.pools import series_for


def test_a_near_miss_is_refused_only_when_it_is_plainly_a_slip():
    near = ["5001.3456", "5003.21", "Near."]
    assert made_up("a = 5001.3456", [near], 5003.21).cause.endswith("Near.")
    for answer in (5001, 5003, 5003.3, 5005.987):
        assert made_up("a = 5001.3456", [near], answer).right


RELEASED = json.loads((ROOT / "tests" / "released" / "c168243" / "answers.json").read_text("utf-8"))


@pytest.mark.parametrize("name", RELEASED)
def test_a_right_answer_may_be_rounded_to_four_digits_on_any_series(name):
    key = load_key(name)
    series, answers = list(RELEASED[name]["answers"].items())[-1]
    for number, answer in enumerate(answers, 1):
        if isinstance(answer, float):
            assert judge(key, series_for(key.pool, series), number, float(f"{answer:.4g}")).right


def four(figure):
    return float(f"{figure:.4g}")


def series_of(name):
    key = load_key(name)
    return [series_for(key.pool, series) for series in RELEASED[name]["answers"]]


def indices_of(y):
    return es.seasonal_adjust(y, "multiplicative", period=4).indices.map(four)


@pytest.mark.parametrize("y", series_of(NAMES["04"]))
def test_set_04_may_be_worked_from_figures_of_four_digits(y):
    key, index = load_key(NAMES["04"]), indices_of(y)
    adjusted = es.seasonal_adjust(y, "multiplicative", period=4).adjusted
    freak = y.copy()
    freak[10] *= 2
    busiest = max(es.seasonal_adjust(es.load("airline_passengers"), "multiplicative").indices)
    old, new = y[23] / index[3], y[24] / index[4]
    answers = [
        (4, 100 * (four(adjusted[24]) / four(adjusted[23]) - 1)),
        (4, 100 * (four(adjusted[24] / adjusted[23]) - 1)),
        (4, 100 * (new / old - 1)),
        (4, 100 * (four(new) - four(old)) / four(old)),
        (5, indices_of(freak)[2] - index[2]),
        (6, (520 * four(busiest) - 520) * 800),
        (6, (four(520 * four(busiest)) - 520) * 800),
    ]
    assert [pair for pair in answers if not judge(key, y, *pair).right] == []


@pytest.mark.parametrize("z_95", [1.64, 1.645, 1.65])
@pytest.mark.parametrize("y", series_of(NAMES["18"]))
def test_set_18_may_be_worked_with_a_tables_z(y, z_95):
    fit = es.simple(y, 0.3, warmup=12)
    forecast = four(fit.forecast(1).iloc[0])
    spread = four((sum(fit.table["error"] ** 2) / 22) ** 0.5)
    safety_stock = 1.28 * spread * 2.977
    answers = [
        (1, 3 * forecast + z_95 * spread * 1.732),
        (3, safety_stock),
        (4, forecast + z_95 * spread * 2.291),
        (6, 3 * (safety_stock - 1.28 * spread * 1.640)),
    ]
    assert [pair for pair in answers if not judge(load_key(NAMES["18"]), y, *pair).right] == []


@pytest.mark.parametrize("name", RELEASED)
def test_in_every_set_each_step_may_be_cut_to_four_or_five_digits(name):
    for question in each_worked(load_key(name), series_of(name)[-1]):
        if isinstance(question.answer, float):
            for rounding in (four, lambda figure: float(f"{figure:.5g}")):
                (answer,) = question.results(question.question.solution, rounding)
                assert is_right(question, answer), question.question.answer


def test_room_for_rounding_does_not_let_in_a_slip_or_a_guess():
    solution = "new = 2.0469 / 2\nold = 2.00246 / 2\na = new - old"  # 0.02222, give or take 0.001
    slips = [["new - old", "(new - old) / new", "A share."]]  # 0.02171
    assert made_up(solution, slips, 1.023 - 1.001).right
    assert made_up(solution, slips, 1.0235 - 1.001).right
    assert made_up(solution, slips, 0.02222 / 1.02345).cause == "A share."
    assert not made_up(solution, slips, 0.0235).right
    assert not made_up("a = 2.0069 / 2 - 2.00446 / 2", [], 0.0005).right


def test_what_rounding_gives_is_right_and_what_lies_between_is_not():
    # The first and fifth adjusted values are 124.7603 and 125.3993. Their indices are 1.05803 and
    # 1.18023, and the raw values 132 and 148.
    for first, fifth in product([124.76, 124.8], [125.399, 125.4]):
        assert verdict("07", 3, (fifth - first) / 4).right
    assert verdict("07", 3, (148 / 1.180 - 132 / 1.058) / 4).right
    for between in (0.147, 0.152, 0.1535, 0.1575, 0.162, 0.1635, 0.168, 0.172):
        assert verdict("07", 3, between).cause == SAID["near"]


@pytest.mark.parametrize(
    ("lesson", "number", "answer", "words"),
    [
        ("07", 3, 0.1454, "That is the trend after month 1"),
        ("07", 3, 0.1438, "That is the starting trend times the modifier"),
        ("04", 4, 1.3633, "That divides the change by a raw value"),
    ],
)
def test_a_wrong_method_that_lands_within_roundings_reach_is_named(lesson, number, answer, words):
    assert verdict(lesson, number, answer).cause.startswith(words)


def test_forecasts_may_be_copied_down_before_they_are_added_up():
    key = load_key(NAMES["10"])
    y = series_for(key.pool, key.series)
    fit = es.holt_winters(y, 0.4, 0.1, 0.5, seasonal="multiplicative", period=4, warmup=12)
    bold = fit.forecast(4).map(four)
    cautious = fit.with_weights(trend_modifier=0.8).forecast(4).map(four)
    assert judge(key, y, 6, 6 * (bold.sum() - cautious.sum())).right


@pytest.mark.parametrize(
    ("name", "series", "number", "answer"),
    [
        (NAMES["06"], "N0727", 4, 676.9),  # 677.8, from indices of four digits
        (NAMES["19"], "N0266", 1, 0.01333),  # 0.01326, from ratios of four digits
        (NAMES["sp"], "N0761", 9, 2498),  # 2,504, from the plan's columns
    ],
)
def test_a_column_may_be_copied_down_to_four_digits(name, series, number, answer):
    key = load_key(name)
    assert judge(key, series_for(key.pool, series), number, answer).right


@pytest.mark.thorough
@pytest.mark.parametrize("name", RELEASED)
def test_no_question_accepts_a_band_of_two_percent(name):
    shares = [1 + step / 400 + 1e-5 for step in range(-40, 41)]
    for y in series_of(name):
        for question in each_worked(load_key(name), y):
            if isinstance(question.answer, float):
                accepted = [is_right(question, share * question.answer) for share in shares]
                in_a_row = [len(list(run)) for is_in, run in groupby(accepted) if is_in]
                assert max(in_a_row) <= 8, question.question.answer


@pytest.mark.parametrize("answer", ["A,Ad,A", "ETS(A,Ad,A)", "ets(a, ad, a)", "(A,Ad,A)", "AAdA"])
def test_a_choice_may_be_written_as_the_lesson_writes_it(answer):
    assert verdict("15", 7, answer).right


def test_a_wrong_choice_in_the_lessons_notation_gets_its_own_message():
    assert "never fades" in verdict("15", 7, "ETS(A,A,A)").cause
    assert "one of these" in verdict("15", 7, "ETS(A,Ad,N)").cause
