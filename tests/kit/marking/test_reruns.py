"""Each rerun, and each way to credit a carried slip, has a notebook here that only it gets right.

The one for the student's own order needs saved outputs, and is in test_left_blank.py.
"""

from classroom import SET, code, marks_in, solved_but_for

DAMAGE = "damage = 9 * y.loc[20] * w * (1 - w) ** 4"


def test_the_handouts_data_is_put_back(tmp_path):
    changes_y = "y.loc[20] *= 10\ndamage = 0.9 * y.loc[20] * 0.3 * 0.7**4"
    assert marks_in(solved_but_for(SET, {4: changes_y}, tmp_path)) == "232222"


def test_a_name_may_be_set_further_down(tmp_path):
    assert marks_in(solved_but_for(SET, {4: DAMAGE}, tmp_path, [code("w = 0.3")])) == "232222"


def test_a_slip_is_put_right_with_the_students_own_data_left_alone(tmp_path):
    answers = {
        1: "y = list(y)\nfirst_forecast = y[0] - 0.2 * (y[4] - y[0]) / 4",
        3: "fit = es.trend(y, 0.5, 0.2, 0.8)\ngrowth_left = 4 * fit.table['trend'].iloc[-1]",
        6: "wasted = 3 * sum(es.trend(y + [], 0.5, 0.1).forecast(5) - fit.forecast(5))",
    }
    assert marks_in(solved_but_for("02_trend_smoothing", answers, tmp_path)) == "230222"


def test_a_slip_is_carried_through_numbers_that_were_typed_in(tmp_path):
    # Worked from a spread that divides by 24 in place of 22.
    answers = {1: "reorder_point = 20235.4", 3: "safety_stock = 5832.3", 4: "order = 11055.7"}
    answers |= {5: "fill_rate = 50", 6: "worth = 7846.1"}
    assert marks_in(solved_but_for("18_reorder_points", answers, tmp_path)) == "032202"
