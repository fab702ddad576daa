"""Latitudes and longitudes as maps and people write them. The readers raise ValueError with the cause."""

import re
from typing import Literal

from dss.errors import quoted
from dss.tables._numbers import read_number
from dss.tables._sheet import LONGEST_VALUE, Cell, cell_text

Axis = Literal["latitude", "longitude"]

_NUMBER = r"\d{1,3}(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"(?P<before>[NSEW])? ?(?P<sign>[+\-−])?(?P<degrees>{_NUMBER}) ?(?:[°º:]|deg)? ?"
    rf"(?:(?<=[°º: ])(?P<minutes>{_NUMBER}) ?['′’:]? ?(?:(?<=['′’: ])(?P<seconds>{_NUMBER}) ?(?:[\"″”]|'')?)?)?"
    r" ?(?P<after>[NSEW])?",
    re.IGNORECASE,
)
_HEMISPHERES = {"latitude": "NS", "longitude": "EW"}
_BETWEEN_ANGLES = (r";|/", r", ", r"(?<=[NSEW]) ?,? ?(?=[\d+\-−])", r" (?=[NSEW])", r",", r" ")


def read_angle(cell: Cell, axis: Axis) -> float:
    """Degrees, from -0.12, 0,12 W or 0°07'12"W. No angle has thousands."""
    text = cell_text(cell)
    if not (match := len(text) <= LONGEST_VALUE and isinstance(cell, str) and _ANGLE.fullmatch(text)):
        if re.fullmatch(r"[\d.,°º'′\" ]+O", text):
            raise ValueError(f"{quoted(text)} may be west (Oeste, Ouest) or east (Ost); write W or E")
        return read_number(cell, "comma" if "," in text else "point")
    letter = ((match["before"] or "") + (match["after"] or "")).upper()
    if letter and (letter not in list(_HEMISPHERES[axis]) or match["sign"]):
        raise ValueError(f"{quoted(text)} is not a {axis}; give it a sign, or {' or '.join(_HEMISPHERES[axis])}")
    degrees, minutes, seconds = (
        float((match[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    if max(minutes, seconds) >= 60:
        raise ValueError(f"{quoted(text)} is not a {axis}; write it like 51.5074 or 51°30'27\"N")
    is_negative = letter in ("S", "W") or match["sign"] in ("-", "−")
    return (degrees + minutes / 60 + seconds / 3600) * (-1 if is_negative else 1)


def read_position(cell: Cell, *, longitude_first: bool = False) -> list[float]:
    """Latitude and longitude, from "51.5, -0.12", "51.5N 0.12W" or "POINT (-0.12 51.5)"."""
    text = cell_text(cell)[:LONGEST_VALUE].upper()
    inside = text.removeprefix("POINT").strip("()[] ")
    for between in _BETWEEN_ANGLES:
        if len(parts := [part.strip() for part in re.split(between, inside)]) == 2:
            if between == "," and "." not in inside:  # one number with a decimal comma
                break
            letters = re.sub("[^NSEW]", "", parts[0])
            is_turned = letters in ("E", "W") if letters else longitude_first or text.startswith("POINT")
            return [read_angle(parts[is_turned], "latitude"), read_angle(parts[not is_turned], "longitude")]
    raise ValueError(f"{quoted(cell_text(cell))} is not a pair of coordinates; write it like 51.5074, -0.1278")
