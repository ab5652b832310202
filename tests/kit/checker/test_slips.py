"""A cause is named only on evidence."""

import pytest
from verdicts import NAMES, SAID, made_up, verdict

from esteach_kit.checker.key import load_key, worked
from esteach_kit.checker.pools import series_for

LEVEL_09 = "es.seasonal_smoothing(y, 0.2, 0.4, period=4).table['level'].iloc[-1]"

ADJUSTED = "es.seasonal_adjust(y, 'multiplicative', period=4).adjusted"

AIRLINE = "es.load('airline_passengers')"

EARLY = f"es.regression({AIRLINE}.loc[:'1956'], coding='effect')"


@pytest.mark.parametrize(
    ("lesson", "number", "answer", "words"),
    [
        ("09", 4, f"=0.8 * {LEVEL_09}", "still subtracts Q1's index"),
        ("12", 1, "=y[20] + 4 * (y[20] - y[1]) / 20", "Count the changes"),
        ("04", 4, f"=100 * (1 - {ADJUSTED}[23] / {ADJUSTED}[24])", "by the new value"),
        ("04", 1, "=y.iloc[3] / y.iloc[:4].mean()", "one too late"),
        ("11", 5, f"={AIRLINE}['1960-07'] - {EARLY}.forecast(48).iloc[43]", "off by one"),
        ("06", 1, "=y[1] * 1.2", "Divide Q1's season out"),
        ("08", 1, "=(y[1] * (0.3 + 0.7 * 1.2) + 150) * 1.15", "not been divided out"),
        ("10", 3, "=es.holt_winters(y, 0.5, 0.4, 0.3, period=4).forecast(4)[28]", "Neither"),
        ("06", 3, [7, 347.0, 6, 120.5, 5, 980.1, 7, 1.2], "comma"),
    ],
)
def test_a_slip_is_named_and_rounding_is_not_blamed_for_it(lesson, number, answer, words):
    cause = verdict(lesson, number, answer).cause
    assert words in cause and "digits" not in cause


FIT_06 = "es.simple(y, 0.4, seasonal='multiplicative', period=4, warmup=8)"

SHORT_05 = "2 * y.mean() * (max(es.seasonal_adjust(y, 'multiplicative', period=4).indices) - 1)"

PEAK_05 = "max(es.seasonal_adjust(y, 'additive', period=4).indices)"


@pytest.mark.parametrize(
    ("lesson", "number", "answer", "words"),
    [
        ("01", 1, "=y[1] + 0.2 * (y[2] - y[1]) + 0 * y[3]", "$ signs"),
        ("07", 1, "=y[24] * (1 + 0.08 * (0.7 + 0**2 + 0**3)) * 0.9", "$ signs"),
        ("01", 4, "=9 * y[20] * 0.3 * 1 - 0.3**4", "brackets"),
        ("02", 3, "=es.trend(y, 0.5, 0.1, 0.8).table['trend'][14] * 0.8 / 1 - 0.8", "Brackets"),
        ("05", 6, f"=4 * ({SHORT_05} + {PEAK_05})", "brackets"),
        ("06", 1, "=(y[1] + 0.3 * y[1] / 0.8 - y[1]) * 1.2", "Brackets"),
        ("07", 1, "=y[24] + (0.7 + 0.49 + 0.343) * 0.08 * y[24] * 0.9", "brackets"),
        ("04", 3, [0.84, 1.1, 0.96, 1.1], "one index took"),
        ("06", 3, f"=(y[24] * {FIT_06}.indices).round(1)", "last actual value"),
        ("06", 3, f"={FIT_06}.table['adjusted_forecast'][24] * {FIT_06}.indices", "23's level"),
        ("08", 3, "=round(4 * np.polyfit(y.iloc[:16], range(16), 1)[0], 6)", "SLOPE"),
    ],
)
def test_a_message_fits_the_route_that_a_student_took(lesson, number, answer, words):
    assert words in verdict(lesson, number, answer).cause


