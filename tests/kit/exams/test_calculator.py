"""Formulas do arithmetic and nothing else, and print as a student would write them."""

from random import Random

import pytest

from esteach_kit.exams.calculator import read_formula, rounded, shown, with_dice

NUMBERS = {"level": 1200.0, "error": -2.5, "weight": 0.3}


@pytest.mark.parametrize(
    ("text", "working", "value"),
    [
        ("level + weight * error", "1,200 + 0.3 × (−2.5)", 1199.25),
        ("abs(error) / 2", "|−2.5| ÷ 2", 1.25),
        ("abs(weight - error)", "|0.3 − (−2.5)|", 2.8),
        ("sqrt(error^2)", "√((−2.5)²)", 2.5),
        ("error ** 2 - 2^2.5 * 0 + 1^25", "(−2.5)² − 2^2.5 × 0 + 1^25", 7.25),
        ("-2^2", "−2²", -4),
        ("max(weight, 1) + min(2, 3)", "max(0.3, 1) + min(2, 3)", 3),
    ],
)
def test_a_formula_is_worked_and_written_out(text, working, value):
    formula = read_formula(text, set(NUMBERS))
    assert formula.working(NUMBERS) == working
    assert formula.value(NUMBERS) == pytest.approx(value)


@pytest.mark.parametrize(
    "text", ["level.real", "open(level)", "[1][0]", "'a' * 2", "1 if 2 else 3", "5%", "", "1j"]
)
def test_what_is_not_arithmetic_is_refused(text):
    with pytest.raises(ValueError, match="not a formula|no function"):
        read_formula(text, set(NUMBERS))


@pytest.mark.parametrize("text", ["1 / 0", "sqrt(error)", "9^9^9", "error^0.5", "1e300 * 1e300"])
def test_impossible_arithmetic_names_its_formula(text):
    with pytest.raises(ValueError) as error:
        read_formula(text, set(NUMBERS)).value(NUMBERS)
    assert text in str(error.value)


def test_a_half_is_rounded_as_people_round_it():
    assert [rounded(2.675, 2), rounded(-0.125, 2), rounded(2.5)] == [2.68, -0.13, 3]
    assert rounded(1245, -1) == 1250
    assert [shown(100.0), shown(0.0), shown(0.1 + 0.2)] == ["100", "0", "0.3"]
    assert shown(-0.0) == shown(-1e-9) == "0"


def test_between_reaches_both_ends():
    between = with_dice(Random(0))["between"]
    assert {rounded(between(0.1, 0.3, 0.1), 6) for _ in range(100)} == {0.1, 0.2, 0.3}
