"""Every page and tab, and the samples that fill them."""

import re

from playwright.sync_api import expect

from tests.browser.test_studies import button

# An address, then after each ">" the name of a button, link or menu to press. The braces are filled by `add_samples`.
PAGES = [
    "/",
    "/shops/",
    "/shops/new/",
    "/shops/import/",
    "{empty_shop}",
    "{empty_shop}orders/",
    "{shop}plans/ > Plan",
    "{shop}orders/",
    "{order}",
    "{shop}products/",
    "{product}",
    "{shop}centres/",
    "{centre}",
    "{shop}calendars/",
    "{calendar}",
    "{shop}import/",
    "{shop}settings/",
    "{preview}",
    "{run_times}",
    "{run_time}",
    "{plan} > Queues > Rush order",
    "{planned_order} > What changed > Plan again",
    "{plan}orders/",
    "{plan}load/",
    "{plan}bottlenecks/",
    "{plan}measures/",
    "{plan}dispatch/",
    "{comparison}",
    "/sequences/",
    "/sequences/new/",
    "{job_list}",
    "/studies/",
    "/studies/start/",
    "/studies/import/",
    "{study}edit/",
    "{study} > Graph > GAIA > Profile > Why? > Pairs > Robustness > Sample > Methods > Scenarios > Group",
    "{study}?method=electre1 > Graph > Pairs",
    "{study}?method=electre-tri > Graph",
    "{study}weights/ahp/",
    "{study}weights/macbeth/",
    "{study}weights/uta/",
    "{study}weights/trade-off/",
    "/queues/",
    "/queues/import/",
    "{queue}",
    "{queue}design/",
    "{queue}staffing/",
    "{queue}roster/",
    "{queue}simulation/",
    "{queue}scorecard/",
    "{queue}rule/",
    "/tours/",
    "{round}",
    "{round}edit/",
    "{press}",
    "{press}formulations/",
    "/fits/",
    "/fits/new/",
    "/fits/example/",
    "{fit}",
    "{formula}",
    "/jobs/",
    "{job}?stay",
    "/tokens/",
    "/team/",
    "/account/",
    "/history/",
]

COMPILING = 240_000
_IS_AT_REST = """() => !window.unanswered && !document.querySelector(
    "progress:not(td *), [aria-busy=true], .htmx-request, .htmx-settling, canvas:not([data-bars-in-view]), .outdated"
)"""
# Counts the questions that a page's scripts are still waiting on.
_COUNTING = """{
    const own = fetch;
    window.unanswered = 0;
    window.fetch = (...given) => {
        unanswered++;
        return own(...given).finally(() => setTimeout(() => unanswered--, 50));
    };
}"""


def watch(page):
    """Call it once, before the first `walk`."""
    page.add_init_script(_COUNTING)


def _rest(page):
    page.wait_for_load_state()
    page.wait_for_function(_IS_AT_REST, timeout=COMPILING)


def walk(page, entry, places):
    """Stops when the page has opened, and after each press, to give the words for where it is."""
    address, *presses = entry.split(" > ")
    assert page.goto(address.format(**places)).ok
    _rest(page)
    yield address
    for name in presses:
        page.locator("main :is(button, a, summary)").get_by_text(name, exact=True).locator("visible=true").first.click()
        _rest(page)
        yield f"{address} > {name}"


def here(page):
    """The address of what the page belongs to, such as /queues/3/."""
    return re.search(r"/[a-z]+/\d+/", page.url)[0]


def _first_link(page, address):
    page.goto(address)
    return page.locator("tbody a").first.get_attribute("href")


def _work_out(page, address, verb, sign=".js-plotly-plot"):
    page.goto(address)
    button(page, verb).click()
    page.wait_for_selector(sign, timeout=COMPILING)


def _add(page, address, name, sign):
    page.goto(address)
    page.locator("button", has_text=name).first.dispatch_event("click")  # which may be in a closed menu
    page.wait_for_selector(sign, timeout=COMPILING)
    return here(page)


def add_samples(page):
    """The address of each, and of what is worked out from them."""
    plan = _add(page, "/shops/", "Add a sample shop", "canvas[data-bars-in-view]")
    shop = page.get_by_role("link", name="Shop settings").get_attribute("href").removesuffix("settings/")
    page.goto(f"{shop}run-times/")
    button(page, "Add a sample shop with a history").click()
    expect(page.locator("tbody a").first).to_be_visible()
    places = {
        "shop": shop,
        "plan": plan,
        "run_times": page.url,
        "job_list": _add(page, "/sequences/", "Make the list", "[name=compare]"),
        "study": _add(page, "/studies/", "Add the sample", ".rank-row"),
        "queue": _add(page, "/queues/", "Add the sample", ".js-plotly-plot"),
        "round": _add(page, "/tours/", "sample round", ".workbench"),
        "press": _add(page, "/tours/", "sample changeovers", ".workbench"),
        "fit": _add(page, "/fits/", "A learning curve", ".js-plotly-plot"),
        "formula": _add(page, "/fits/", "Rosenbrock", ".js-plotly-plot"),
    }
    page.goto("/shops/new/")
    page.get_by_label("Name").fill("Empty shop")
    page.get_by_label("Name").press("Enter")
    page.wait_for_selector(".steps")
    return work_on(page, places | {"empty_shop": here(page)})


def work_on(page, places):
    """Give every tab a result to show."""
    shop, plan, queue = places["shop"], places["plan"], places["queue"]
    found = {entry: _first_link(page, f"{shop}{entry}s/") for entry in ("order", "product", "centre", "calendar")}
    found["run_time"] = _first_link(page, places["run_times"])
    found["planned_order"] = _first_link(page, f"{plan}orders/")

    page.goto(plan)
    page.locator("summary", has_text="Scenario").click()
    button(page, "Make a copy").click()
    page.wait_for_url(lambda url: plan not in url)
    found["comparison"] = "/plans/compare/?plan={}&plan={}".format(*re.findall(r"\d+", plan + here(page)))

    page.goto(f"{shop}import/")
    workbook = {"name": "shop.xlsx", "mimeType": "text/plain", "buffer": page.request.get(f"{shop}shop.xlsx").body()}
    page.locator("[type=file]").set_input_files(workbook)
    button(page, "Preview").click()
    page.wait_for_url("**/imports/*/")
    found["preview"] = page.url

    _work_out(page, places["job_list"], "Find the sequence")
    _work_out(page, f"{queue}design/", "Find the cheapest rule")
    _work_out(page, f"{queue}staffing/", "Work out the staff")
    _work_out(page, f"{queue}roster/", "Make the roster")
    _work_out(page, f"{queue}simulation/", "Simulate")
    _work_out(page, places["round"], "Find the best order", ".stop-list")
    _work_out(page, places["press"], "Find the best order", ".stop-list")
    _work_out(page, f"{places['press']}formulations/", "Compare", ".models")
    found["job"] = page.get_by_role("link", name="How it was run").get_attribute("href").removesuffix("?stay")
    return places | found
