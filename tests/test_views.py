"""Charts and explorers put the right numbers at the right places."""

import io
from base64 import b64decode

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from plotted import assert_draws_its_scene, bars, ends, line

import esteach as es


@pytest.fixture
def victoria():
    return es.simple(es.load("victoria"), 0.3)


def test_a_forecast_is_drawn_at_the_period_it_is_for(victoria):
    chart = victoria.plot(3)
    assert_allclose(line(chart, "One-step forecast"), [range(1, 13), victoria.table["forecast"]])
    assert_allclose(line(chart, "Future forecast"), [[13, 14, 15], victoria.forecast(3)])
    axes = chart.figure.axes[0]
    ticks = {tick.get_position()[0]: tick.get_text() for tick in axes.get_xticklabels()}
    assert ticks[13] == "Jan 2001" and axes.get_ylabel() == "Passengers"
    assert "lowest 25.00 at Apr 2000" in chart.description


def test_the_error_chart_rings_an_outlier():
    y = es.load("victoria")
    y.iloc[8] = 60
    fit = es.simple(y, 0.3)
    chart = es.charts.errors(fit)
    assert_allclose(bars(chart, "Error"), [range(1, 13), fit.table["error"]])
    assert_allclose(line(chart, "Control limits")[1], 11.74, atol=0.005)
    assert line(chart, "Outlier")[0].tolist() == [9]


def test_the_data_table_and_past_weights_charts(victoria):
    chart = es.charts.data_table(es.data_table(es.simple, victoria.y))
    assert_allclose(bars(chart, "Forecasting MSE")[1][[0, -1]], [11.41, 18.33], atol=0.005)
    assert_allclose(bars(es.explore.past_weights(0.3, 3), "Share")[1], [0.3, 0.21, 0.147])
    grid = es.data_table(es.trend, es.load("alief"))
    assert_allclose(line(es.charts.data_table(grid), "Trend weight 0.1")[1], grid[0.1])


def test_lines_are_matched_by_their_labels(victoria):
    chart = es.charts.lines({"Later": victoria.forecast(2), "Data": victoria.y}, title="Both")
    assert line(chart, "Later")[0].tolist() == [13, 14] and line(chart, "Data")[0][0] == 1


def test_every_slider_end_draws_the_fit_with_that_weight():
    y, opening = (
        es.load("alief"),
        {"level_weight": 0.5, "trend_weight": 0.1, "trend_modifier": 0.85},
    )
    explorer = es.explore.weights(es.trend(y, **opening), 4)
    for name, control in explorer.controls.items():
        for value in ends(control):
            control.value = value
            fit = es.trend(y, **opening | {name: control.value})
            assert_allclose(line(explorer, "One-step forecast")[1], fit.table["forecast"])
            assert_allclose(line(explorer, "Future forecast")[1], fit.forecast(4))
            assert explorer.figures["Forecasting MSE"] == fit.accuracy().loc["forecasting", "mse"]
            assert_draws_its_scene(explorer)
        explorer.buttons["Reset"].click()
        assert explorer.values == opening


def test_best_fit_moves_only_the_weights_on_show():
    y = es.load("alief")
    explorer = es.explore.weights(es.trend(y, 0.5, 0.1), vary=["trend_modifier"], sample="all")
    explorer.buttons["Best fit (overall MSE)"].click()
    tuned = es.tune(es.trend, y, sample="all", level_weight=0.5, trend_weight=0.1)
    assert explorer.values == {"trend_modifier": tuned.weights["trend_modifier"]}


def sent(explorer):
    png = b64decode(bytes(explorer._image.value).removeprefix(b"data:image/png;base64,"))
    return np.asarray(Image.open(io.BytesIO(png)))


def test_the_picture_leaves_no_trace_of_earlier_frames():
    explorer = es.explore.weights(es.trend(es.load("alief"), 0.5, 0.1, 0.85), 12)
    opening = sent(explorer)
    assert np.array_equal(opening, np.asarray(explorer.figure.canvas.buffer_rgba())[..., :3])
    limits = explorer.figure.axes[0].get_ylim()
    assert explorer.set(level_weight=0.6).figure.axes[0].get_ylim() == limits
    assert np.any(sent(explorer) != opening)
    assert explorer.set(trend_modifier=1.2).figure.axes[0].get_ylim() != limits
    explorer.buttons["Reset"].click()
    assert np.array_equal(sent(explorer), opening)


def test_two_explorers_share_nothing(victoria):
    first, second = es.explore.weights(victoria), es.explore.weights(victoria)
    first.set(level_weight=1)
    assert_allclose(line(second, "One-step forecast")[1], victoria.table["forecast"])


def test_the_stepper_shows_one_periods_arithmetic(victoria):
    explorer = es.explore.steps(victoria)
    explorer.buttons["Next"].click()
    assert_allclose(line(explorer, "This period"), [[2, 2], [27, 29.4]])
    assert "29.40 + 0.3 × (-2.40) = 28.68" in repr(explorer)


@pytest.mark.parametrize(
    "make",
    [
        lambda y: es.trend(y, 0.5, 0.1, 0.85),
        lambda y: es.simple(y, 0.3, seasonal="additive"),
        lambda y: es.trend(y, 0.5, 0.1, 0.85, seasonal="multiplicative"),
        lambda y: es.sobol_collins(y, 0.3, history=20),
        lambda y: es.seasonal_smoothing(y, 0.1, 0.3),
        lambda y: es.holt_winters(y, 0.3, 0.1, 0.4, 0.9, seasonal="multiplicative"),
    ],
)
def test_the_steppers_sums_add_up(make):
    explorer = es.explore.steps(make(es.load("retail_sales")))
    for period in ends(explorer.controls["period"]):
        for text in repr(explorer.set(period=period)).splitlines()[1:]:
            *_, numbers, result = text.translate(str.maketrans("×÷−", "*/-")).split(" = ")
            assert eval(numbers) == pytest.approx(float(result), abs=0.02)  # inputs show 2 decimals


def test_the_shock_switches(victoria):
    explorer = es.explore.shocks(victoria, size=15, at=8)
    added = line(explorer.set(outlier=True), "Actual")[1] - victoria.y.to_numpy()
    assert added.tolist() == [0] * 7 + [15] + [0] * 4
    shifted = line(explorer.set(outlier=False, shift=True), "Actual")[1]
    assert (shifted - victoria.y.to_numpy()).tolist() == [0] * 7 + [15] * 5
    assert_allclose(bars(explorer, "Error", panel=1)[1], es.simple(shifted, 0.3).table["error"])


def test_a_setting_that_breaks_down_is_explained_beside_the_chart():
    explorer = es.explore.weights(es.trend(np.arange(3000.0), 0, 0))
    assert "grow without limit" in explorer.set(trend_modifier=1.2)._readout.value


def test_a_users_label_stays_text():
    y = es.load("victoria").rename(r"<img src=x> $\frac$ 5")
    explorer = es.explore.weights(es.simple(y, 0.3))
    assert "<img" not in explorer._readout.value and "&lt;img" in explorer._readout.value
    assert explorer.figure.axes[0].get_ylabel() == y.name


def test_a_chart_does_not_overwrite_a_file(victoria, tmp_path):
    path = victoria.plot().save(tmp_path / "chart.png")
    assert len(Image.open(path).getcolors(10**6)) > 50
    with pytest.raises(ValueError, match="already exists"):
        victoria.plot().save(path)
