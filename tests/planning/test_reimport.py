"""Importing into a shop again."""

import io
import json

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import given

from dss.history.models import Change
from dss.tables import File
from planning.documents import parse_shop
from planning.documents._fields import entry_of, fields_of, links_of
from planning.documents._shop import SECTIONS
from planning.engine import plan_shop
from planning.formats import import_shop, plan_csv, plan_workbook
from tests.imports.test_preview import confirm
from tests.outside import reference_file
from tests.planning.shops import full_shop
from tests.planning.strategies import shops

MONDAY = """Order,Due,Priority,Operation,Centre,Minutes,Stock
A,2027-03-19,1,Plates,CTP,10,
A,2027-03-19,1,Print,Press,60,silk
A,2027-03-19,1,Fold,Folder,30,
B,2027-03-22,1,Print,Press,45,bond
"""


class Desk:
    """One shop, over REST and in the browser."""

    def __init__(self, api, browser, *files):
        self.api, self.browser, self.url = api, browser, "/api/v1/shops/"
        self.id = self.send(*files)["id"]
        self.url += f"{self.id}/"

    def send(self, *files, **options):
        data = {"file": [uploaded(own) for own in files], "options": json.dumps(options)}
        answer = self.api.post(f"{self.url}import/", data, format="multipart")
        assert answer.status_code in (200, 201), answer.json()
        return answer.json()

    def document(self):
        return self.api.get(f"{self.url}document/").json()

    def orders(self):
        return {order["name"]: order for order in self.document()["orders"]}

    def edit(self, change):
        document = self.document()
        change(*document["orders"][:1], document)
        assert self.api.put(f"{self.url}document/", document, format="json").status_code == 200

    def rename(self, section, old, new):
        [row] = [own for own in self.api.get(f"{self.url}{section}/").json()["results"] if own["name"] == old]
        url = f"{self.url}{section}/{row.pop('id')}/"
        assert self.api.put(url, row | {"name": new}, format="json").status_code == 200

    def report(self, order, operation, centre, action="finish"):
        report = {"order": order, "operation": operation, "centre": centre, "action": action}
        assert self.api.post(f"{self.url}progress/", report, format="json").status_code == 200

    def preview(self, *files):
        return self.browser.post(f"/shops/{self.id}/import/", {"file": [uploaded(own) for own in files]}).url

    def lists(self, url):
        return {own.title.split()[0]: own.rows for own in self.browser.get(url).context["summary"].lists}

    def undo(self):
        return self.browser.post(f"/history/{Change.objects.exclude(undo=None).latest('pk').pk}/undo/", follow=True)


def uploaded(file):
    if isinstance(file, str):
        return SimpleUploadedFile("export.csv", file.encode())
    return (
        SimpleUploadedFile("shop.xlsx", file)
        if isinstance(file, bytes)
        else SimpleUploadedFile(file.name, file.read_bytes())
    )


@pytest.fixture
def desk(api, signed_in):
    return Desk(api, signed_in, MONDAY)


def by_hand(order, document):
    order |= {"priority": 3, "due": "2027-03-18T12:00"}
    order["operations"][1] |= {"wait_after": 240, "family": "cmyk"}
    order["operations"].insert(2, {"name": "Coat", "minutes": {"Press": 20}})


@given(shops())
def test_an_entry_is_the_same_when_it_is_made_again_from_its_fields(shop):
    document = parse_shop(shop).as_json()
    for entry in (entry for section in SECTIONS for entry in document.get(section, [])):
        assert fields_of(entry_of(entry["name"], fields_of(entry))) == fields_of(entry)


def test_edits_outlast_the_same_file_and_the_file_s_own_changes_are_taken(desk):
    desk.edit(by_hand)
    edited = desk.orders()
    assert (desk.send(MONDAY, merge=True)["changes"]["orders"]["updated"], desk.orders()) == (0, edited)
    desk.send(MONDAY.replace("Press,60,silk", "Press,75,gloss"), merge=True)
    edited["A"]["operations"][1] |= {"minutes": {"Press": 75}, "details": {"Stock": "gloss"}}
    assert desk.orders() == edited


