"""A run as parts: split, run each anywhere, merge. The split depends on the study alone, and so does the result."""

from collections.abc import Sequence

import numpy as np

from dss.documents import Json
from dss.errors import InputError
from dss.progress import Report
from mcda.documents import RankOptions, Study
from mcda.documents._limits import MAX_MATRIX_ALTERNATIVES
from mcda.documents._study import Floats
from mcda.engine import _methods as methods
from mcda.engine import _splitting as splitting
from mcda.engine._describing import describe, summarise
from mcda.engine._matrices import pair_matrices, profile_matrices
from mcda.engine._model import Integers, Model
from mcda.engine._orders import agreement
from mcda.engine._outranking import outranking_rows
from mcda.engine._pairs import Credibility, gaussian_sums, preference_rows
from mcda.engine._ranking import Ranking
from mcda.engine._smaa import Sampler
from mcda.engine._stability import Intervals, chosen_sliders, effort_of

_MOST_EFFORT = 3600e9  # about an hour of one core
_MOST_MEMBER_RANKS = 2_000_000


class Run:
    """Raises InputError, before any work, for what is unknown or too large."""

    def __init__(self, study: Study, options: RankOptions) -> None:
        self.model = model = Model(study, options)
        self.options, self.asked = options, self._asked(options.matrix)
        self.sampler = options.smaa and Sampler(model, options.smaa)
        self.sliders = chosen_sliders(model, options.stability) if options.stability else []
        self.members = (
            model.factor_names if model.is_group and model.count * len(model.factor_names) <= _MOST_MEMBER_RANKS else []
        )
        samples = options.smaa.samples if options.smaa else 0
        self.effort = model.effort * (1 + bool(self.members) + samples) + sum(effort_of(model, s) for s in self.sliders)
        if self.effort > _MOST_EFFORT:
            cause = f"would take some {self.effort / _MOST_EFFORT:,.1f} hours of one core, and the limit is one"
            raise InputError.at(
                "the run", f"{cause}; ask for fewer samples or sliders, or switch some alternatives off"
            )

    def parts(self) -> list[Json]:
        model = self.model
        parts = [
            *splitting.gaussian_blocks(model),
            *splitting.row_blocks(model, "credibility", model.count if model.has_pairs else 0),
            *splitting.row_blocks(model, "matrix", 0 if model.purpose == "sort" else len(self.asked)),
            *({"kind": "member", "name": name, "effort": model.effort / len(self.members)} for name in self.members),
            *splitting.slider_blocks(model, self.sliders),
            *(splitting.sample_blocks(self.sampler) if self.sampler else ()),
        ]
        return parts or [{"kind": "whole", "effort": model.effort}]

    def run_part(self, part: Json, report: Report) -> Json:
        """The part, with what it found. Some of the values are arrays."""
        model, options, rows = self.model, self.options, slice(part.get("first"), part.get("last"))
        found: Json = {}
        if part["kind"] == "gaussian":
            found["sums"] = self._gaussian_sums(_terms_of(part), part["first"], part["last"], report)
        elif part["kind"] == "credibility":
            found = _without_zeros(outranking_rows(model, model.terms, np.arange(model.count)[rows]))
        elif part["kind"] == "matrix":
            found["rows"] = preference_rows(model.values, model.terms, self.asked[rows], self.asked)
        elif part["kind"] == "member":
            found["ranks"] = methods.columns_of(
                Model(model.study, options.model_copy(update={"member": part["name"]}))
            )["rank"]
        elif part["kind"] == "stability" and options.stability:
            intervals = Intervals(model, options.stability)
            found = {"leaders": intervals.leaders, "intervals": []}
            for interval in intervals.of(self.sliders[rows]):
                found["intervals"].append(interval)
                report(len(found["intervals"]) / len(self.sliders[rows]))
        elif part["kind"] == "smaa" and self.sampler:
            found = self.sampler.count(part["number"], rows, report)
        return part | found

    def merge(self, outputs: Sequence[Json], report: Report) -> Ranking:
        def of_kind(kind: str) -> list[Json]:
            return [output for output in outputs if output["kind"] == kind]

        model, credibility = self.model, None
        if model.has_pairs:
            credibility = _joined(of_kind("credibility"), model.count)
            columns = methods.from_outranking(model, credibility, report)
        elif model.purpose == "sort":
            columns = methods.columns_of(model)
        else:
            sums: dict[int, Floats] = {}
            for output in of_kind("gaussian"):
                for term, block in zip(_terms_of(output), output["sums"].reshape(-1, 2, model.count), strict=True):
                    sums[term] = sums.get(term, 0) + block
            flows = methods.term_flows(model, model.terms, sums)
            columns = methods.from_flows(model, *(model.terms.weight @ side for side in flows))
        ranking = Ranking(
            self.options.method_for(model.study), model.names, columns, describe(model) | summarise(model, columns)
        )
        if len(self.asked):
            if model.purpose == "sort":
                matrix = profile_matrices(model, self.asked)
            else:
                pi = np.concatenate([output["rows"] for output in of_kind("matrix")])
                matrix = pair_matrices(model, self.asked, pi, credibility, columns)
            ranking.details["matrix"] = {"alternatives": [model.names[position] for position in self.asked]} | matrix
        for entry, output in zip(ranking.details.get("members", []), of_kind("member"), strict=False):
            entry |= {"ranks": output["ranks"].tolist(), "agreement": agreement(output["ranks"], columns["rank"])}
        if blocks := of_kind("stability"):
            intervals = [interval for block in blocks for interval in block["intervals"]]
            ranking.details["stability"] = {"leaders": blocks[0]["leaders"], "intervals": intervals}
        if self.sampler:
            more, ranking.details["smaa"] = self.sampler.conclude(of_kind("smaa"))
            ranking.columns |= more
        return ranking

    def _asked(self, names: list[str] | None) -> Integers:
        model = self.model
        if names is None:
            return np.arange(0)
        if model.method == "weighted-sum":
            raise InputError.at("matrix", "the weighted sum compares no pairs")
        if (count := len(names) or model.count) > MAX_MATRIX_ALTERNATIVES:
            raise InputError.at("matrix", f"is for {count:,} alternatives; name at most {MAX_MATRIX_ALTERNATIVES:,}")
        return np.array([model.position(name, "matrix") for name in names] or range(model.count), dtype=np.int64)

    def _gaussian_sums(self, terms: list[int], first: int, last: int, report: Report) -> Floats:
        sums = np.empty((len(terms), 2, self.model.count))
        for index, term in enumerate(terms):
            report(index / len(terms))
            sums[index] = gaussian_sums(self.model.values, self.model.terms, term, first, last)
        return sums


def _without_zeros(rows: Credibility) -> Json:
    """Vetoes often leave few pairs with any credibility, and then only those need travel."""
    if np.count_nonzero(rows) > rows.size // 4:
        return {"rows": rows}
    return {"places": (places := np.flatnonzero(rows)).astype(np.int32), "values": rows.ravel()[places]}


def _joined(blocks: list[Json], count: int) -> Credibility:
    matrix = np.zeros((count, count), np.int32)
    for block in blocks:
        rows = matrix[block["first"] : block["last"]]
        if "rows" in block:
            rows[:] = block.pop("rows")
        else:
            rows.put(block["places"], block["values"])
    return matrix


def _terms_of(block: Json) -> list[int]:
    return block.get("terms") or [block["term"]]  # a job that an older release queued has the latter
