"""The filters of a list, as its collection declares them."""

from datetime import UTC, datetime
from typing import Any

from django.db.models import QuerySet
from rest_framework.filters import BaseFilterBackend

from dss.errors import InputError, quoted
from dss.web.listing import matching


class Filters(BaseFilterBackend):
    def filter_queryset(self, request: Any, queryset: QuerySet, view: Any) -> QuerySet:
        if view.action != "list":
            return queryset
        given = request.query_params
        rows = matching(queryset, given.get("q", ""), view.searched) if view.searched else queryset
        for name in (name for name in view.exact_filters if name in given):
            choices = [value for value, _ in queryset.model._meta.get_field(name).choices or ()]
            if choices and not set(given.getlist(name)) <= set(choices):
                raise InputError.at(name, f"must be one of {', '.join(choices)}")
            rows = rows.filter(**{f"{name}__in": given.getlist(name)})
        if view.dated_by and "since" in given:
            rows = rows.filter(**{f"{view.dated_by}__gte": _moment(given["since"])})
        return rows

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        meanings = dict.fromkeys(view.exact_filters, "Exactly this; repeat it for any of several.")
        meanings |= {"q": "Words to search for."} if view.searched else {}
        meanings |= {"since": f"Those {view.dated_by} at or after this ISO 8601 time."} if view.dated_by else {}
        return [
            {"name": name, "in": "query", "required": False, "description": meaning, "schema": {"type": "string"}}
            for name, meaning in meanings.items()
        ]


def _moment(text: str) -> datetime:
    try:
        moment = datetime.fromisoformat(text)
        return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).astimezone(UTC)
    except (ValueError, OverflowError):
        raise InputError.at("since", f"must be a time such as 2027-03-15T08:00Z, not {quoted(text)}") from None
