"""What stands beside a result: the formula or the model, and the options of a run."""

from django import forms
from django.http import QueryDict

from dss.documents import MAX_NAME_LENGTH, Json, parse
from dss.errors import InputError, sentence
from dss.web.forms import NumberField
from fitting.documents import Fit, FitOptions, parse_fit
from fitting.documents._fit import METHODS, READY_MODELS
from fitting.documents._formula import FUNCTIONS
from fitting.documents._parsing import model_of
from fitting.formats._starts import read_start, start_text

_GRAMMAR = f"With + - * / ^, pi, and {', '.join(FUNCTIONS)}."
_LOSSES = {
    "squares": "Count in full: least squares",
    "huber": "Count less: Huber’s loss",
    "cauchy": "Hardly count: Cauchy’s loss",
}


def _formula(label: str, example: str, help_text: str) -> forms.Field:
    widget = forms.Textarea({"rows": 3, "placeholder": example, "spellcheck": "false"})
    return forms.CharField(label=label, required=False, widget=widget, help_text=help_text)


def _number(label: str, usual: str) -> forms.Field:
    return NumberField(label=label, required=False, widget=forms.TextInput({"placeholder": usual}))


class RunForm(forms.Form):
    name = forms.CharField(max_length=MAX_NAME_LENGTH, required=False)
    start = forms.CharField(required=False, widget=forms.TextInput({"spellcheck": "false", "autocomplete": "off"}))
    version = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: QueryDict | None, fit: Fit, version: int | None, initial: Json) -> None:
        super().__init__(data, initial={"name": fit.name, "start": start_text(fit.start), "version": version} | initial)
        self.fit = fit

    def read(self) -> tuple[Fit, FitOptions]:
        """Raises InputError."""
        given = {key: value for key, value in self.cleaned_data.items() if value not in (None, "", [])}
        document, options = self._own(given)
        document = {key: given[key] for key in ("name",) if key in given} | document
        return parse_fit(document), parse(
            FitOptions, options | {k: given[k] for k in FitOptions.model_fields if k in given}
        )

    def show(self, error: InputError) -> None:
        """The page puts the cursor at a formula's fault."""
        for problem in error.problems:
            key, at = (*problem.path, None, None)[:2]
            is_in_the_text = key in ("formula", "model") and isinstance(at, int)
            if is_in_the_text:
                self.fields[str(key)].widget.attrs["data-fault"] = at
            message = f"at {problem.place.partition(', ')[2]}: {problem.message}" if is_in_the_text else problem.message
            if key not in self.fields:
                self.add_error(None, sentence(str(problem)))
            else:
                self.add_error(str(key), sentence(f"{at} {message}" if isinstance(at, str) else message))

    def _own(self, given: Json) -> tuple[Json, Json]:
        raise NotImplementedError

    def _start(self, given: Json) -> Json:
        return {"start": read_start(given["start"])} if "start" in given else {}


class FormulaForm(RunForm):
    formula = _formula("Formula", "(x - 1)^2 + 10*(y - x^2)^2", _GRAMMAR)
    methods = forms.MultipleChoiceField(
        choices=METHODS, widget=forms.CheckboxSelectMultiple, error_messages={"required": "Tick at least one."}
    )
    mu = _number("μ, for line searches", "0")
    radius = _number("First radius", "auto")

    def __init__(self, data: QueryDict | None, fit: Fit, version: int | None, last: Json) -> None:
        options = FitOptions(**last) if last else FitOptions(compare=["dogleg", "newton", "bfgs"])
        super().__init__(data, fit, version, last | {"formula": fit.formula, "methods": options.methods})
        self.fields["start"].widget.attrs["placeholder"] = "x=-1.2, y=1"

    def _own(self, given: Json) -> tuple[Json, Json]:
        first, *others = given["methods"]
        return {"formula": given.get("formula", "")} | self._start(given), {"method": first, "compare": others}


class ModelForm(RunForm):
    ready = forms.ChoiceField(
        label="Model",
        required=False,
        choices={key: own.label for key, own in READY_MODELS.items()} | {"": "A formula of my own"},
    )
    model = _formula("Formula", "y ~ a*exp(-b*x)", f"{_GRAMMAR} Put ` round a name with spaces.")
    loss = forms.ChoiceField(label="Outliers", choices=_LOSSES)

    def __init__(self, data: QueryDict | None, fit: Fit, version: int | None, last: Json) -> None:
        columns = list(fit.data or {})
        model = model_of(fit, columns)
        roles = {"x": fit.x or [*model.predictors, *columns][0], "y": fit.y or model.columns[0]}
        chosen = {"ready": fit.model if fit.model in READY_MODELS else "", "model": model.explaining.text}
        super().__init__(data, fit, version, last | roles | chosen)
        for key, label in (("y", "Explain"), ("x", "By")):
            self.fields[key] = forms.ChoiceField(label=label, choices=[(name, name) for name in columns])
        self.fields["start"].widget.attrs["placeholder"] = "a=100, b=0.1"

    def _own(self, given: Json) -> tuple[Json, Json]:
        if "ready" not in given:
            return {"model": given.get("model", ""), "data": self.fit.data} | self._start(given), {}
        start = self._start(given) if given["ready"] == self.fit.model else {}
        return {"model": given["ready"], "x": given["x"], "y": given["y"], "data": self.fit.data} | start, {}
