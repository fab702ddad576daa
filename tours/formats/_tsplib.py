"""Reinelt's TSPLIB files of type TSP and ATSP."""

import re
from typing import NamedTuple, get_args

import numpy as np

from dss.documents import MAX_NAME_LENGTH, Json
from dss.errors import InputError, quoted
from tours.documents._tour import MAX_STOPS, Distance, Floats

_KEYWORD = re.compile(r"\s*([A-Za-z][A-Za-z_]+)\s*(?::(.*))?")
_SIGN = re.compile(
    r"^[^\S\n]*(DIMENSION\s*:|EDGE_WEIGHT_\w+\s*:|(NODE_COORD|EDGE_WEIGHT)_SECTION)", re.MULTILINE | re.IGNORECASE
)
_SECTIONS = ("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION")
# By columns, one triangle is listed just as the other is by rows.
_TRIANGLES = {
    **dict.fromkeys(["UPPER_ROW", "LOWER_COL"], (np.triu_indices, 1)),
    **dict.fromkeys(["LOWER_ROW", "UPPER_COL"], (np.tril_indices, -1)),
    **dict.fromkeys(["UPPER_DIAG_ROW", "LOWER_DIAG_COL"], (np.triu_indices, 0)),
    **dict.fromkeys(["LOWER_DIAG_ROW", "UPPER_DIAG_COL"], (np.tril_indices, 0)),
}


class _Entry(NamedTuple):
    line: int
    value: str
    rows: list[tuple[int, list[float]]]  # of a section, each with its line


def read_tsplib(text: str) -> Json | None:
    """None if it is some other text. The stops are named by their numbers. Raises InputError."""
    if not _SIGN.search(text[:10_000].replace("\r", "\n")):
        return None
    entries = _entries(text)
    if "TYPE" in entries:
        _choice(entries, "TYPE", ["TSP", "ATSP"])
    dimension = _needed(entries, "DIMENSION")
    if not (re.fullmatch(r"[0-9]{1,9}", dimension.value) and 1 <= (size := int(dimension.value)) <= MAX_STOPS):
        cause = f"DIMENSION must be a number from 1 to {MAX_STOPS:,}, not {quoted(dimension.value)}"
        raise InputError.at(f"line {dimension.line}", cause)
    name = " ".join(entries["NAME"].value.split())[:MAX_NAME_LENGTH] if "NAME" in entries else ""
    document: Json = ({"name": name} if name else {}) | {"stops": [str(node) for node in range(1, size + 1)]}
    kind = _choice(entries, "EDGE_WEIGHT_TYPE", ["EXPLICIT", *filter(str.isupper, get_args(Distance))])
    if kind != "EXPLICIT":
        return (
            document
            | _points(_needed(entries, "NODE_COORD_SECTION"), size, 2 + kind.endswith("3D"))
            | {"distance": kind}
        )
    drawn = entries.get("DISPLAY_DATA_SECTION") or entries.get("NODE_COORD_SECTION")
    matrix = _matrix(entries, size)
    costs = matrix.astype(np.int64) if np.abs(matrix).max() < 2**53 and not (matrix % 1).any() else matrix
    return document | {"costs": costs.tolist()} | (_points(drawn, size, 2) if drawn else {})


def _entries(text: str) -> dict[str, _Entry]:
    entries: dict[str, _Entry] = {}
    section = None
    for number, line in enumerate(text.splitlines(), start=1):
        if (match := _KEYWORD.fullmatch(line)) and (
            match[2] is not None or re.match(r".*_SECTION$|EOF$", match[1].upper())
        ):
            key = match[1].upper()
            if key == "EOF":
                break
            if (key in entries and key != "COMMENT") or (key.endswith("_SECTION") and key not in _SECTIONS):
                raise InputError.at(
                    f"line {number}", f"{key} {'appears twice' if key in entries else 'is not supported'}"
                )
            entries[key] = _Entry(number, (match[2] or "").strip(), [])
            section = entries[key] if key in _SECTIONS else None
        elif line.strip():
            if section is None:
                raise InputError.at(f"line {number}", f"{quoted(line.strip())} is neither a keyword nor in a section")
            if len(section.rows) == MAX_STOPS and section is not entries.get("EDGE_WEIGHT_SECTION"):
                raise InputError.at(f"line {number}", f"is one node more than the limit of {MAX_STOPS:,}")
            section.rows.append((number, [_number(word, number) for word in line.split()]))
    return entries


def _number(word: str, line: int) -> float:
    try:
        if abs(value := float(word)) < float("inf") and "_" not in word:
            return value
    except ValueError:
        pass
    raise InputError.at(f"line {line}", f"{quoted(word)} is not a number")


def _needed(entries: dict[str, _Entry], key: str) -> _Entry:
    if key not in entries:
        raise InputError.at("", f"has no {key}")
    return entries[key]


def _choice(entries: dict[str, _Entry], key: str, known: list[str]) -> str:
    entry = _needed(entries, key)
    if (word := (entry.value.upper().split() or [""])[0]) not in known:
        raise InputError.at(f"line {entry.line}", f"{key} must be one of {', '.join(known)}, not {quoted(entry.value)}")
    return word


def _points(section: _Entry, size: int, axes: int) -> Json:
    points: dict[float, list[float]] = {}
    for line, (node, *point) in section.rows:
        if len(point) != axes:
            raise InputError.at(f"line {line}", f"must have a node's number and {axes} coordinates")
        if node in points or node % 1:
            raise InputError.at(
                f"line {line}", f"node {node:g} {'is listed twice' if node in points else 'is not whole'}"
            )
        points[node] = point
    if len(points) != size:
        raise InputError.at(f"line {section.line}", f"the section has {len(points):,} nodes, and DIMENSION is {size:,}")
    return {"stops": [f"{node:.0f}" for node in sorted(points)], "points": [points[node] for node in sorted(points)]}


def _matrix(entries: dict[str, _Entry], size: int) -> Floats:
    layout = _choice(entries, "EDGE_WEIGHT_FORMAT", ["FULL_MATRIX", *_TRIANGLES])
    section, matrix = _needed(entries, "EDGE_WEIGHT_SECTION"), np.zeros((size, size))
    values = [value for _, row in section.rows for value in row]
    triangle, diagonal = _TRIANGLES.get(layout, (np.triu_indices, -size))
    rows, columns = triangle(size, diagonal)
    if len(values) != len(rows):
        cause = f"the section has {len(values):,} numbers, and a {layout} of {size:,} nodes takes {len(rows):,}"
        raise InputError.at(f"line {section.line}", cause)
    matrix[columns, rows] = values
    matrix[rows, columns] = values
    np.fill_diagonal(matrix, 0)
    return matrix
