"""A criterion's settings as people type them in a cell, and back. The readers raise ValueError with the cause."""

import json
import re
from contextlib import suppress
from typing import Any

from dss.documents import load_json
from dss.errors import quoted, suggestion
from dss.tables import (
    Cell,
    DecimalMark,
    cell_text,
    english_words,
    is_empty,
    number_text,
    read_number,
    read_quantity,
)
from mcda.documents._study import THRESHOLDS

# Each setting's label in a table, and other labels that mean it.
SETTINGS = {
    "direction": "Direction, min/max, max/min, better, better is, goal, objective, sense, optimise, optimize, type, "
    "criterion type",
    "unit": "Unit, units",
    "group": "Group, criteria group, cluster",
    "weight": "Weight, weights, importance, weighting",
    "function": "Function, preference function, preference fn",
    "q": "Indifference (q), indifference, indifference threshold, q: indifference",
    "p": "Preference (p), preference, preference threshold, p: preference",
    "s": "Gaussian (s), gaussian, sigma, s: gaussian",
    "v": "Veto (v), veto, veto threshold",
    "thresholds": "Thresholds taken, thresholds",
    "scale": "Scale, levels",
    "missing": "Empty cells, missing, missing values",
    "active": "Switched on, active",
    "profiles": "Category profiles, category limits",
    "value_function": "Value function",
}
LABELS = {key: labels.split(", ")[0] for key, labels in SETTINGS.items()}
SETTING_LABELS = {label.casefold() for labels in SETTINGS.values() for label in labels.split(", ")}

_YES_AND_NO = {True: "yes y true on 1 x", False: "no n false off 0"}
_CHOICES: dict[str, dict[Any, str]] = {
    "direction": {
        "max": "max máx maximizar maximiser maximieren maximise maximize maximum more higher high benefit + 1 +1",
        "min": "min mín minimizar minimiser minimieren minimise minimize minimum less lower low cost - -1",
    },
    "function": {
        "usual": "usual 1 i t1",
        "u_shape": "ushape ushaped quasi 2 ii t2",
        "v_shape": "vshape vshaped 3 iii t3",
        "level": "level 4 iv t4",
        "linear": "linear vshapewithindifference 5 v t5",
        "gaussian": "gaussian gauss 6 vi t6",
    },
    "thresholds": {"direct": "direct absolute", "inverse": "inverse"},
    "missing": {"neutral": "neutral", "worst": "worst", "mean": "mean average", "refuse": "refuse"},
    "active": _YES_AND_NO,
}
_A_WORD = re.compile(r"[^\W\d][^;]*")
_PROPORTIONAL = re.compile(r"([^%]+)%\s*(?:([+\-−])\s*(.+))?")


def _folded(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.casefold())


_KEY_OF_LABEL = {_folded(label): key for key, labels in SETTINGS.items() for label in labels.split(", ")}


def setting_labelled(label: str, *, in_any_language: bool = False) -> str | None:
    """A threshold's letter counts only in lower case, since alternatives are often called P or Q."""
    key = label if label in THRESHOLDS else _KEY_OF_LABEL.get(_folded(label))
    return key or (_KEY_OF_LABEL.get("".join(english_words(label))) if in_any_language and len(label) > 3 else None)


def is_a_direction(cell: Cell) -> str | None:
    """Which, if it is one in words."""
    with suppress(ValueError):
        return str(read_choice(cell_text(cell), _CHOICES["direction"])) if cell_text(cell) not in ("1", "-1") else None
    return None


def read_setting(key: str, cell: Cell, mark: DecimalMark | None, unit: str) -> Any:
    """As a document holds it; None for an empty cell."""
    text = cell_text(cell)
    if not text or (key != "direction" and is_empty(text)):
        return None
    if key == "thresholds" and _folded(text).startswith("percent"):
        raise ValueError("write each such threshold as a share, such as 5%, and leave this at its default")
    if key in _CHOICES:
        return read_choice(text, _CHOICES[key])
    if key == "weight":
        return read_number(text.removesuffix("%").strip() if isinstance(cell, str) else cell, mark)
    if key in THRESHOLDS:
        return _read_threshold(cell, mark, unit)
    if key == "profiles":
        return _read_profiles(text, mark, unit)
    if key == "value_function":
        return _read_points(text, mark)
    return _read_scale(text, mark) if key == "scale" else text


