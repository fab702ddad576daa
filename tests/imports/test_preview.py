"""The preview and the import routes, which are alike in every area."""

import json
import re
import threading
from datetime import timedelta
from html import unescape

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client
from django.utils import timezone

from dss.imports.models import Upload
from tests.planning.pages.forms import fields_of

# For each collection: a table, a heading of it that nothing can guess, and that heading's field.
TABLES = {
    "shops": ("Order,Centre,Czas\nA,Press,77", "Czas", "minutes"),
    "sequences": ("Name,Czas,Due\nA,77,5", "Czas", "duration"),
    "studies": ("Name,Czas id\nA,77\nB,5", "Czas id", "min"),
    "queues": ("Start,Ile,AHT\n08:00,77,60\n08:30,5,60", "Ile", "calls"),
    "tours": ("Name,X,Igrek\nA,0,77\nB,1,5", "Igrek", "y"),
    "fits": ("Ile,Czas,Inne\n1,77,4\n2,5,4\n3,6,5", "Czas", "y"),
}
PAGES = {"shops": "import", "sequences": "new", "studies": "import", "queues": "import", "tours": "new", "fits": "new"}
every_area = pytest.mark.parametrize("collection", TABLES)


def file_of(text):
    return SimpleUploadedFile("export.csv", text.encode())


def upload(client, collection, text):
    return client.post(f"/{collection}/{PAGES[collection]}/", {"file": file_of(text)}).url


def choose(client, url, path, value):
    """As by changing a control."""
    fields = fields_of(client.get(url))
    [name] = [name for name in fields if name == json.dumps(["", *path])]
    return client.post(url, fields | {name: value}, follow=True)


def press(client, url, label):
    page = client.get(url)
    [value] = re.findall(rf'name="answer" value="([^"]*)">{re.escape(label)}', page.text)
    return client.post(url, fields_of(page) | {"answer": unescape(value)}, follow=True)


def confirm(client, url):
    return client.post(url, fields_of(client.get(url)) | {"confirm": ""})


def stored(api, collection):
    rows = api.get(f"/api/v1/{collection}/").json()["results"]
    return [api.get(f"/api/v1/{collection}/{row['id']}/document/").json() for row in rows]


@every_area
def test_a_choice_is_asked_for_kept_and_remembered_and_nothing_is_imported_twice(signed_in, api, collection):
    text, heading, field = TABLES[collection]
    url = upload(signed_in, collection, text)
    assert (confirm(signed_in, url).url, stored(api, collection)) == (url, [])
    assert choose(signed_in, url, ["sheets", "export.csv", "columns", heading], field).context["is_ready"]
    sent = fields_of(signed_in.get(url)) | {"confirm": ""}
    assert signed_in.post(url, sent).url == signed_in.post(url, sent).url != url
    assert "These files were imported" in signed_in.get(url).text
    [document] = stored(api, collection)
    assert "77" in json.dumps(document)

    again = signed_in.get(upload(signed_in, collection, text))
    assert (again.context["is_ready"], "makes a second copy" in again.text) == (True, True)
    assert not press(signed_in, again.request["PATH_INFO"], "Forget them").context["is_ready"]


@every_area
def test_rest_takes_the_same_choices_and_remembers_none_unasked(api, signed_in, collection):
    text, heading, field = TABLES[collection]

    def send(**fields):
        return api.post(f"/api/v1/{collection}/import/", {"file": file_of(text), **fields}, format="multipart")

    preview = send(dry_run="true").json()
    assert "columns" in [own.get("option") for own in preview["errors"] + preview["warnings"]]
    assert send(column=f"{field}={heading}", dry_run="true").json()["sheets"][0]["columns"][heading] == field
    assert stored(api, collection) == []
    made = send(options=json.dumps({"columns": {field: heading}}))
    assert (made.status_code, made.json()["warnings"]) == (201, [])
    assert send(column="nonsense").status_code == 400


def test_rest_may_ask_for_the_browser_s_choices(api, signed_in):
    text = "Order,Centre,Minutes,Due\nA,P,5,03/04/2027"
    press(signed_in, url := upload(signed_in, "shops", text), "The month is first")
    confirm(signed_in, url)
    for fields, status in (({}, 400), ({"remembered": "true"}, 201)):
        assert (
            api.post("/api/v1/shops/import/", {"file": file_of(text), **fields}, format="multipart").status_code
            == status
        )
    assert [shop["orders"][0]["due"] for shop in stored(api, "shops")] == ["2027-03-04T23:59"] * 2


