"""What the JSON documents of all areas share: strict fields, and errors that name their place."""

import json
import re
from collections import Counter
from collections.abc import Mapping
from itertools import accumulate
from typing import Annotated, Any, TypeVar, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StringConstraints, ValidationError, model_validator

from dss.errors import InputError, Location, Problem, nearest_key, quoted
from dss.limits import MAX_JSON_DEPTH

Json = dict[str, Any]

MAX_NAME_LENGTH = 200
FORMAT_VERSION = 1  # of whole documents; it goes up only if a key changes its meaning


class Document(BaseModel):
    """A part of a document. Unknown keys are refused, and keys left unset stay unset."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    def as_json(self) -> Json:
        return self.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude_none=True)


def _only_numbers(value: object) -> object:
    if isinstance(value, bool | str):
        raise ValueError(f"must be a number, not {json.dumps(value)[:60]}")
    return value


NUMBERS_ONLY = BeforeValidator(_only_numbers)
_PRINTABLE = r"[^\x00-\x1f\x7f]"
Text = Annotated[str, StringConstraints(max_length=MAX_NAME_LENGTH, pattern=rf"^{_PRINTABLE}*$")]
Name = Annotated[
    str, StringConstraints(max_length=MAX_NAME_LENGTH, pattern=rf"^{_PRINTABLE}*[^\s\x00-\x1f\x7f]{_PRINTABLE}*$")
]
MAX_DETAIL_LENGTH = 131_072  # as of a cell in a CSV
Detail = Annotated[str, StringConstraints(max_length=MAX_DETAIL_LENGTH, pattern=rf"^{_PRINTABLE}*$")]


def details_of(by_heading: Mapping[str, Mapping[str, str]], name: str) -> dict[str, str]:
    """Those of one alternative or stop."""
    return {heading: texts[name] for heading, texts in sorted(by_heading.items()) if name in texts}


class WholeDocument(Document):
    """A shop, a study, or the like. One without a version is of the first."""

    format_version: Annotated[int, Field(ge=1), NUMBERS_ONLY] | None = Field(default=None, exclude=True)

    @model_validator(mode="before")
    @classmethod
    def _is_not_too_new(cls, data: Any) -> Any:
        version = data.get("format_version") if isinstance(data, dict) else None
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise ValueError(
                f"has format version {version}, and this release reads up to {FORMAT_VERSION}; upgrade Makeready"
            )
        return data


class SearchOptions(Document):
    """What any search takes."""

    time_limit: Annotated[float, Field(gt=0, le=3600), NUMBERS_ONLY] | None = Field(
        default=None, description="Seconds."
    )
    iterations: Annotated[int, Field(ge=1, le=10**10), NUMBERS_ONLY] | None = Field(
        default=None, description="With this limit, a seed gives the same result every time."
    )
    seed: Annotated[int, Field(ge=0, le=2**63 - 1), NUMBERS_ONLY] | None = None
    workers: Annotated[int, Field(ge=1, le=1024), NUMBERS_ONLY] | None = Field(
        default=None, description="By default all cores."
    )


_MESSAGES = {
    "missing": "is required",
    "model_type": "must be an object, in braces",
    "dict_type": "must be an object, in braces",
    "list_type": "must be a list, in square brackets",
    "string_type": "must be text, in quotes",
    "string_too_long": "is longer than {max_length} characters",
    "string_pattern_mismatch": "must be visible text on one line",
    "bool_type": "must be true or false",
    "bool_parsing": "must be true or false",
    "int_type": "must be a whole number",
    "int_from_float": "must be a whole number, not {input}",
    "int_parsing_size": "is too large",
    "float_type": "must be a number",
    "finite_number": "must be a finite number",
    "greater_than": "must be more than {gt:,.10g}, not {input}",
    "greater_than_equal": "must be at least {ge:,.10g}, not {input}",
    "less_than_equal": "must be at most {le:,.10g}, not {input}",
    "too_short": "must not be empty",
    "too_long": "has {actual_length:,} entries; the limit is {max_length:,}",
    "literal_error": "must be {expected}, not {input}",
    "value_error": "{error}",
}

_SINGULARS = {"criteria": "criterion"}

Model = TypeVar("Model", bound=BaseModel)


def parse(model: type[Model], data: object) -> Model:
    """Validate JSON data, or raise an InputError with every fault."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise InputError(_problem(model, data, detail) for detail in error.errors(include_url=False)) from None


