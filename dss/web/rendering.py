"""Plain inputs without the template engine, which takes most of the time of an editor that has hundreds."""

from typing import Any

from django.forms.renderers import DjangoTemplates
from django.forms.utils import flatatt
from django.http import HttpRequest
from django.utils.html import format_html

_PLAIN_INPUTS = {f"django/forms/widgets/{kind}.html" for kind in ("text", "hidden", "date")}


class FormRenderer(DjangoTemplates):
    def render(self, template_name: str, context: dict[str, Any], request: HttpRequest | None = None) -> str:
        if template_name not in _PLAIN_INPUTS:
            return super().render(template_name, context, request)
        widget = context["widget"]
        attributes = flatatt({"value": widget["value"]} | widget["attrs"])
        return format_html('<input type="{}" name="{}"{}>', widget["type"], widget["name"], attributes)
