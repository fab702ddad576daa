"""A field is declared once, and so every field must come through every way of keeping a shop."""

from typing import get_args

from pydantic import BaseModel

from dss.tables import File
from planning.documents import Shop, parse_shop
from planning.documents._shop import SECTIONS
from planning.formats import import_shop, shop_workbook
from planning.services.shops import create_shop, entries_of, load_document
from tests.planning.pages.forms import submit
from tests.planning.shops import shop_under_way


def with_every_field():
    document = shop_under_way()
    document["calendars"][1]["shifts"][0]["days"].reverse()  # check boxes have the week's order
    document["products"][0]["operations"][1] |= {"wait_after": 30, "after": []}
    first = document["orders"][0]
    first["details"] = {"Weight": "350", "Note: urgent": "=1; a: b", '"Title"': "Café menu", "order": "B"}
    first["operations"][0]["details"] = {"Minutes": "soon", "Inks": "CMYK"}
    first["progress"][1]["resumed"] = "2027-03-15T08:30"
    return document


def models_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
        for field in annotation.model_fields.values():
            yield from models_in(field.annotation)
    for inner in get_args(annotation):
        yield from models_in(inner)


def fields_set(value):
    if isinstance(value, BaseModel):
        for name in value.model_fields_set:
            yield type(value), name
            yield from fields_set(getattr(value, name))
    elif isinstance(value, list | dict):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from fields_set(inner)


def test_the_example_has_every_field():
    """When this fails, give the new field a value above."""
    declared = {(model, name) for model in models_in(Shop) for name in model.model_fields}
    assert declared - set(fields_set(parse_shop(with_every_field()))) == {(Shop, "format_version")}


def test_through_the_document_and_the_workbook():
    assert parse_shop(with_every_field()).as_json() == with_every_field()
    outcome = import_shop([File("shop.xlsx", shop_workbook(parse_shop(with_every_field())))])
    assert (outcome.shop.as_json(), outcome.notes, outcome.warnings) == (with_every_field(), [], [])


def test_through_the_database_and_the_forms(workspace, signed_in):
    shop = create_shop(workspace, parse_shop(with_every_field()))
    assert load_document(shop) == with_every_field()
    pages = [f"{section}/{entry.pk}/" for section in SECTIONS for entry in entries_of(shop, section)]
    for page in [*pages, "settings/"]:
        assert submit(signed_in, f"/shops/{shop.pk}/{page}").status_code == 302, page
    assert load_document(shop) == with_every_field()
