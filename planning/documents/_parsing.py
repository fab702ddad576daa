"""The one way from JSON to a shop that can be planned."""

from itertools import chain

from dss.documents import parse
from dss.errors import InputError, quoted
from planning.documents import _checks as checks
from planning.documents._limits import MAX_MINUTES
from planning.documents._progress import progress_faults
from planning.documents._shop import Shop


def parse_shop(data: object) -> Shop:
    """Validate a shop document and give orders without operations their product's route.

    Raises InputError with every fault found.
    """
    if not isinstance(data, dict):
        raise InputError.at("the document", "must be an object, in braces")
    if oversize := checks.placed(data, checks.size_faults(data)):
        raise InputError(oversize)
    problems = checks.placed(data, chain(checks.reference_faults(data), checks.time_faults(data)))
    try:
        shop = parse(Shop, data)
    except InputError as error:
        raise InputError(error.problems + problems) from None
    if problems := problems or checks.placed(data, chain(_fill_routes(shop), progress_faults(shop))):
        raise InputError(problems)
    return shop


def _fill_routes(shop: Shop) -> checks.Faults:
    products = {product.name: product for product in shop.products}
    for index, order in enumerate(shop.orders):
        if not order.operations and order.product and order.quantity:
            order.operations = products[order.product].route_for(order.quantity)
            for step in order.operations:
                if max(step.minutes.values()) > MAX_MINUTES:
                    message = f"makes {quoted(step.name)} longer than the limit of {MAX_MINUTES:,} minutes"
                    yield ("orders", index, "quantity"), message
