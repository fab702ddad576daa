"""The OpenAPI schema's common parts."""

from types import GenericAlias
from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter
from pydantic import BaseModel, Field, create_model

from dss.documents import FORMAT_VERSION

FORMAT_HEADER = {"Makeready-Format-Version": str(FORMAT_VERSION)}
IF_MATCH = OpenApiParameter(
    "If-Match", location="header", description="The ETag last read. If it has changed since, the answer is 412."
)
_IDEMPOTENCY_KEY = OpenApiParameter(
    "Idempotency-Key", location="header", description="A write sent again with this key gets the first one's answer."
)
PAGING = [OpenApiParameter("page", int), OpenApiParameter("page_size", int)]


def page_of(item: type[BaseModel], name: str = "") -> type[BaseModel]:
    links = {"next": str | None, "previous": str | None}
    fields: dict[str, Any] = {"count": int, **links, "results": GenericAlias(list, item)}
    return create_model(f"{name or item.__name__}Page", **fields)


class Problem(BaseModel):
    place: str
    message: str
    path: list[str | int] | None = Field(default=None, description="Where in the JSON document.")
    sheet: str | None = None
    row: int | None = None
    column: str | None = None
    option: str | None = Field(default=None, description="The import option that answers this question.")
    field: str | None = Field(default=None, description="That a column is wanted for, or suggested as.")


class Error(BaseModel):
    """The request was refused."""

    detail: str
    errors: list[Problem]


class Schema(AutoSchema):
    """Adds the error responses and the headers that routes share."""

    def get_override_parameters(self) -> Any:
        is_kept = self.method == "POST" and getattr(self.view, "keeps_answers", False)
        return [*super().get_override_parameters(), *[_IDEMPOTENCY_KEY] * is_kept]

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        statuses = ["400", "401", "403", "404", *(["412", "413", "415", "422", "429"] if self.method != "GET" else [])]
        errors = {status: self._get_response_for_code(Error, status, ["application/json"]) for status in statuses}
        return errors | super()._get_response_bodies(direction)
