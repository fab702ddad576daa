"""Plain inputs and selects without the template engine, which takes most of the time of an editor that has hundreds."""

from html import escape
from typing import Any

from django.forms.renderers import DjangoTemplates
from django.http import HttpRequest
from django.utils.safestring import mark_safe

_INPUTS = {f"django/forms/widgets/{kind}.html" for kind in ("text", "hidden", "date")}
_SELECT = "django/forms/widgets/select.html"


class FormRenderer(DjangoTemplates):
    def render(self, template_name: str, context: dict[str, Any], request: HttpRequest | None = None) -> str:
        widget = context.get("widget", {})
        if template_name in _INPUTS:
            own = {key: widget[key] for key in ("type", "name", "value")}
            return mark_safe(f"<input{_attributes(own | widget['attrs'])}>")
        if template_name == _SELECT and not any(heading for heading, _, _ in widget["optgroups"]):
            options = "".join(_option(option) for _, group, _ in widget["optgroups"] for option in group)
            return mark_safe(f"<select{_attributes({'name': widget['name']} | widget['attrs'])}>{options}</select>")
        return super().render(template_name, context, request)


def _option(option: dict[str, Any]) -> str:
    attributes = _attributes({"value": str(option["value"])} | option["attrs"])
    return f"<option{attributes}>{escape(str(option['label']))}</option>"


def _attributes(attributes: dict[str, Any]) -> str:
    return "".join(
        f" {key}" if value is True else f' {key}="{escape(str(value))}"'
        for key, value in attributes.items()
        if value is not None and value is not False
    )
