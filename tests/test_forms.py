from importlib import import_module
from pathlib import Path

import pytest
from django import forms
from django.forms.renderers import DjangoTemplates
from django.test.html import parse_html

from dss.web.rendering import FormRenderer
from planning.forms.shops import PlanForm

ROOT = Path(__file__).parent.parent


def kinds_of(kind):
    for own in kind.__subclasses__():
        yield from (own, *kinds_of(own))


def test_no_form_has_a_field_that_takes_only_a_decimal_point():
    for path in ROOT.glob("*/forms/*.py"):
        import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
    fields = {f"{form.__name__}.{key}": own for form in kinds_of(forms.Form) for key, own in form.base_fields.items()}
    assert "PlanForm.time_limit" in fields
    assert [name for name, own in fields.items() if isinstance(own, forms.FloatField | forms.DecimalField)] == []


def test_a_plan_takes_decimal_commas():
    form = PlanForm({"method": "optimise", "time_limit": "2,5", "move_penalty": "0,25"})
    assert form.is_valid()
    assert (form.cleaned_data["time_limit"], form.cleaned_data["move_penalty"]) == (2.5, 0.25)


@pytest.mark.parametrize("kind", [forms.TextInput, forms.HiddenInput, forms.DateInput])
@pytest.mark.parametrize("value", [None, "", 0, True, False, """<b>"'&amp;"""])
def test_plain_inputs_are_drawn_as_django_draws_them(kind, value):
    widget = kind({"required": True, "disabled": False, "maxlength": 5, "aria-label": '"><i>'})
    ours, theirs = (widget.render('a"b', value, renderer=own()) for own in (FormRenderer, DjangoTemplates))
    assert parse_html(ours) == parse_html(theirs)


@pytest.mark.parametrize("kind", [forms.Select, forms.SelectMultiple])
@pytest.mark.parametrize("value", [None, 0, '"><i>', ["", 0]])
@pytest.mark.parametrize("groups", [{}, {"<b>": {"c": "C"}}])
def test_selects_are_drawn_as_django_draws_them(kind, value, groups):
    widget = kind({"required": True, "aria-label": '"><i>'}, {"": "None", 0: 0, '"><i>': "<b>&amp;"} | groups)
    ours, theirs = (widget.render('a"b', value, renderer=own()) for own in (FormRenderer, DjangoTemplates))
    assert parse_html(ours) == parse_html(theirs)
