"""What a shop's tables speak of. A merge leaves all else as it is."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from dss.tables import Row
from planning.documents import Shop
from planning.formats._layouts import CENTRE_KEYS, ORDER_KEYS, STEP_KEYS

Topics = dict[tuple[str, str], set[str]]  # by section and name

_LISTS = {"calendars": {"holidays": "closed"}, "centres": {key: key for key in ("downtime", "overtime", "changeovers")}}


def topics_in(rows: Mapping[str, Sequence[Row]], shop: Shop) -> Topics:
    """The rows have been laid over the shop."""
    topics: Topics = defaultdict(set)

    def columns(row: Row, keys: Sequence[str], details: str, prefix: str = "") -> set[str]:
        own = [key for key in keys if key in row.record.values and key != "after"]
        return {prefix + key for key in [*own, *(f"details/{name}" for name in row.get(details) or ())]}

    for row in rows.get("calendars", ()):
        topics["calendars", row.get("calendar")].add("shifts")
    for row in rows.get("centres", ()):
        topics["centres", row.get("name")] |= columns(row, CENTRE_KEYS, "details")
    for row in rows.get("orders", ()):
        topics["orders", row.get("name")] |= columns(row, ORDER_KEYS, "details")
    for table, section, key in (("products", "products", "product"), ("operations", "orders", "order")):
        for row in rows.get(table, ()):
            topics[section, row.get(key)] |= {"operations", *columns(row, STEP_KEYS, "details", "operations/")}
            topics[section, row.get(key)] |= columns(row, ORDER_KEYS, "owner_details") if section == "orders" else set()
    for row in rows.get("progress", ()):
        topics["orders", row.get("order")].add("progress")
    for section, lists in _LISTS.items():
        for entry in getattr(shop, section) if lists.keys() & rows.keys() else ():
            topics[section, entry.name] |= {topic for table, topic in lists.items() if table in rows}
    return dict(topics)