def test_without_the_option_rest_takes_all_that_the_file_says(desk):
    first = desk.orders()
    desk.edit(by_hand)
    desk.send(MONDAY)
    assert desk.orders() == first


def test_a_file_without_a_column_does_not_make_an_edit_look_imported(desk):
    desk.edit(by_hand)
    desk.send("Order,Customer\nA,Ash", merge=True)
    desk.send(MONDAY, merge=True)
    assert (desk.orders()["A"]["priority"], desk.orders()["A"]["customer"]) == (3, "Ash")


def test_where_both_have_changed_rest_keeps_the_edit_and_the_browser_asks_once(desk):
    desk.edit(by_hand)
    later = MONDAY.replace("03-19", "03-26")
    for _ in range(2):
        [conflict] = [own for own in desk.send(later, merge=True)["differences"] if own["outcome"] == "conflict"]
        assert (conflict["path"], conflict["here"], conflict["in_file"]) == (
            ["due"],
            "2027-03-18T12:00",
            "2027-03-26T23:59",
        )
    url = desk.preview(later)
    [(cells, choice)] = desk.lists(url)["Changed"]
    assert cells == ("Order A", "Due", "Thu 18 Mar 2027, 12:00", "Fri 26 Mar 2027, 23:59")
    assert confirm(desk.browser, url).url == url
    desk.browser.post(url, {f"choice-{choice.key}": "keep"})
    assert confirm(desk.browser, url).url != url
    assert "Changed" not in desk.lists(desk.preview(later))
    url = desk.preview(later.replace("03-26", "03-29"))
    desk.browser.post(url, {"all": "conflicts:take"})
    confirm(desk.browser, url)
    assert desk.orders()["A"]["due"] == "2027-03-29T23:59"


def test_an_exported_workbook_rolls_back_nothing_from_the_floor(desk):
    desk.report("A", "Plates", "CTP", "start")
    workbook = desk.api.get(f"{desk.url}workbook/").content
    desk.report("A", "Plates", "CTP")
    desk.report("B", "Print", "Press", "start")

    def stop(order, document):
        order["hold"] = "paper"
        document["centres"][1]["downtime"] = [{"from": "2027-03-16T08:00", "to": "2027-03-16T12:00"}]

    desk.edit(stop)
    before = desk.document()
    for _ in range(2):
        desk.send(workbook, merge=True)
        assert desk.document() == before


@pytest.mark.parametrize("merge", [True, False])
def test_a_finished_operation_may_be_left_out(desk, merge):
    desk.report("A", "Plates", "CTP")
    desk.report("A", "Print", "Press")
    before = desk.orders()
    desk.send("\n".join(line for line in MONDAY.splitlines() if "silk" not in line), merge=merge)
    assert desk.orders() == before


def test_a_second_visit_does_not_pass_for_the_finished_first(api, signed_in):
    desk = Desk(api, signed_in, "Order,Operation,Centre,Minutes\nA,Cut,Saw,5\nA,Fold,Folder,6\nA,Cut,Saw,7")
    desk.report("A", "Cut", "Saw")
    before = desk.orders()
    desk.send("Order,Operation,Centre,Minutes\nA,Fold,Folder,6\nA,Cut,Saw,7", merge=True)
    assert desk.orders() == before


def test_an_operation_that_the_file_drops_hands_on_its_links(desk):
    desk.edit(lambda order, document: order["operations"].insert(2, {"name": "Coat", "minutes": {"Press": 20}}))
    desk.send("\n".join(line for line in MONDAY.splitlines() if "silk" not in line and "Fold" not in line), merge=True)
    assert desk.orders()["A"]["operations"] == [
        {"name": "Plates", "minutes": {"CTP": 10}},
        {"name": "Coat", "minutes": {"Press": 20}},
    ]


