"""The tables that a queue is read from."""

from dss.tables import Column, Layout

DEMAND = Layout(
    "demand",
    "Demand",
    (
        Column(
            "start",
            "Start",
            "stamp",
            "interval start, start time, time, interval, timestamp, time stamp, date time, period start, period, "
            "arrival time, arrival, arrived, arrived at, call time, call start, created, created at, vru entry, time "
            "of day, from, slot, time slot, hour, half hour, início, hora, heure, zeit, uhrzeit",
        ),
        Column("date", "Date", "stamp", "day, call date, weekday, day of week, data, datum, fecha"),
        Column(
            "calls",
            "Calls",
            "number",
            "calls per hour, volume, arrivals, calls offered, offered calls, offered, call volume, call count, "
            "number of calls, total calls, incoming calls, inbound calls, calls received, received, customers, "
            "contacts, count, demand, forecast, visitors, orders, jobs, tickets, chamadas, llamadas, appels, anrufe",
        ),
        Column(
            "handle_time",
            "Handle time",
            "seconds",
            "aht, avg handle, average handle, average handle time, avg handle time, mean handle time, handling time, "
            "average handling time, service time, mean service time, average service time, mean service, service, "
            "ser time, duration, call duration, talk time",
        ),
        Column("wait", "Wait", "seconds", "wait time, waiting time, waited, queue time, q time"),
        Column("outcome", "Outcome", also="result, status, disposition"),
    ),
)
SHIFTS = Layout(
    "shifts",
    "Shifts",
    (
        Column("name", "Name", also="shift, pattern, shift name", required=True),
        Column("days", "Days", also="weekdays, day"),
        Column("from", "From", "clock", "start, begins, start time", required=True),
        Column("to", "To", "clock", "end, ends, end time", required=True),
        Column("breaks", "Breaks", also="break"),
        Column("latest_start", "Latest start", "clock"),
        Column("start_every", "Start every", "minutes", "every"),
        Column("cost", "Cost", "number", "cost per shift, cost a shift, shift cost"),
        Column(
            "hourly_cost", "Hourly cost", "number", "cost per hour, cost an hour, cost h, cost hr, hourly rate, wage"
        ),
        Column("min_people", "Min people", "whole", "min, fewest, at least"),
        Column("max_people", "Max people", "whole", "max, most, at most, head count"),
    ),
    "shift patterns",
)
