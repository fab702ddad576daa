"""A whole shop merged with what files say of it, and the orders that they no longer list."""

import hashlib
import json
from collections.abc import Collection, Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from typing import NamedTuple

from dss.documents import Json
from dss.errors import quoted
from planning.documents._fields import fields_of
from planning.documents._fingerprint import ExportedEntry
from planning.documents._merging import EVERY_TOPIC, Difference, Memory, Outcome, merge_entry, remembered
from planning.documents._revision import (
    Templates,
    changes_what_is_made,
    needs_new_route,
    templates_of,
    with_begun_steps,
)
from planning.documents._shop import SECTIONS

Key = tuple[str, str]  # a section and a name

_MARKED_FINISHED = "Marked as finished at an import"


class EntryDifference(NamedTuple):
    section: str
    name: str
    difference: Difference

    @property
    def key(self) -> str:
        """For its answer, which holds only while both values stay as they are."""
        about = json.dumps([self.section, self.name, *self.difference[:3]], sort_keys=True)
        return hashlib.sha256(about.encode()).hexdigest()[:16]


@dataclass
class Reimport:
    document: Json
    differences: list[EntryDifference] = field(default_factory=list)
    memories: dict[Key, Memory] = field(default_factory=dict)  # those that have changed
    warnings: list[str] = field(default_factory=list)


def merge_shop(
    here: Json,
    in_files: Json,
    topics: Mapping[Key, Collection[str]],
    memories: Mapping[Key, Memory],
    answers: Mapping[str, str] | None,
    exported: Mapping[Key, ExportedEntry],
    earlier: Templates,
) -> Reimport:
    """`in_files` is the shop with the files laid over it. With no `answers` at all, the files always win.

    The shop's own workbook is compared with what was `exported`. What it changes counts as edited here.
    """
    found = Reimport(dict(in_files))
    for section in (section for section in SECTIONS if section in in_files):
        known, entries = {entry["name"]: entry for entry in here.get(section, [])}, []
        for theirs in in_files[section]:
            key, ours = (section, theirs["name"]), known.get(theirs["name"])
            memory, said = memories.get(key) or Memory(theirs["name"]), topics.get(key, ())

            def answer(difference: Difference, key: Key = key) -> Outcome:
                given = (answers or {}).get(EntryDifference(*key, difference).key)
                return "taken" if given == "take" else "kept" if given == "keep" else "conflict"

            entry, differences = theirs, list[Difference]()
            if ours and answers is not None:
                entry, differences = (
                    merge_entry(ours, theirs, exported.get(key, memory), said, answer) if said else (ours, [])
                )
            if (said or not ours) and key not in exported:
                unanswered = {own.path for own in differences if own.outcome == "conflict"}
                memory = remembered(memory, fields_of(ours or {}), fields_of(theirs), said, unanswered)
                found.memories |= {key: memory} if memory != memories.get(key) else {}
            found.differences += [EntryDifference(*key, own) for own in differences]
            entries.append(entry)
        found.document[section] = entries
    if answers is not None:
        _follow_templates(here, found, topics, earlier)
    return found


def undone(now: Json, before: Json, after: Json) -> Json:
    """An entry with an import taken back, but for the fields that were changed again since, and for begun work."""
    memory = Memory(now["name"], frozenset([EVERY_TOPIC]), fields_of(after))
    entry, _ = merge_entry(now, before, memory, memory.topics, lambda difference: "kept")
    if entry.get("progress"):
        return entry | {"operations": with_begun_steps(deepcopy(entry["operations"]), now, entry["progress"])}
    return entry


def is_open(order: Json) -> bool:
    return sum("ended" in own for own in order.get("progress", [])) < len(order["operations"])


def missing_orders(here: Json, topics: Mapping[Key, Collection[str]], memories: Collection[Key]) -> list[str]:
    """The open orders that an earlier import listed and this one does not; with no record, all that it lacks."""
    listed = {name for (section, name), own in topics.items() if section == "orders" and set(own) - {"progress"}}
    orders = here.get("orders", [])
    imported = [order for order in orders if ("orders", order["name"]) in memories]
    if not listed or not (imported or listed & {order["name"] for order in orders}):
        return []
    return [order["name"] for order in imported or orders if order["name"] not in listed and is_open(order)]


def marked_finished(order: Json, now: str) -> Json:
    known, progress = {own["operation"]: own for own in order.get("progress", [])}, []
    for step in order["operations"]:
        own = known.get(step["name"]) or {
            "operation": step["name"],
            "centre": next(iter(step["minutes"])),
            "started": now,
        }
        last = max(own.get(key) or now for key in ("ended", "started", "reported", "paused", "resumed"))
        progress.append(own if "ended" in own else own | {"ended": last, "note": _MARKED_FINISHED})
    return {key: own for key, own in order.items() if key not in ("hold", "hold_until")} | {"progress": progress}


def _follow_templates(here: Json, merge: Reimport, topics: Mapping[Key, Collection[str]], earlier: Templates) -> None:
    """A route that no file gave comes from the product and the quantity as they are after the merge."""
    before, after = templates_of(here, earlier), {own["name"] for own in merge.document.get("products", [])}
    known, orders = {order["name"]: order for order in here.get("orders", [])}, merge.document["orders"]
    for at, order in enumerate(orders):
        old, has_a_route = (
            known.get(order["name"]),
            {"operations", EVERY_TOPIC} & {*topics.get(("orders", order["name"]), ())},
        )
        if needs_new_route(old, order, before, after) if old else not has_a_route and order.get("product") in after:
            orders[at] = {key: value for key, value in order.items() if key != "operations"}
        elif old and not has_a_route and changes_what_is_made(old, order):
            cause = "has a new product or quantity, but keeps its times, which are its own and not the product's"
            merge.warnings.append(f"Order {quoted(order['name'])} {cause}. Check them on its page.")
