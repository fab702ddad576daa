"""Results as tables in the terminal."""

from dss.tables import OutputSheet
from dss.terminal import new_console, text_table
from planning.documents import JobSequence, Plan, Shop
from planning.formats._plan_tables import measure_lines

_MOST_ORDERS = 25
_MOST_CENTRES = 5


def print_plan(shop: Shop, plan: Plan) -> None:
    console = new_console()
    method = plan.method + (", compacted" if plan.compact else "")
    console.print(
        f"{shop.name or 'Shop'}: {len(plan.orders):,} orders, {len(plan.operations):,} operations, {method}\n"
    )

    orders = sorted(plan.orders, key=lambda order: -(order.lateness or 0))[:_MOST_ORDERS]
    title = "Orders" if len(orders) == len(plan.orders) else f"The {len(orders)} latest orders (--output saves all)"
    rows = [
        (o.name, _clock(o.start), _clock(o.end), _clock(o.due), f"{o.lateness:,.1f}" if (o.lateness or 0) > 0 else "")
        for o in orders
    ]
    console.print(text_table(title, ["Order", "Start", "End", "Due", "Late (h)"], rows, text_columns=4))

    centres = [
        (c.name, f"{c.mean_wait:,.1f}", f"{c.utilisation:.0%}", "yes" if c.bottleneck else "")
        for c in plan.centres[:_MOST_CENTRES]
    ]
    console.print(text_table("Busiest centres", ["Centre", "Mean wait (h)", "Utilisation", "Bottleneck"], centres))

    lines = [(m.label, f"{m.value:,.2f}" if m.unit else f"{m.value:,}", m.unit) for m in measure_lines(plan.measures)]
    console.print(text_table("Measures", ["Measure", "Value", ""], lines))


def print_sequence(sheet: OutputSheet, result: JobSequence) -> None:
    console = new_console()
    rows = [[cell if isinstance(cell, str) else f"{cell:,.10g}" for cell in row] for row in sheet.rows]
    console.print(text_table(sheet.name, sheet.headings, rows, text_columns=2))
    if result.comparison:
        figures = [
            [
                m.method,
                *(
                    f"{value:,.6g}"
                    for value in (m.best, m.mean_of_best_three_quarters, m.mean, m.worst, m.mean_seconds)
                ),
            ]
            for m in result.comparison
        ]
        console.print(
            text_table("Methods", ["Method", "Best", "Mean of best 75%", "Mean", "Worst", "Seconds"], figures)
        )
    console.print(f"Cost ({result.objective}): {result.cost:,.12g}" + (", which is optimal" if result.optimal else ""))


def _clock(stamp: str | None) -> str:
    return stamp[:16].replace("T", " ") if stamp else ""
