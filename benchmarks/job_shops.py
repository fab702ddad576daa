"""The optimiser on the classic job shops at 10 s, against the best values known"""

from statistics import mean

from benchmarks.common import REFERENCES, best_values, checked_plan, heading, row
from planning.formats import read_shop

_LARGEST = 15 * 15


def main() -> None:
    heading("Set", "Instances", "Reached", "Mean gap", "Those missed")
    for folder, suffix in (("singer_pinedo", ".txt"), ("jsplib", ""), ("brandimarte", ".txt")):
        gaps = {}
        for name, best in best_values(folder).items():
            shop = read_shop(REFERENCES / "data" / folder / (name + suffix))
            if folder != "jsplib" or len(shop.orders) * len(shop.centres) <= _LARGEST:
                gaps[name] = round(60 * checked_plan(shop.as_json(), time_limit=10).cost) / best - 1
        missed = ", ".join(f"{name} {gap:.1%}" for name, gap in gaps.items() if gap > 0)
        row(folder, len(gaps), sum(gap <= 0 for gap in gaps.values()), f"{mean(gaps.values()):.2%}", missed)