def test_rounding_is_blamed_when_it_gives_the_number():
    solution = "index = 1.23456\na = 416000 * (index - 1)"
    assert made_up(solution, [], 416000 * 0.23).cause == SAID["rounded_on_the_way"]
    assert made_up(solution, [], 416000 * 0.2305).cause == SAID["unknown"]
    assert made_up("index = 1.02345\na = 4160 * index", [], 4160).cause == SAID["unknown"]


def test_a_slip_made_with_a_summarys_figures_is_still_named():
    solution = "now = 51.23456\nnew = 49.87654\na = (now - new) * 12"
    assert made_up(solution, [[" * 12", "", "A month."]], 51.23 - 49.88 + 1e-13).cause == "A month."


def test_a_match_is_only_as_sure_as_its_digits():
    slips = [["2", "1.23456", "One."]]
    assert made_up("a = 2 / 1", slips, 1.2346).cause == "One."
    assert made_up("a = 2 / 1", slips, 1.23).cause == f"{SAID['possible']} One."
    assert made_up("a = 2 / 1", slips, 1.2).cause == SAID["unknown"]
    assert made_up("a = 2 / 1", slips, 1.2351).cause == SAID["unknown"]
    assert verdict("01", 5, 8).cause.startswith(SAID["possible"])


def test_two_slips_that_give_one_number_are_both_offered():
    slips = [["5.5", "1.23456", "One."], ["5.5", "2.46912 / 2", "Two."]]
    assert made_up("a = 5.5", slips, 1.23456).cause == f"{SAID['several']}\n- One.\n- Two."


def test_a_slip_that_cannot_be_made_on_a_series_does_not_stop_the_check():
    assert made_up("a = 5.5", [["5.5", "1 / 0", "No."]], 3).cause == SAID["unknown"]


FIT_18 = "es.simple(y, 0.3, warmup=12)"
FORECAST = f"{FIT_18}.forecast(1).iloc[0]"
SSE = f"sum({FIT_18}.table['error'] ** 2)"
WARMUP_SSE = f"{FIT_18}.accuracy().loc['warmup', 'sse']"
RMSE = f"{FIT_18}.accuracy().loc['forecasting', 'rmse']"
SPREAD = f"({SSE} / 22) ** 0.5"
Z = "bell.inv_cdf(0.95)"


@pytest.mark.parametrize(
    ("number", "answer", "words"),
    [
        (1, f"=3 * {FORECAST} + {Z} * {RMSE} * 3**0.5", "forecasting RMSE"),
        (1, f"=3 * {FORECAST} + 1.645 * {RMSE} * 3**0.5", "forecasting RMSE"),
        (1, f"=3 * {FORECAST} + {Z} * ({WARMUP_SSE} / 22) ** 0.5 * 3**0.5", "warm-up's alone"),
        (1, f"=3 * {FORECAST} + 1.65 * ({WARMUP_SSE} / 10) ** 0.5 * 3**0.5", "warm-up alone"),
        (1, f"=3 * {FORECAST} + {Z} * ({WARMUP_SSE} / 52) ** 0.5 * 3**0.5", "warm-up of 54"),
        (1, f"=3 * {FORECAST} + bell.cdf(0.95) * {SPREAD} * 3**0.5", "use inv_cdf"),
        (3, f"=bell.cdf(0.9) * {SPREAD} * 8.86**0.5", "use inv_cdf"),
        (1, f"=3 * {FORECAST} + {Z} * {SPREAD} * 3**1/2", "write ** 0.5"),
        (6, f"=3 * {Z} * {SPREAD} * (8.86**0.5 - 2.69**0.5)", "Both stocks are for 95%"),
    ],
    ids=range(9),
)
def test_the_slips_of_set_18_are_named(number, answer, words):
    cause = verdict("18", number, answer).cause
    assert words in cause and "two tails" not in cause and "\n" not in cause


