from planning.documents import parse_shop
from planning.services.shops import replace_document
from tests.planning.shops import order, shop


def test_an_old_plan_opens_as_it_was(signed_in, stored_plan):
    url = stored_plan.get_absolute_url()

    def shown():
        chart = signed_in.get(f"{url}gantt.json").json() | {"html": None, "outdated": None}
        return [chart, *(signed_in.get(url + part).content for part in ("load.json", "export/orders.csv"))]

    before = shown()
    replace_document(stored_plan.shop, parse_shop(shop(order("Z", {"M": 1}))))
    assert shown() == before
    page = signed_in.get(f"{url}orders/").text
    assert "The shop has changed" in page
    assert page.index("2.1 h late") < page.index("City library")


def test_the_gantt_data_holds_bars_links_changeovers_and_closed_time(signed_in, stored_plan):
    data = signed_in.get(f"{stored_plan.get_absolute_url()}gantt.json").json()
    bars, offset = data["bars"], data["closed"][data["centres"][0]["timelines"][0]]
    assert bars["after"] == [[], [], [0, 1], [], [0]]
    assert [bars[key][3] for key in ("changeoverStart", "start", "end")] == [240, 285, 485]  # minutes from 06:00
    assert list(zip(offset["from"], offset["to"], strict=True))[:2] == [(-360, 120), (600, 1560)]


def test_a_shop_without_orders_says_so(signed_in, stored_shop):
    replace_document(stored_shop, parse_shop(shop(centres=[{"name": "M"}])))
    assert (
        "no orders to plan"
        in signed_in.post(f"/shops/{stored_shop.pk}/plans/new/", {"method": "edd"}, follow=True).text
    )
