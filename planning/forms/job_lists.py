from collections.abc import Sequence
from typing import Any

from django import forms

from dss.documents import MAX_NAME_LENGTH, Model, parse
from dss.errors import InputError
from dss.tables import File, ReadOptions
from dss.web.forms import NumberField, WholeNumberField
from planning.documents import JobList
from planning.formats._job_lists import import_job_list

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


def _table(label: str, example: str, rows: int) -> forms.CharField:
    widget = forms.Textarea({"rows": rows, "placeholder": example, "spellcheck": "false", "wrap": "off"})
    return forms.CharField(label=label, required=False, strip=False, widget=widget)


class ReadingForm(forms.Form):
    """What a file of jobs may leave open."""

    decimal = _choice("Decimal mark", {"": "Recognise it", "point": "Point: 1.5", "comma": "Comma: 1,5"})
    jobs = _optional(WholeNumberField, "Jobs in an instance", "", "Only for an OR-Library file.")
    instance = _optional(WholeNumberField, "Instance", "", "Only for an OR-Library file; from 1.")

    def read(self, files: Sequence[File]) -> tuple[JobList, list[str]]:
        given = self.cleaned_data
        return import_job_list(files, ReadOptions(decimal=given["decimal"] or None), given["jobs"], given["instance"])


class PastedForm(forms.Form):
    name = forms.CharField(max_length=MAX_NAME_LENGTH, required=False)
    version = forms.CharField(widget=forms.HiddenInput, required=False)
    job_table = _table("Jobs", "Name\tDuration\tDue\tWeight\nPoster\t3\t8\t2\nMenu\t4\t7\t6", rows=12)
    changeover_table = _table("Changeovers, if any", "From\tTo\tDuration\ndark\tlight\t2", rows=4)

    def pasted_files(self) -> list[File]:
        tables = {"Jobs": self.cleaned_data["job_table"], "Changeovers": self.cleaned_data["changeover_table"]}
        return [File(name, text.encode()) for name, text in tables.items() if text.strip()]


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
