"""A plan names things as they were called when it was made. This brings its JSON up to date."""

from collections.abc import Iterable
from typing import Any

from dss.documents import MAX_NAME_LENGTH, Json

_GONE = " (deleted)"


class Renames:
    """Each step is a `section`, an `old` name and a `new` one, in the order in which they happened."""

    def __init__(self, steps: Iterable[Json]) -> None:
        self._now_called: dict[str, dict[str, str]] = {"orders": {}, "centres": {}}
        for step in steps:
            names = self._now_called[step["section"]]
            # A name that was free to be taken may still stand in the plan, for something that has been deleted.
            displaced = step["new"][: MAX_NAME_LENGTH - len(_GONE)] + _GONE
            for now, then in ((step["new"], displaced), (step["old"], step["new"])):
                first = next((first for first, current in names.items() if current == now), None)
                if first or now not in names:
                    names[first or now] = then

    def __bool__(self) -> bool:
        return any(self._now_called.values())

    def in_use(self) -> dict[str, dict[str, str]]:
        """By section and old name, the names now, less those of things that have been deleted."""
        return {
            section: {old: now for old, now in names.items() if not now.endswith(_GONE)}
            for section, names in self._now_called.items()
        }

    def applied_to(self, value: Any, section: str = "") -> Any:
        """A copy of a shop, a plan or a list of edits; `section` is the key that the value stands under."""
        if not self:
            return value
        if isinstance(value, list):
            return [self.applied_to(item, section) for item in value]
        if isinstance(value, str):
            return self._now_called.get(section, {}).get(value, value)
        if not isinstance(value, dict) or section == "details":
            return value
        if section in ("minutes", "rates"):
            return {self.applied_to(centre, "centres"): time for centre, time in value.items()}
        kinds = {"order": "orders", "centre": "centres", "name": section}
        return {key: self.applied_to(item, kinds.get(key) or str(key)) for key, item in value.items()}
