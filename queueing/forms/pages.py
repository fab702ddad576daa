"""The settings on each of a queue's pages."""

from typing import Any

from dss.documents import Json
from queueing.documents._parsing import RATES_AND_TEAM
from queueing.documents._queue import DIMENSIONS
from queueing.formats._opening_hours import opening_hours_text, read_opening_hours
from queueing.forms.fields import HoursField, TimesField
from queueing.forms.settings import SettingsForm
from queueing.forms.units import (
    AN_HOUR,
    COUNT,
    MINUTES,
    MINUTES_EACH,
    MINUTES_FOR_SECONDS,
    NUMBER,
    PERCENT,
    SECONDS,
    TEXT,
    Setting,
    Unit,
    one_of,
)

_HOURS = Unit(HoursField, lambda hours, _: opening_hours_text(hours), lambda text, _: read_opening_hours(text))
_INTERRUPT = Unit(
    one_of({"yes": "Even in mid-service", "no": "Only when nobody is put back"}).field,
    lambda may, _: "yes" if may else "no",
    lambda answer, _: answer == "yes",
)
_WAIT_TARGET = Setting("wait_target", "Target wait, in seconds", SECONDS, "0")
_SERVICE_TARGET = Setting("service_target", "Share to start within it, in %", PERCENT, "80")


class AnalysisForm(SettingsForm):
    GROUPS = {
        "": [Setting("name", "Name", TEXT)],
        "Customers": [
            Setting("arrival_rate", "Customers an hour", AN_HOUR, required=True),
            Setting("service_rate", "Minutes a customer", MINUTES_EACH, required=True),
            _WAIT_TARGET,
        ],
        "Team and rule": [
            Setting("servers", "Regular staff", COUNT, required=True),
            Setting("extra_servers", "Extra hands on call", COUNT, "0"),
            Setting("action_line", "Call them in at", COUNT, help_text="Customers present: the action line."),
            Setting("alarm_line", "Let them go at", COUNT, help_text="Customers left: the alarm line."),
        ],
        "Lost customers": [
            Setting("patience", "Minutes of patience", MINUTES, "endless", "How long they wait, on average."),
            Setting("capacity", "Room for", COUNT, "all", "Those being served included."),
        ],
    }

    def laid_over(self, document: Json) -> Json:
        """The first extra hand comes with lines to start from."""
        document = super().laid_over(document)
        if document.get("extra_servers") and not {"alarm_line", "action_line"} & document.keys():
            team = document.get("servers", 1)
            document |= {"alarm_line": team, "action_line": team + max(3, round(team**0.5))}
        return document


class DesignForm(SettingsForm):
    GROUPS = {
        "Service": [_WAIT_TARGET, _SERVICE_TARGET],
        "Costs": [
            Setting("costs.server", "A regular, an hour", AN_HOUR, required=True),
            Setting("costs.extra_server", "An extra hand, an hour", AN_HOUR, "the same"),
            Setting("costs.call_in", "Each call-in", NUMBER, "0"),
            Setting("costs.waiting", "A customer waiting, an hour", AN_HOUR, "0"),
            Setting("costs.lost_customer", "A lost customer", NUMBER, "0"),
        ],
        "Limits": [
            Setting("design.max_extra_servers", "Most extra hands", COUNT, "any"),
            Setting("design.max_switch_rate", "Most call-ins an hour", AN_HOUR, "any"),
            Setting("design.interrupt", "Extra hands may leave", _INTERRUPT),
            Setting("design.min_servers", "Fewest regulars", COUNT, "1"),
            Setting("design.max_servers", "Most regulars", COUNT, "any"),
            Setting("design.max_waiting", "Most waiting before a call-in", COUNT, "any"),
        ],
    }

    def __init__(self, data: Any, document: Json) -> None:
        super().__init__(data, document)
        if "demand" in document and not all(key in document for key in RATES_AND_TEAM):
            self.fields["wait_target"].widget.attrs["placeholder"] = "20"  # as for staffing


