"""One alternative's profile, and why one alternative stands above another."""

import numpy as np

from dss.documents import Json
from dss.errors import InputError
from mcda.documents import Study, Viewpoint
from mcda.documents._methods import METHODS
from mcda.documents._study import Floats
from mcda.engine._model import Model

_MOST_NAMED = 3
_NOTHING = 1e-9


def profile_of(study: Study, name: str, viewpoint: Viewpoint | None = None) -> Json:
    """Its net flow on each criterion and group: from −1 where all others beat it, to 1 where it beats them all."""
    model = Model(study, viewpoint or Viewpoint())
    position, flows, shares = model.position(name, "alternative"), criterion_flows(model), criterion_shares(model)
    rows = [
        _facts(model, column) | {"value": _performance(model, position, column), "flow": float(flows[column, position])}
        for column in np.unique(model.terms.column).tolist()
    ]
    groups = []
    for group in dict.fromkeys(row["group"] for row in rows if row["group"]):
        own = [column for column in np.unique(model.terms.column) if study.criteria[column].group == group]
        flow = np.average(flows[own, position], weights=shares[own] if shares[own].any() else None)
        groups.append({"name": group, "share": float(shares[own].sum()), "flow": float(flow)})
    return {"name": name, "criteria": rows, "groups": groups}


def explain_pair(study: Study, first: str, second: str, viewpoint: Viewpoint | None = None) -> Json:
    """Criterion by criterion, with the better-ranked of the two as `first`."""
    from mcda.engine._methods import columns_of
    from mcda.engine._pairs import pair_in_detail
    from mcda.engine._verdicts import outranking_of

    model = Model(study, viewpoint or Viewpoint())
    pair, columns = [model.position(first, "first"), model.position(second, "second")], columns_of(model)
    if first == second:
        raise InputError.at("second", "must be another alternative")
    one, other = sorted(pair, key=lambda position: columns["rank"][position])
    details, flows, shares = (
        pair_in_detail(model.values, model.terms, one, other),
        criterion_flows(model),
        criterion_shares(model),
    )
    rows: list[Json] = []
    for column in np.unique(model.terms.column).tolist():
        own = model.terms.column == column
        row: Json = _facts(model, column) | {
            "first": _performance(model, one, column),
            "second": _performance(model, other, column),
        }
        if model.method != "weighted-sum":
            support = details[[0, 2]][:, own] @ model.terms.weight[own]
            row |= {"for_first": float(support[0]), "for_second": float(support[1])}
        if model.is_electre:
            row |= {"against_second": float(details[1, own].max()), "against_first": float(details[3, own].max())}
        contribution = (
            row["for_first"] - row["for_second"]
            if model.is_electre
            else shares[column] * (flows[column, one] - flows[column, other])
        )
        rows.append(row | {"contribution": float(contribution)})
    sides = [
        {"name": model.names[p]} | {key: column[p].item() for key, column in columns.items()} for p in (one, other)
    ]
    answer: Json = {"first": sides[0], "second": sides[1], "criteria": rows}
    answer["largest"] = max(abs(row["contribution"]) for row in rows)
    figures, verdicts = outranking_of(model, one, other, details) if model.is_electre else ({}, [])
    return answer | figures | {"summary": " ".join([*_sentences(model, answer), *verdicts])}


def criterion_shares(model: Model) -> Floats:
    return np.bincount(model.terms.column, model.terms.weight, len(model.study.criteria)).astype(float)


def criterion_flows(model: Model) -> Floats:
    """Net flows with a row for each criterion of the study. In a group they are the members', weighted."""
    from mcda.engine._methods import term_flows

    terms, (plus, minus) = model.terms, term_flows(model, model.terms)
    # A criterion without weight still has flows to show.
    weights = np.where(criterion_shares(model)[terms.column] > 0, terms.weight, 1)
    flows = np.zeros((len(model.study.criteria), model.count))
    np.add.at(
        flows, terms.column, (plus - minus) * (weights / np.bincount(terms.column, weights)[terms.column])[:, None]
    )
    return flows


def _facts(model: Model, column: int) -> Json:
    criterion, share = model.study.criteria[column], float(model.terms.weight[model.terms.column == column].sum())
    return {"name": criterion.name, "unit": criterion.unit, "group": criterion.group, "share": share}


def _performance(model: Model, position: int, column: int) -> str | float | None:
    """As it was given."""
    cell = model.study.performances[model.rows[position]][column]
    return cell if cell is None or isinstance(cell, str) else None if np.isnan(cell) else float(cell)


def _sentences(model: Model, answer: Json) -> list[str]:
    first, second, method = answer["first"], answer["second"], METHODS[model.method].label
    one, other = first["name"], second["name"]
    if "descending" in first:
        gaps = [first[key] - second[key] for key in ("descending", "ascending")]
    else:
        gaps = (
            [second["phi_plus"] - first["phi_plus"], first["phi_minus"] - second["phi_minus"]]
            if model.method == "promethee1"
            else [0, 0]
        )
    if model.purpose == "choose":
        both, neither = f"Both {one} and {other} are", f"Neither {one} nor {other} is"
        who = both if second["kernel"] else f"{one}, and not {other}, is" if first["kernel"] else neither
        sentences = [f"{who} in the kernel of {method}."]
    elif model.purpose == "sort":
        own, others = (model.categories[side["category"] - 1] for side in (first, second))
        sentences = [f"{one} is in {own} and {other} in {others}, at a cut level of {model.cuts.credibility:g}."]
    elif model.method != "electre2" and min(gaps) < -_NOTHING and max(gaps) > _NOTHING:
        sentences = [f"{one} and {other} are incomparable by {method}: each is ahead in one of its two rankings."]
    elif first["rank"] == second["rank"]:
        sentences = [f"{one} and {other} share rank {first['rank']} by {method}."]
    else:
        sentences = [f"{one} (rank {first['rank']}) is above {other} (rank {second['rank']}) by {method}."]
    for name, sign in ((one, 1), (other, -1)):
        gains = sorted(
            (row for row in answer["criteria"] if sign * row["contribution"] > _NOTHING),
            key=lambda row: -sign * row["contribution"],
        )
        more = f", and on {len(gains) - _MOST_NAMED} more" if len(gains) > _MOST_NAMED else ""
        if gains:
            sentences.append(f"{name} gains on {', '.join(row['name'] for row in gains[:_MOST_NAMED])}{more}.")
    return sentences
