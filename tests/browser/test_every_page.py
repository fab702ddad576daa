"""Every page, light on a laptop and dark on a tablet: axe finds nothing serious, and nothing sticks out."""

from importlib.resources import files

from tests.browser.every_page import PAGES, add_samples, walk, watch

AXE = (files("axe_playwright_python") / "axe.min.js").read_text("utf-8")
LAPTOP, TABLET = {"width": 1440, "height": 900}, {"width": 820, "height": 1180}
# Besides contrast, the rules whose outcome the colours or the width can change.
OF_LOOKS = ["link-in-text-block", "scrollable-region-focusable", "link-name", "button-name"]
# Plotly follows the window after a delay. This holds its charts at their widest, as they are until then.
UNFITTED = 'addEventListener("resize", (event) => event.stopImmediatePropagation(), true)'

# Contrast takes most of axe's time, so text is skipped once its kind, colour and backdrop have passed in the tab.
SERIOUS = """async (runOnly) => {
    document.querySelector(".app")?.style.setProperty("background", "none"); // axe judges no text over a gradient
    const backdrop = (element) => {
        if (!element) return "";
        const { backgroundColor, opacity } = getComputedStyle(element);
        const isClear = backgroundColor === "rgba(0, 0, 0, 0)" && opacity === "1";
        return (isClear ? "" : backgroundColor + opacity) + backdrop(element.parentElement);
    };
    const hasText = (element) =>
        element.matches("input, select, textarea") ||
        [...element.childNodes].some((node) => node instanceof Text && node.data.trim());
    const lookOf = (element) => {
        const { color, font } = getComputedStyle(element);
        const { tagName, classList, parentElement } = element;
        return [tagName, classList, parentElement.classList, color, font, backdrop(element)].join();
    };
    const texts = [...document.body.querySelectorAll("*")].filter((own) => hasText(own) && own.checkVisibility());
    const unjudged = texts.filter((own) => !sessionStorage[lookOf(own)]);
    const others = runOnly ? { runOnly } : { rules: { "color-contrast": { enabled: false } } };
    const runs = [await axe.run({ resultTypes: ["violations"], ...others })];
    if (unjudged.length) {
        runs.push(await axe.run(unjudged, { runOnly: ["color-contrast"], elementRef: true, selectors: false }));
        for (const { element } of runs[1].passes[0]?.nodes ?? []) sessionStorage[lookOf(element)] = "passed";
    }
    return runs
        .flatMap(({ violations }) => violations)
        .filter(({ impact }) => ["serious", "critical"].includes(impact))
        .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 120)}`);
}"""
STICKING_OUT = """() => [
    ...(document.documentElement.scrollWidth > innerWidth ? ["scrolls sideways"] : []),
    ...[...document.querySelectorAll("[open] > .popover")]
        .filter((menu) => menu.getBoundingClientRect().left < 0)
        .map(() => "a menu is cut off"),
]"""


def faults_of(page):
    if page.evaluate("!window.axe"):
        page.evaluate(AXE)  # since the content security policy allows no script tag
    faults = page.evaluate(SERIOUS, None)
    page.emulate_media(color_scheme="dark")
    page.set_viewport_size(TABLET)
    faults += [f"dark, {fault}" for fault in page.evaluate(SERIOUS, OF_LOOKS) + page.evaluate(STICKING_OUT)]
    page.emulate_media(color_scheme="light")
    page.set_viewport_size(LAPTOP)
    return faults


def test_every_page_is_accessible_and_fits_a_tablet(page):
    watch(page)
    page.add_init_script(UNFITTED)
    places = add_samples(page)
    faults = [f"{stop}: {fault}" for entry in PAGES for stop in walk(page, entry, places) for fault in faults_of(page)]
    assert not faults, "\n".join(faults)


def test_the_api_browser_opens_a_route_and_is_accessible(page):
    page.goto("/api/docs/")
    page.get_by_role("heading").get_by_text("shops", exact=True).click()
    page.get_by_text("/api/v1/shops/{id}/runs/").click()
    page.get_by_role("button", name="Try it out").wait_for()
    assert not faults_of(page)


def test_faults_are_noticed(page):
    page.goto("/shops/")
    assert not faults_of(page)  # so the heading has passed once
    page.locator("h1").evaluate("(heading) => Object.assign(heading.style, { color: '#222', width: '900px' })")
    assert [fault.split(":")[0] for fault in faults_of(page)] == ["dark, color-contrast", "dark, scrolls sideways"]
