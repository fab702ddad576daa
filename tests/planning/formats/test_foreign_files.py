"""Orders and routes as other programs export them."""

import json

import pytest
from click.testing import CliRunner

from dss.cli import main
from dss.errors import ReadingWarning
from planning.documents._routes import predecessors
from planning.formats import read_shop
from planning.formats._job_lists import import_job_list
from tests.outside import reference_file, reference_tool
from tests.planning.formats.test_importing import imported, read
from tests.planning.shops import full_shop
from tests.reading import read_with

ORDER = "Order,Product,Qty\nW,Bracket,600"


def times(**tables):
    return [step["minutes"] for order in imported(**tables)["orders"] for step in order["operations"]]


@pytest.mark.parametrize(
    "text",
    [
        "Order ID,Work Center,Setup Hrs,Run Hrs,Due Date,Due Time\nW,P,0.5,1,2027-03-19,9:00 AM",
        "Job,Machine,MR Mins,Run,Wash-up (min),Deadline,Time\nW,P,20,60,10,2027-03-19,09:00",
        "Job,Machine,Qty,Set-up,Run time (s/pc),Due\nW,P,120,30,30,2027-03-19 09:00",
        "Job,Machine,Qty,Sheets,Set-up,Speed (sph),Due\nW,P,5,6000,30,6000,2027-03-19 09:00",
        "Job,Machine,Qty,Time,Unit,Due\nW,P,30,3,min/pc,2027-03-19 09:00",
        "Job,Machine,Qty,Set-up,Run,Due\n,,-,min,h,\nW,P,5,30,1,2027-03-19 09:00",
        "Job,Machine,Setup time,Total time,Due\nW,P,30,90,2027-03-19 09:00",
        "Auftragsnr.;Arbeitsplatz;Rüstzeit;Bearbeitungszeit (Std);Liefertermin;Uhrzeit\nW;P;30;1;19.03.2027;09:00",
        "Encomenda;Máquina;Preparação;Tempo de execução;Data de entrega;Hora de entrega\nW;P;30;60;19/03/2027;9h00",
        "Pedido;Centro de trabajo;Duración (horas);Fecha límite\nW;P;1,5;19/03/2027 09:00",
        "N° OF;Poste de charge;Quantité;Temps de réglage;Temps unitaire (s);Échéance\nW;P;120;30;30;19/03/2027 09:00",
    ],
)
def test_ninety_minutes_due_at_nine(text):
    outcome = read(export=text)
    [order] = outcome.shop.as_json()["orders"]
    assert (order["operations"][0]["minutes"], order["due"], outcome.warnings) == ({"P": 90}, "2027-03-19T09:00", [])


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Rate (pcs/min)", "10"),
        ("hours_per_piece", "0.001666666"),
        ("Run time (min/1000)", "100"),
        ("Rate,UoM", "6,s/pc"),
    ],
)
def test_a_product_s_rate_in_any_unit(heading, cell):
    assert times(routes=f"Product,Centre,Setup,{heading}\nBracket,P,30,{cell}", orders=ORDER) == [{"P": 90}]


def test_empty_run_times_are_pointed_out_together():
    [warning] = read(export="Job,Machine,Set-up,Run\nA,P,10,\nB,P,10,50\nC,P,10,n/a\nD,P,5,").warnings
    assert str(warning).endswith("(Run): is empty, so the operation takes only its set-up time; likewise in rows 4, 5")


def test_a_product_s_bare_time_is_fixed_and_questioned():
    outcome = read(routes="Product,Centre,Minutes\nBracket,P,45", orders=ORDER)
    assert (outcome.shop.orders[0].operations[0].minutes, outcome.warnings[0].option) == ({"P": 45}, "units")


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"routes": "Product,Centre,Rate ($/h)\nBracket,P,85", "orders": ORDER}, "comes to no time at all"),
        ({"routes": "Product,Operation,Centre\nBracket,cut,P", "orders": ORDER}, "comes to no time at all"),
        ({"routes": "Order,Centre,Minutes,Labour (h)\nW,P,0,2"}, "comes to no time at all"),
        ({"routes": "Order,Centre,Time (min/pc)\nW,P,2"}, "the order has no quantity"),
        ({"routes": "Order,Centre,Minutes\nW,P,5", "changeovers": "Centre,From,To,Minutes\nP,*,*,5"}, "list each pair"),
    ],
)
def test_what_would_plan_nothing_is_refused(tables, cause):
    assert cause in read(**tables).problems[0].message


