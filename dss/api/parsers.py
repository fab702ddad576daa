from collections.abc import Mapping
from typing import IO, Any

from rest_framework.parsers import BaseParser

from dss.documents import load_json


class DocumentParser(BaseParser):
    """JSON by the same rules, and with the same messages, as on the command line."""

    media_type = "application/json"

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        return load_json(stream.read())
