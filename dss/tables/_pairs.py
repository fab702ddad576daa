"""Costs with a row for each pair of places."""

from dss.tables._matrices import Matrix
from dss.tables._table import Table


def read_pairs(table: Table, most: int) -> Matrix:
    """From the fields `from`, `to` and `cost`, once they are read. A pair given one way only costs the same back."""
    costs: dict[tuple[str, str], float] = {}
    for record in table.records if not table.problems else ():
        step, cost = (record.values["from"], record.values["to"]), record.values["cost"]
        if costs.setdefault(step, cost) != cost or cost is None:
            table.refuse("is empty" if cost is None else "is a second cost for this pair", record.row, "cost")
    stops = list(dict.fromkeys(stop for step in costs for stop in step))[: most + 1]
    if any((to, start) not in costs for start, to in costs):
        table.note("a pair that is given one way only is taken to cost the same both ways")
    rows = [[0 if start == to else costs.get((start, to), costs.get((to, start))) for to in stops] for start in stops]
    if absent := sum(row.count(None) for row in rows) // 2:
        table.warn(f"gives no cost for {absent:,} of the pairs of stops, so those steps are forbidden")
    return Matrix(stops, rows, {})