def test_a_question_holds_the_import_back_and_units_and_cells_can_be_changed(signed_in, api):
    url = upload(signed_in, "shops", "Order,Centre,Time,Paper ETA\nA,P,soon,2027-03-19\nB,p,2,")
    choose(signed_in, url, ["sheets", "export.csv", "units", "Time"], "h")
    fields = fields_of(signed_in.get(url))
    page = signed_in.post(url, fields | {json.dumps(["0", "sheets", "export.csv", "cells", "C2"]): "1.5"}, follow=True)
    assert not page.context["is_ready"]
    assert all(words in unescape(page.text) for words in ("90 min", "New work centres:</strong> P", '"p" is read as'))
    assert press(signed_in, url, "Keep it as a detail").context["is_ready"]
    confirm(signed_in, url)
    assert [order["operations"][0]["minutes"] for order in stored(api, "shops")[0]["orders"]] == [{"P": 90}, {"P": 120}]


def test_the_decimal_mark_and_the_details_survive_the_grid(signed_in, api):
    url = upload(signed_in, "studies", "Supplier;Price;Remarks\nDirection;min;\nAsh;€ 1.250;near\nElm;€ 980;\nOak;ask;")
    press(signed_in, url, "Comma")
    typed = signed_in.get(f"{url}?mend").context["start"]["typed"]
    typed["alternatives"][2] |= {"cells": ["€ 1.100"]}
    typed["alternatives"][0]["name"] = "Ash Ltd"
    signed_in.post("/studies/grid", typed, content_type="application/json")
    [study] = stored(api, "studies")
    assert (study["performances"], study["details"]) == ([[1250], [980], [1100]], {"Remarks": {"Ash Ltd": "near"}})
    [listed] = api.get("/api/v1/studies/").json()["results"]
    assert len(signed_in.get(f"/studies/{listed['id']}/details/", {"q": "NEAR"}).context["listing"].page) == 1


def test_a_preview_whose_files_or_shop_are_gone_says_so(signed_in, api):
    shop = api.post(
        "/api/v1/shops/import/", {"file": file_of("Order,Centre,Minutes\nA,P,5")}, format="multipart"
    ).json()
    url = signed_in.post(f"/shops/{shop['id']}/import/", {"file": file_of("Order,Qty\nA,5")}).url
    api.delete(f"/api/v1/shops/{shop['id']}/")
    assert "The shop has been deleted" in signed_in.post(url, {"confirm": ""}).text
    Upload.objects.update(created=timezone.now() - timedelta(days=2))
    upload(signed_in, "tours", "Name,X,Y\nA,0,0")
    assert "has expired" in signed_in.get(url).text


def test_two_clicks_at_once_import_once(committing, signed_in, user, api):
    url, answers, together = upload(signed_in, "tours", "Name,X,Y\nA,0,0\nB,1,1"), [], threading.Barrier(2)

    def click(client):
        together.wait()
        answers.append(client.post(url, {"confirm": ""}).url)
        connection.close()

    clients = [Client(), Client()]
    for client in clients:
        client.force_login(user)
    threads = [threading.Thread(target=click, args=[client]) for client in clients]
    for step in (threading.Thread.start, threading.Thread.join):
        for thread in threads:
            step(thread)
    assert (len(answers), len(set(answers)), len(stored(api, "tours"))) == (2, 1, 1)


def test_rows_are_chosen_again_when_a_new_status_appears(signed_in):
    text = "Order,Centre,Minutes,Status\nA,P,5,Open\nB,P,5,Complete"
    url, path = upload(signed_in, "shops", text), ["sheets", "export.csv", "only", "Status"]
    signed_in.post(url, {"answer": json.dumps([path, None]), json.dumps(path): ["Open"]})
    assert confirm(signed_in, url).url != url
    again = upload(signed_in, "shops", f"{text}\nC,P,5,Open")
    assert signed_in.get(again).context["is_ready"]
    assert not press(signed_in, again, "Choose again").context["is_ready"]
    assert not signed_in.get(upload(signed_in, "shops", f"{text}\nC,P,5,Released")).context["is_ready"]


def test_a_decimal_mark_is_remembered_only_for_numbers_that_are_written_alike(signed_in):
    url = upload(signed_in, "studies", "Name;Quality\nA;1.250\nB;2.100")
    press(signed_in, url, "Comma")
    assert confirm(signed_in, url).url != url
    pages = [signed_in.get(upload(signed_in, "studies", f"Name;Quality\nA;3{mark}250\nB;2{mark}100")) for mark in ".,"]
    assert [page.context["is_ready"] for page in pages] == [True, False]