@pytest.mark.parametrize(
    "columns", ["Weight (kg)\n1200", "Net weight\n3", "Weight\n130", "Stock,Weight\nSilk,350", "Weight\n12 kg"]
)
def test_a_mass_is_no_price_of_lateness_unless_the_user_says_so(columns):
    heading, cells = columns.split("\n")
    text = f"Order,Centre,Minutes,{heading}\nW,P,5,{cells}"
    outcome = read(export=text)
    assert (outcome.shop.orders[0].weight, outcome.warnings[0].column) == (None, heading.split(",")[-1])
    if not cells.endswith("kg"):
        chosen = read(options={"columns": {"weight": heading.split(",")[-1]}}, export=text)
        assert (chosen.shop.orders[0].weight, chosen.warnings) == (float(cells.split(",")[-1]), [])


def test_spellings_are_one_name_and_that_is_said():
    outcome = read(
        full_shop(),
        orders="Order,Product,Qty\nN,LEAFLET,100\nM,,",
        routes="Order,Operation,Centre,Minutes,Family\nm,a,off\xa0set,5,Dark",
    )
    new, made = outcome.shop.as_json()["orders"][2:]
    assert (new["product"], made["operations"]) == (
        "leaflet",
        [{"name": "a", "family": "dark", "minutes": {"Offset": 5}}],
    )
    assert [merge.split('"')[1] for merge in outcome.merges] == ["off set", "LEAFLET", "m", "Dark"]


@pytest.mark.parametrize("cell", ['"Lathe 1, Lathe 2"', "Lathe 1/Lathe 2", "Lathe 1 or lathe 2", '"Lathe 1, 2"'])
def test_a_cell_may_list_centres(cell):
    text = f"Order,Centre,Minutes\nV,Lathe 2,1\nW,{cell},60\nX,Cut/Crease,2"
    assert times(export=text) == [{"Lathe 2": 1}, {"Lathe 1": 60, "Lathe 2": 60}, {"Cut/Crease": 2}]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Order,Operation,Centre,Minutes\nW,a,P,6\n,b,F,3\n,,,9\nX,a,P,1", [{"P": 6}, {"F": 3}, {"P": 1}]),
        ("Job,Due,P (min),F (h)\nW,2027-03-19,6,0.05\nX,2027-03-19,1,", [{"P": 6}, {"F": 3}, {"P": 1}]),
        ("Job,M1,M2\nW,6,3\nX,1,0\nTotal,7,3", [{"M1": 6}, {"M2": 3}, {"M1": 1}]),
        ("Order,Operation,P,Q\nW,a,6,7\nW,b,,3", [{"P": 6, "Q": 7}, {"Q": 3}]),
        ("Order,Step,Operation,Centre,Minutes\nW,10,mill,P,6\nW,20,mill,F,3", [{"P": 6}, {"F": 3}]),
        ("Job,Order,Machine,Time\nW,1,P,6\nW,2,F,3\nX,1,P,1", [{"P": 6}, {"F": 3}, {"P": 1}]),
        ("Case,Activity,Resource,Start Time,Complete Time\nW,a,P,2027-03-01 08:00,2027-03-01 08:06", [{"P": 6}]),
    ],
)
def test_other_layouts(text, expected):
    assert times(export=text) == expected


def test_rows_that_are_alternatives_are_named():
    [merge] = read(export="Order,Operation,Centre,Minutes\nW,a,P,6\nW,a,Q,7\nW,b,F,3").merges
    assert 'rows 2 to 3 are one operation of "W"' in merge


def waits_for(order):
    steps = order.operations
    return {
        step.name: [steps[at].name for at in before] for step, before in zip(steps, predecessors(steps), strict=True)
    }


@pytest.mark.parametrize("numbers", [(1, 2, 3, 4, 5, 6), (1, 1, 2, 1, 1, 2)])
def test_parts_are_branches(numbers):
    steps = [",Proof", "Text,Print", "Text,Fold", "Cover,Print", ",Bind", ",Pack"]
    text = "Job,Seq,Part,Task,Machine,Minutes\n" + "\n".join(
        f"W,{n},{s},M,5" for n, s in zip(numbers, steps, strict=True)
    )
    assert waits_for(read(export=text).shop.orders[0]) == {
        "Proof": [],
        "Text Print": ["Proof"],
        "Text Fold": ["Text Print"],
        "Cover Print": ["Proof"],
        "Bind": ["Text Fold", "Cover Print"],
        "Pack": ["Bind"],
    }


