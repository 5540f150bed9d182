import json
import os
import signal
import subprocess

import openpyxl
import pytest
from pytest import approx
from report.models import (
    ALONE,
    AWKWARD_NAMES,
    DEPOT,
    K95,
    SHOP,
    read_json,
    read_rows,
    write_hard_model,
    write_model,
)


@pytest.fixture
def model(tmp_path):
    return write_model(tmp_path / "model", [SHOP, DEPOT])


def test_json_prints_the_summary_alone(cli, model, tmp_path):
    run = cli("optimize", model, "--json", "-o", tmp_path / "out", "--time-step", "0.5")
    summary = json.loads(run.stdout)
    assert summary == read_json(tmp_path / "out/summary.json")
    assert (summary["format_version"], summary["status"], summary["stages"]) == (1, "optimal", 2)
    assert summary["cost"] == approx(K95 * (30 + 200))
    assert summary["lower_bound"] == approx(summary["cost"])
    assert (summary["settings"]["time_step"], summary["settings"]["holding_rate"]) == (0.5, 0.2)
    assert "holding_rate" in summary["defaults"]
    assert "time_step" not in summary["defaults"]
    assert [row["location"] for row in read_rows(tmp_path / "out/plan.csv")] == ["shop", "depot"]


def test_the_terminal_summary(cli, model, tmp_path):
    text = cli("optimize", model, cwd=tmp_path).stdout
    for part in (
        "Holding cost  378\n",
        "optimal",
        "at 2 of 2 stages",
        "A at shop",
        "--holding-rate 0.2",
    ):
        assert part in text
    assert list(tmp_path.iterdir()) == [model]


def test_a_name_cannot_steer_the_terminal(cli, tmp_path):
    model = write_model(tmp_path, [ALONE | {"item": "A\u202eB\x9b2J"}])
    text = cli("optimize", model).stdout
    assert "\u202e" not in text
    assert "\x9b" not in text


def test_without_a_folder_only_the_named_file_is_written(cli, model, tmp_path):
    assert "Wrote report.html" in cli("optimize", model, "--report", cwd=tmp_path).stdout
    assert sorted(path.name for path in tmp_path.iterdir()) == ["model", "report.html"]


def test_a_stale_report_is_pointed_out(cli, model, tmp_path):
    assert cli("optimize", model, "-o", tmp_path, "--report").stderr == ""
    assert "report.html is from an earlier run" in cli("optimize", model, "-o", tmp_path).stderr


def test_an_input_is_not_overwritten(cli, model):
    source = (model / "stages.csv").rename(model / "plan.csv")
    before = source.read_bytes()
    assert "is an input" in cli("optimize", source, "-o", model, expect=2).stderr
    assert source.read_bytes() == before


def test_an_unusable_folder_is_refused_before_the_solve(cli, tmp_path):
    model = write_hard_model(tmp_path)
    run = cli("optimize", model, "-o", model / "bom.csv/out", expect=2, timeout=30)
    assert "is not a folder" in run.stderr


def test_conflicting_limits_write_nothing(cli, tmp_path):
    model = write_model(tmp_path, [ALONE | {"max_safety_stock": 1}])
    cli("optimize", model, "-o", tmp_path / "out", expect=3)
    assert not (tmp_path / "out").exists()


def test_an_interrupted_run_writes_its_plan(binary, tmp_path):
    command = [binary, "optimize", write_hard_model(tmp_path), "-o", tmp_path / "out", "--report"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as run:
        next(line for line in run.stderr if "bound" in line)
        run.send_signal(signal.SIGINT)
        text, _ = run.communicate()
    assert run.returncode == 130
    assert "interrupted, not proved" in text
    summary = read_json(tmp_path / "out/summary.json")
    assert summary["status"] == "interrupted"
    assert summary["lower_bound"] < summary["cost"]
    rows = read_rows(tmp_path / "out/plan.csv")
    assert sum(row["safety_stock_cost"] for row in rows) == approx(summary["cost"])
    assert (tmp_path / "out/report.html").exists()


def test_the_workbook_holds_the_plan(example_outputs):
    book = openpyxl.load_workbook(example_outputs / "plan.xlsx")
    assert book.sheetnames == ["plan", "summary", "locations", "settings used", "erp"]
    names, *cells = book["plan"].values
    for values, row in zip(cells, read_rows(example_outputs / "plan.csv"), strict=True):
        row["binding_limit"] = row["binding_limit"] or None
        assert dict(zip(names, values, strict=True)) == approx(row)
    figures = {name: value for name, value, _ in book["summary"].values}
    assert figures["cost"] == approx(read_json(example_outputs / "summary.json")["cost"])


def test_names_stay_text_in_the_workbook(solve):
    out = solve([ALONE | {"item": name} for name in [*AWKWARD_NAMES, "00123"]], "--xlsx")
    cells = openpyxl.load_workbook(out / "plan.xlsx")["plan"]["A"][1:]
    assert [cell.value for cell in cells] == [*AWKWARD_NAMES, "00123"]
    assert {cell.data_type for cell in cells} == {"s"}


@pytest.mark.parametrize(
    ("item", "setting", "is_marked"), [("Öl", "1", True), ("Oil", "1", False), ("Öl", "0", False)]
)
def test_a_byte_order_mark_comes_only_when_asked_for_and_needed(
    cli, tmp_path, item, setting, is_marked
):
    model = tmp_path / "stages.csv"
    heading = "item,lead_time,holding_cost,demand_mean,demand_sd,service_level"
    model.write_text(f"{heading}\n{item},4,1,10,3,0.95\n", encoding="utf-8")
    cli("optimize", model, "-o", tmp_path / "out", env=os.environ | {"STOCKADE_CSV_BOM": setting})
    written = (tmp_path / "out/plan.csv").read_text(encoding="utf-8")
    assert written.startswith("\ufeffitem," if is_marked else "item,")
    assert f"\n{item}," in written
