"""What can be asked of a study and answered at once.

The answers are worked out in the web process, since a slider cannot wait in the jobs' queue. What would take more than
a few seconds is refused, and is left to a run.
"""

from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

from pydantic import Field

from dss.documents import NUMBERS_ONLY, Json, Name, parse
from dss.errors import InputError
from mcda import engine
from mcda.documents import RankOptions, Stability, Study, Viewpoint
from mcda.documents._methods import METHODS, Method
from mcda.engine._model import Model
from mcda.engine._pictures import spread_of
from mcda.engine._sliders import sliders_of
from mcda.engine._weighing.asking import questionnaire
from mcda.formats._drawings import with_axis_labels
from mcda.formats._tables import readable_columns

_MOST_EFFORT = 5e9  # see Model.effort
_MOST_LIVE_EFFORT = 4e8
_MOST_LIVE_CELLS = 500_000
_MOST_LIVE_ROWS = 20_000  # that are sent at every move
_MOST_ROWS_COMPARED = 200


class FlowsQuestion(Viewpoint):
    only: list[Name] | None = Field(default=None, description="The criteria whose flows are wanted; by default all.")


class StabilityQuestion(Viewpoint, Stability):
    """How far each slider can go, alone, while the same alternatives lead."""


class GraphQuestion(Viewpoint):
    top: Annotated[int, Field(ge=1, le=200), NUMBERS_ONLY] = 30


class ProfileQuestion(Viewpoint):
    alternative: Name


class PairQuestion(Viewpoint):
    first: Name
    second: Name


class MethodsQuestion(Viewpoint):
    methods: list[Method] = Field(
        default_factory=list, description="By default all that rank, choose or have judgements."
    )


def check_effort(effort: float) -> None:
    if effort > _MOST_EFFORT:
        raise InputError.at("the study", "is too large for this to be answered at once; start a run instead")


def quick_model(study: Study, viewpoint: Viewpoint) -> Model:
    model = Model(study, viewpoint)
    check_effort(model.effort)
    return model


def quick_ranking(study: Study, options: RankOptions) -> engine.Ranking:
    from mcda.engine._run import Run

    check_effort((run := Run(study, options)).effort)
    return run.merge([run.run_part(part, lambda *_: False) for part in run.parts()], lambda *_: False)


def plain_ranking(study: Study, viewpoint: Viewpoint, matrix: list[str] | None = None) -> engine.Ranking:
    asked = {key: getattr(viewpoint, key) for key in Viewpoint.model_fields.keys() & viewpoint.model_fields_set}
    return quick_ranking(study, RankOptions(**asked, matrix=matrix))


def compares_pairs(method: str) -> bool:
    return method.startswith(("promethee", "electre"))


def _sliders(study: Study, viewpoint: Viewpoint) -> Json:
    """The settings that a viewpoint comes to, each slider's range, and each criterion's spread of differences."""
    from mcda.engine._describing import profiles_of

    model = Model(study, viewpoint)
    is_live = model.effort <= _MOST_LIVE_EFFORT and model.count * len(model.factor_names) <= _MOST_LIVE_CELLS
    is_live &= not model.is_electre or model.count <= _MOST_LIVE_ROWS
    criteria = [
        criterion.model_dump(mode="json", exclude_none=True) | {"spread": spread_of(study, column)}
        for column, criterion in enumerate(model.stance.criteria)
    ]
    sorting = {"categories": model.categories, "profiles": profiles_of(model)} if model.purpose == "sort" else {}
    return sorting | {
        "live": is_live,
        "purpose": model.purpose,
        "cuts": model.cuts.model_dump(),
        "alternatives": model.names if is_live else [],
        "excluded": model.stance.excluded,
        "criteria": criteria,
        "members": [{"name": member.name, "weight": member.weight} for member in model.stance.members],
        "discrimination": model.stance.discrimination.model_dump(),
        "sliders": [
            {key: getattr(s, key) for key in ("name", "key", "value", "low", "high")} for s in sliders_of(model)
        ],
        "notes": model.notes,
    }


def _flows(study: Study, question: FlowsQuestion) -> Json:
    """Each criterion's flows, or in a group each member's. A ranking's flows are their sum, weighted by shares."""
    from mcda.engine._methods import by_factor, term_flows

    model = quick_model(study, question)
    if model.is_electre:
        raise InputError.at("method", f"{METHODS[model.method].label} has no flows")
    for name in set(question.only or ()) - set(model.factor_names):
        raise InputError.at("only", model.unknown_factor(name))
    names = model.factor_names if question.only is None or model.is_group else question.only
    terms = model.terms if model.is_group else model.terms.only([model.factor_names.index(name) for name in names])
    plus, minus = (by_factor(model, side).tolist() for side in term_flows(model, terms))
    return {"flows": [{"name": n, "plus": p, "minus": m} for n, p, m in zip(names, plus, minus, strict=True)]}


