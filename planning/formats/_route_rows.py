"""Routes as rows: one for each centre that can do an operation."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby
from typing import Literal

from dss.documents import MAX_NAME_LENGTH, Json
from dss.errors import quoted
from dss.tables import Origins, Row, folded, names_text, read_names
from planning.formats._layouts import RATE_KEYS, STEP_KEYS

# An order's operations have minutes at each centre, and a product's have rates.
TimesKey = Literal["minutes", "rates"]


def route_rows(route: Sequence[Json]) -> Iterator[Json]:
    """An operation's own fields stand in its first row."""
    for step in route:
        fields = {key: step[key] for key in (*STEP_KEYS, "details") if key in step} | {
            "after": names_text(step.get("after"))
        }
        for centre, time in (step.get("minutes") or step["rates"]).items():
            yield {
                "operation": step["name"],
                "centre": centre,
                **fields,
                **(time if "rates" in step else {"minutes": time}),
            }
            fields = {}


def read_route(rows: Sequence[Row], times_key: TimesKey, centres: Collection[str], origins: Origins) -> list[Json]:
    """Neighbouring rows with one name, part and step number are alternatives. A name that comes again is numbered."""
    route, firsts, taken = list[Json](), list[Row](), Counter[str]()
    for group in operations_in(_in_step_order(rows, origins)):
        first = group[0]
        if first.record.values.get("operation", "") is None and not first.get("step"):
            origins.refuse(first, "operation", "is empty; name the operation, repeating the name for an alternative")
        name = " ".join(
            filter(None, [first.get("part"), first.get("operation") or first.get("step") or first.get("centre") or "?"])
        )
        taken[name] += 1
        step = {"name": name if taken[name] == 1 else f"{name[: MAX_NAME_LENGTH - 7]} ({taken[name]})", times_key: {}}
        origins.mark(step, first, "operation")
        for row in group:
            _add_row(step, row, times_key, centres, origins)
        route.append(step)
        firsts.append(first)
    if any(row.get("part") for row in firsts) or any("after" in step for step in route):
        _link(route, firsts)
    return route


def operations_in(rows: Sequence[Row]) -> list[list[Row]]:
    """Without a name or a step, each row is an operation."""

    def identity(row: Row) -> object:
        return (
            (row.get("part"), row.get("operation"), row.get("step"))
            if row.get("operation") or row.get("step")
            else id(row)
        )

    return [list(group) for _, group in groupby(rows, identity)]


def _add_row(step: Json, row: Row, times_key: TimesKey, centres: Collection[str], origins: Origins) -> None:
    for centre in [row.get("centre") or "", *(row.get("other_centres") or ())]:
        if centre in step[times_key]:
            cause = (
                f"{quoted(step['name'])} has {quoted(centre)} twice; give a second visit a name or a step of its own"
            )
            origins.refuse(row, "centre", cause)
        time = step[times_key][centre] = (row.get("minutes") or 0) if times_key == "minutes" else row.filled(*RATE_KEYS)
        if times_key == "rates":
            origins.mark(time, row)
        origins.mark(step[times_key], row, times_key if centre in centres else "centre", at=centre)
    for key, value in row.filled(*STEP_KEYS).items():
        if step.setdefault(key, value) != value:
            origins.refuse(row, key, f"differs from the row above, which is the same operation {quoted(step['name'])}")
        origins.mark(step, row, key, at=key)
    for name, text in (row.get("details") or {}).items():
        if text and text != (known := step.setdefault("details", {}).setdefault(name, text)):
            step["details"][name] = f"{known} / {text}"


def _link(route: list[Json], firsts: Sequence[Row]) -> None:
    """Each part is a branch, and an operation of no part joins the branches before it. An After comes before that."""
    names = {row.get("step"): step["name"] for step, row in zip(route, firsts, strict=True) if row.get("step")}
    names |= {step["name"]: step["name"] for step in route}
    by_folded = {folded(alias): name for alias, name in names.items()}
    trunk, ends = list[str](), dict[str, str]()  # the last operation of no part, and the last of each part since
    for before, step, row in zip([None, *route], route, firsts, strict=False):
        part = row.get("part")
        follows = [ends[part]] if part in ends else trunk if part or not ends else list(ends.values())
        if "after" in step:
            given = read_names(step["after"], names)
            step["after"] = [
                names.get(own) or names.get(f"{part} {own}") or by_folded.get(folded(own), own) for own in given
            ]
        elif follows != ([before["name"]] if before else []):
            step["after"] = follows
        trunk, ends = (trunk, ends | {part: step["name"]}) if part else ([step["name"]], {})


def _in_step_order(rows: Sequence[Row], origins: Origins) -> Sequence[Row]:
    """By their step numbers, if they have any; within each part, if the parts count from the start again."""
    numbers = [_step_number(row) for row in rows]
    if None in numbers:
        for row in (row for row, own in zip(rows, numbers, strict=True) if own is None and set(numbers) != {None}):
            origins.refuse(row, "step", "needs a number, as the other steps of its route have")
        return rows
    starts_again = len({(own, row.get("part")) for own, row in zip(numbers, rows, strict=True)}) > len(set(numbers))
    runs = [list(run) for _, run in groupby(rows, lambda row: row.get("part"))] if starts_again else [list(rows)]
    return [row for run in runs for row in sorted(run, key=lambda row: _step_number(row) or 0)]


def _step_number(row: Row) -> float | None:
    text = row.get("step")
    return float(text) if text and text.replace(".", "", 1).isdecimal() else None
