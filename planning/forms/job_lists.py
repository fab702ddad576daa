from typing import Any

from django import forms

from dss.documents import Model, parse
from dss.errors import InputError
from dss.tables import File
from dss.web.forms import NumberField, PastedForm, WholeNumberField, table_field
from dss.web.uploads import pasted_files

SEQUENCE_METHODS = {
    "best": "Best search",
    "descent": "Descent",
    "restarts": "Descent with restarts",
    "annealing": "Simulated annealing",
    "tabu": "Tabu search",
}
SEQUENCE_OBJECTIVES = {
    "tardiness": "Weighted tardiness",
    "late-jobs": "Weighted late jobs",
    "max-lateness": "Maximum lateness",
}


def _optional(field: type[forms.Field], label: str, default: str, help_text: str = "") -> forms.Field:
    return field(label=label, required=False, help_text=help_text, widget=forms.TextInput({"placeholder": default}))


def _choice(label: str, choices: dict[str, str]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=choices, required=False)


class InstanceForm(forms.Form):
    """What an OR-Library file leaves open."""

    jobs = _optional(WholeNumberField, "Jobs in an instance", "", "Only for an OR-Library file.")
    instance = _optional(WholeNumberField, "Instance", "", "Only for an OR-Library file; from 1.")


class TablesForm(PastedForm):
    job_table = table_field("Jobs", "Name\tDuration\tDue\tWeight\nPoster\t3\t8\t2\nMenu\t4\t7\t6", rows=12)
    changeover_table = table_field("Changeovers, if any", "From\tTo\tDuration\ndark\tlight\t2", rows=4)

    def typed(self) -> list[File]:
        return pasted_files(
            {"Jobs": self.cleaned_data["job_table"], "Changeovers": self.cleaned_data["changeover_table"]}
        )


class OptionsForm(forms.Form):
    """Its fields are those of an options document, which has the last word on them."""

    def options(self, model: type[Model], **more: Any) -> Model | None:
        if self.is_valid():
            try:
                return parse(
                    model, {key: value for key, value in self.cleaned_data.items() if value not in (None, "")} | more
                )
            except InputError as error:
                for problem in error.problems:
                    self.add_error(str(problem.path[0]), problem.message.capitalize())
        return None


class GeneratorForm(OptionsForm):
    jobs = _optional(WholeNumberField, "Jobs", "30")
    longest = _optional(WholeNumberField, "Longest duration", "100")
    heaviest = _optional(WholeNumberField, "Greatest weight", "10")
    alpha = _optional(NumberField, "Latest due date", "0.75", "As a share of the total work.")
    seed = _optional(WholeNumberField, "Seed", "0")


class RunForm(OptionsForm):
    MAIN = ("method", "objective", "time_limit")

    method = _choice("Method", SEQUENCE_METHODS)
    objective = _choice("Make least", SEQUENCE_OBJECTIVES)
    time_limit = _optional(NumberField, "Seconds at most", "1 for Best, else 60")
    start = _choice(
        "First sequence",
        {
            "": "The method's own",
            "edd": "Earliest due date",
            "redd": "Due date, with random swaps",
            "spt": "Shortest first",
            "ratio": "Due date over weight",
            "random": "Random",
        },
    )
    swaps = _optional(WholeNumberField, "Random swaps at the start", "4, or 7 above 30 jobs")
    reach = _optional(WholeNumberField, "Farthest swap, in places", "a quarter of the jobs")
    sample = _optional(NumberField, "Share of the swaps examined", "0.25")
    improvement = _choice("Descent takes", {"best": "The best improvement", "first": "The first improvement"})
    iterations = _optional(WholeNumberField, "Iterations", "the method's own")
    temperature = _optional(NumberField, "First temperature", "from the data")
    cooling = _optional(NumberField, "Cooling factor", "0.95")
    tabu_length = _optional(WholeNumberField, "Length of the tabu list", "7")
    tabu_on = _choice("Tabu are", {"pairs": "The pairs swapped", "jobs": "The jobs swapped"})
    runs = _optional(WholeNumberField, "Runs of each method compared", "12")
    seed = _optional(WholeNumberField, "Seed", "0")
