"""The four steps, in a browser."""

import csv
import json
import re
import shlex

import openpyxl
import pytest
from app.models import HEADINGS, SHOPS, shops_cost, write_shops
from app.page import answer, cell, download, drop, go_to, holding_cost, type_in
from playwright.sync_api import expect

pytestmark = pytest.mark.outside_tool

# No heading but the first is known, one cell is mistyped, and nothing states a target.
MATERIALS = "Artikel;ZZ_WBZ;ZZ_VPR\nA-100;14;12,5\nB-7;n/a;3\n"
MOVEMENTS = "Beleg;ZZ_ART;ZZ_TAG;ZZ_ANZ;ZZ_POS\n" + "".join(
    f"R{day}{item};{item};{day:02}.03.2025;{size + day * 7 % 5};{day % 3 + 1}\n"
    for day in range(1, 29)
    for item, size in (("A-100", 20), ("B-7", 5))
)


def shown(cost):
    return pytest.approx(cost, abs=0.51)


def rows_of(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_a_raw_export_gets_to_the_erp_without_an_editor(open_app, cli, tmp_path):
    page = open_app()
    drop(page, {"mm60.csv": MATERIALS, "mb51.csv": MOVEMENTS})
    expect(page.locator("#verdict")).to_contain_text("Which table lists the stages?")
    for name, table in (("mb51.csv", "Demand"), ("mm60.csv", "Stages")):
        page.get_by_role("button", name=name).first.click()
        expect(page.locator("#sheet-title")).to_have_text(name)
        page.locator("#sheet-table").select_option(label=table)
        expect(page.locator("#sheet-list [aria-pressed=true]")).to_contain_text(table)
    expect(page.locator("#headings tr", has_text="ZZ_VPR")).to_contain_text("12,5")
    page.get_by_label("Read ZZ_VPR as").select_option(label="Unit cost")
    expect(page.locator("#headings tr", has_text="ZZ_VPR")).to_contain_text("as you chose")
    page.get_by_label("Read ZZ_WBZ as").select_option(label="Lead time")
    page.get_by_label("Unit of ZZ_WBZ").select_option(label="in days")
    page.locator("#load-period").select_option("day")
    page.get_by_role("button", name="mm60.csv, row 3, ZZ_WBZ").click()
    expect(page.locator("#load-grid .cursor.error")).to_have_text("n/a")
    expect(page.locator("#load-grid-help")).to_contain_text("is not a number")
    page.keyboard.type("7\n")
    remedy = page.get_by_role("button", name="Read “ZZ_ANZ” as quantity")
    remedy.click()
    # The list of problems is redrawn, and the next field with it.
    expect(remedy).to_be_hidden()
    page.locator("#load-problems").get_by_label("Service level").fill("95%")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="See the plan").click()
    expect(page.locator("#headline")).to_contain_text("against a 95.0% target")
    go_to(page, "Take away")
    erp = rows_of(download(page, "erp.csv", tmp_path))
    assert [(row["item"], row["planned_lead_time"]) for row in erp] == [
        ("A-100", "14"),
        ("B-7", "7"),
    ]
    # Mean demand is 22 and 7 a day.
    assert [float(row["reorder_point"]) for row in erp] == pytest.approx([14 * 22, 7 * 7], rel=0.3)

    again = tmp_path / "next month"
    download(page, "columns.csv", again)
    (again / "mm60.csv").write_text(MATERIALS.replace("n/a", "7"))
    (again / "mb51.csv").write_text(MOVEMENTS)
    cli("plan", again, "--period", "day", "--service-level", "95%", "-o", tmp_path / "out")
    assert rows_of(tmp_path / "out/erp.csv") == erp


def test_stages_are_drafted_from_sales_and_costs(open_app):
    page = open_app()
    sales = "item,location,period,quantity\n" + "".join(
        f"Tea,Shop,{n},{n % 4}\n" for n in range(30)
    )
    drop(page, {"sales.csv": sales, "prices.csv": "item,unit_cost\nTea,4\n"})
    expect(page.locator("#sheet-list")).to_contain_text("Demand · 30 rows")
    page.get_by_role("button", name="Draft the stages").click()
    expect(cell(page, 0, "Unit cost", "load-grid")).to_have_text("4")
    type_in(page, 0, "Lead time", "2", "load-grid")
    expect(page.locator("#verdict")).to_contain_text("1 stage, 1 with customers")


