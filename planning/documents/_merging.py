"""A three-way merge of an entry: as the shop has it, as a file now gives it, and as the last import gave it."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Self

from dss.documents import Json
from planning.documents._fields import LISTS, Fields, Path, entry_of, fields_of, is_an_operation, links_of, topic_of
from planning.documents._fingerprint import ExportedEntry

EVERY_TOPIC = "*"  # of a whole document

Outcome = Literal["taken", "kept", "conflict"]  # an unanswered conflict keeps the shop's value

_OF_THE_FLOOR = ("progress", "downtime", "hold", "hold_until")
_STAGES = ("reported", "paused", "resumed", "ended")


@dataclass(frozen=True)
class Memory:
    """What imports have said of an entry, and the name that they first gave it."""

    name: str
    topics: frozenset[str] = frozenset()
    fields: Fields = field(default_factory=dict)

    @classmethod
    def from_json(cls, stored: Json) -> Self:
        return cls(stored["name"], frozenset(stored["topics"]), {tuple(path): own for path, own in stored["fields"]})

    def as_json(self) -> Json:
        fields = [[list(path), value] for path, value in self.fields.items()]
        return {"name": self.name, "topics": sorted(self.topics), "fields": fields}

    def knows(self, path: Path) -> bool:
        return _speaks_of(self.topics, path)

    def says(self, path: Path, value: Any) -> bool:
        return bool(self.fields.get(path) == value)


class Difference(NamedTuple):
    path: Path
    here: Any
    in_file: Any
    outcome: Outcome
    is_changed_in_both: bool = False


def merge_entry(
    here: Json,
    in_file: Json,
    base: Memory | ExportedEntry,
    topics: Collection[str],
    answer: Callable[[Difference], Outcome],
) -> tuple[Json, list[Difference]]:
    """The file speaks only of its `topics`. Where both sides have changed a field since `base`, `answer` decides."""
    ours, theirs, differences = fields_of(here), fields_of(in_file), list[Difference]()
    for path in (path for path in ours | theirs if ours.get(path) != theirs.get(path) and _speaks_of(topics, path)):
        if path[2:] and not (path[:2] in ours and path[:2] in theirs):
            continue  # the fields of an operation come and go with it
        found = Difference(path, ours.get(path), theirs.get(path), _outcome(path, ours, theirs, base))
        if found.outcome == "conflict" and path[2:] == ("after",) and _are_insertions(path, ours, theirs):
            found = Difference(path, found.here, sorted({*found.here, *found.in_file}), "taken")
        elif found.outcome == "conflict":
            found = found._replace(outcome=answer(found), is_changed_in_both=True)
        differences.append(found)
    merged = dict(ours)
    for path, _, value, *_ in (own for own in differences if own.outcome == "taken"):
        parts = [own for own in ours | theirs if own[:2] == path] if is_an_operation(path) else []
        merged |= {own: theirs.get(own) for own in parts} | {path: value}
    merged = {path: value for path, value in merged.items() if value is not None}
    if merged == ours:
        return here, differences
    spelt_out = {key: value for key, value in here.items() if isinstance(value, int) and (key,) not in ours}
    return spelt_out | entry_of(here["name"], _in_order(merged, here, in_file)), differences


def remembered(
    memory: Memory, ours: Fields, theirs: Fields, topics: Collection[str], unanswered: Collection[Path] = ()
) -> Memory:
    """An item that is in a list on both sides may be there only because the file left it alone."""
    paths = (path for path in memory.fields | ours | theirs if _speaks_of(topics, path) and path not in unanswered)
    said = {path: theirs.get(path) for path in paths if path[0] not in LISTS or ours.get(path) != theirs.get(path)}
    fields = {path: value for path, value in (memory.fields | said).items() if value is not None}
    return Memory(memory.name, memory.topics | set(topics), fields)


def _speaks_of(topics: Collection[str], path: Path) -> bool:
    return EVERY_TOPIC in topics or topic_of(path) in topics


def _are_insertions(path: Path, ours: Fields, theirs: Fields) -> bool:
    """Whether each side has put an operation of its own before this one, which then waits for both."""
    return all(
        any(("operations", name) not in other for name in own[path]) for own, other in ((ours, theirs), (theirs, ours))
    )


def _outcome(path: Path, ours: Fields, theirs: Fields, base: Memory | ExportedEntry) -> Outcome:
    here, in_file, is_known = ours.get(path), theirs.get(path), base.knows(path)
    if is_an_operation(path) and is_known and base.says(path, True):
        # One side has dropped it, and the other may have changed it.
        parts = ((own, value) for own, value in (ours | theirs).items() if own[:2] == path and own[2:] != ("after",))
        if not all(base.says(*pair) for pair in parts):
            return "conflict"
    if is_known and base.says(path, in_file):
        return "kept"
    if path[0] == "progress" and here and (not in_file or _is_earlier(in_file, here)):
        return "kept"
    if path[0] == "progress" and here and in_file and _is_earlier(here, in_file):
        return "taken"
    if is_known and base.says(path, here):
        return "taken"
    if path[0] in _OF_THE_FLOOR and here is not None:
        return "kept" if in_file is None else "conflict"
    return "conflict" if is_known else "taken"


def _is_earlier(this: Json, other: Json) -> bool:
    """Whether one account of an operation's progress leads on to the other."""
    latest = [max(own.get(key) or "" for key in ("started", *_STAGES)) for own in (this, other)]
    return this["started"] == other["started"] and not this.get("ended") and (latest[0] < latest[1] or "ended" in other)


def _in_order(merged: Fields, here: Json, in_file: Json) -> Fields:
    """Operations stand as in the file, with the shop's own in their places. One that is gone hands on its links."""
    ours, theirs = (links_of(entry.get("operations", [])) for entry in (here, in_file))
    names = list(theirs)
    for before, name in zip([None, *ours], ours, strict=False):
        if name not in theirs:
            names.insert(names.index(before) + 1 if before else 0, name)
    present = [name for name in names if ("operations", name) in merged]

    def still_there(follows: Collection[str], seen: frozenset[str] = frozenset()) -> set[str]:
        gone = set(follows) - set(present) - seen
        further = {own for name in gone for own in (ours | theirs)[name]}
        return set(follows) & set(present) | (still_there(further, seen | gone) if gone else set())

    links = {("operations", name, "after"): list(still_there(merged["operations", name, "after"])) for name in present}
    return {("operations", name): True for name in present} | merged | links
