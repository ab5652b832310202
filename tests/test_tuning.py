"""The three ways to choose weights."""

import numpy as np
import pytest

import esteach as es


@pytest.mark.parametrize("unit", [1, 1e-7, 3e9])
def test_tune_beats_the_books_solver_whatever_the_units(unit):
    alief = es.load("alief")
    fit = es.tune(es.trend, alief * unit, criterion="mad", sample="forecasting")
    assert fit.accuracy().loc["forecasting", "mad"] / unit <= 0.4193
    plain = es.tune(es.trend, alief, criterion="mad", sample="forecasting")
    assert fit.weights == pytest.approx(plain.weights, abs=1e-6)


@pytest.mark.parametrize("series", es.load_m3(12, seed=3), ids=lambda series: series.name)
@pytest.mark.parametrize("criterion", ["mse", "mad"])
def test_no_point_of_a_fine_grid_beats_tune(series, criterion):
    settings = {"criterion": criterion, "sample": "all"}
    fit = es.tune(es.trend, series.history, **settings)
    axes = {"level_weight": np.linspace(0.1, 0.9, 41), "trend_weight": np.linspace(0.05, 0.2, 16)}
    best = min(
        es.data_table(es.trend, series.history, trend_modifier=m, **axes, **settings).min(axis=None)
        for m in np.linspace(0.7, 1, 16)
    )
    assert (
        es.data_table(
            es.trend,
            fit.y,
            **settings,
            **fit.weights | {"level_weight": [fit.weights["level_weight"]]},
        ).iloc[0]
        <= best * 1.001
    )
    assert es.tune(es.trend, series.history * 1000, **settings).weights == pytest.approx(
        fit.weights
    )


def test_limits_and_held_weights():
    alief = es.load("alief")
    assert es.tune(es.trend, alief).weights == {
        "level_weight": 0.1,
        "trend_weight": 0.05,
        "trend_modifier": 1,
    }
    fit = es.tune(es.trend, alief, trend_weight=0.3, limits={"level_weight": (0.6, 0.7)})
    assert fit.weights["trend_weight"] == 0.3 and 0.6 <= fit.weights["level_weight"] <= 0.7
    with pytest.raises(ValueError, match="lowest, highest"):
        es.tune(es.simple, alief, limits={"level_weight": (0.7, 0.6)})


@pytest.mark.filterwarnings("ignore:There is no value")
@pytest.mark.parametrize("scale", ["original", "adjusted"])
@pytest.mark.parametrize("sample", ["warmup", "forecasting"])
@pytest.mark.parametrize("criterion", ["mse", "mad"])
def test_a_data_table_holds_each_fits_own_accuracy(criterion, sample, scale):
    y = es.load("airline_passengers")
    y.iloc[[30, 130]] = np.nan
    held = {"trend_weight": 0.02, "seasonal": "multiplicative"}
    judged = {"criterion": criterion, "sample": sample, "scale": scale}
    table = es.data_table(
        es.holt_winters, y, level_weight=[0.2, 0.6], season_weight=[0, 0.5], **held, **judged
    )
    for (level, season), score in table.stack().items():
        fit = es.holt_winters(y, level, season_weight=season, **held)
        assert score == pytest.approx(fit.accuracy(scale).loc[sample, criterion], rel=1e-12)


@pytest.mark.parametrize("criterion", ["mse", "mad"])
def test_the_alternating_search_settles_where_neither_turn_helps(criterion):
    alief = es.load("alief")
    search = es.alternating_search(alief, criterion=criterion)
    final = search.fit.accuracy().loc["forecasting", criterion]
    assert search.steps["trend_modifier"].iloc[0] == 1
    assert search.steps[criterion].is_monotonic_decreasing
    modifier = search.fit.weights["trend_modifier"]
    grid = es.data_table(es.trend, alief, criterion=criterion, trend_modifier=modifier)
    assert final == pytest.approx(grid.min(axis=None)) == search.steps[criterion].iloc[-1]
