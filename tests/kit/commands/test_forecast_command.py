"""esteach forecast."""

import re

import numpy as np
import pandas as pd
import pytest
from made_up_sales import CASES, OWN_DATA
from outside import ROOT

import esteach as es
from esteach.ranking import METHODS
from esteach_kit.commands.cli import main

pytestmark = pytest.mark.filterwarnings("error", "ignore:There is no value")


DATA = ROOT / "esteach" / "data"


def command(capsys, *arguments):
    try:
        status = main(["forecast", *map(str, arguments)])
    except SystemExit as stop:
        status = stop.code
    return status, *capsys.readouterr()


def test_it_says_what_it_read_ranks_and_forecasts(capsys):
    status, out, err = command(capsys, DATA / "retail_sales.csv")
    assert (status, err) == (0, "")
    assert "40 values, quarterly" in out and "seasonal_naive" in out and "1993Q4" in out


def test_the_three_kinds_of_output(capsys, tmp_path):
    options = [
        DATA / "practice/us_macro.csv",
        "--column",
        "cpi",
        "--method",
        "trend",
        "--horizon",
        3,
    ]
    for name in ("out.csv", "out.xlsx", "out.png"):
        assert command(capsys, *options, "--output", tmp_path / name)[0] == 0
    expected = es.by_name("trend", es.load("us_macro", "cpi")).interval(3).to_numpy()
    assert pd.read_csv(tmp_path / "out.csv", index_col=0).to_numpy() == pytest.approx(expected)
    assert (tmp_path / "out.xlsx").read_bytes()[:2] == b"PK"
    assert (tmp_path / "out.png").read_bytes()[1:4] == b"PNG"
    assert "--overwrite" in command(capsys, *options, "--output", tmp_path / "out.csv")[2]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["missing.csv"], "no file missing.csv"),
        ([DATA / "practice/us_macro.csv"], '--column "cpi"'),
        ([DATA / "alief.csv", "--horizon", 0], "--horizon is 0"),
        ([DATA / "alief.csv", "--horizon", "x"], "invalid int"),
        ([DATA / "alief.csv", "--method", "magic"], "holt_winters"),
        ([DATA / "alief.csv", "--method", "holt_winters"], "Yearly data have no seasons"),
        ([DATA / "alief.csv", "--output", "out.pdf"], ".xlsx, .csv or .png"),
        ([DATA / "alief.csv", "--output", DATA / "alief.csv", "--overwrite"], "data file itself"),
        ([DATA / "alief.csv", "--wat"], "unrecognized"),
    ],
)
def test_bad_input_gets_one_line_and_a_failing_status(capsys, arguments, words):
    status, out, err = command(capsys, *arguments)
    assert (status, out) == (2, "") and words in err and err.count("\n") == 1


@pytest.fixture
def forecast(capsys, tmp_path):
    def run(source, *options):
        path = CASES / f"{source}.csv" if isinstance(source, str) else tmp_path / "given.csv"
        if not isinstance(source, str):
            source.rename("Sales").to_csv(path)
        output = ["--output", str(tmp_path / "out.csv"), "--overwrite"]
        assert main(["forecast", str(path), *output, *options]) == 0
        out, err = capsys.readouterr()
        assert err == ""
        return out, pd.read_csv(tmp_path / "out.csv", index_col=0)

    return run


def test_the_default_is_es_forecast_and_best_is_the_backtests_winner(forecast):
    y = es.load("retail_sales")
    assert es.forecast(y).ranking.best == "forecast"
    for options in ([], ["--method", "forecast"], ["--method", "best"]):
        np.testing.assert_allclose(forecast(y, *options)[1], es.forecast(y).table)
    np.testing.assert_allclose(forecast(y, "--method", "auto")[1], es.auto(y).interval(4))
    y = es.load("chlorine")
    winner = es.forecast(y).ranking.best
    assert winner != "forecast"
    np.testing.assert_allclose(
        forecast(y, "--method", "best")[1]["forecast"], es.by_name(winner, y).forecast(12)
    )