@pytest.mark.parametrize("z", [1.28, 1.2816])
@pytest.mark.parametrize("number", [3, 6])
def test_every_slip_of_set_18_is_named_whichever_table_gave_its_z(number, z):
    key = load_key(NAMES["18"])
    question = worked(key, series_for(key.pool, key.series), number)
    third = key.questions[2].solution
    for code, message in question.question.listed_slips().items():
        for steps in (code, f"{third}\n{code}"):  # question 3 may have used the table too
            names = dict(question.names)
            exec(steps.replace("bell.inv_cdf(0.9)", str(z)), names)
            assert message in verdict("18", number, names[question.question.answer]).cause


@pytest.mark.parametrize(
    ("lesson", "number", "answer", "words"),
    [
        ("13", 1, f"={FORECAST} + bell.inv_cdf(0.975) * {SPREAD}", "normal curve"),
        ("13", 1, f"={FORECAST} + 1.96 * {SPREAD}", "normal curve"),
        ("13", 5, f"={FORECAST} + bell.inv_cdf(0.9) * {SPREAD}", "NORM.S.INV"),
        ("13", 5, f"={FORECAST} + 1.2816 * {SPREAD}", "NORM.S.INV"),
        ("13", 6, f"={FORECAST} - 0.6745 * {SPREAD}", "NORM.S.INV"),
        ("18", 1, f"=3 * {FORECAST} + 1.717144374 * {SPREAD} * 3**0.5", "Student's t"),
        ("18", 3, f"=1.321236742 * {SPREAD} * 8.86**0.5", "Student's t"),
        ("18", 4, f"={FORECAST} + 1.717 * {SPREAD} * 5.25**0.5", "Student's t"),
        ("18", 6, f"=3 * 1.3212 * {SPREAD} * (8.86**0.5 - 2.69**0.5)", "Student's t"),
    ],
    ids=range(9),
)
def test_a_z_in_place_of_a_t_is_named_and_so_is_the_reverse(lesson, number, answer, words):
    assert words in verdict(lesson, number, answer).cause


def test_a_lists_right_numbers_are_no_evidence_of_a_slip():
    slips = [["3.5]", "2]", "Short."], ["3.5]", "2.71828]", "Long."]]
    solution = "a = [1.23456, 3.5]"
    assert made_up(solution, slips, [1.23456, 2]).cause == f"{SAID['possible']} Short."
    assert made_up(solution, slips, [1.23456, 2.71828]).cause == "Long."


def test_a_gap_that_two_routes_give_is_put_down_to_neither():
    cause = verdict("17", 3, [2.5, 2]).cause
    assert "not the gap" in cause and "number of sales" not in cause


def test_a_number_that_differs_from_a_slips_in_its_later_digits_is_not_that_slip():
    slips = [["20428.69", "21300.23382", "Two tails."]]
    assert made_up("a = 20428.69", slips, 21300.18563).cause == SAID["unknown"]
    assert made_up("a = 20428.69", slips, 21300.234).cause == "Two tails."


def test_the_zeros_that_end_a_rounded_number_are_no_evidence():
    slips = [["9000", f"{10000 + 100 * step}.2", f"Slip {step}."] for step in range(8)]
    assert made_up("a = 9000 * 1.0", slips, 10300).cause == f"{SAID['possible']} Slip 3."


def signals_that_start_again(errors, mad, weight):
    result = []
    for error in errors:
        smoothed_error = 0
        smoothed_error = smoothed_error + weight * (error - smoothed_error)
        mad = mad + weight * (abs(error) - mad)
        result.append(smoothed_error / mad)
    return result


def test_a_start_inside_the_loop_is_not_put_down_to_brackets_alone():
    # Missing brackets give the very same results, so both are offered.
    cause = verdict("16", 2, signals_that_start_again).cause
    assert cause.startswith(SAID["several"]) and "inside the loop" in cause
