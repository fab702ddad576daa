"""The OpenAPI schema's common parts."""

from types import GenericAlias
from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter
from pydantic import BaseModel, Field, create_model

IF_MATCH = OpenApiParameter(
    "If-Match", location="header", description="The ETag last read. If it has changed since, the answer is 412."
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


class Error(BaseModel):
    """The request was refused."""

    detail: str
    errors: list[Problem]


class Schema(AutoSchema):
    """Adds the error responses that every route shares."""

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        statuses = ["401", "404", *(["400", "412", "413", "415"] if self.method != "GET" else [])]
        errors = {status: self._get_response_for_code(Error, status, ["application/json"]) for status in statuses}
        return errors | super()._get_response_bodies(direction)
