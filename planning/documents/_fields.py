"""An entry of a shop as a flat set of fields, which can be compared and merged one by one."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from dss.documents import Json
from planning.documents._routes import link_steps

# Such as ("due",), ("details", "Rep"), ("downtime", its start), ("operations", "Print") for whether there is such an
# operation, and ("operations", "Print", "wait_after").
Path = tuple[str, ...]
Fields = dict[Path, Any]

# The keys that tell apart the items of each list.
LISTS = {
    "closed": (),
    "downtime": ("from", "machine"),
    "overtime": ("from",),
    "changeovers": ("from", "to"),
    "progress": ("operation",),
}
_DEFAULTS = {"priority": 1, "machines": 1, "wait_after": 0}


def fields_of(entry: Json) -> Fields:
    """Less its name, and less what is as by default. Each operation names all those that it follows."""
    fields = dict(_plain_fields(entry))
    route = entry.get("operations", [])
    for step, follows in zip(route, links_of(route).values(), strict=True):
        fields["operations", step["name"]] = True
        fields |= {("operations", step["name"], *path): own for path, own in _plain_fields(step | {"after": follows})}
    return fields


def entry_of(name: str, fields: Fields) -> Json:
    """Lists and the route are in the order of the fields."""
    entry: Json = {"name": name}
    steps: dict[str, Json] = {path[1]: {"name": path[1]} for path in fields if is_an_operation(path)}
    for path, value in fields.items():
        if path[0] in LISTS:
            entry.setdefault(path[0], []).append(value)
        elif path[0] != "operations":
            _put(entry, path, value)
        elif path[2:] and path[1] in steps:
            _put(steps[path[1]], path[2:], value)
    links = {name: step.get("after", []) for name, step in steps.items()}
    return entry | ({"operations": linked(list(steps.values()), links)} if steps else {})


def is_an_operation(path: Path) -> bool:
    return path[0] == "operations" and len(path) == 2


def links_of(route: Sequence[Json]) -> dict[str, list[str]]:
    names = [step["name"] for step in route]
    links = link_steps(names, [step.get("after") for step in route])
    return {name: sorted(names[at] for at in own) for name, own in zip(names, links, strict=True)}


def linked(route: Sequence[Json], links: Mapping[str, Sequence[str]]) -> list[Json]:
    """With `after` only where an operation follows another than the one before it."""
    names, steps = [step["name"] for step in route], []
    for at, step in enumerate(route):
        follows = [name for name in names if name in links[step["name"]]]
        own = {key: value for key, value in step.items() if key != "after"}
        steps.append(own | ({} if follows == names[:at][-1:] else {"after": follows}))
    return steps


def topic_of(path: Path) -> str:
    """What a column of a file speaks of: such as due, details/Rep, downtime, operations or operations/family."""
    if path[0] == "operations":
        return (
            "operations" if path[2:3] in ((), ("after",), ("minutes",), ("rates",)) else "/".join(path[:1] + path[2:])
        )
    return path[0] if path[0] in LISTS else "/".join(path)


def _plain_fields(entry: Json) -> Iterator[tuple[Path, Any]]:
    for key, value in entry.items():
        if key == "details":
            yield from (((key, heading), text) for heading, text in value.items())
        elif key in LISTS:
            seen = set[str]()
            for item in value:
                identity = " ".join(str(item.get(own, "")) for own in LISTS[key]) or item
                while identity in seen:
                    identity += " again"
                seen.add(identity)
                yield (key, identity), item
        elif key not in ("name", "operations") and value != _DEFAULTS.get(key):
            yield (key,), value


def _put(owner: Json, path: Path, value: Any) -> None:
    (owner.setdefault("details", {}) if path[0] == "details" else owner)[path[-1]] = value
