"""A study's page in Chromium: from a key press on a slider to the new ranking on the screen"""

import json
import time

import numpy as np
from playwright.sync_api import Page

from benchmarks.browser import signed_up_page
from benchmarks.common import heading, random_study, row

_MOVES = 60
_CASES = [
    (500, 100, "promethee", "Weight of c3"),
    (500, 100, "promethee", "Preference of c3"),
    (256, 5, "electre3", "Weight of c3"),
    (256, 5, "electre3", "Veto of c3"),
]
# The page's own clock, from the event until the frame with the new ranking has been painted.
_WATCH = """() => {
  const list = document.querySelector(".ranking"), before = list.dataset.edits;
  window.redrawn = new Promise((done) => addEventListener("keydown", (event) => {
    const look = () => {
      if (list.dataset.edits === before || list.dataset.edits < 0) requestAnimationFrame(look);
      else setTimeout(() => done(performance.now() - event.timeStamp));
    };
    requestAnimationFrame(look);
  }, { once: true, capture: true }));
}"""


def main() -> None:
    with signed_up_page() as (_, page):
        heading("Method", "Size", "Slider", "Median (ms)", "95th percentile (ms)")
        for count, width, method, slider in _CASES:
            _open(page, random_study(count, width), method)
            median, high = np.percentile([_move(page, slider, number) for number in range(_MOVES)], [50, 95])
            row(method, f"{count} × {width}", slider.split()[0], f"{median:.0f}", f"{high:.0f}")


def _open(page: Page, document: dict, method: str) -> None:
    text = json.dumps(document | {"performances": document["performances"].tolist()})
    page.goto("/studies/import/")
    page.locator("[type=file]").set_input_files(
        {"name": "study.json", "mimeType": "text/plain", "buffer": text.encode()}
    )
    for label in ("Preview", "Import"):
        page.get_by_role("button", name=label, exact=True).click()
    page.wait_for_selector(".rank-row")
    page.goto(f"{page.url}?method={method}")
    page.wait_for_selector(".rank-row")


def _move(page: Page, slider: str, number: int) -> float:
    """Every third move follows a pause, and so meets the server while it is working out the sliders' intervals."""
    time.sleep(0.4 * (number % 3 == 0))
    page.locator(f'[type=range][aria-label="{slider}"]').focus()
    page.evaluate(_WATCH)
    page.keyboard.press("PageUp" if number % 4 < 2 else "PageDown")
    return float(page.evaluate("window.redrawn"))
