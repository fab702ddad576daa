"""Names that look like markup, formulas or Plotly's templates stay text, wherever they are shown."""

import json
import re
from datetime import date

from fitting.sample import sample_fit
from mcda.sample import sample_study
from planning.sample._history import shop_with_history
from queueing.sample import sample_queue
from tests.browser.every_page import COMPILING, PAGES, here, walk, watch, work_on
from tests.browser.steps import import_document, make_plan, preview_and_import
from tours.sample import sample_tour

OPENING = "=1+1"
MARK = OPENING + """<b>%{x}"'&lt;<img src=x onerror=alert(1)>"""
NAMING = {
    "name",
    "customer",
    "sector",
    "family",
    "unit",
    "group",
    "alternatives",
    "categories",
    "scale",
    "stops",
    "x",
    "y",
}
JOBS = {
    "name": "Jobs",
    "jobs": [{"name": name, "duration": 4, "due": 5, "family": name} for name in ("Menu", "Poster")],
    "changeovers": [{"from": "Menu", "to": "Poster", "duration": 2}],
}

# The page's text, and what each chart says when the pointer is on the first point of each of its traces.
SHOWN = """() => {
    const page = document.body.cloneNode(true);
    for (const data of page.querySelectorAll("script, textarea, [type=hidden]")) data.remove();
    const texts = [document.title];
    for (const walker = document.createTreeWalker(page, NodeFilter.SHOW_TEXT); walker.nextNode(); )
        texts.push(walker.currentNode.data);
    for (const field of page.querySelectorAll("*"))
        texts.push(...["title", "aria-label", "value"].map((key) => field.getAttribute(key) ?? ""));
    const firstCell = (chart, curveNumber) => {
        const [{ x, y, z }] = chart.calcdata[curveNumber];
        const column = z[0].findIndex(Number.isFinite); // a holiday is a gap
        return { xval: (x[column] + x[column + 1]) / 2, yval: (y[0] + y[1]) / 2 };
    };
    const hovers = [...document.querySelectorAll(".js-plotly-plot")].flatMap((chart) =>
        chart.data.map((trace, curveNumber) => {
            if (!(trace.z ?? trace.x)?.length || trace.hoverinfo === "skip") return "";
            Plotly.Fx.unhover(chart);
            Plotly.Fx.hover(chart, trace.z ? firstCell(chart, curveNumber) : [{ curveNumber, pointNumber: 0 }]);
            return chart.querySelector(".hoverlayer").textContent;
        }),
    );
    return [texts.join("\\n"), hovers.join("\\n")];
}"""


def names_in(value, key=None):
    if isinstance(value, dict):
        return {name for own, item in value.items() for name in names_in(item, own)}
    if isinstance(value, list):
        return {name for item in value for name in names_in(item, key)}
    return {value} if key in NAMING and isinstance(value, str) else set()


def marked(document):
    """With the mark before every name, and before every mention of one."""
    text = json.dumps(document)
    for name in names_in(document):
        text = re.sub(rf"(?<!\\){re.escape(json.dumps(name))}", lambda _, name=name: json.dumps(MARK + name), text)
    return json.loads(text)


def upload(page, address, document):
    page.goto(address)
    file = {"name": "file.json", "mimeType": "text/plain", "buffer": json.dumps(marked(document)).encode()}
    page.locator("[type=file]").set_input_files(file)
    preview_and_import(page)
    page.wait_for_url(re.compile(r"/(?!jobs|imports)[a-z]+/\d+/"), timeout=COMPILING)
    return here(page)


def add_marked_samples(page):
    shop = shop_with_history(date.today(), "UTC").as_json()
    import_document(page, marked(shop | {"orders": shop["orders"][:30]}))
    places = {"shop": here(page), "run_times": f"{here(page)}run-times/"}
    make_plan(page, "edd")
    places |= {
        "plan": here(page),
        "job_list": upload(page, "/sequences/new/", JOBS),
        "study": upload(page, "/studies/import/", sample_study().as_json()),
        "queue": upload(page, "/queues/import/", sample_queue().as_json()),
        "round": upload(page, "/tours/new/", sample_tour("round").as_json()),
        "press": upload(page, "/tours/new/", sample_tour("press").as_json()),
        "fit": upload(page, "/fits/new/", sample_fit("learning").as_json()),
    }
    return work_on(page, places)


def garbled(text):
    """The marks that are neither whole nor cut short with an ellipsis."""
    found = (text[match.start() :][: len(MARK)] for match in re.finditer(re.escape(OPENING), text))
    return {own for own in found if not MARK.startswith(own.split("…")[0])}


def test_names_stay_text_on_every_page_and_chart(page):
    watch(page)
    places = add_marked_samples(page)
    faults, hovered = [], set()
    for entry in PAGES:
        if not all(key in places for key in re.findall(r"{(\w+)}", entry)):
            continue
        for stop in walk(page, entry, places):
            text, hovers = page.evaluate(SHOWN)
            faults += [f"{stop}: {own}" for own in garbled(text + hovers)]
            if page.locator("img[src=x], [onerror]").count() or (stop.startswith("{") and MARK not in text):
                faults.append(f"{stop}: read as markup")
            if MARK in hovers:
                hovered.add(stop)
    assert not faults, "\n".join(faults)
    assert hovered >= {"{plan}load/", "{run_time}", "{job_list}", "{study} > GAIA", "{round}", "{press}"}
