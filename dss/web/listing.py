"""Search, sort and paging for any table on a page. `templates/listing/` draws them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.core.paginator import Page, Paginator
from django.db.models import CharField, F, Q, QuerySet, Value
from django.db.models.functions import Lower, NullIf
from django.http import HttpRequest

PAGE_SIZE = 50
_MOST_SEARCH_WORDS = 10


class Heading(NamedTuple):
    label: str
    key: str = ""  # what it sorts by, if it sorts
    numeric: bool = False


@dataclass
class Listing:
    page: Page
    headings: Sequence[Heading]
    query: str
    sort: str  # a key, with "-" before it for descending

    @property
    def sort_key(self) -> str:
        return self.sort.removeprefix("-")


def list_queryset(
    request: HttpRequest, rows: QuerySet, headings: Sequence[Heading], search: Sequence[str], default: str
) -> Listing:
    """Rows in which each word of the query occurs in some `search` field. Empty values sort last."""
    query, sort = _request_terms(request, headings, default)
    rows = matching(rows, query, search)
    key = sort.removeprefix("-")
    is_text = isinstance(rows.query.chain().resolve_ref(key).output_field, CharField)
    value = NullIf(Lower(key), Value("")) if is_text else F(key)
    rows = rows.order_by(value.desc(nulls_last=True) if sort != key else value.asc(nulls_last=True), "pk")
    return Listing(Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page")), headings, query, sort)


def matching(rows: QuerySet, query: str, search: Sequence[str]) -> QuerySet:
    for word in query.split()[:_MOST_SEARCH_WORDS]:
        rows = rows.filter(Q(*((f"{field}__icontains", word[:200]) for field in search), _connector=Q.OR))
    return rows


def list_rows(
    request: HttpRequest,
    rows: Sequence[dict[str, Any]],
    headings: Sequence[Heading],
    search: Sequence[str],
    default: str,
) -> Listing:
    """As `list_queryset`, for rows in memory."""
    query, sort = _request_terms(request, headings, default)
    for word in query.casefold().split()[:_MOST_SEARCH_WORDS]:
        rows = [row for row in rows if any(word in (row.get(field) or "").casefold() for field in search)]
    key = sort.removeprefix("-")
    filled = [row for row in rows if row.get(key) is not None]
    filled.sort(key=lambda row: row[key].casefold() if isinstance(row[key], str) else row[key], reverse=sort != key)
    ordered = filled + [row for row in rows if row.get(key) is None]
    return Listing(Paginator(ordered, PAGE_SIZE).get_page(request.GET.get("page")), headings, query, sort)


def _request_terms(request: HttpRequest, headings: Sequence[Heading], default: str) -> tuple[str, str]:
    sort = request.GET.get("sort", "")
    known = sort.removeprefix("-") in {heading.key for heading in headings if heading.key}
    return request.GET.get("q", "").strip(), sort if known else default
