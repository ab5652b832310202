"""How far keeping four digits can move an answer."""

import pandas as pd
import pytest

from esteach_kit.checker.key import Key, Question, worked
from esteach_kit.checker.precision import nearest_by_hand, rounding_room


def room_for(solution, given=""):
    key = Key("level", "", [Question("a", given, solution, [], [])])
    return rounding_room(worked(key, pd.Series([1.0]), 1))


def test_each_long_figure_adds_half_its_fourth_digit():
    # The two figures, and their difference of 0.113575.
    room = room_for("a = new - old", given="new = 1.023456\nold = 0.909881")
    assert room == pytest.approx(0.0005 + 0.00005 + 0.00005)


def test_figures_that_are_already_short_add_nothing():
    assert room_for("a = (1 - 0.8) * total", given="total = 250.0") == 0


def test_a_tables_multiplier_adds_its_own_error():
    given = "from statistics import NormalDist\nbell = NormalDist()"
    assert room_for("a = bell.inv_cdf(0.9)", given) == pytest.approx(0.00155 + 0.0005, abs=1e-5)


def test_each_figure_is_rounded_or_not_whatever_is_done_with_the_others():
    given = "new = 1.0234\nold = 1.0116"
    key = Key("level", "", [Question("a", given, "a = new - old", [], [])])
    question = worked(key, pd.Series([1.0]), 1)
    nearest = set()
    for step in range(100):
        for result in nearest_by_hand(question, 0.01 + step / 40000):
            nearest.add(round(result[0], 9))
    assert nearest == {0.011, 0.0114, 0.0118}  # both rounded; either one; neither
