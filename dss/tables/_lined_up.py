"""Text as instruments and old programs write it: comments at the top, and columns lined up with spaces."""

import re
from itertools import islice, pairwise

from dss.tables._evidence import is_a_number
from dss.tables._sheet import Cell

_COMMENTS = re.compile(r"(?:(?:[#%](?![,;\t|\d])[^\r\n]*)?(?:\r\n|\r|\n)){1,1000}")
_ROWS_SEARCHED = 500


def without_comments(text: str) -> tuple[str, tuple[int, str] | None]:
    """Its opening comments become empty lines. The last may be the header, and is returned with its index."""
    if not (match := _COMMENTS.match(text)) or not match[0].strip():
        return text, None
    lines = re.split(r"\r\n|\r|\n", match[0])[:-1]
    last = max(index for index, line in enumerate(lines) if line)
    return "\n" * len(lines) + text[match.end() :], (last, lines[last])


def put_header_from_comment(rows: list[list[Cell]], comment: tuple[int, str] | None, delimiter: str) -> None:
    """Where the rows begin with no header of their own, and the comment has a cell for each column."""
    first = next(filter(None, rows), None)
    if comment and first and (any(map(is_a_number, first)) or comment[1][1:2].strip()):
        index, line = comment
        is_a_word = delimiter != " " and re.match("%|# of ", line)  # as in "% done" and "# of colours"
        for text in (line,) if is_a_word else (line[1:], line):
            cells = [cell.strip(' "') for cell in text.split(None if delimiter == " " else delimiter)]
            if len(cells) == len(first):
                rows[index] = [*cells]
                return


def is_spaced(rows: list[list[Cell]], delimiter: str) -> bool:
    filled = [row for row in islice(rows, _ROWS_SEARCHED) if row and not str(row[0]).startswith("# ")]
    if delimiter != ",":
        return False
    lines = [",".join(map(str, row)).split() for row in filled]
    if all(len(row) == 1 for row in filled) and any(map(_are_numbers, lines[-3:])):
        return True
    # Its commas may all be decimal commas, if the line above the numbers has none.
    names, numbers = next((pair for pair in pairwise(lines) if sum(map(is_a_number, pair[1])) > 1), ([","], []))
    return "," not in "".join(names) and len(names) == len(numbers) == len(lines[-1])


def _are_numbers(words: list[str]) -> bool:
    return len(words) > 1 and all(map(is_a_number, words))
