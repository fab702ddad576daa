"""A comparison of methods as a table and in words."""

from dss.documents import Json
from dss.tables import OutputSheet
from mcda.documents._methods import METHODS


def comparison_sheet(comparison: Json) -> OutputSheet:
    methods = comparison["methods"]
    rows = [
        [
            row["name"],
            *(_cell(m["purpose"], rank) for m, rank in zip(methods, row["ranks"], strict=True)),
            row["spread"],
        ]
        for row in comparison["alternatives"]
    ]
    return OutputSheet("Methods", ["Alternative", *(method["label"] for method in methods), "Places apart"], rows)


def comparison_sentences(comparison: Json) -> list[str]:
    """Who wins, and then each pair on which the methods differ."""
    ranking = [method for method in comparison["methods"] if method["purpose"] in ("rank", "weigh")]

    def labels(methods: list[str]) -> str:
        return "every method" if len(methods) == len(ranking) > 1 else ", ".join(METHODS[m].label for m in methods)

    winners = " ".join(f"{win['name']} is first by {labels(win['methods'])}." for win in comparison["winners"][:5])
    disputes = [
        f"{d['first']} is above {d['second']} by {labels(d['for_first'])}, but below by {labels(d['for_second'])}."
        for d in comparison["disputes"]
    ]
    agreed = ["No two methods put a pair of the best alternatives in opposite orders."] * (len(ranking) > 1)
    return [*[winners] * bool(winners), *(disputes or agreed)]


def _cell(purpose: str, rank: int) -> int | str:
    return ("chosen" if rank == 1 else "") if purpose == "choose" else rank
