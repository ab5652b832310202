"""The reader's keywords and questions, as flags."""

import argparse
import shlex
from pathlib import Path

import pandas as pd
import pytest
from made_up_files import (
    OWN_DATA,
)

from esteach_kit.commands import reading_options


def flags(path, *arguments):
    parser = argparse.ArgumentParser()
    parser.add_argument("file", type=Path)
    reading_options.configure(parser)
    return reading_options.read_file(parser.parse_args([str(path), *arguments]))[0]


@pytest.mark.parametrize(
    "label", ["St. Ives", "$(touch x)", "a`b`", 'it\'s "b"', "-x=1", "C:\\", "5%!"]
)
@pytest.mark.parametrize("across", [False, True])
def test_a_flag_that_a_message_suggests_can_be_pasted(label, across, tmp_path, monkeypatch):
    monkeypatch.setattr(reading_options, "WINDOWS", False)
    table = pd.DataFrame({label: [4, 6, 5], "Other": [1, 9, 2]}, ["2020-01", "2020-02", "2020-03"])
    table = table.T if across else table.melt(var_name="a=b", value_name="N", ignore_index=False)
    table.to_csv(path := tmp_path / "table.csv")
    with pytest.raises(ValueError, match="Add --") as asked:
        flags(path)
    suggested = str(asked.value).partition("Add ")[2].partition(" or ")[0]
    assert flags(path, *shlex.split(suggested)).to_list() == [4, 6, 5]
    assert label == "St. Ives" or label == "-x=1" or suggested.endswith("'")


def test_on_windows_a_suggested_flag_runs_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(reading_options, "WINDOWS", True)
    (path := tmp_path / "t.csv").write_text("Year,$env:x & calc,Sales ($)\n2020,4,1\n2021,6,9")
    with pytest.raises(ValueError) as asked:
        flags(path)
    assert str(asked.value).endswith("""--column '$env:x ? calc' or --column "Sales ($)".""")


def test_every_and_dates_are_flags_that_messages_offer():
    with pytest.raises(ValueError, match='Add --every "week" or --every "month"'):
        flags(OWN_DATA / "market_stall.csv", "--repeats", "sum")
    weekly = [OWN_DATA / "shop_orders.csv", "--every", "week", "--column", "Total"]
    with pytest.raises(ValueError, match='Add --dates "Created at"'):
        flags(*weekly)
    assert flags(*weekly, "--dates", "Created at").to_list() == [840] * 3


def test_a_warning_gives_its_advice_as_flags():
    parser = argparse.ArgumentParser()
    parser.add_argument("file", type=Path)
    reading_options.configure(parser)
    args = parser.parse_args([str(OWN_DATA / "daily_rate.csv"), "--every", "month"])
    assert "Use --repeats mean for its average" in reading_options.read_file(args).notes[0]
