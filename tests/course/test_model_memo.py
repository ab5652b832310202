"""The model memo's numbers come from its own working, and its marks fit lesson 14's rubric."""

import math
import re

import pytest
from outside import ROOT
from pages import table, text_of

import esteach as es

PAGE = " ".join(text_of(ROOT / "docs" / "model-memo.md").replace("\\$", "$").split())
BOXES_A_BILLION = 10_000


@pytest.fixture(scope="module")
def working(tmp_path_factory):
    """Run the page's own code, and return its names."""
    text = text_of(ROOT / "docs" / "model-memo.md")
    (code,) = re.findall(r"```python\n(.*?)```", text, flags=re.S)
    names = {}
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("memo"))
        exec(code, names)
    return names


def a_year_ahead(method, sales):
    return es.backtest(method, sales, start=20, horizon=4).table.query("step == 4")


def test_the_order_and_the_ranges(working):
    result = working["result"]
    spring, christmas = result.table.iloc[0], result.table.iloc[3]
    order = math.ceil(christmas["upper"]) * BOXES_A_BILLION
    expected = round(christmas["forecast"]) * BOXES_A_BILLION
    assert result.notices == []
    assert f"Order {order:,.0f} gift boxes" in PAGE
    assert f"${christmas['forecast']:.0f} billion that quarter, which means {expected:,.0f}" in PAGE
    assert f"between ${christmas['lower']:.0f} and ${order // BOXES_A_BILLION} billion" in PAGE
    assert f"some {order - expected:,.0f} boxes" in PAGE
    assert f"take ${spring['lower']:.0f} to ${spring['upper']:.0f} billion" in PAGE


def test_what_is_said_of_the_data(working):
    sales = working["sales"]
    years = sales.groupby(sales.index.year)
    assert (years.sum().diff().dropna() > 0).all()
    assert {quarter.quarter for quarter in years.idxmax()} == {4}
    assert str(sales[sales.index.quarter == 4].pct_change().idxmin()) == "1990Q4"


def test_the_backtest_and_the_benchmark_that_it_missed(working):
    sales = working["sales"]
    ours, last_year = a_year_ahead(es.forecast, sales), a_year_ahead(es.seasonal_naive, sales)
    slopes = [es.regression(sales.loc[:origin]).coefficients["trend"] for origin in ours["origin"]]
    napkin_errors = last_year["error"] - [4 * slope for slope in slopes]
    assert f"the last {len(ours)} quarters" in PAGE
    assert f"It missed by ${ours['error'].abs().mean():.1f} billion" in PAGE
    assert f"figure missed by ${last_year['error'].abs().mean():.1f} billion" in PAGE
    assert f"missed by only ${napkin_errors.abs().mean():.1f} billion" in PAGE
    assert f"ran ${ours['error'].mean():.1f} billion too low" in PAGE


def test_the_marks_follow_the_rubric_and_add_up():
    *marks, total = table("docs/model-memo.md", "| Criterion | Mark |")
    lesson = text_of(ROOT / "notebooks" / "14_your_own_data.ipynb")
    rubric = re.findall(r"^\| (\w+) \| (\d) \|", lesson, flags=re.M)
    assert [(row[0], row[2]) for row in marks] == rubric
    assert int(total[1]) == sum(int(row[1]) for row in marks)
    assert int(total[2]) == sum(int(row[2]) for row in marks)
