"""Still charts. Each returns a Chart, which shows itself as the last line of a cell."""

from ._views.chart import Chart
from ._views.fit_charts import data_table, errors
from ._views.future_views import fan_chart as fan
from ._views.season_charts import indices, year_over_year
from ._views.series_charts import bars, lines, series

__all__ = [
    "Chart",
    "bars",
    "data_table",
    "errors",
    "fan",
    "indices",
    "lines",
    "series",
    "year_over_year",
]
