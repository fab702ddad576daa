"""A JSON column for whole documents."""

import json
from typing import Any

from django.db import models
from pydantic_core import from_json, to_json


class _Encoder(json.JSONEncoder):
    def encode(self, o: Any) -> str:
        return to_json(o).decode()


class _Decoder(json.JSONDecoder):
    def decode(self, s: str, *_: Any) -> Any:
        return from_json(s)


class DocumentField(models.JSONField):
    """Read and written by pydantic's codec, which is faster than the standard one and shares repeated strings."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.encoder, self.decoder = _Encoder, _Decoder

    def deconstruct(self) -> Any:
        name, _, args, kwargs = super().deconstruct()
        del kwargs["encoder"], kwargs["decoder"]
        return name, "django.db.models.JSONField", args, kwargs  # the codec is no concern of migrations