def problem_at(data: object, path: Location, message: str) -> Problem:
    """A problem placed by its path and by the names met on the way: `orders[3].due (order "WO-4")`."""
    steps, names, section = "", [], ""
    for key in path:
        if isinstance(key, int):
            steps += f"[{key}]"
            data = data[key] if isinstance(data, list) and key < len(data) else None
            if isinstance(data, dict) and isinstance(data.get("name"), str):
                names.append(f"{_SINGULARS.get(section) or section.removesuffix('s')} {quoted(data['name'])}")
        else:
            steps += f".{key}" if key.isidentifier() else f"[{quoted(key)}]"
            data, section = data.get(key) if isinstance(data, dict) else None, key
    place = steps.removeprefix(".") or "the document"
    return Problem(message, f"{place} ({', '.join(names)})" if names else place, path)


def _problem(model: type[BaseModel], data: object, detail: Mapping[str, Any]) -> Problem:
    path = tuple(key for key in detail["loc"] if key != "[key]")
    if detail["type"] == "extra_forbidden":
        message = "unknown key" + nearest_key(str(path[-1]), _keys_at(model, path[:-1]))
    elif detail["type"] == "too_short" and detail["ctx"]["min_length"] > 1:
        message = f"must have at least {detail['ctx']['min_length']} entries"
    elif template := _MESSAGES.get(detail["type"]):
        given = detail["input"]
        shown = given if isinstance(given, int | float) else quoted(given) if "{input}" in template else ""
        message = template.format(input=shown, **detail.get("ctx", {}))
    else:
        message = detail["msg"]
    return problem_at(data, path, message)


def _keys_at(model: type[BaseModel], path: Location) -> list[str]:
    for key in path:
        if field := model.model_fields.get(str(key)):
            model = _model_inside(field.annotation) or model
    return [field.alias or name for name, field in model.model_fields.items()]


def _model_inside(annotation: object) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_inside, get_args(annotation))), None)


_NO_STRUCTURE = bytes(set(range(256)) - set(b'[]{}"'))
_DEPTH_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_ESCAPE = re.compile(r"\\(?:\\|ud[89ab]..\\ud[c-f]..|(ud[89a-f]..))", re.IGNORECASE)
_CHUNK = 1 << 20


def load_json(text: str | bytes) -> Any:
    """Parse JSON text. A repeated key is refused, since one of its values would be lost."""
    try:
        text = text if isinstance(text, str) else text.decode(json.detect_encoding(text))
        if _is_too_deep(text):
            raise InputError.at("", f"the JSON is nested too deeply; the limit is {MAX_JSON_DEPTH} levels")
        escapes = _ESCAPE.finditer(text) if "\\" in text else ()
        for half in (escape for escape in escapes if escape[1]):  # no file or database could hold it
            raise json.JSONDecodeError(f"{half[0]} is half of a character", text, half.start())
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError.at(f"line {error.lineno}, column {error.colno}", f"not valid JSON: {error.msg}") from None
    except UnicodeError:
        raise InputError.at("", "not valid JSON: it must be Unicode, such as UTF-8") from None
    except InputError:
        raise
    except ValueError:
        raise InputError.at("", "not valid JSON: a number has thousands of digits") from None


def _is_too_deep(text: str) -> bool:
    """By the brackets outside strings, so that nothing is built and nothing recurses."""
    text = text.replace("\\\\", "").replace('\\"', "")
    chunks = (text[at : at + _CHUNK].encode().translate(None, _NO_STRUCTURE) for at in range(0, len(text), _CHUNK))
    brackets = re.sub(rb'"[^"]*"?', b"", b"".join(chunks).replace(b'""', b""))
    return MAX_JSON_DEPTH + 1 in accumulate(memoryview(brackets.translate(_DEPTH_STEPS)).cast("b"))


def _without_repeats(pairs: list[tuple[str, Any]]) -> Json:
    result = dict(pairs)
    if len(result) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        place = f"the object named {quoted(result['name'])}" if "name" in result else ""
        raise InputError.at(place, f"the key {quoted(key)} appears twice in one object")
    return result
