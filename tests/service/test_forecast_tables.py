"""The forms and calendars that a forecast comes in."""

import csv
import datetime
import shutil
import statistics

import pytest
from pytest import approx
from service.forecasts import SHOP, Z, column, forecast, rows_of

WEEKS = ["2026-01-05", "2026-01-12", "2026-01-19", "2026-01-26"]
VALUES = [10, 20, 40, 30]
PAIRS = list(zip(WEEKS, VALUES, strict=True))
WEEKLY = ("--period", "week")


def written(folder, **texts):
    for name, text in texts.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return folder


def lines(pattern, pairs=PAIRS):
    return "".join(pattern.format(*pair) + "\n" for pair in pairs)


@pytest.mark.parametrize(
    "text",
    [
        "item,period,forecast\n" + lines("A,{},{}"),
        "SKU;Date;Qty\n" + lines("A;{};{}", PAIRS[::-1]),
        "item,date,quantity,forecast\n" + lines("A,{},7,{}"),
        "Product,Week,Forecasted Demand\n" + lines("A,{},{}"),
        f"item,{','.join(WEEKS)}\nA,10,20,40,30\n",
        "date,A\n" + lines("{},{}"),
        "item,period,forecast\n" + lines("A,{0},4\nA,{0},{1}", [(w, v - 4) for w, v in PAIRS]),
    ],
)
def test_every_form(model, run, text):
    result = run("optimize", written(model(SHOP), forecast=text), *WEEKLY)
    assert column(result.folder, "period") == WEEKS
    assert column(result.folder, "forecast") == VALUES


def test_future_rows_of_the_demand(model, run):
    past = lines("A,2025-12-{},{},20,", [("15", 18), ("22", 25), ("29", 19)])
    text = "item,date,quantity,forecast,sd\n" + past + lines("A,{},,{},3")
    result = run("optimize", written(model(SHOP), demand=text), *WEEKLY)
    assert column(result.folder, "period") == WEEKS
    assert column(result.folder, "forecast") == VALUES
    assert column(result.folder, "safety_stock") == approx([6 * Z] * 4)


def test_the_labels_are_the_planner_s_own(model, run):
    text = "item,Nov-26,Dec-26,Jan-27\nA,1,2,3\n"
    result = run("optimize", written(model(SHOP), forecast=text), "--period", "month")
    assert column(result.folder, "period") == ["Nov-26", "Dec-26", "Jan-27"]


def test_months_are_spread_over_weeks(model, run):
    text = "item,period,forecast\nA,2026-01,310\nA,2026-02,560\n"
    result = run("optimize", written(model(SHOP), forecast=text), *WEEKLY)
    assert column(result.folder, "period")[:2] == ["2025-12-29", "2026-01-05"]
    assert column(result.folder, "forecast") == approx([70] * 4 + [80] + [140] * 4)
    assert "spread evenly" in result.stderr


def test_days_are_summed_into_whole_weeks(model, run):
    days = [datetime.date(2026, 1, 3) + datetime.timedelta(day) for day in range(18)]
    rows = [{"item": "A", "date": day, "forecast": 2} for day in days]
    result = run("optimize", model(SHOP, forecast=rows), *WEEKLY)
    assert column(result.folder, "period") == WEEKS[:2]
    assert column(result.folder, "forecast") == [14, 14]


def test_missing_zero_and_negative_figures(model, run):
    folder = model(SHOP, forecast=forecast([10, "", "", 40, -5, 0, 0, 0, 0]))
    result = run("optimize", folder)
    assert column(result.folder, "forecast") == approx([10, 20, 30, 40, 0, 0, 0, 0, 0])
    assert column(result.folder, "safety_stock")[-3:] == approx([12 * Z, 0, 0])
    assert "filled in from their neighbours" in result.stderr
    assert "below zero (1) count as 0" in result.stderr
    zeros = run("optimize", folder, "--blanks", "zero")
    assert column(zeros.folder, "forecast")[:4] == [10, 0, 0, 40]


def test_a_forecast_that_starts_late_is_named(model, run):
    folder = model(SHOP, history={"A": [5, 9] * 5}, forecast=forecast(VALUES, first=16))
    assert "starts 5 periods after the history ends" in run("optimize", folder).stderr


