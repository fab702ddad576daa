"""From the work and options to the search, and from its board to a plan."""

from dss.chance import new_chance
from dss.progress import Report, ignore_progress
from planning.documents import Plan, PlanOptions, SearchSummary, parse_shop
from planning.documents._plan import DEFAULT_SECONDS
from planning.engine._board import Board
from planning.engine._book import Book
from planning.engine._budget import Budget
from planning.engine._heuristics import place_all
from planning.engine._result import describe
from planning.engine._schedule import finish
from planning.engine._search.goal import Goal
from planning.engine._search.search import Search
from planning.engine._search.starts import find_homes
from planning.engine._search.tidying import tidy
from planning.engine._work import LONGEST_HORIZON, Work


def optimised_plan(work: Work, repaired: Board | None, options: PlanOptions, restart: int, report: Report) -> Plan:
    budget = Budget(options.time_limit or (None if options.iterations else DEFAULT_SECONDS), options.iterations, report)
    goal = _goal(work, repaired, options)
    search = Search(goal, budget, new_chance(options.seed or 0, restart))
    board = search.run(repaired)
    if options.leeway:
        relaxed = tidy(goal, board, search.chance, round(60 * options.leeway))
        board = min(board, relaxed, key=lambda own: (goal.score(own).changeover, goal.score(own).flow_time))
    schedule = finish(work, goal.centres, board, options.compact)
    plan, optimal = describe(schedule, options), goal.score(schedule.board).cost <= goal.lower_bound + 1e-6
    plan.search = SearchSummary(
        iterations=search.moves,
        restarts=1,
        lower_bound=plan.cost if optimal else (goal.lower_bound + goal.settled_cost) / goal.unit,
        optimal=optimal,
        moved_operations=goal.moved(schedule.board) if goal.homes else None,
    )
    return plan


def _goal(work: Work, repaired: Board | None, options: PlanOptions) -> Goal:
    homes = find_homes(work) if work.has_earlier else None
    last_end = 0 if repaired is None else int(repaired.end.max())
    horizon = max(place_all(work, "edd", ignore_progress).horizon, last_end)
    horizon = min(LONGEST_HORIZON, 2 * horizon)  # room to put orders off
    return Goal(
        work, work.centres(horizon), horizon, options.objective_for(work.book.shop), homes, options.move_penalty
    )


def exercise_kernels() -> None:
    """A shop just large and late enough to pass through every stage."""
    step = {"name": "step", "minutes": {"centre": 60}}
    orders = [{"name": str(number), "due": "2027-01-02T00:00", "operations": [step]} for number in range(250)]
    shop = parse_shop({"start": "2027-01-01T00:00", "centres": [{"name": "centre"}], "orders": orders})
    for options in (PlanOptions(iterations=400), PlanOptions(iterations=1, objective="makespan")):
        optimised_plan(Work(Book(shop)), None, options, 0, ignore_progress)
