"""A made-up print shop's order desk, with something on every page."""

import math
from datetime import datetime, timedelta

import numpy as np

from dss.documents import Json
from queueing.documents import Queue, parse_queue

__all__ = ["sample_queue"]

_WORKING_DAYS = ["mon", "tue", "wed", "thu", "fri"]
_BUSYNESS = (1.2, 1.0, 0.95, 1.0, 1.1, 0.5)  # from Monday
_FIRST_MONDAY = datetime(2026, 9, 7)


def sample_queue() -> Queue:
    return parse_queue(
        {
            "name": "Order desk",
            "time_unit": "hour",
            "arrival_rate": 54,
            "service_rate": 12,
            "servers": 5,
            "extra_servers": 2,
            "alarm_line": 6,
            "action_line": 10,
            "wait_target": 2 / 60,
            "service_target": 0.8,
            "costs": {"server": 21, "extra_server": 27, "call_in": 3, "waiting": 9},
            "design": {"max_extra_servers": 3, "max_switch_rate": 2},
            "demand": _four_weeks(),
            "staffing": {"shrinkage": 0.1, "max_occupancy": 0.9, "period": "week", "backlog": "correct"},
            "shifts": [
                {"name": "Full day", "days": _WORKING_DAYS, "from": "08:00", "to": "16:30", "latest_start": "09:30"}
                | {"start_every": 30, "breaks": [{"from": "12:00", "to": "12:30"}]},
                {"name": "Half day", "days": _WORKING_DAYS, "from": "08:00", "to": "12:00", "latest_start": "14:00"}
                | {"max_people": 4},
                {"name": "Saturday", "days": ["sat"], "from": "09:00", "to": "13:00"},
            ],
            "service_times": {"distribution": "lognormal", "variation": 0.7},
            "quality": {
                "performance": {"weight": 3},
                "flexibility": {"weight": 2},
                "reliability": {"weight": 2},
                "courtesy": {"rating": 8.5},
                "appearance": {"rating": 7},
                "peak_goal": 8 / 60,
                "enquiry_rate": 6,
                "enquiry_time": 10 / 60,
                "answer_goal": 0.25,
                "error_share": 0.014,
            },
        }
    )


def _four_weeks() -> list[Json]:
    """Half-hours with a rush before lunch, and a smaller one before the last collection."""
    chance, demand = np.random.default_rng(1996), []
    for day in (day for day in range(28) if day % 7 < len(_BUSYNESS)):
        for half_hour in range(16, 36) if day % 7 < 5 else range(18, 26):
            hour = half_hour / 2
            mean = 8 + 17 * math.exp(-(((hour - 10.5) / 1.5) ** 2)) + 12 * math.exp(-(((hour - 15.5) / 1.2) ** 2))
            start = (_FIRST_MONDAY + timedelta(days=day, hours=hour)).isoformat(timespec="minutes")
            demand.append({"start": start, "calls": int(chance.poisson(mean * _BUSYNESS[day % 7]))})
    return demand