def read_choice(text: str, choices: dict[Any, str] = _YES_AND_NO) -> Any:
    word = text.replace("−", "-") if re.fullmatch(r"[+\-−]1?", text) else _folded(text).removesuffix("isbetter")
    for choice, spellings in choices.items():
        if word in spellings.split():
            return choice
    known = [choice if isinstance(choice, str) else spellings.split()[0] for choice, spellings in choices.items()]
    raise ValueError(f"{quoted(text)} is not one of {', '.join(known)}{suggestion(text, known)}")


def setting_text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return number_text(float(value))
    if isinstance(value, list):  # profiles, or a value function's points
        if any(isinstance(part, str) and not _A_WORD.fullmatch(part) for part in value):
            return json.dumps(value, ensure_ascii=False)
        return "; ".join(" = ".join(map(setting_text, p)) if isinstance(p, list) else setting_text(p) for p in value)
    return "" if value is None else str(value)


def threshold_text(value: Any, unit: str) -> str:
    if not isinstance(value, dict):
        return setting_text(value)
    share, beta = number_text(round(100 * value["alpha"], 10) + 0.0), value.get("beta", 0)
    return f"{share}%" + (f" {'-' if beta < 0 else '+'} {setting_text(abs(beta))}" if beta or unit == "%" else "")


def scale_text(scale: list[str] | dict[str, float] | None) -> str:
    if not scale or any(re.search(r"[<;=,]|^[\[{]", level) for level in scale):
        return json.dumps(scale, ensure_ascii=False) if scale else ""
    if isinstance(scale, list):
        return " < ".join(scale)
    return "; ".join(f"{level} = {setting_text(scale[level])}" for level in sorted(scale, key=scale.__getitem__))


def _read_threshold(cell: Cell, mark: DecimalMark | None, unit: str) -> Any:
    """Where the unit is itself a percentage, 5% is five points of it, and a share is written 5% + 0."""
    if not (isinstance(cell, str) and (share := _PROPORTIONAL.fullmatch(cell_text(cell)))):
        number, written = read_quantity(cell, mark)
        if written and written.removesuffix("s") != unit.removesuffix("s"):
            raise ValueError(f"{quoted(cell_text(cell))} is not a number{f' in {unit}' * bool(unit)}")
        return number
    percent = read_number(share[1].strip(), mark)
    if unit == "%" and not share[2]:
        return percent
    beta = {"beta": read_number(share[3], mark) * (1 if share[2] == "+" else -1)} if share[2] else {}
    return {"alpha": round(percent / 100, 14), **beta}


def _read_profiles(text: str, mark: DecimalMark | None, unit: str) -> Any:
    if text.startswith("["):
        return load_json(text)
    parts = filter(None, map(str.strip, text.split(";")))
    return [part if _A_WORD.fullmatch(part) else read_number(part.replace(unit, "").strip(), mark) for part in parts]


def _read_points(text: str, mark: DecimalMark | None) -> list[list[float]]:
    points = [part.split("=") for part in text.split(";") if part.strip()]
    if any(len(point) != 2 for point in points):
        raise ValueError("must give performances with their values, such as 10 = 0; 15 = 0.8; 20 = 1")
    return sorted([read_number(number.strip(), mark) for number in point] for point in points)


def _read_scale(text: str, mark: DecimalMark | None) -> Any:
    if text.startswith(("[", "{")):
        return load_json(text)
    separator = next((sign for sign in "<;" if sign in text), ",")
    levels = [part.partition("=") for part in text.split(separator) if part.strip()]
    if not any(sign for _, sign, _ in levels):
        return [level.strip() for level, *_ in levels]
    return {level.strip(): read_number(number.strip(), mark) for level, _, number in levels}