def test_details_go_to_the_order_or_the_operation_and_follow_the_next_import():
    text = "Order,Operation,Centre,Minutes,Part,Title,Inks\nW,print,P,5,Lid,Menu,CMYK\nW,cut,G,5,Lid,Menu,"
    [order] = (document := imported(export=text))["orders"]
    assert order["details"] == {"Part": "Lid", "Title": "Menu"}
    assert [step.get("details") for step in order["operations"]] == [{"Inks": "CMYK"}, None]
    assert imported(document, orders="Order,Title,Rep\nW,,Ana")["orders"][0]["details"] == {"Part": "Lid", "Rep": "Ana"}


def test_closed_orders_are_pointed_out_and_can_be_left_out_with_their_routes():
    tables = {"orders": "Order,Status\nW,Open\nX,Cancelled", "routes": "Order,Centre,Minutes\nW,P,5\nX,P,6"}
    assert [warning.option for warning in read(**tables).warnings] == ["only"]
    assert [order.name for order in read(options={"only": {"Status": ["Open"]}}, **tables).shop.orders] == ["W"]


def test_the_command_and_python_warn_and_name_the_answer(tmp_path):
    (path := tmp_path / "jobs.csv").write_text("Zlecenie,Machine,Minutes,Weight (kg)\nW,P,5,9")
    refused = CliRunner().invoke(main, ["convert", str(path)])
    assert (refused.exit_code, "--column" in refused.stderr) == (2, True)
    taken = CliRunner().invoke(main, ["convert", str(path), "--column", "order=Zlecenie"])
    assert (json.loads(taken.stdout)["orders"][0]["name"], "Warning: jobs.csv, column D" in taken.stderr) == ("W", True)
    path.write_text(path.read_text().replace("Zlecenie", "Job"))
    with pytest.warns(ReadingWarning, match="cannot be in kg"):
        read_shop(path)


def test_a_print_mis_s_export_is_read_and_planned(tmp_path):
    folder = reference_file("cases/mis")
    given = [str(folder / name) for name in ("monday", "centres.csv", "calendars.csv")]
    given += ["--start", "2027-01-11T06:00", "--time-zone", "Europe/London"]
    for command, output in ((["convert"], "shop.json"), (["plan", "--method", "edd"], "plan.json")):
        assert CliRunner().invoke(main, [*command, *given, "--output", str(tmp_path / output)]).exit_code == 0
    orders = {order.name: order for order in read_shop(tmp_path / "shop.json").orders}
    steps = [step for order in orders.values() for step in order.operations]
    assert (len(orders), len(steps), sum(sum(step.minutes.values()) for step in steps)) == (40, 248, 26_736)
    links = waits_for(orders["48100"])
    assert (links["Stitch"], links["Cover Plates"]) == (["Text Fold", "Cover Cut"], [])
    assert orders["48110"].as_json()["due"] == "2027-01-14T12:00"
    assert (orders["48100"].details["Job Title"], steps[1].details["Stock"]) == ("A4 16pp+4pp brochure", "130 silk")
    shop, plan = (json.loads((tmp_path / name).read_text("utf-8")) for name in ("shop.json", "plan.json"))
    assert reference_tool("check_plan").check(shop, plan)[0] == []


