"""Lesson 19's own arithmetic against statsmodels, and the figures that it quotes from M3."""

import ast
import io

import nbformat
import numpy as np
import outside
import pytest

import esteach as es

LESSON = outside.ROOT / "notebooks" / "19_what_the_errors_say.ipynb"
MONTHLY = np.log(es.load("airline_passengers"))


def function_in_lesson(name):
    cells = nbformat.read(LESSON, as_version=4).cells
    (source,) = [cell.source for cell in cells if cell.source.startswith(f"def {name}(")]
    names = {"es": es, "np": np}
    exec(ast.unparse(ast.parse(source).body[0]), names)
    return names[name]


def ets_model(values, **settings):
    return outside.package("statsmodels.tsa.exponential_smoothing.ets").ETSModel(values, **settings)


@pytest.mark.parametrize("weight", [0.2, 0.9])
@pytest.mark.parametrize("seasonal", [None, "additive"])
def test_the_autocorrelation_is_statsmodels_at_every_lag(weight, seasonal):
    errors = es.simple(MONTHLY, weight, warmup=12, seasonal=seasonal).table["error"]
    autocorrelation = function_in_lesson("autocorrelation")
    theirs = outside.package("statsmodels.tsa.stattools").acf(errors, nlags=12)[1:]
    assert [autocorrelation(errors, lag) for lag in range(1, 13)] == pytest.approx(theirs)


def test_noise_stays_inside_the_band_about_95_times_in_100():
    acf = outside.package("statsmodels.tsa.stattools").acf
    noise = np.random.default_rng(0).normal(size=(1000, 144))
    inside = [abs(acf(errors, nlags=1)[1]) < 2 / 144**0.5 for errors in noise]
    assert np.mean(inside) == pytest.approx(0.95, abs=0.02)


@pytest.mark.filterwarnings("ignore:Maximum Likelihood optimization failed")
@pytest.mark.parametrize("n", [14, 144])
def test_the_aicc_is_statsmodels_but_for_a_constant_and_k_is_counted_alike(n):
    adjusted = es.seasonal_adjust(MONTHLY, "additive").adjusted.to_numpy()[:n]
    aicc = function_in_lesson("aicc")
    constant = n * (np.log(2 * np.pi) + 1)
    models = {3: {}, 5: {"trend": "add"}, 6: {"trend": "add", "damped_trend": True}}
    for k, settings in models.items():
        theirs = ets_model(adjusted, **settings).fit(disp=False)
        assert aicc(sum(theirs.resid**2), n, k) + constant == pytest.approx(theirs.aicc)


def test_statsmodels_makes_the_lessons_choice_from_its_own_fits():
    adjusted = es.seasonal_adjust(MONTHLY, "additive").adjusted.to_numpy()
    simple = ets_model(adjusted).fit(disp=False)
    straight = ets_model(adjusted, trend="add").fit(disp=False)
    damped = ets_model(adjusted, trend="add", damped_trend=True).fit(disp=False)
    assert straight.aicc < min(simple.aicc, damped.aicc)


def test_the_correl_formula_points_at_the_workbooks_errors():
    assert "=CORREL(I7:I149,I6:I148)" in LESSON.read_text(encoding="utf-8")
    offer = es.download(es.simple(MONTHLY, 0.2, warmup=12), "log_passengers.xlsx")
    sheet = outside.package("openpyxl").load_workbook(io.BytesIO(offer.content)).active
    assert [sheet[f"G{row}"].value for row in range(6, 150)] == pytest.approx(MONTHLY.to_list())
    assert all(f"G{row}-H{row}" in sheet[f"I{row}"].value for row in range(6, 150))


def test_the_shares_of_m3s_yearly_values_inside_next_years_limits():
    student = outside.package("scipy.stats").t
    in_units, in_percent = [], []
    for series in es.load_m3(kind="yearly"):
        y = np.concatenate([series.history, series.future])
        past = es.trend(y, level_weight=0.7, trend_weight=0.1).table["forecast"].to_numpy()
        if min(past) <= 0:  # it has no logarithm
            continue
        for held, errors in [(in_units, y - past), (in_percent, np.log(y / past))]:
            for n in range(len(series.history), len(y)):
                spread = np.sqrt(sum(errors[:n] ** 2) / (n - 3))
                held.append(abs(errors[n]) <= student.ppf(0.975, n - 3) * spread)
    text = LESSON.read_text(encoding="utf-8")
    assert len(in_units) > 6 * 600
    assert f"held {np.mean(in_units):.0%}<!--given--> of the time in units" in text
    assert f"and {np.mean(in_percent):.0%}<!--given--> in percent" in text
