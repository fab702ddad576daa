"""The rules that a criterion's thresholds keep."""

from collections.abc import Iterator

from mcda.documents._levels import level_faults
from mcda.documents._study import THRESHOLDS, Criterion, CriterionSettings, Proportional

# The thresholds that each preference function uses. It needs the last of them.
USED_BY = {"usual": "", "u_shape": "q", "v_shape": "p", "level": "qp", "linear": "qp", "gaussian": "s"}
NAMES = {"q": "indifference", "p": "preference", "s": "Gaussian", "v": "veto"}

_ROUNDING = 1e-12


def line_of(threshold: float | Proportional | None) -> tuple[float, float]:
    """Its alpha and beta."""
    return (threshold.alpha, threshold.beta) if isinstance(threshold, Proportional) else (0.0, threshold or 0.0)


def with_settings(criterion: Criterion, settings: CriterionSettings | None) -> Criterion:
    if settings is None:
        return criterion
    given = {key: value for key, value in settings if value is not None}
    return criterion.model_copy(update={k: None if v is False and k != "active" else v for k, v in given.items()})


def criterion_faults(criterion: Criterion, extremes: tuple[float, float]) -> Iterator[tuple[str, str]]:
    yield from _threshold_faults(criterion, extremes)
    yield from level_faults(criterion)


def _threshold_faults(criterion: Criterion, extremes: tuple[float, float]) -> Iterator[tuple[str, str]]:
    """A proportional threshold must keep the rules at every performance in the table, and so at both extremes."""
    needed = USED_BY[criterion.function][-1:]
    if needed and getattr(criterion, needed) is None:
        yield needed, f"is needed by the {criterion.function} function"
    lines = {key: line_of(getattr(criterion, key)) for key in THRESHOLDS if getattr(criterion, key) is not None}
    ordered = [key for key in "qpv" if key in lines]
    for key, (alpha, beta) in lines.items():
        if key in "qp" and not -1 < alpha < 1:
            yield key, "must be less than 100% of the performance"
            continue
        for at in extremes:
            value, where = alpha * at + beta, f" at a performance of {at:g}"
            lower = ordered[ordered.index(key) - 1] if key in ordered[1:] else None
            floor = lines[lower][0] * at + lines[lower][1] if lower else 0.0
            where *= bool(alpha or (lower and lines[lower][0]))
            if value < 0 or (key == "s" and value == 0):
                hint = "; a share does not suit negative performances, so give a number" * (at < 0 < alpha)
                yield key, f"must be {'more than' if key == 's' else 'at least'} 0, not {value:g}{where}{hint}"
            elif value < floor * (1 - _ROUNDING):
                yield key, f"must be at least {lower}, but {key} is {value:g} and {lower} is {floor:g}{where}"
            else:
                continue
            break
