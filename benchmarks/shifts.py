"""The optimiser with shifts, at 10 s, against the wall board"""

from benchmarks.common import checked_plan, heading, reference_tool, row


def main() -> None:
    heading("Seed", "Late: manual", "optimise", "Tardiness (h): manual", "optimise", "Moves", "without shifts")
    rows = [_compare(seed) for seed in (2, 3, 4)]
    late_before, late, hours_before, hours, moves, plain_moves = map(sum, zip(*rows, strict=True))
    print(
        f"\n{1 - late / late_before:.1%} fewer late orders and {1 - hours / hours_before:.1%} less tardiness,", end=" "
    )
    print(f"at {moves / plain_moves:.2f} of the speed without shifts.")


def _compare(seed: int) -> list[float]:
    make_shop = reference_tool("make_shop").make_shop
    manual = checked_plan(make_shop(150, seed, True), method="manual").measures
    with_shifts, without = (checked_plan(make_shop(150, seed, shifts), time_limit=10) for shifts in (True, False))
    figures = [
        manual.late_orders,
        with_shifts.measures.late_orders,
        manual.total_tardiness,
        with_shifts.measures.total_tardiness,
    ]
    figures += [plan.search.iterations for plan in (with_shifts, without) if plan.search]
    row(seed, *(f"{figure:,.0f}" for figure in figures))
    return figures
