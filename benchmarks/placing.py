"""Forward placing against the plain-Python `forward` of the CP-SAT baseline"""

from benchmarks.common import heading, median_seconds, reference_tool, row
from planning.documents import parse_shop
from planning.engine._board import Board, empty_board
from planning.engine._book import Book
from planning.engine._ordering import placing_sequence
from planning.engine._placing import place_orders
from planning.engine._work import Work

_HORIZON = 365 * 24 * 60


def main() -> None:
    heading("Orders", "Seed", "Plain Python (ms)", "Kernel (ms)", "Times as fast")
    for orders, seed in ((150, 2), (150, 3), (150, 4), (1500, 2)):
        _compare(orders, seed)


def _compare(order_count: int, seed: int) -> None:
    """Both start from their own loaded form of the shop and place the same sequence, to the same plan."""
    baseline = reference_tool("cpsat_baseline")
    document = reference_tool("make_shop").make_shop(order_count, seed)
    shop, peer_shop = parse_shop(document), baseline.Shop(document)
    work = Work(Book(shop))
    orders, centres = work.orders, work.centres(_HORIZON)

    def place() -> Board:
        board = empty_board(orders, centres)
        place_orders(orders, centres, board, placing_sequence(orders, centres, "forward"))
        return board

    peer_sequence = [document["orders"][index] for index in placing_sequence(orders, centres, "forward")]
    peer_plan = baseline.forward(peer_shop, peer_sequence)
    peer_ends = [peer_plan[order.name, step.name][0] for order in shop.orders for step in order.operations]
    if place().end.tolist() != peer_ends:
        raise SystemExit(f"The two plans of {order_count} orders, seed {seed}, differ.")
    peer, own = median_seconds(lambda: baseline.forward(peer_shop, peer_sequence), 7), median_seconds(place, 101)
    row(f"{order_count:,}", seed, f"{1000 * peer:,.1f}", f"{1000 * own:.2f}", f"{peer / own:.0f}")
