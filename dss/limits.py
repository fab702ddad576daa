"""Limits on any file or request, whatever its area. They are listed in docs/limits.md."""

from dss.errors import InputError

MEGABYTE = 1024 * 1024
MAX_INPUT_BYTES = 64 * MEGABYTE
MAX_UNPACKED_BYTES = 400 * MEGABYTE
MAX_SHEET_ROWS = 1_048_576
MAX_SHEET_COLUMNS = 16_384
MAX_SHEET_CELLS = 30_000_000
MAX_EMPTY_CELLS = 5_000_000
MAX_SHEETS = 1_000
MAX_JSON_DEPTH = 64

TOO_LARGE = f"is larger than the limit of {MAX_INPUT_BYTES // MEGABYTE} MB"


def check_input_size(place: str, size: int, most_bytes: int = MAX_INPUT_BYTES) -> None:
    if size > most_bytes:
        raise InputError.at(place, f"is larger than the limit of {most_bytes // MEGABYTE} MB")
