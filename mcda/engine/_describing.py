"""What a result says besides its columns."""

import numpy as np

from dss.documents import Json
from mcda.documents._cuts import CUTS_OF
from mcda.documents._levels import level_of
from mcda.engine._methods import Columns
from mcda.engine._model import Model


def describe(model: Model) -> Json:
    """The weights as typed and as shares, and what the reader of a ranking should know."""
    shares = np.bincount(model.terms.column, model.terms.weight, len(model.study.criteria)).tolist()
    used = set(model.terms.column.tolist())
    criteria = [
        {"name": criterion.name} | ({} if model.is_group else {"weight": criterion.weight}) | {"share": shares[column]}
        for column, criterion in enumerate(model.stance.criteria)
        if column in used
    ]
    total = model.factor_weights.sum()
    members = []
    for factor, member in enumerate(model.stance.members):
        own = np.bincount(model.terms.column, model.share_of_factor * (model.factor == factor))[sorted(used)].tolist()
        members.append(
            {"name": member.name, "weight": member.weight, "share": float(member.weight / total), "shares": own}
        )
    optional = {"members": members, "excluded": model.stance.excluded, "notes": model.notes, "weighing": model.weighing}
    return {"criteria": criteria} | {key: value for key, value in optional.items() if value}


def summarise(model: Model, columns: Columns) -> Json:
    """The levels that were used, and the kernel or the categories."""
    keys = [*CUTS_OF.get(model.method, ())]
    keys += {"electre1": ["normalisation"], "electre2": ["normalisation"], "electre-tri": ["rule"]}.get(
        model.method, []
    )
    found: Json = {"cuts": {key: getattr(model.cuts, key) for key in keys}} if keys else {}
    if model.purpose == "choose":
        found["kernel"] = [model.names[position] for position in np.flatnonzero(columns["kernel"])]
        shared = np.flatnonzero(np.bincount(columns["node"]) > 1)
        found["cycles"] = [[model.names[at] for at in np.flatnonzero(columns["node"] == node)] for node in shared]
    if model.purpose == "sort":
        size = len(model.categories) + 1
        counts = {rule: np.bincount(columns[rule], minlength=size) for rule in ("pessimistic", "optimistic")}
        found["categories"] = [
            {"name": name} | {rule: int(count[number]) for rule, count in counts.items()}
            for number, name in enumerate(model.categories, start=1)
        ]
        found["profiles"] = profiles_of(model)
    return found


def profiles_of(model: Model) -> list[Json]:
    """In each criterion's own units. In a group they are those of the first member who uses it."""
    columns, terms = np.unique(model.terms.column, return_index=True)
    return [
        {"name": model.criteria[term].name, "profiles": numbers}
        | ({"levels": [level_of(model.criteria[term], own) for own in numbers]} if model.criteria[term].scale else {})
        for column, term in zip(columns, terms, strict=True)
        for numbers in [(model.profiles[:, term] * model.sign[column] + 0).tolist()]
    ]
