"""Names that differ only in case or spacing are one name."""

from collections import Counter
from collections.abc import Iterable

from dss.errors import quoted
from dss.tables._table import Table, listed


def folded(name: str) -> str:
    return "".join(name.casefold().split())


class Spellings:
    """The names of one kind of thing. Each keeps the spelling that was known first."""

    def __init__(self, known: Iterable[str] = ()) -> None:
        self._known: set[str] = set()
        self._first: dict[str, str] = {}
        self._others: dict[str, dict[str, None]] = {}
        for name in known:
            self.add(name)

    def __contains__(self, name: str) -> bool:
        return folded(name) in self._first

    def add(self, name: str) -> str:
        """Know this very spelling, and return the first of its kind."""
        self._known.add(name)
        return self._first.setdefault(folded(name), name)

    def find(self, name: str) -> str:
        """As it is known, or else as it is given."""
        if name in self._known or name not in self:
            return name
        self._others.setdefault(first := self._first[folded(name)], {})[name] = None
        return first

    def settle(self, name: str) -> str:
        """As `find`, but a new name is known from now on."""
        return self.find(name) if name in self._known or name in self else self.add(name)

    def merges(self, noun: str) -> list[str]:
        return [
            f"{listed(others)} {'is' if len(others) == 1 else 'are'} read as the {noun} {quoted(name)}, "
            "since the spellings differ only in case or spacing."
            for name, others in self._others.items()
        ]


def distinct_names(table: Table, noun: str) -> list[str]:
    """One for each row, from the field `name`."""
    if "name" not in table.positions:
        table.note(f"it has no names, so the {noun}s are numbered")
    names, seen = [], Counter[str]()
    for number, record in enumerate(table.records, start=1):
        seen[name := record.values.get("name", str(number))] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
        if seen[name] == 2:
            table.warn(
                f"another {noun} is called {quoted(name)}, so this one is {quoted(names[-1])}", record.row, "name"
            )
    return names