def routes(text, **options):
    outcome = read(options=options, export=text)
    return {order.name: [step.minutes for step in order.operations] for order in outcome.shop.orders}


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("Job,Op 1,Time 1,Op 2,Time 2\n1,P,60,F,30", {}, {"1": [{"P": 60}, {"F": 30}]}),
        ("Job,Press,Press Hrs,Fold,Fold Hrs\n1,P,1,F,0.5", {}, {"1": [{"P": 60}, {"F": 30}]}),
        ("Job,Press,Fold,Invoice\n1,60,30,4501", {}, {"1": [{"Press": 60}, {"Fold": 30}]}),
        ("OS,Machine,Minutes\n1,Ryobi 4/0,5\nditto,F,6", {}, {"1": [{"Ryobi 4/0": 5}, {"F": 6}]}),
        ("Job,Machine,Alt Machine,Qty,Hrs/M\n1,A,B,2000,0.5", {}, {"1": [{"A": 60, "B": 60}]}),
        ("Job,Machine,Qty,Speed (000/hr)\n1,A,5000,10", {}, {"1": [{"A": 30}]}),
        (
            "Job,Line,Machine,Minutes\n1,1,A,5\n1,2,A,6",
            {"columns": {"line": "Line"}},
            {"1/1": [{"A": 5}], "1/2": [{"A": 6}]},
        ),
        (
            "Job,Machine,Minutes,Status\nA,P,60,Open\n,C,5,\nB,P,30,Done\n,C,20,",
            {"only": {"Status": ["Open"]}},
            {"A": [{"P": 60}, {"C": 5}]},
        ),
    ],
)
def test_other_layouts_of_routes(text, options, expected):
    assert routes(text, **options) == expected


def test_an_order_keeps_its_name_and_due_date_when_its_first_row_is_left_out():
    text = "Job,Machine,Minutes,Due,Status\nA,P,60,,Open\nB,P,30,2027-03-19,Complete\n,C,20,,Open"
    first, second = read(options={"only": {"Status": ["Open"]}}, export=text).shop.as_json()["orders"]
    assert (len(first["operations"]), second["due"], second["operations"][0]["minutes"]) == (
        1,
        "2027-03-19T23:59",
        {"C": 20},
    )


def test_a_part_named_for_the_whole_joins_the_others():
    outcome = read(export="Job,Part,Task,Machine,Minutes\n1,Cover,Print,A,30\n1,Text,Print,B,90\n1,Book,Bind,C,45")
    assert (waits_for(outcome.shop.orders[0])["Bind"], outcome.warnings) == (["Cover Print", "Text Print"], [])


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("Job,Part,Machine,Minutes\n1,Cover,A,30\n1,Text,B,90", "Part"),
        ("Job,Operation,Side,Machine,Minutes\n1,Print,Front,A,60\n1,Print,Back,B,50", "Side"),
        ("Job,Machine,Setup,Run Hours\n1,A,1,2", "Setup"),
        ("All times in hours\nJob,Machine,Run\n1,A,12", "Run"),
        ("Job,Machine,Minutes,Done\n1,A,5,x\n2,A,5,", "Done"),
        ("Job,Machine,Minutes,% Complete\n1,A,5,50", "% Complete"),
        ("Job,Machine,Minutes,Passes\n1,A,5,2", "Passes"),
        ("Job,Line,Machine,Minutes\n1,1,A,5\n1,2,A,6", "Line"),
    ],
)
def test_what_may_change_the_plan_is_a_question(text, column):
    assert [warning.column for warning in read(export=text).warnings if warning.option] == [column]


@pytest.mark.parametrize(
    ("heading", "cells", "expected"),
    [
        ("Priority", ["Low", "Normal"], [1, 1]),
        ("Priority", ["Low", "Normal", "High"], [1, 2, 3]),
        ("Priority", ["Low", "High", "Urgent"], [1, 2, 3]),
        ("Priority", ["A", "B", "C"], [3, 2, 1]),
        ("Priority (1 = highest)", ["1", "2", "3"], [3, 2, 1]),
        ("Priority (1 = highest)", ["1", "3", "5"], [3, 2, 1]),
    ],
)
def test_priorities_on_other_scales(heading, cells, expected):
    text = "\n".join([f"Job,Machine,Minutes,{heading}", *(f"{at},A,5,{cell}" for at, cell in enumerate(cells))])
    assert [order.priority for order in read(export=text).shop.orders] == expected


@pytest.mark.parametrize(
    "text",
    [
        "Job,Qty,Setup (min),Run time (min/pc),Due (h),Penalty (€/h)\nA,40,10,2,2,120",
        "Job,Duration,Due,Weight\nA,1h30,120min,2",
    ],
)
def test_a_job_of_ninety_minutes(text):
    [job] = read_with(import_job_list, text)[0].jobs
    assert (job.duration, job.due, job.weight) == (90, 120, 2)


@pytest.mark.parametrize(("due", "words"), [("12:00", "as if work began at 00:00"), ("991001", "long after all")])
def test_a_job_s_due_time_that_does_not_count_from_zero(due, words):
    assert words in read_with(import_job_list, f"Job,Duration (min),Due\nA,5,{due}")[1]