def test_the_plan_is_seen_against_today_and_by_stage(open_app, cli, tmp_path):
    cli("init", tmp_path / "bikes.xlsx")
    result = cli("plan", tmp_path / "bikes.xlsx", "-o", tmp_path / "out", "--json")
    delivered = json.loads(result.stdout)["delivery"]["delivered"]
    page = open_app(tmp_path / "bikes.xlsx")
    expect(page.locator("#headline")).to_contain_text(f"delivers {delivered:.1%}")
    erp = rows_of(tmp_path / "out/erp.csv")
    values = (80, 25, 190, 195, 203, 201.5)
    today, planned = (
        sum(float(row[name]) * value for row, value in zip(erp, values, strict=True))
        for name in ("current_safety_stock", "safety_stock")
    )
    figure = page.locator(".figure", has_text="against today").inner_text()
    after, before = (float(w.replace(",", "")) for w in figure.split()[-4:-1:2])
    assert (after, before) == (shown(planned), shown(today))
    first = page.locator("#top-changes tbody tr").first.locator("td").all_inner_texts()
    assert first[:3] == ["Frame at Plant", "900", erp[0]["safety_stock"]]

    page.locator("#picture").get_by_role("button", name="Bike at South:").click()
    expect(page.locator("#sentence")).to_contain_text("against a target of 98%")
    expect(
        page.locator("#stage-demand").get_by_role("img", name="Sold: 12 periods")
    ).to_be_visible()
    expect(page.locator("#stage-lateness tr", has_text="Bike at Depot")).to_contain_text("direct")
    page.get_by_role("button", name="Proved optimum").click()
    expect(page.locator("#headline")).to_contain_text("The optimal plan costs")


def test_a_stage_shows_its_forecast(open_app, tmp_path):
    forecast = "item,location,period,forecast,sd\n" + "".join(
        f"Tea,North,{n},{100 + 10 * n},10\n" for n in range(1, 13)
    )
    stages = f"{HEADINGS}\nTea,North,2,1,,,0.95\n"
    page = open_app(write_shops(tmp_path / "model", stages=stages, forecast=forecast))
    expect(page.get_by_role("img", name="Forecast: 12 periods, up to 220")).to_be_visible()
    go_to(page, "Take away")
    assert len(rows_of(download(page, "targets.csv", tmp_path))) == 12


def test_edits_move_the_plan_and_can_be_undone(open_app, shops):
    page = open_app(shops, step="ask")
    assert holding_cost(answer(page, [])) == shown(shops_cost())
    type_in(page, 0, "Lead time", "16")
    assert holding_cost(answer(page, [0])) == shown(shops_cost((16, 9, 1)))
    expect(answer(page, [0])).to_contain_text("Proved optimum")
    expect(answer(page, [0], "tuned")).to_contain_text("Tuned plan")
    expect(cell(page, 0, "Change")).to_have_text("+32.9")
    expect(page.locator("#scenario option:checked")).to_have_text("Scenario 1")

    page.get_by_label("Location", exact=True).select_option("South")
    page.locator("#bulk-how").select_option("by")
    page.locator("#bulk-value").fill("+100%")
    # Twice in a row, so that the second builds on a change that is still on its way.
    page.get_by_role("button", name="Apply to 2 stages").dblclick()
    assert holding_cost(answer(page, [0, 1, 2])) == shown(shops_cost((16, 36, 4)))

    type_in(page, 1, "Lead time", "soon")
    expect(answer(page, [0, 1, 2, 3], state="failed")).to_contain_text("is not a number")
    expect(page.locator("#ask-grid .error")).to_have_text("soon")
    for _ in range(3):
        page.keyboard.press("Control+z")
    assert holding_cost(answer(page, [0])) == shown(shops_cost((16, 9, 1)))
    page.get_by_role("button", name="Redo").click()
    page.get_by_role("button", name="Take back: Lead time of Tea at North set to 16").click()
    assert holding_cost(answer(page, [1])) == shown(shops_cost((4, 18, 2)))


