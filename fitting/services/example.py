"""The paper's Example 4.1, for a typed ε."""

from dss.documents import Json
from dss.errors import InputError
from dss.tables import read_number
from fitting.documents import Fit, FitOptions, parse_fit
from fitting.engine import paper_example


def example_at(typed: str | None) -> Json:
    try:
        epsilon = read_number(typed or "0.1", "point")
    except ValueError as error:
        raise InputError.at("epsilon", str(error)) from None
    return paper_example(epsilon)


def example_to_minimise(typed: str | None) -> tuple[Fit, FitOptions]:
    """Its quadratic, from 0 and with its radius."""
    e = example_at(typed)["epsilon"]
    formula = f"{e**2:.12g}*(x + y) + {e**3:.12g}*z + (x^2 + {e**2:.12g}*y^2 + {e**4:.12g}*z^2)/2"
    document = {"name": f"Example 4.1 at ε = {e:g}", "formula": formula, "start": dict.fromkeys("xyz", 0)}
    return parse_fit(document), FitOptions(compare=["dogleg", "steihaug", "scaled"], radius=float(f"{e**3:.12g}"))
