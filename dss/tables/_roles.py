"""Columns that name, number or describe the rows, or are worked out from the others, and so measure nothing."""

from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from dss.tables._evidence import are_figures
from dss.tables._figures import read_quantity
from dss.tables._table import Table
from dss.tables._vocabulary import word_set

OF_NAMES = word_set("name alternative option action supplier candidate project offer model item product job")
OF_IDS = word_set("id code reference key index row phone postcode zip fax")
OF_PROSE = word_set("note description address contact email website url")


def is_an_id(table: Table, position: int) -> bool:
    """ "Supplier no" is one, and "Number of colours" is not."""
    heading = table.heading(position)
    is_a_number = heading.subject[-1:] == ("number",) or (
        "number" in heading.words and heading.words - {"number"} <= OF_NAMES
    )
    return bool(heading.words & OF_IDS or is_a_number) and not heading.text.casefold().startswith("number of ")


def is_prose(table: Table, position: int) -> bool:
    return bool(table.heading(position).words & OF_PROSE) and not are_figures(table.sample(position)) and position > 0


def follows_from(table: Table, position: int, others: Iterable[int]) -> bool:
    """Whether it is the sum or the mean of the others, or a weighted sum of them in more rows than could be chance."""
    with suppress(ValueError, IndexError):
        rows = np.array(
            [[read_quantity(row[at], "point")[0] for at in (position, *others)] for _, row in table.rows[:100]]
        )
        own, parts = rows[:, 0], rows[:, 1:]
        guesses = [parts.sum(axis=1), parts.mean(axis=1)] if parts.shape[1] > 1 else []
        if len(rows) > parts.shape[1] + 1 > 2:
            guesses.append(parts @ np.linalg.lstsq(parts, own)[0])
        return any(np.allclose(own, guess, rtol=0.005) for guess in guesses)
    return False
