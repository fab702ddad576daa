from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from hypothesis import given, settings

from planning.documents import PlanOptions, parse_shop
from planning.models import Operation, Plan, Shop
from planning.services import shops
from planning.services.plans import start_plan
from tests.jobs.inline import run_here
from tests.planning import strategies
from tests.planning.shops import full_shop, order, planned, shop


@given(strategies.shops())
@settings(max_examples=40)
def test_rows_give_back_whatever_document_replaced_the_last(stored_shop, document):
    shops.replace_document(stored_shop, parse_shop(document))
    assert shops.load_document(stored_shop) == document


def test_only_what_differs_is_written(stored_shop):
    def rows():
        return dict(stored_shop.orders.values_list("name", "pk")), set(Operation.objects.filter(order__name="A"))

    before, document = rows(), full_shop()
    shops.replace_document(stored_shop, parse_shop(document))
    assert stored_shop.revision == 1
    document["orders"].reverse()
    document["orders"][0]["priority"] = 3
    shops.replace_document(stored_shop, parse_shop(document))
    assert (stored_shop.revision, rows(), shops.load_document(stored_shop)) == (2, before, document)


@pytest.mark.parametrize("orders", [1, 60])
def test_loading_takes_the_same_queries_for_any_number_of_orders(workspace, orders, django_assert_num_queries):
    stored = shops.create_shop(workspace, parse_shop(shop(*(order(f"o{n}", {"M": 1}) for n in range(orders)))))
    with django_assert_num_queries(17):
        shops.load_document(stored)


def test_a_reader_keeps_no_writer_waiting_and_sees_one_moment(committing, stored_shop):
    def rename_orders():
        try:
            with shops.locked(Shop.objects.get()):
                stored_shop.orders.filter(name="A").update(name="renamed")
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as writer, shops.reading(stored_shop):
        writer.submit(rename_orders).result(timeout=30)
        assert not stored_shop.orders.filter(name="renamed").exists()
    assert stored_shop.orders.filter(name="renamed").exists()


def test_a_job_plans_the_shop_as_it_was_when_asked(stored_shop, user):
    job = start_plan(stored_shop, user, PlanOptions(method="edd"))
    shops.replace_document(stored_shop, parse_shop(shop(order("Z", {"M": 1}))))
    run_here(job)
    plan = Plan.objects.get()
    assert (plan.document, plan.result, plan.is_outdated) == (full_shop(), planned(full_shop(), "edd").as_json(), True)


def test_a_job_whose_shop_is_deleted_fails_with_that_cause(stored_shop, user):
    job = start_plan(stored_shop, user, PlanOptions(method="edd"))
    shops.delete_shop(stored_shop)
    run_here(job)
    job.refresh_from_db()
    assert (job.state, job.error) == ("failed", "the shop: was deleted while it was being planned")
    assert not Plan.objects.exists()
