from fitting.documents import FitOptions, parse_fit
from fitting.engine import run_fit


def minimised(formula, *start, **options):
    """The variables are x, y and z."""
    return run_fit(
        parse_fit({"formula": formula, "start": dict(zip("xyz", start, strict=False))}), FitOptions(**options)
    )


def fitted(model, x, y, start=None, **options):
    return run_fit(parse_fit({"model": model, "start": start or {}, "data": {"x": x, "y": y}}), FitOptions(**options))


def of_parameters(result, key="value"):
    return [result["parameters"][name][key] for name in result["names"]]