class StaffingForm(SettingsForm):
    GROUPS = {
        "Service": [
            Setting("staffing.handle_time", "Minutes a customer", MINUTES_FOR_SECONDS),
            _WAIT_TARGET._replace(placeholder="20"),
            _SERVICE_TARGET,
        ],
        "Staff": [
            Setting("staffing.shrinkage", "Shrinkage, in %", PERCENT, "0", "Rostered, but ill, in training or away."),
            Setting("staffing.max_occupancy", "Busy at most, in %", PERCENT, "100"),
            Setting("staffing.opening_hours", "Opening hours", _HOURS, "Always open", "As Mon-Fri 8-18; Sat 9-13."),
        ],
        "Method": [
            Setting(
                "staffing.period",
                "Staff",
                one_of({"": "A typical week, if there are several", "week": "A typical week", "dates": "Each date"}),
            ),
            Setting(
                "staffing.model",
                "Queue",
                one_of({"erlang-c": "Erlang C: all wait, no extra hands", "full": "With its rule, patience and room"}),
            ),
            Setting(
                "staffing.backlog",
                "Backlog between intervals",
                one_of({"ignore": "Ignore it", "show": "Show it", "correct": "Show it, and staff for it"}),
            ),
        ],
    }

    def __init__(self, data: Any, document: Json) -> None:
        super().__init__(data, document)
        own = "the table’s" if any("handle_time" in interval for interval in document.get("demand", [])) else ""
        if not own and "service_rate" in document:
            own = f"{MINUTES_EACH.shown(document['service_rate'], self.seconds):.4g}"
        self.fields["staffing-handle_time"].widget.attrs["placeholder"] = own


class RosterForm(SettingsForm):
    GROUPS = {
        "": [
            Setting("staffing.max_people", "Most people a day", COUNT, "any"),
            Setting("options.time_limit", "Seconds to search", NUMBER, "30"),
        ]
    }


class SimulationForm(SettingsForm):
    GROUPS = {
        "What to simulate": [
            Setting(
                "options.method",
                "Queue",
                one_of({"simulate": "The steady queue and its rule", "simulate-staffing": "The staffed intervals"}),
            )
        ],
        "Service times": [
            Setting(
                "service_times.distribution",
                "Shape",
                one_of(
                    {
                        "exponential": "Exponential, as in the exact model",
                        "constant": "All the same",
                        "gamma": "Gamma",
                        "lognormal": "Lognormal",
                        "observed": "As observed",
                    }
                ),
            ),
            Setting("service_times.variation", "Variation", NUMBER, "1", "The standard deviation over the mean."),
            Setting("service_times.observed", "Observed times, in seconds", Unit(TimesField, lambda *_: "")),
        ],
        "Effort": [
            Setting("options.replications", "Replications", COUNT, "as suits"),
            Setting("options.customers", "Customers in each", COUNT, "as suits"),
            Setting("options.seed", "Seed", COUNT, "0"),
        ],
    }

    def __init__(self, data: Any, document: Json) -> None:
        super().__init__(data, document)
        kept = len(document.get("service_times", {}).get("observed", []))
        hint = f"{kept:,} are kept. Paste others to replace them." if kept else "Paste a column of them."
        self.fields["service_times-observed"].widget.attrs["placeholder"] = hint


class ScorecardForm(SettingsForm):
    GROUPS = {
        "Goals and counts": [
            Setting("quality.peak_goal", "A short peak, minutes", MINUTES, "3 services"),
            Setting(
                "quality.enquiry_rate", "Enquiries an hour", AN_HOUR, "0", "Extra hands answer them between peaks."
            ),
            Setting("quality.enquiry_time", "Minutes an enquiry", MINUTES),
            Setting("quality.answer_goal", "A quick answer, minutes", MINUTES, "as suits"),
            Setting("quality.error_share", "Errors counted, in %", PERCENT),
            Setting("quality.error_goal", "Errors tolerated, in %", PERCENT, "1"),
        ],
        "Dimensions": [
            setting
            for name in DIMENSIONS
            for setting in (
                Setting(f"quality.{name}.weight", f"Weight of {name}", NUMBER, "1"),
                Setting(f"quality.{name}.rating", f"Rating of {name}", NUMBER),
            )
        ],
    }
