"""A workspace remembers how each export was read, and knows the export again by its headings."""

import re
from collections.abc import Sequence
from contextlib import suppress

from dss.accounts.models import Workspace
from dss.documents import Json
from dss.errors import InputError
from dss.imports.models import RememberedChoice
from dss.tables import File, Reading, Sheet, SheetChoice, cell_text, find_header, read_sheets

_OF_ALL_SHEETS = ("dates", "decimal", "encoding")
_LEAST_SHARED = 0.7  # of the headings, so that an export with a column more is still known
_MOST_KEPT = 200  # of each kind


def remembered_options(workspace: Workspace, kind: str, files: Sequence[File]) -> Json:
    """ReadOptions for these files, from the last imports of sheets like theirs."""
    options: Json = {}
    kept = list(RememberedChoice.objects.within(workspace).filter(kind=kind).order_by("-pk"))
    with suppress(InputError):  # the preview will say what is wrong
        for sheet in read_sheets(files) if kept else ():
            headings = _headings(sheet)
            nearest = max(kept, key=lambda own: _shared(headings, own.headings))
            if _shared(headings, nearest.headings) >= _LEAST_SHARED:
                is_alike = set(_separators(sheet)) <= set(nearest.choice.get("separators", ()))
                options |= {key: own for key, own in nearest.options.items() if is_alike or key != "decimal"}
                options.setdefault("sheets", {})[sheet.name] = _applicable(nearest, sheet, headings)
    return options


def remember(workspace: Workspace, kind: str, reading: Reading) -> None:
    """In place of what was remembered of the same sheets. Corrections of single cells are for this file alone."""
    kept, given = RememberedChoice.objects.within(workspace).filter(kind=kind), reading.options.as_json()
    options, known = {key: given[key] for key in _OF_ALL_SHEETS if key in given}, list(kept.order_by("-pk"))
    obsolete = {own.pk for own in known[_MOST_KEPT:]}
    for sheet in reading.sheets_read:
        headings = _headings(sheet)
        obsolete |= {own.pk for own in known if own.headings == headings}
        choice = {key: own for key, own in given.get("sheets", {}).get(sheet.name, {}).items() if key != "cells"}
        if choice or options:
            choice["seen"] = {label: _values(sheet, label)[:_MOST_KEPT] for label in choice.get("only", ())}
            choice["separators"] = _separators(sheet)
            RememberedChoice.objects.create(
                workspace=workspace, kind=kind, headings=headings, choice=choice, options=options
            )
    kept.filter(pk__in=obsolete).delete()


def _headings(sheet: Sheet) -> list[str]:
    return sorted(filter(None, set(find_header(sheet, None)[1])))


def _shared(these: list[str], those: list[str]) -> float:
    return len(set(these) & set(those)) / max(1, len({*these, *those}))


def _values(sheet: Sheet, label: str) -> list[str]:
    number, headings = find_header(sheet, None, frozenset([label.casefold()]))
    at = headings.index(label) if label in headings else 0
    return list(dict.fromkeys(cell_text(row[at]) for own, row in sheet.filled_rows if own > number and row[at:]))


def _separators(sheet: Sheet) -> list[str]:
    """Of the numbers that read two ways. An answer about 1.250 says nothing about 1,250."""
    texts = (cell for _, row in sheet.filled_rows[:1_000] for cell in row if isinstance(cell, str))
    return sorted(set(re.findall(r"\d([.,])\d{3}(?![\d.,])", " ".join(texts))))


def _applicable(remembered: RememberedChoice, sheet: Sheet, headings: list[str]) -> Json:
    """Less what was said of columns that are gone, or that are known only by a letter and may have moved.

    Which rows to read is asked again when a column has a value that it did not have then.
    """
    choice = {key: said for key, said in remembered.choice.items() if key in SheetChoice.model_fields}
    seen = remembered.choice.get("seen", {})
    choice["only"] = {label: choice["only"][label] for label in seen if set(_values(sheet, label)) <= set(seen[label])}
    texts = {cell_text(cell) for _, row in sheet.filled_rows[:1_000] for cell in row}

    def is_here(label: str) -> bool:
        return label in texts or (headings == remembered.headings and label.isupper() and len(label) < 3)

    return {
        key: {label: own for label, own in said.items() if is_here(label)} if isinstance(said, dict) else said
        for key, said in choice.items()
    }
