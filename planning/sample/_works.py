"""The sample's calendars and 32 work centres."""

from datetime import date, timedelta

from dss.documents import Json

_WEEK = ["mon", "tue", "wed", "thu", "fri"]
_SHIFTS = {
    "Day shift": [(_WEEK, "08:00", "12:30"), (_WEEK, "13:30", "17:00")],
    "Two shifts": [(_WEEK, "06:00", "14:00"), (_WEEK, "14:00", "22:00")],
    "Night shift": [(["sun", *_WEEK[:4]], "22:00", "06:00")],
}
_HOLIDAYS = {(1, 1), (5, 1), (12, 25)}
_SECTORS = {
    "Prepress": "Design studio, Preflight, Colour proofer, Plotter, Imposition, Platesetter B1, Platesetter B2",
    "Printing": "Offset B1, Offset B2, Offset 2-colour, Web press, Digital colour, Digital mono, Wide format, "
    "Envelope press",
    "Finishing": "Laminator, UV coater, Foil press, Die cutter, Guillotine 115, Guillotine 92, Folder B1, Folder B2, "
    "Collator, Saddle stitcher, Perfect binder, Wire binder, Carton gluer, Paper drill",
    "Dispatch": "Hand finishing, Packing, Mailing line",
}
_CALENDAR_OF = {"Web press": "Night shift"} | dict.fromkeys(
    ["Offset B1", "Offset B2", "Digital colour", "Platesetter B1", "Guillotine 115"], "Two shifts"
)
_MACHINES = {"Design studio": 2, "Preflight": 2, "Hand finishing": 2, "Packing": 3}
# Minutes to change from the family of a row to that of a column.
_INKS = {"CMYK": [0, 20, 30], "Spot": [35, 15, 30], "Metallic": [50, 45, 0]}
_FILMS = {"Gloss": [0, 20], "Matt": [20, 0]}
_CHANGEOVERS = {"Offset B1": _INKS, "Offset B2": _INKS, "Laminator": _FILMS}


def working_day(start: date, count: int) -> date:
    """The working day that lies `count` working days after the first one on or after `start`."""
    days = (start + timedelta(offset) for offset in range(2 * count + 10))
    return [day for day in days if day.weekday() < len(_WEEK) and (day.month, day.day) not in _HOLIDAYS][count]


def calendars(today: date) -> list[Json]:
    coming_year = [today + timedelta(offset) for offset in range(365)]
    return [
        {
            "name": name,
            "shifts": [{"days": days, "from": begins, "to": ends} for days, begins, ends in shifts],
            "closed": [str(day) for day in coming_year if (day.month, day.day) in _HOLIDAYS],
        }
        for name, shifts in _SHIFTS.items()
    ]


def centres(today: date) -> list[Json]:
    listed: dict[str, Json] = {
        name: {"name": name, "sector": sector, "calendar": _CALENDAR_OF.get(name, "Day shift")}
        for sector, names in _SECTORS.items()
        for name in names.split(", ")
    }
    for name, machines in _MACHINES.items():
        listed[name]["machines"] = machines
    for name, table in _CHANGEOVERS.items():
        listed[name]["changeovers"] = [
            {"from": before, "to": after, "minutes": minutes}
            for before, row in table.items()
            for after, minutes in zip(table, row, strict=True)
            if minutes
        ]
    service_day = working_day(today, 4)
    listed["Offset B1"]["downtime"] = [{"from": f"{service_day}T06:00", "to": f"{service_day}T14:00"}]
    return list(listed.values())