def test_one_stage_can_leave_a_target_that_was_set_for_all(open_app, tmp_path):
    model = write_shops(tmp_path / "model", settings="name,value\nfill rate,0.5\n")
    page = open_app(model, step="ask")
    page.get_by_role("button", name="Settings").click()
    page.locator("#ask-service-level").fill("90%")
    page.keyboard.press("Enter")
    assert holding_cost(answer(page, [0])) == shown(shops_cost(levels=[0.9] * 3))
    page.get_by_role("button", name="Stages", exact=True).click()
    expect(cell(page, 0, "Service level")).to_have_text("90%")
    type_in(page, 0, "Service level", "99\n\n80%")
    assert holding_cost(answer(page, [0, 1, 2])) == shown(shops_cost(levels=(0.99, 0.8, 0.9)))
    type_in(page, 2, "Fill rate", "0.97")
    answer(page, [0, 1, 2, 3])
    expect(cell(page, 2, "Service level")).to_have_text("")


def test_a_likely_slip_is_questioned_beside_the_plan(open_app, shops):
    page = open_app(shops, step="ask")
    page.get_by_role("button", name="Settings").click()
    page.locator("#ask-holding-rate").fill("25")
    page.keyboard.press("Enter")
    expect(answer(page, [0]).get_by_text("means 2500%")).to_be_visible()


def test_a_budget_and_a_limit_on_a_site_are_kept(open_app, tmp_path):
    stages = SHOPS.replace("holding_cost", "unit_cost")
    page = open_app(write_shops(tmp_path / "model", stages=stages), step="ask")
    page.get_by_role("button", name="Settings").click()
    page.locator("#ask-budget").fill("1,000")
    page.keyboard.press("Enter")
    expect(answer(page, [0])).to_contain_text("Fill rate for 1K")
    page.locator("#ask-budget").fill("150")
    page.keyboard.press("Enter")
    expect(answer(page, [0, 1])).to_contain_text(re.compile(r"Safety stock value1(49|50)"))
    page.get_by_role("button", name="Locations").click()
    type_in(page, 0, "Location", "South\t\tlots")
    answer(page, [0, 1, 2, 3], state="failed")
    expect(page.locator("#ask-grid .grid-body .error:not(.row-number)")).to_have_text("lots")
    type_in(page, 0, "Max value", "40")
    expect(answer(page, [0, 1, 2, 3, 4])).to_contain_text("South, value100% full")
    go_to(page, "See")
    expect(page.locator("#shared-limits")).to_contain_text("What the budget buys")
    expect(page.locator("#shared-limits tr", has_text="South, value")).to_contain_text("40")


def test_cells_are_sorted_pasted_and_copied_as_in_a_spreadsheet(open_app, shops):
    page = open_app(shops, step="ask")
    cell(page, -1, "Lead time").click()
    expect(cell(page, 0, "Lead time")).to_have_text("9")
    cell(page, 0, "Lead time").click()
    page.evaluate("text => navigator.clipboard.writeText(text)", "1\r\n25\r\n")
    page.keyboard.press("Control+v")
    assert holding_cost(answer(page, [0])) == shown(shops_cost((25, 1, 1)))
    for keys in ("ArrowDown", "Shift+ArrowDown", "Control+d"):
        page.keyboard.press(keys)
    assert holding_cost(answer(page, [0, 1])) == shown(shops_cost((25, 1, 25)))
    for keys in ("Control+Home", "Shift+ArrowRight", "Shift+ArrowDown", "Control+c"):
        page.keyboard.press(keys)
    assert page.evaluate("navigator.clipboard.readText()") == "Tea\tSouth\nTea\tNorth"


def test_scenarios_are_compared_kept_and_taken_away(open_app, cli, shops, tmp_path):
    page = open_app(shops, step="ask")
    type_in(page, 0, "Lead time", "1")
    answer(page, [0])
    page.get_by_label("Scenario name").fill("Air freight")
    page.get_by_role("button", name="New", exact=True).click()
    expect(page.locator("#scenario-name:focus")).to_have_value("Scenario 1")
    page.keyboard.type("By sea\n")
    type_in(page, 0, "Lead time", "25")
    answer(page, [1])
    page.reload()
    page.get_by_role("button", name="Compare scenarios").click()
    page.get_by_label("Compare with").select_option(label="Air freight")
    costs = [f"{shops_cost((time, 9, 1)):.0f}" for time in (1, 25)]
    expect(page.locator("#compared-totals tr").last.locator("td")).to_contain_text([*costs, "+132"])

    page.server.stop()
    page = open_app(shops)
    expect(page.locator("#banner")).to_contain_text("Air freight, By sea")
    page.get_by_role("button", name="Continue it").click()
    answer(page, [1], "tuned")
    go_to(page, "Take away")
    erp, model = (download(page, name, tmp_path) for name in ("erp.csv", "Workbook"))
    _, *command = shlex.split(page.locator("#downloads code").inner_text())
    assert command == ["plan", model.name]
    cli(*command, "-o", "out", cwd=tmp_path)
    assert erp.read_bytes() == (tmp_path / "out/erp.csv").read_bytes()
    assert rows_of(erp)[0]["planned_lead_time"] == "25"
    assert "erp" in openpyxl.load_workbook(download(page, "plan.xlsx", tmp_path)).sheetnames
    assert "shops, By sea" in download(page, "report.html", tmp_path).read_text()
    assert [path.read_text() for path in shops.iterdir()] == [SHOPS]


