"""Any series of edits, on small awkward shops."""

import random

from hypothesis import given, settings
from hypothesis import strategies as st

from dss.errors import InputError
from planning.documents import PlanOptions, RushOrder, parse_edit, parse_shop
from planning.engine import compare_plans, edit_plan, explain_order, plan_shop, quote_rush
from tests.planning import edits, strategies
from tests.planning.shops import HEURISTICS

SEEDS = st.integers(0, 2**32)
EXAMPLES = 60


def edited(document, seed, count):
    """Each step of a random series: the edit, the plan before it, and the shop and plan after it."""
    chance, shop = random.Random(seed), parse_shop(edits.with_a_product(document))
    plan = plan_shop(shop, PlanOptions(method=chance.choice(HEURISTICS)))
    yield {"kind": "none"}, plan, shop, plan
    for _ in range(count):
        edit, before, given_shop = edits.random_edit(chance, shop.as_json(), plan.as_json()), plan, shop
        if chance.random() < 0.1:
            edit, given_shop = (
                {"kind": "replan"},
                parse_shop(edits.with_progress(chance, shop.as_json(), plan.as_json())),
            )
        try:
            shop, plan = edit_plan(given_shop, plan, parse_edit(edit))
        except InputError:
            assert edit["kind"] in ("move", "sequence", "pin", "unpin", "release", "unhold"), "facts cannot be refused"
            assert edit["kind"] != "pin" or "start" in edit or any(run.state for run in plan.operations)
            continue
        yield edit, before, shop, plan


@given(strategies.shops(), SEEDS)
@settings(max_examples=EXAMPLES)
def test_edits_leave_a_sound_plan_that_keeps_what_was_imposed(document, seed):
    for edit, before, shop, plan in edited(document, seed, 12):
        edits.assert_sound(shop.as_json(), plan.as_json())
        edits.assert_nothing_dropped(before.as_json(), plan.as_json(), edit)
        if edit["kind"] in ("freeze", "release") or (edit["kind"] == "pin" and "start" not in edit):
            assert plan.operations == before.operations
        if edit["kind"] == "sequence":
            queues = {(queue.centre, queue.machine): queue.as_json() for queue in plan.imposed.queues}
            assert (
                queues[edit["centre"], edit["machine"]]["operations"][: len(edit["operations"])] == edit["operations"]
            )


@given(strategies.shops(), SEEDS, st.sampled_from([*HEURISTICS, "optimise", "optimise", "optimise"]), st.booleans())
@settings(max_examples=EXAMPLES)
def test_every_method_keeps_what_was_imposed(document, seed, method, flag):
    *_, (_, _, shop, plan) = edited(document, seed, 8)
    searches = method == "optimise"
    options = {"iterations": 300, "restarts": 1, "move_penalty": 0.5 * flag} if searches else {"compact": flag}
    earlier = plan.operations if searches or plan.imposed else ()
    again = plan_shop(shop, PlanOptions(method=method, **options), earlier=earlier, imposed=plan.imposed)
    edits.assert_sound(shop.as_json(), again.as_json())
    edits.assert_nothing_dropped(plan.as_json(), again.as_json(), {"kind": "optimise"})
    assert all(note.startswith("Nothing is planned before") for note in again.notes or ())
    assert not searches or again.objective != plan.objective or again.cost <= plan.cost + 1e-9


@given(strategies.shops(), SEEDS)
@settings(max_examples=EXAMPLES)
def test_a_harmless_rush_order_harms_nobody_and_is_accepted_as_quoted(document, seed):
    *_, (_, _, shop, plan) = edited(document, seed, 5)
    quote = quote_rush(shop, plan, RushOrder(product="card", quantity=1))
    assert edits.moment(quote.earliest.end) <= edits.moment(quote.harmless.end)
    assert all(slip.lateness is not None and slip.lateness <= 0 for slip in quote.harmless.slips)
    for placing in ("harmless", "earliest"):
        _, accepted = edit_plan(
            shop, plan, parse_edit({"kind": "rush", "product": "card", "quantity": 1, "placing": placing})
        )
        promised = getattr(quote, placing)
        assert accepted.orders[-1].end == accepted.orders[-1].due == promised.end
        assert compare_plans(plan, accepted).moved_operations == promised.consequences.moved_operations


@given(strategies.shops(), SEEDS)
@settings(max_examples=EXAMPLES)
def test_an_explanation_accounts_for_every_minute(document, seed):
    *_, (_, _, shop, plan) = edited(document, seed, 5)
    for order in plan.orders:
        why = explain_order(shop, plan, order.name)
        assert why.end == order.end
        assert 60 * sum(why.totals.values()) == (edits.moment(why.end) - edits.moment(why.released)).total_seconds()
        assert all(delay.minutes > 0 for link in why.chain for delay in link.delays)
        assert edits.moment(why.end_alone) <= edits.moment(why.end)
