"""The tables that a queue is read from."""

from dss.tables import Column, Layout

_STARTS = (
    "interval start, start time, time, interval, timestamp, time stamp, date time, period start, period, "
    "arrival time, arrival, arrived at, call time, call start, created, created at, vru entry, time of day, "
    "from, slot, time slot, hour, half hour"
)
_COUNTS = (
    "calls per hour, volume, arrivals, calls offered, offered calls, offered, call volume, call count, "
    "number of calls, total calls, incoming calls, inbound calls, calls received, received, presented, customers, "
    "contacts, count, demand, forecast, visitors, orders, jobs, tickets"
)
_HANDLE_TIMES = "aht, handle, handling time, service time, service, duration, call duration"

DEMAND = Layout(
    "demand",
    "Demand",
    (
        Column("Start", "stamp", _STARTS, "start", required=True, unless=("date",)),
        Column("Date", "stamp", "day, call date, weekday, day of week", "date"),
        Column("Calls", "number", _COUNTS, "calls", guessed=True, unless=("answered", "counts")),
        Column("Calls, in one of several columns", "number", key="counts", exact=True, many=True),
        Column("Calls answered", "number", "answered, acd calls", "answered"),
        Column("Calls abandoned", "number", "abandoned, lost, missed", "abandoned"),
        Column("Handle time", "seconds", _HANDLE_TIMES, "handle_time", guessed=True, unless=("talk",)),
        Column("Talk time", "seconds", "talk, acd time", "talk"),
        Column("Hold time", "seconds", "hold", "hold"),
        Column("Wrap-up time", "seconds", "wrap", "wrap_up"),
        Column("Queue", also="skill, split, line, team, group, channel, campaign", key="queue"),
        Column("Wait", "seconds", "wait time, queue time, q time", "wait"),
        Column("Outcome", also="result, status, disposition", key="outcome"),
    ),
    about="call contact customer interval",
    telling="talk hold wrap handle duration",
    dividing="direction",
    harmless="wait queue answer answered abandoned asa speed delay level vru ring idle end exit id max agents",
)
SHIFTS = Layout(
    "shifts",
    "Shifts",
    (
        Column("Name", also="shift, pattern, shift name", key="name", required=True),
        Column("Days", also="weekdays, day", key="days"),
        Column("From", "clock", "start, begins, start time", "from", required=True),
        Column("To", "clock", "end, ends, end time", "to", required=True),
        Column("Breaks", also="break", key="breaks"),
        Column("Latest start", "clock", key="latest_start"),
        Column("Start every", "minutes", "every", "start_every"),
        Column("Cost", "money", "cost per shift, cost a shift, shift cost", "cost"),
        Column("Hourly cost", "hourly", "cost, rate, hourly rate, wage, pay, cost h, cost hr", "hourly_cost"),
        Column("Min people", "whole", "min, minimum, fewest, at least", "min_people"),
        Column("Max people", "whole", "max, maximum, most, at most, head count", "max_people"),
    ),
    "shift patterns",
    about="shift",
    telling="cost pay premium people staff break lunch",
)