def test_a_route_from_a_product_follows_the_quantity_that_holds(api, signed_in):
    product = "Product,Centre,Per hour\nCard,Press,60"
    desk = Desk(api, signed_in, product, "Order,Product,Quantity\nA,Card,10\nB,Card,10")
    desk.edit(lambda order, document: (order.update(quantity=20), order.pop("operations")))
    desk.send("Order,Product,Quantity\nA,Card,10\nB,Card,30", merge=True)
    assert [order["operations"][0]["minutes"] for order in desk.orders().values()] == [{"Press": 20}, {"Press": 30}]


@pytest.mark.parametrize(("fate", "names"), [("keep", "ABC"), ("cancel", "AC"), ("finish", "ABC"), ("now:C", "AC")])
def test_an_order_that_is_no_longer_listed_and_taking_the_import_back(desk, fate, names):
    desk.edit(lambda order, document: document["orders"][1].update(priority=2))
    before, url = desk.orders(), desk.preview(MONDAY.replace("B,", "C,").replace("Press,60", "Press,61"))
    assert [cells for cells, _ in desk.lists(url)["Open"]] == [["B", "None reported"]]
    desk.browser.post(url, {"choice-missing:B": fate})
    confirm(desk.browser, url)
    after = desk.orders()
    assert ("".join(after), "progress" in after.get("B", {})) == (names, fate == "finish")
    assert after["C"]["priority"] == (2 if fate == "now:C" else 1)
    assert "Order A, Print: Time: 60 min on Press → 61 min on Press" in Change.objects.latest("pk").detail
    desk.undo()
    assert desk.orders() == before
    assert desk.send(MONDAY, merge=True)["changes"]["orders"] == {"added": 0, "updated": 0, "unchanged": 2}


def test_taking_an_import_back_keeps_later_edits_and_never_drops_reported_work(desk):
    later = MONDAY.replace("03-19", "03-26") + "C,2027-03-22,1,Print,Press,45,bond"
    desk.send(later, merge=True)
    desk.edit(lambda order, document: order.update(priority=3))
    desk.report("C", "Print", "Press", "start")
    assert "work on it has been reported" in desk.undo().text
    desk.api.post(f"{desk.url}progress/", {"order": "C", "operation": "Print", "action": "clear"}, format="json")
    desk.undo()
    assert [(name, own["due"][:10], own["priority"]) for name, own in desk.orders().items()] == [
        ("A", "2027-03-19", 3),
        ("B", "2027-03-22", 1),
    ]


def test_what_was_renamed_here_is_found_under_its_old_name(desk):
    desk.rename("orders", "B", "B rush")
    desk.rename("centres", "Press", "Speedmaster")
    answer = desk.send(MONDAY.replace("45", "50"), merge=True)
    assert ([own["outcome"] for own in answer["differences"]], answer["missing"]) == (["taken"], [])
    assert desk.orders()["B rush"]["operations"][0]["minutes"] == {"Speedmaster": 50}


def test_an_order_that_was_typed_here_is_not_missed(desk):
    desk.edit(lambda order, document: document["orders"].append(order | {"name": "Rush"}))
    assert desk.send(MONDAY, merge=True)["missing"] == []


@pytest.mark.parametrize("export", [plan_workbook, plan_csv])
def test_an_exported_plan_is_not_taken_for_routes(export):
    shop = parse_shop(full_shop())
    [problem] = import_shop([File("plan", export(shop, plan_shop(shop)))], base=shop.as_json()).problems
    assert problem.message.startswith("is a plan")


def test_a_print_mis_s_tuesday_after_its_monday(api, signed_in):
    folder = reference_file("cases/mis")
    desk = Desk(api, signed_in, *(folder / "monday").iterdir(), folder / "centres.csv", folder / "calendars.csv")
    desk.edit(lambda order, document: order["operations"][1].update(wait_after=240))
    desk.report("48110", "Plates", "CTP")
    answer = desk.send(*(folder / "tuesday").iterdir(), merge=True)
    assert (answer["missing"], answer["changes"]["orders"]) == (["48119"], {"added": 1, "updated": 3, "unchanged": 37})
    assert [(own["name"], own["path"][-1], own["outcome"]) for own in answer["differences"]] == [
        ("48101", "Proof Status", "taken"),
        ("48106", "due", "taken"),
        ("48112", "minutes", "taken"),
    ]
    assert desk.orders()["48100"]["operations"][1]["wait_after"] == 240


