"""The reference cases as study documents."""

import json
from itertools import combinations

from tests.outside import reference_file


def case_named(name):
    return json.loads(reference_file(f"data/mcda/{name}.json").read_text())


def table_of(case, **fields):
    keep = {"name", "direction", "weight", "q", "p", "v"}
    criteria = [{key: value for key, value in criterion.items() if key in keep} for criterion in case["criteria"]]
    return {"alternatives": case["alternatives"], "criteria": criteria, "performances": case["performances"], **fields}


def upper_cells(names, matrix):
    pairs = combinations(range(len(names)), 2)
    return [
        (names[row], names[column], matrix[row][column]) for row, column in pairs if matrix[row][column] is not None
    ]
