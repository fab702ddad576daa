"""Names that differ only in case or spacing are one centre, calendar, product or family, in files and in forms."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from dss.documents import Json
from dss.errors import quoted
from dss.tables import Origins, Row, Spellings
from planning.documents._shop import SECTIONS

NamesNow = Mapping[str, Mapping[str, str]]  # by section, and by the name that files know

_FOR_ALL = ("*", "any", "all")


def follow_renames(rows: Mapping[str, Sequence[Row]], names_now: NamesNow) -> list[str]:
    """Gives the rows the names that things have been given in the shop, and says which."""
    told: dict[str, None] = {}
    for section, names in names_now.items():
        for table, values in ((table, row.record.values) for table, own in rows.items() for row in own):
            key = "name" if table == section and "name" in values else section[:-1]
            if (old := values.get(key) or "") in names:
                values[key] = names[old]
                told[f"The {section[:-1]} {quoted(old)} is called {quoted(names[old])} in the shop."] = None
            if section == "centres" and values.get("other_centres"):
                values["other_centres"] = [names.get(own, own) for own in values["other_centres"]]
    return list(told)


def respell(base: Json, rows: Mapping[str, Sequence[Row]], families: Iterable[str], origins: Origins) -> list[str]:
    """Gives the rows the spellings that the shop knows, and says which it took for one."""

    def change(tables: Iterable[str], key: str, spelt: Callable[[str], str]) -> None:
        for row in (row for table in tables for row in rows.get(table, ()) if row.get(key)):
            given = row.get(key)
            row.record.values[key] = spelt(given) if isinstance(given, str) else list(map(spelt, given))

    known = {section: Spellings(entry["name"] for entry in base.get(section, [])) for section in SECTIONS}
    for section in ("centres", "orders"):  # two that their own table lists are two
        change([section], "name", known[section].find)
        for row in (row for row in rows.get(section, ()) if row.get("name")):
            known[section].add(row.get("name"))
    change(["calendars", "holidays", "centres"], "calendar", known["calendars"].settle)
    change(["products", "orders", "operations"], "product", known["products"].settle)
    change(["operations", "progress"], "order", known["orders"].find)
    for key in ("centre", "other_centres"):
        change(rows, key, known["centres"].settle)
    # Each side follows the other, so that a shop whose changeovers and routes differ already is mended by an edit.
    owners = [*base.get("products", []), *base.get("orders", [])]
    steps = (step for owner in owners for step in owner.get("operations", []))
    in_routes = Spellings([*families, *(step["family"] for step in steps if step.get("family"))])
    changeovers = (own for centre in base.get("centres", []) for own in centre.get("changeovers", []))
    in_changeovers = Spellings(own[key] for own in changeovers for key in ("from", "to"))
    for key in ("from", "to"):
        change(
            ["changeovers"],
            key,
            lambda name: in_routes.find(name) if name in in_routes else in_changeovers.settle(name),
        )
    change(
        ["products", "operations"],
        "family",
        lambda name: in_changeovers.find(name) if name in in_changeovers else in_routes.settle(name),
    )
    for row, key in ((row, key) for row in rows.get("changeovers", ()) for key in ("from", "to")):
        if (name := row.get(key) or "").lower() in _FOR_ALL and name not in in_routes:
            cause = "would match no operation, since a changeover is between two named families; list each pair"
            origins.refuse(row, key, f"{quoted(name)} {cause}")
    merges = [merge for section, spellings in known.items() for merge in spellings.merges(section[:-1])]
    return merges + in_routes.merges("family") + in_changeovers.merges("family")
