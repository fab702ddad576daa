"""What the preview lists of a merge: conflicts, orders that are no longer listed, changes, and edits that are kept."""

from collections.abc import Mapping

from dss.imports.importer import Choice, Listed
from planning.documents._reimport import EntryDifference
from planning.formats._merge_words import line_of
from planning.services.imports import MISSING, RENAMED, Preview

CONFLICTS, MISSING_ORDERS = "conflicts", "missing"

_MOST_ROWS = 300
_MOST_NEW_NAMES = 50
_SIDES = {"keep": "Keep the value here", "take": "Take the file’s"}
_FATES = {"keep": "Keep it", "cancel": "Cancel it", "finish": "Mark it finished"}


def answer_keys(preview: Preview, of: str) -> list[str]:
    if of == MISSING_ORDERS:
        return [MISSING + name for name in preview.missing if name not in preview.renamed]
    return [own.key for own in preview.differences if own.difference.is_changed_in_both]


def merge_lists(preview: Preview, answers: Mapping[str, str]) -> list[Listed]:
    both = [own for own in preview.differences if own.difference.is_changed_in_both]
    taken, kept = (
        [own for own in preview.differences if own.difference[3:] == (outcome, False)] for outcome in ("taken", "kept")
    )
    lists = [
        _conflicts(both, answers),
        _missing(preview, answers),
        _plain("Changes from the files", taken, "These values will be taken.", "Now", "After the import"),
        _plain("Edits that are kept", kept, "These were changed or recorded here, and stay.", "Here", "In the files"),
    ]
    return [own for own in lists if own.rows]


def _about(text: str, count: int) -> str:
    return text + f" The first {_MOST_ROWS} of {count:,} are listed." * (count > _MOST_ROWS)


def _plain(title: str, found: list[EntryDifference], about: str, *sides: str) -> Listed:
    rows = [(line_of(own), None) for own in found[:_MOST_ROWS]]
    return Listed(title, _about(about, len(found)), ["What", "Field", *sides], rows)


def _conflicts(found: list[EntryDifference], answers: Mapping[str, str]) -> Listed:
    rows = [
        (line, Choice(own.key, f"{line.entry}, {line.field}", answers.get(own.key, ""), {"": "Choose…"} | _SIDES))
        for own in found[:_MOST_ROWS]
        for line in [line_of(own)]
    ]
    return Listed(
        "Changed both here and in the files",
        _about("Choose which value holds.", len(found)),
        ["What", "Field", "Here", "In the files", "Which holds"],
        rows,
        {f"{CONFLICTS}:keep": "Keep all the values here", f"{CONFLICTS}:take": "Take all from the files"}
        if rows[1:]
        else {},
        is_a_question=any(own.difference.outcome == "conflict" for own in found),
    )


def _missing(preview: Preview, answers: Mapping[str, str]) -> Listed:
    new_names, rows = preview.changes[-1].added[:_MOST_NEW_NAMES], []
    for name in preview.missing[:_MOST_ROWS]:
        names = [preview.renamed[name], *new_names] if name in preview.renamed else new_names
        options = _FATES | {RENAMED + own: f"It is now called {own}" for own in names}
        rows.append(
            (
                [name, "Some has been reported" if name in preview.begun else "None reported"],
                Choice(MISSING + name, f"Order {name}", answers.get(MISSING + name, "keep"), options),
            )
        )
    for_all = {"keep": "Keep them all", "cancel": "Cancel them all", "finish": "Mark them all finished"}
    return Listed(
        "Open orders that the files no longer list",
        _about("An order that you keep is still planned, and one that you cancel is deleted.", len(preview.missing)),
        ["Order", "Work", "What to do"],
        rows,
        {f"{MISSING_ORDERS}:{key}": label for key, label in for_all.items()} if rows[1:] else {},
    )
