"""The tables of a shop's workbook, and the headings that people give their columns."""

from dataclasses import replace

from dss.tables import Column, Layout

_CENTRE_NAMES = "center, work centre, work center, centre name, machine, resource, workstation, press"
_ORDER_NAMES = (
    "order name, order no, order number, order id, order ref, work order, wo, job, job no, job number, job id, job name"
)

_CENTRE = Column("centre", "Centre", also=_CENTRE_NAMES, required=True)
_MACHINE = Column("machine", "Machine number", "whole", "machine no")
_ORDER_DETAILS = (
    Column("customer", "Customer", also="client, customer name"),
    Column("product", "Product", also="product name, template, item, article"),
    Column("quantity", "Quantity", "whole", "qty, copies, units, run length, print run"),
    Column("priority", "Priority", "whole", "prio"),
    Column("weight", "Weight", "number", "late cost, penalty"),
    Column("release", "Release", "moment", "release date, release time, released, earliest start, not before"),
    Column(
        "due", "Due", "deadline", "due date, due time, due by, date due, deadline, delivery date, delivery, promised"
    ),
    Column("hold", "On hold for"),
    Column("hold_until", "Hold until", "moment", "held until"),
)
_OPERATION = Column("operation", "Operation", also="operation name, op, task, process, activity, name")
_ROUTE_DETAILS = (
    Column("family", "Family", also="changeover family, setup family"),
    Column("wait_after", "Wait after (min)", "wait", "wait after, wait, drying, drying time"),
    Column("after", "After", also="predecessors, predecessor, follows, depends on"),
)
STEP = Column("step", "Step", also="seq, sequence, step no, op no, operation no, position")

SHOP = Layout(
    "shop",
    "Shop",
    (
        Column("name", "Name", also="shop, shop name"),
        Column("time_zone", "Time zone", also="zone, tz"),
        Column("start", "Start", "moment", "plan start, start date, start time"),
    ),
    "settings",
)
CALENDARS = Layout(
    "calendars",
    "Calendars",
    (
        Column("calendar", "Calendar", also="calendar name, name", required=True),
        Column("days", "Days", also="day, weekdays, weekday", required=True),
        Column("from", "From", "clock", "start, opens, start time", required=True),
        Column("to", "To", "clock", "end, closes, until, end time", required=True),
    ),
    "calendar, shifts",
)
HOLIDAYS = Layout(
    "holidays",
    "Holidays",
    (Column("calendar", "Calendar"), Column("date", "Date", "day", "closed, holiday, day", required=True)),
    "closed",
)
CENTRES = Layout(
    "centres",
    "Centres",
    (
        Column("name", "Centre", also=f"name, {_CENTRE_NAMES}", required=True),
        Column("sector", "Sector", also="department, section, area"),
        Column("calendar", "Calendar", also="shifts, shift pattern"),
        Column("machines", "Machines", "whole", "machine count, number of machines, count"),
    ),
    "centers, machines, resources",
)
DOWNTIME = Layout(
    "downtime",
    "Downtime",
    (
        _CENTRE,
        Column("from", "From", "moment", "start, down from", required=True),
        Column("to", "To", "deadline", "end, until, down to", required=True),
        _MACHINE,
    ),
    "breakdowns, maintenance",
)
OVERTIME = Layout("overtime", "Overtime", DOWNTIME.columns[:3], "extra shifts", needs_its_name=True)
CHANGEOVERS = Layout(
    "changeovers",
    "Changeovers",
    (
        _CENTRE,
        Column("from", "From", also="from family", required=True),
        Column("to", "To", also="to family", required=True),
        Column("minutes", "Minutes", "minutes", "duration, time, changeover, hours", required=True),
    ),
    "setups",
)
PRODUCTS = Layout(
    "products",
    "Products",
    (
        Column("product", "Product", also="product name, template", required=True),
        _OPERATION,
        _CENTRE,
        Column("setup", "Set-up (min)", "minutes", "setup, setup time, makeready"),
        Column("per_hour", "Per hour", "number", "units per hour, copies per hour, run rate, rate, speed"),
        *_ROUTE_DETAILS,
        STEP,
    ),
    "templates",
)
ORDERS = Layout(
    "orders",
    "Orders",
    (Column("name", "Order", also=f"name, {_ORDER_NAMES}, id", required=True), *_ORDER_DETAILS),
    "jobs, order book",
)
OPERATIONS = Layout(
    "operations",
    "Operations",
    (
        Column("order", "Order", also=_ORDER_NAMES, required=True),
        _OPERATION,
        _CENTRE,
        Column("minutes", "Minutes", "minutes", "min, mins, duration, run time, processing time, time, hours", True),
        *_ROUTE_DETAILS,
        STEP,
        *_ORDER_DETAILS,  # so that one flat sheet can hold a whole order book
    ),
    "routes, routing, routings",
)
PROGRESS = Layout(
    "progress",
    "Progress",
    (
        Column("order", "Order", also=_ORDER_NAMES, required=True),
        replace(_OPERATION, required=True),
        _CENTRE,
        _MACHINE,
        Column("started", "Started", "moment", "actual start", required=True),
        Column("ended", "Ended", "moment", "actual end, finished"),
        Column("percent", "Percent done", "whole", "percent"),
        Column("reported", "Reported", "moment"),
        Column("paused", "Paused", "moment"),
        Column("resumed", "Resumed", "moment"),
        Column("note", "Note"),
    ),
    "actuals, actual times",
    needs_its_name=True,
)

ORDER_DETAIL_KEYS = tuple(column.key for column in _ORDER_DETAILS)
_ALL = (SHOP, CALENDARS, HOLIDAYS, CENTRES, DOWNTIME, OVERTIME, CHANGEOVERS, PRODUCTS, ORDERS, OPERATIONS, PROGRESS)
LAYOUTS = {layout.key: layout for layout in _ALL}
