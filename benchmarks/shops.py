"""The optimiser on printing shops: weighted tardiness in hours, on all cores"""

from benchmarks.common import checked_plan, heading, reference_tool, row

_SEEDS, _OTHER_SEEDS = (2, 3, 4, 5, 6), (101, 102, 103)


def main() -> None:
    heading("Seed", "CP-SAT 10 s", "CP-SAT 100 s", "Makeready 1 s", "Makeready 10 s")
    totals = [sum(column) for column in zip(*(_compare(seed, long_run=True) for seed in _SEEDS), strict=True)]
    row("Sum", *(f"{total:,.0f}" for total in totals))
    others = [sum(column) for column in zip(*(_compare(seed, long_run=False) for seed in _OTHER_SEEDS), strict=True)]
    print(f"\nAt 10 s against CP-SAT at 10 s: {totals[3] / totals[0]:.2f}; on other seeds {others[3] / others[0]:.2f}.")
    print(f"At 1 s against CP-SAT at 100 s: {totals[2] / totals[1]:.2f}.")


def _compare(seed: int, long_run: bool) -> list[float]:
    document = reference_tool("make_shop").make_shop(150, seed)
    costs = [_cp_sat(document, 10), _cp_sat(document, 100) if long_run else 0]
    costs += [checked_plan(document, time_limit=seconds).cost for seconds in (1, 10)]
    row(seed, *(f"{cost:,.0f}" if long_run or index != 1 else "" for index, cost in enumerate(costs)))
    return costs


def _cp_sat(document: dict, seconds: float) -> float:
    baseline = reference_tool("cpsat_baseline")
    shop = baseline.Shop(document)
    _, measures = reference_tool("check_plan").check(document, shop.plan(baseline.solve(shop, seconds, 2)))
    return float(measures["weighted_tardiness"])
