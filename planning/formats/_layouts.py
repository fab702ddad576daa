"""The tables of a shop's workbook. The columns of the document's own fields are declared with those fields."""

from dataclasses import replace

from dss.tables import Column, Layout, columns_of
from planning.documents import _shop as shop
from planning.documents._limits import MAX_ORDERS

_CENTRE_NAMES = "center, work centre, work center, centre name, machine, resource, workstation, press, cost centre"
_ORDER_NAMES = (
    "order name, order no, order number, order id, order ref, work order, wo, job, job no, job number, job id, "
    "job name, production order, works order, ticket, docket, case"
)
_ABOUT = "order job work operation task activity step production"
_TELLING = (
    "time duration setup run rate speed due deadline delivery start end eta ready available release earliest "
    "latest wait drying lag lead transfer weight priority efficiency capacity shift window overs spoilage waste "
    "passes sides up ups done complete completed"
)
_DIVIDING = "status done complete completed cancelled closed hold shipped"

_CENTRE = Column("Centre", also=_CENTRE_NAMES, key="centre", required=True)
_ORDER = Column("Order", also=_ORDER_NAMES, key="order", required=True)
_OPERATION = Column(
    "Operation", also="operation name, op, task, process, activity, operation description, name", key="operation"
)
_MINUTES = Column("Minutes", "work", "min, mins, duration, time, hours", "minutes")
_LINE = Column("Line, which makes an order of its own", key="line", exact=True)
_ORDER_FIELDS, _STEP_FIELDS, _RATE_FIELDS = columns_of(shop.Order), columns_of(shop.Step), columns_of(shop.Rate)
# What other programs' routes have, and the shop's own do without.
_OF_OTHER_ROUTES = (
    Column("Run time", "work", "processing time, machine time, production time, working time, cycle time, run", "run"),
    Column("Other centres", also="alternative centre, alternative machine, alternative press", key="other_centres"),
    Column("Further time to add", "minutes", "teardown, changeover", "extra", many=True),
    Column(
        "Step",
        also="seq, sequence, step no, op no, operation no, operation order, operation id, task id, position",
        key="step",
    ),
)

SHOP = Layout("shop", "Shop", columns_of(shop.Shop), "settings", has_totals=False)
CALENDARS = Layout(
    "calendars",
    "Calendars",
    (
        Column("Calendar", also="calendar name, name", key="calendar", required=True, carried=True),
        Column("Days", also="day, weekdays, weekday", key="days", required=True),
        Column("From", "clock", "start, opens, start time", "from", required=True),
        Column("To", "clock", "end, closes, until, end time", "to", required=True),
    ),
    "calendar, shifts",
    about="shift",
    telling="break lunch",
)
HOLIDAYS = Layout(
    "holidays",
    "Holidays",
    (Column("Calendar", key="calendar"), Column("Date", "day", "closed, holiday, day", "date", required=True)),
    "closed",
    telling="until",
)
CENTRES = Layout(
    "centres",
    "Centres",
    (replace(_CENTRE, key="name", also=f"name, {_CENTRE_NAMES}"), *columns_of(shop.Centre)),
    "centers, machines, resources",
    about="work",
    telling="capacity efficiency speed rate shift",
)
DOWNTIME = Layout("downtime", "Downtime", (_CENTRE, *columns_of(shop.Downtime)), "breakdowns, maintenance")
OVERTIME = Layout("overtime", "Overtime", (_CENTRE, *columns_of(shop.Overtime)), "extra shifts", needs_its_name=True)
CHANGEOVERS = Layout("changeovers", "Changeovers", (_CENTRE, *columns_of(shop.Changeover)), "setups")
PRODUCTS = Layout(
    "products",
    "Products",
    (
        Column("Product", also="product name, template, item, part", key="product", required=True, carried=True),
        _OPERATION,
        _CENTRE,
        *_RATE_FIELDS,
        *_STEP_FIELDS,
        _MINUTES,
        *_OF_OTHER_ROUTES,
    ),
    "templates, routes, routing",
    _ABOUT,
    _TELLING,
)
ORDERS = Layout(
    "orders",
    "Orders",
    (
        replace(_ORDER, key="name", also=f"name, {_ORDER_NAMES}, id"),
        *(replace(own, also=f"{own.also}, part") if own.key == "product" else own for own in _ORDER_FIELDS),
        _LINE,
    ),
    "jobs, order book",
    _ABOUT,
    _TELLING,
    dividing=_DIVIDING,
    keeps_details=True,
    most_rows=MAX_ORDERS,
)
OPERATIONS = Layout(
    "operations",
    "Operations",
    (
        replace(_ORDER, carried=True),
        _OPERATION,
        replace(_CENTRE, unless=("centre_minutes",)),
        replace(_MINUTES, required=True, unless=("run", "per_hour", "centre_minutes", "began")),
        *_STEP_FIELDS,
        *_RATE_FIELDS,
        *_OF_OTHER_ROUTES,
        Column("Part of the job", also="part, component, section, element", key="part", kept=True),
        Column("Quantity to run", "whole", "sheets, impressions, run quantity", "run_quantity", kept=True),
        Column("Time on this centre", "minutes", key="centre_minutes", exact=True, many=True),
        Column("Centre of the next column", key="centre_beside", exact=True, many=True),
        Column("Start, in a log", "moment", key="began", exact=True, kept=True),
        Column("End, in a log", "moment", key="finished", exact=True, kept=True),
        *_ORDER_FIELDS,  # so that one flat sheet can hold a whole order book
        _LINE,
    ),
    "routes, routing, routings",
    _ABOUT,
    _TELLING,
    dividing=_DIVIDING,
    of_owner=tuple(column.key for column in _ORDER_FIELDS),
    keeps_details=True,
)
PROGRESS = Layout(
    "progress",
    "Progress",
    (_ORDER, replace(_OPERATION, required=True), _CENTRE, *columns_of(shop.Progress)),
    "actuals, actual times",
    needs_its_name=True,
    has_totals=False,
)

ORDER_KEYS = tuple(column.key for column in _ORDER_FIELDS)
STEP_KEYS = tuple(column.key for column in _STEP_FIELDS)
RATE_KEYS = tuple(column.key for column in _RATE_FIELDS)
CENTRE_KEYS = tuple(column.key for column in CENTRES.columns[1:])

_ALL = (SHOP, CALENDARS, HOLIDAYS, CENTRES, DOWNTIME, OVERTIME, CHANGEOVERS, PRODUCTS, ORDERS, OPERATIONS, PROGRESS)
LAYOUTS = {layout.key: layout for layout in _ALL}
# The columns that an exported workbook and a form have.
EXPORTED = {key: layout.columns for key, layout in LAYOUTS.items()} | {
    "products": PRODUCTS.columns[: 3 + len(RATE_KEYS) + len(STEP_KEYS)],
    "orders": ORDERS.columns[:-1],
    "operations": OPERATIONS.columns[: 4 + len(STEP_KEYS)],
}