def test_a_page_that_is_behind_catches_up_and_a_bad_drop_is_explained(open_app, shops):
    page = open_app(shops, step="ask")
    answer(page, [], "tuned")
    drop(page, {"old.xlsx": b"PK\x03\x04 cut short"})
    expect(page.locator("#banner")).to_contain_text("old.xlsx")
    page.server.ask("open", example="bikes")
    type_in(page, 0, "Lead time", "2")
    expect(page.locator("#notice")).to_contain_text("changed in another window")
    expect(cell(page, 0, "Lead time")).to_have_text("6")
    answer(page, [], "tuned")
    page.server.stop()
    type_in(page, 0, "Lead time", "2")
    expect(page.locator("#banner")).to_contain_text("Stockade has stopped")
    expect(cell(page, 0, "Lead time")).to_have_text("6")


def test_names_are_text_in_every_step(open_app):
    name = "=<img src=x onerror=alert(1)>"
    page = open_app()
    stages = SHOPS.replace("Tea", name).replace("South", name).replace("\n", f",{name}\n")
    drop(page, {f"{name}.csv": stages})
    expect(page.locator("#headings")).to_contain_text(name)
    go_to(page, "See")
    expect(page.locator("#top-changes")).to_contain_text(name)
    go_to(page, "Ask")
    type_in(page, 0, "Lead time", "2")
    expect(page.locator("#edit-list")).to_contain_text(name)
    page.keyboard.press("Control+Home")
    page.keyboard.press("Control+c")
    assert page.evaluate("navigator.clipboard.readText()") == "'" + name
    page.get_by_label("Scenario name").fill(f"$(ls) {name}")
    page.get_by_role("button", name="Compare scenarios").click()
    expect(page.locator("#compare .pair")).to_contain_text(f"$(ls) {name}")
    go_to(page, "Take away")
    expect(cell(page, 0, "Item", "erp-grid")).to_have_text(name)
    assert not set(page.locator("#downloads code").inner_text()) & set("$<>()=")
    assert page.locator("img").count() == 1


def test_only_the_rows_in_sight_are_in_the_page(open_app, tmp_path):
    rows = "".join(f"Part {n},Site {n % 7},{n % 90 + 1},1,9,3,0.9\n" for n in range(5000))
    model = write_shops(tmp_path / "model", stages=f"{HEADINGS}\n{rows}")
    page = open_app(model, "--time-limit", 1, step="ask")
    cell(page, 0, "Item").click()
    page.keyboard.press("Control+ArrowDown")
    expect(page.locator("#ask-grid .cursor")).to_have_text("Part 4999")
    assert page.locator("#ask-grid [role=row]").count() < 40
    page.get_by_role("searchbox", name="Search", exact=True).fill("part 4321")
    expect(page.locator("#ask-count")).to_have_text("1 of 5,000 stages")


def test_any_file_can_be_read_as_the_forecast(open_app, tmp_path):
    page = open_app()
    stages = "item,lead_time,unit_cost,service_level,forecast_cv\nBolt,2,5,0.95,0.3\n"
    weeks = "item,period,ZZ_PLAN\n" + "".join(f"Bolt,{n},{100 + 10 * n}\n" for n in range(1, 13))
    drop(page, {"stages.csv": stages, "md63.csv": weeks})
    page.get_by_role("button", name="md63.csv").first.click()
    expect(page.locator("#sheet-title")).to_have_text("md63.csv")
    page.locator("#sheet-table").select_option(label="Forecast")
    page.get_by_role("button", name="Read “ZZ_PLAN” as forecast").click()
    page.get_by_role("link", name="See the plan").click()
    expect(page.locator("#headline")).to_contain_text("against a 95.0% target")
    go_to(page, "Take away")
    targets = rows_of(download(page, "targets.csv", tmp_path))
    assert [float(row["forecast"]) for row in targets] == list(range(110, 230, 10))