def test_numbered_periods_may_start_again(model, run):
    result = run("optimize", model(SHOP, history={"A": [5, 9] * 5}, forecast=forecast(VALUES)))
    assert column(result.folder, "forecast") == VALUES
    assert "numbers its periods afresh" in result.stderr


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("city,rain\nOslo,3\n", "does not fit the table forecast"),
        ("item,period,forecast\nA,1,many\n", "row 2"),
        ("item,period,forecast,sd\nA,1,5,-1\n", "column sd"),
        ("item,period,forecast\nZ,1,5\n", "does not fit the table forecast"),
        ("item,period,forecast\nA,2026-01,5\nA,2026-04,5\nA,2026-07,5\n", "3 months apart"),
        ("item,made,period,forecast\nA,2026-01-05,3,5\n", "only one has dates"),
    ],
)
def test_a_table_that_does_not_fit_stops_only_a_plan(model, run, cli, text, words):
    stage = {"lead_time": 1, "demand_mean": 9, "demand_sd": 2, "service_level": 0.95}
    folder = written(model(stage), forecast=text)
    result = run("optimize", folder, *WEEKLY)
    assert words in result.stderr
    assert result["A"]["safety_stock"] == approx(2 * Z)
    assert not (result.folder / "targets.csv").exists()
    assert words in cli("plan", folder, *WEEKLY, expect=2).stderr


def test_the_manual_s_statsforecast_output(model, run, example):
    page = (example.parent.parent / "docs/reference/forecast.md").read_text(encoding="utf-8")
    start = page.index("unique_id,ds,AutoETS")
    text = page[start : page.index("```", start)]
    stage = {"item": "Bike", "location": "Shop", "lead_time": 1, "service_level": 0.95}
    folder = written(model(stage, stage | {"location": "Web"}), forecast=text)
    result = run("optimize", folder, *WEEKLY)
    given = list(csv.DictReader(text.splitlines()))
    targets = [row for row in rows_of(result.folder, "targets.csv") if row["location"] == "Shop"]
    assert [row["period"] for row in targets] == [row["ds"] for row in given]
    for target, row in zip(targets, given, strict=True):
        sd = (float(row["AutoETS-hi-95"]) - float(row["AutoETS"])) / 1.959964
        assert float(target["safety_stock"]) == approx(Z * sd, rel=1e-3)


def test_statsforecast_s_own_file_gives_the_forecast_and_its_error(run, example):
    folder = example.parent / "seasonal"
    result = run("optimize", folder, "--strict")
    given = [row for row in rows_of(folder, "forecast.csv") if row["unique_id"] == "Helmet"]
    future = [row for row in given if not row["cutoff"]]
    assert column(result.folder, "period", "Helmet") == [row["ds"] for row in future]
    assert column(result.folder, "forecast", "Helmet") == [float(row["AutoETS"]) for row in future]
    # Its lead time and review period are three months, so each month's oldest forecast counts.
    oldest = {row["ds"]: row for row in reversed(given) if row["cutoff"]}
    errors = [float(row["y"]) - float(row["AutoETS"]) for row in oldest.values()]
    measured = column(result.folder, "error_sd", "Helmet", file="accuracy.csv")
    assert measured == approx([statistics.stdev(errors)], rel=0.1)


def test_statsforecast_s_headings_may_be_in_capitals(run, example, tmp_path):
    folder = shutil.copytree(example.parent / "seasonal", tmp_path / "capitals")
    heading, rest = (folder / "forecast.csv").read_text(encoding="utf-8").split("\n", 1)
    (folder / "forecast.csv").write_text(f"{heading.upper()}\n{rest}", encoding="utf-8")
    expected = rows_of(run("optimize", example.parent / "seasonal").folder, "targets.csv")
    assert rows_of(run("optimize", folder, "--strict").folder, "targets.csv") == expected


def test_several_models_are_a_question(model, cli):
    text = "unique_id,ds,Naive,AutoETS\n" + lines("A,{},1.5,{}")
    folder = written(model(SHOP), forecast=text)
    assert "forecast,AutoETS,forecast" in cli("plan", folder, *WEEKLY, expect=2).stderr
    written(folder, columns="table,heading,column\nforecast,AutoETS,forecast\n")
    cli("plan", folder, *WEEKLY)