def test_the_shop_s_own_workbook_changes_only_what_was_typed_into_it(desk):
    desk.edit(lambda order, document: order.update(hold="paper"))
    workbook, saved = openpyxl.load_workbook(io.BytesIO(desk.api.get(f"{desk.url}workbook/").content)), io.BytesIO()
    workbook["Orders"]["B3"] = "Elm"
    workbook.save(saved)
    desk.edit(by_hand)
    desk.edit(lambda order, document: (order.pop("hold"), document["centres"][1].update(machines=2)))
    desk.rename("orders", "B", "B rush")
    expected = desk.document()
    expected["orders"][1]["customer"] = "Elm"
    assert (desk.send(saved.getvalue(), merge=True)["missing"], desk.document()) == ([], expected)
    desk.send(desk.api.get(f"{desk.url}workbook/").content, merge=True)
    desk.send(MONDAY, merge=True)
    assert desk.document() == expected


def test_an_import_is_taken_back_under_later_names_and_keeps_begun_work(desk):
    desk.send(
        MONDAY.replace("Press,60", "Press,65").replace("B,2027", "A,2027-03-19,1,Pack,CTP,5,\nB,2027"), merge=True
    )
    desk.report("A", "Pack", "CTP", "start")
    desk.rename("orders", "A", "A1")
    desk.rename("centres", "Press", "SM")
    desk.undo()
    route = desk.orders()["A1"]["operations"]
    assert ([step["name"] for step in route], route[1]["minutes"]) == (["Plates", "Print", "Fold", "Pack"], {"SM": 60})


def test_an_operation_waits_for_what_each_side_has_put_before_it(desk):
    desk.edit(by_hand)
    desk.send(MONDAY.replace("A,2027-03-19,1,Fold", "A,2027-03-19,1,Crease,Folder,9,\nA,2027-03-19,1,Fold"), merge=True)
    links = links_of(desk.orders()["A"]["operations"])
    assert (links["Fold"], links["Coat"], links["Crease"]) == (["Coat", "Crease"], ["Print"], ["Print"])


def test_an_operation_that_one_side_drops_and_the_other_changes_is_a_conflict(desk):
    desk.edit(lambda order, document: (order["operations"].pop(), order["operations"][0].update(wait_after=5)))
    later = MONDAY.replace("Folder,30", "Folder,35").replace("A,2027-03-19,1,Plates,CTP,10,\n", "")
    conflicts = [own["path"][1] for own in desk.send(later, merge=True)["differences"] if own["outcome"] == "conflict"]
    assert conflicts == ["Plates", "Fold"]


def test_a_running_operation_keeps_its_centre(desk):
    desk.report("B", "Print", "Press", "start")
    desk.send(MONDAY.replace("Press,45", "Folder,50"), merge=True)
    assert desk.orders()["B"]["operations"][0]["minutes"] == {"Folder": 50, "Press": 45}


def test_a_new_order_takes_the_product_as_it_was_edited_and_a_kept_route_is_pointed_out(api, signed_in):
    product = "Product,Centre,Per hour\nCard,Press,60"
    desk = Desk(api, signed_in, product, "Order,Product,Quantity\nA,Card,10")
    desk.edit(lambda order, document: document["products"][0]["operations"][0]["rates"]["Press"].update(per_hour=30))
    desk.edit(lambda order, document: order["operations"][0].update(wait_after=5))
    [warning] = desk.send(product, "Order,Product,Quantity\nA,Card,99\nB,Card,10", merge=True)["warnings"]
    assert ("keeps its times" in warning["message"], desk.orders()["B"]["operations"][0]["minutes"]) == (
        True,
        {"Press": 20},
    )
