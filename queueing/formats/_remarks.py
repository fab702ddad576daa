"""What the reader of a result should be told, in sentences."""

from collections.abc import Iterator, Sequence

from dss.documents import Json
from dss.errors import quoted
from queueing.formats._figures import number, percent, when

_MOST_NAMED = 3
_OFTEN = 0.5  # call-ins in one service time
_LONG_SHIFT = 14  # hours
_LONG_TARGET = 0.25  # of an interval


def remarks(result: Json) -> list[str]:
    return [*result.get("notes", []), *_on_design(result), *_on_intervals(result), *_on_cover(result)]


def span_words(span: Json) -> str:
    first, last = when(span["from"]), when(span["to"])
    return f"{first} to {last[-5:] if first[:-5] == last[:-5] else last}"


def _on_design(result: Json) -> Iterator[str]:
    if result.get("meets_target") is False:
        reached, target = percent(result["best"]["service_level"]), percent(result["service_target"])
        yield f"No policy within the limits reaches {target}. The one shown comes nearest, with {reached}."
    best = result.get("best", {})
    if (
        best.get("alarm_line", 0) > best.get("servers", 0)
        and best["mean_wait"] > 2 * result["best_fixed"]["mean_wait"] > 0
    ):
        times = number(best["mean_wait"] / result["best_fixed"]["mean_wait"])
        yield (
            "The extra hands may leave a customer in mid-service, and the target counts only the first start."
            f" The mean wait is {times} times the fixed team’s. To avoid that, price waiting or forbid interruptions."
        )
    if best and not best["costs"]["call_ins"] and best["switch_rate"] > _OFTEN * result["service_rate"]:
        yield "Call-ins cost nothing here, so this rule makes very many. Price them, or cap their number."
    if result.get("exhaustive") is False:
        yield "There were too many policies to price them all, so a coarse grid was refined round its best."


def _on_intervals(result: Json) -> Iterator[str]:
    if gaps := result.get("gaps"):
        yield f"There is no data for {_some(gaps)}. A gap is not taken as no calls, and gets no staff figure."
    if result.get("calls_while_closed"):
        yield f"Calls outside the opening hours are not staffed: {number(result['calls_while_closed'])}."
    is_followed = any("backlog" in row for row in result.get("intervals", []))
    if is_followed and result["wait_target"] > _LONG_TARGET * 60 * result["interval_minutes"]:
        yield (
            "The target wait is long beside an interval, and a service level takes its interval's team to stay on."
            " Simulate the staffing to check it."
        )


def _on_cover(result: Json) -> Iterator[str]:
    causes = {"no shift": "No shift covers", "head-count": "The head-counts leave too few for"}
    for cause, words in causes.items():
        if spans := [span for span in result.get("uncovered", []) if span["cause"] == cause]:
            yield f"{words} {_some(spans)}."
    if long := [shift["name"] for shift in result.get("shifts", []) if shift["hours"] > _LONG_SHIFT * shift["people"]]:
        yield f"{quoted(long[0])} lasts over {_LONG_SHIFT} hours. If it should not, use the 24-hour clock."
    if result.get("optimal") is False:
        bound = number(result["lower_bound"])
        yield f"The time ran out before this roster was proven best. The bound on its cost is {bound}."


def _some(spans: Sequence[Json]) -> str:
    more = len(spans) - _MOST_NAMED
    return "; ".join(map(span_words, spans[:_MOST_NAMED])) + (f"; and {more:,} more" if more > 0 else "")