def _stability(study: Study, question: StabilityQuestion) -> Json:
    """How far each slider can go, alone, while the same alternatives lead."""
    from mcda.engine._stability import Intervals, chosen_sliders, effort_of

    model = quick_model(study, question)
    sliders = chosen_sliders(model, question)
    check_effort(sum(effort_of(model, slider) for slider in sliders) / 4)  # a walk seldom goes all the way
    intervals = Intervals(model, question)
    return {"leaders": intervals.leaders, "intervals": list(intervals.of(sliders))}


def _ranking(study: Study, options: RankOptions) -> Json:
    """What a run would give."""
    return quick_ranking(study, options).as_json()


def _graph(study: Study, question: GraphQuestion) -> Json:
    """The partial order among the best, as nodes and the arrows that no other path implies."""
    from mcda.engine._diagrams import outranking_graph

    if question.method_for(study) in ("electre1", "electre-is", "electre2"):
        return outranking_graph(quick_model(study, question), question.top)
    return engine.partial_order(plain_ranking(study, question), question.top)


def _gaia(study: Study, viewpoint: Viewpoint) -> Json:
    """The GAIA plane, and its quality."""
    quick_model(study, viewpoint)
    return with_axis_labels(engine.gaia_plane(study, viewpoint))


def _profile(study: Study, question: ProfileQuestion) -> Json:
    """An alternative's strengths and weaknesses."""
    quick_model(study, question)
    return engine.profile_of(study, question.alternative, question)


def _explanation(study: Study, question: PairQuestion) -> Json:
    """Why one alternative is above another, by criterion, with any veto."""
    quick_model(study, question)
    return engine.explain_pair(study, question.first, question.second, question)


def _scenarios(study: Study, viewpoint: Viewpoint) -> Json:
    """The ranks under the study's own settings, each scenario's and any given here, for the best alternatives."""
    views = [viewpoint.model_copy(update={"scenario": None, "settings": None})]
    for scenario in study.scenarios:
        joint = {"group": True, "member": None} if scenario.voices else {}  # voices mean nothing to one person
        views.append(views[0].model_copy(update={"scenario": scenario.name, **joint}))
    if viewpoint.settings and viewpoint.settings.as_json():
        views.append(viewpoint)
    check_effort(sum(Model(study, view).effort for view in views))
    rankings = [plain_ranking(study, view) for view in views]
    ranks = [dict(zip(ranking.names, ranking.columns["rank"].tolist(), strict=True)) for ranking in rankings]
    best = {name: min(column.get(name, len(column)) for column in ranks) for column in ranks for name in column}
    shown = sorted(
        sorted(best, key=best.__getitem__)[:_MOST_ROWS_COMPARED], key=lambda name: ranks[0].get(name, len(best))
    )
    outcomes = [_outcomes(ranking) for ranking in rankings]
    shares = [{row["name"]: row["share"] for row in ranking.details["criteria"]} for ranking in rankings]
    return {
        "purpose": METHODS[viewpoint.method_for(study)].purpose,
        "scenarios": [
            {"name": view.scenario, "unsaved": view is viewpoint, "joint": "members" in ranking.details}
            for view, ranking in zip(views, rankings, strict=True)
        ],
        "criteria": [{"name": c.name, "shares": [column.get(c.name) for column in shares]} for c in study.criteria],
        "alternatives": [
            {"name": name, "ranks": [column.get(name) for column in ranks]}
            | ({"outcomes": [column.get(name) for column in outcomes]} if outcomes[0] else {})
            for name in shown
        ],
    }


def _outcomes(ranking: engine.Ranking) -> dict[str, str]:
    """Each alternative's category, or whether it is chosen. Empty for a method that ranks."""
    columns = readable_columns(ranking) if {"kernel", "category"} & ranking.columns.keys() else {}
    words = columns.get("category") or ["chosen" if own == "yes" else "–" for own in columns.get("kernel", ())]
    return dict(zip(columns.get("name", ()), words, strict=True))


def _methods(study: Study, question: MethodsQuestion) -> Json:
    """The ranks by several methods side by side, how well each two agree, and the pairs on which they differ."""
    return engine.compare_methods(study, question, question.methods, most_effort=_MOST_EFFORT)


def _weights(study: Study, viewpoint: Viewpoint) -> Json:
    """The weights and value functions that the judgements imply, by ahp, macbeth, uta or trade-off."""
    return engine.find_weights(study, viewpoint)


class Question(NamedTuple):
    asked: type[Viewpoint]
    answer: Callable[[Study, Any], Json]

    def ask(self, study: Study, data: object) -> Json:
        return self.answer(study, parse(self.asked, data))


QUESTIONS = {
    "ranking": Question(RankOptions, _ranking),
    "sliders": Question(Viewpoint, _sliders),
    "flows": Question(FlowsQuestion, _flows),
    "stability": Question(StabilityQuestion, _stability),
    "graph": Question(GraphQuestion, _graph),
    "gaia": Question(Viewpoint, _gaia),
    "profile": Question(ProfileQuestion, _profile),
    "explanation": Question(PairQuestion, _explanation),
    "scenario-comparison": Question(Viewpoint, _scenarios),
    "method-comparison": Question(MethodsQuestion, _methods),
    "questionnaire": Question(Viewpoint, questionnaire),
    "weights": Question(Viewpoint, _weights),
}