def test_a_cycle_that_has_no_dates_is_offered_as_a_flag(capsys, tmp_path):
    (tmp_path / "sales.csv").write_text("\n".join(map(str, es.load("retail_sales"))))
    assert "give --period 4." in command(capsys, tmp_path / "sales.csv")[1]


def test_a_clear_winner_is_named_and_a_lucky_one_is_not(forecast):
    assert re.search("clearly better than es.forecast.*--method best", forecast("declining")[0])
    assert "rule out luck" in forecast("future_rows_blank")[0]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", ["declining", "intermittent"])
def test_nothing_is_negative_whatever_the_method(forecast, name, method):
    out, table = forecast(name, "--method", method)
    assert table.min(axis=None) == 0 or (name, method) == ("declining", "seasonal_naive")
    assert table.min(axis=None) >= 0 and not re.search(r"Forecast for .*: -", out)


def test_the_methods_themselves_stay_the_textbooks(forecast):
    falling = es.read_series(CASES / "declining.csv", quiet=True)
    assert es.by_name("drift", falling).forecast(12).min() < -200
    assert forecast(falling - 100, "--method", "drift")[1]["forecast"].min() < -300


@pytest.mark.parametrize(("options", "rate"), [([], 2), (["--method", "best"], 3)])
def test_a_slow_mover_gets_its_average_rate(forecast, options, rate):
    out, table = forecast("intermittent", *options)
    assert (table["forecast"].round() == rate).all() and (table["lower"] == 0).all()
    assert "Many values are 0 (26 of 40)" in out and "ranked by RMSE" in out and "inf" not in out


def test_a_spike_at_the_end_is_named_before_the_numbers_and_left_out(forecast):
    out, table = forecast("last_value_spike")
    assert 2400 < table["forecast"].sum() < 3000 and table.index[0] == "2024-03"
    assert out.index("A freak value: 2024-02 (393") < out.index("Methods ranked")
    as_given = es.auto(es.read_series(CASES / "last_value_spike.csv", quiet=True)).interval(12)
    np.testing.assert_allclose(
        forecast("last_value_spike", "--method", "auto", "--as-is")[1], as_given
    )


def test_blank_rows_for_the_future_are_what_is_forecast(forecast):
    assert forecast("future_rows_blank", "--method", "auto")[1].index[0] == "2024-07"


@pytest.mark.parametrize(
    ("name", "words", "low", "high"),
    [
        ("zeros_before_launch", "0 from 2021-01 to 2022-08", 140, 260),
        ("lockdown", "2020-04 (2,", 141, 255),
    ],
)
def test_zeros_and_a_lockdown_do_not_hide_the_season(forecast, name, words, low, high):
    out, table = forecast(name, "--method", "auto")
    assert words in out and "Left out" in out.replace("left", "Left")
    assert table["forecast"].agg(["min", "max"]).to_list() == pytest.approx([low, high], rel=0.1)


@pytest.mark.parametrize("method", ["auto", "trend"])
def test_a_yearly_forecast_says_that_its_intervals_run_narrow(forecast, method):
    assert forecast(es.load("alief"), "--method", method)[0].count("held 84%") == 1


def test_advice_is_given_as_a_flag_that_can_be_followed(capsys):
    file = OWN_DATA / "yearly_cycle_daily.csv"
    assert "again with --every month." in command(capsys, file, "--method", "naive")[1]
    status, out, _ = command(capsys, file, "--every", "month", "--repeats", "mean")
    forecasts = dict(re.findall(r"^(2025-0[17]) +([\d.]+)", out, flags=re.M))
    assert status == 0
    assert [float(value) for value in forecasts.values()] == pytest.approx([100, 300], rel=0.1)


@pytest.mark.parametrize(("coverage", "said"), [(0.8, "80%"), (0.975, "97.5%"), (0.999, "99.9%")])
def test_the_command_names_the_coverage_that_it_used(capsys, coverage, said):
    file = ROOT / "esteach" / "data" / "retail_sales.csv"
    assert main(["forecast", str(file), "--method", "naive", "--coverage", str(coverage)]) == 0
    assert f"Forecasts, with {said} prediction intervals" in capsys.readouterr().out
