"""The planner's desk in Chromium, with shifts: from letting go of a bar to the new plan on the screen, and panning"""

import json
import random
import time
from collections.abc import Iterator
from functools import partial

import numpy as np
from playwright.sync_api import Page

from benchmarks.browser import import_shop, make_plan, signed_up_page
from benchmarks.common import heading, median_seconds, reference_tool, row

_SEED, _DROPS, _FRAMES = 2, 40, 240
_LABEL_WIDTH, _AXIS_HEIGHT, _ROW_HEIGHT = 164, 42, 24

# The page's own clock, from the event to the frame in which the new version has been painted.
_WATCH = """() => {
  const canvas = document.querySelector("canvas"), version = canvas.dataset.version;
  window.redrawn = new Promise((done) => canvas.addEventListener("pointerup", (event) => {
    const look = () => {
      if (canvas.dataset.version !== version) done(performance.now() - event.timeStamp);
      else if (!document.querySelector(".toast").hidden || performance.now() - event.timeStamp > 5000) done(null);
      else requestAnimationFrame(look);
    };
    requestAnimationFrame(look);
  }, { once: true }));
}"""
_PAN = """async (frames) => {
  const canvas = document.querySelector("canvas"), gaps = [];
  for (let frame = 0, last = await new Promise(requestAnimationFrame); frame < frames; frame++) {
    const way = frame % 80 < 40 ? 1 : -1;
    canvas.dispatchEvent(new WheelEvent("wheel", { deltaX: 6 * way, deltaY: 12 * way, cancelable: true }));
    const now = await new Promise(requestAnimationFrame);
    gaps.push(now - last);
    last = now;
  }
  return gaps;
}"""


def main() -> None:
    make_shop, baseline = reference_tool("make_shop").make_shop, reference_tool("cpsat_baseline")
    drops: list[tuple[object, ...]] = []
    with signed_up_page() as (_, page):
        for orders in (150, 1500):
            import_shop(page, json.dumps(make_shop(orders, _SEED, True)).encode())
            make_plan(page)
            times = list(_drop_times(page))
            plain = baseline.Shop(make_shop(orders, _SEED))
            peer = 1000 * median_seconds(partial(baseline.forward, plain, plain.orders), 3)
            median, high = np.percentile(times, [50, 95])
            drops.append(
                (f"{orders:,}", len(times), f"{median:.0f}", f"{high:.0f}", f"{median / peer:.2f} of its {peer:,.0f}")
            )
        pans = [_panning(page, zoom) for zoom in ("Week", "All")]
    heading("Orders", "Drops", "Median (ms)", "95th percentile (ms)", "Against plain `forward` alone (ms)")
    for cells in drops:
        row(*cells)
    print()
    heading("Zoom", "Bars in view", "Median frame (ms)", "95th percentile (ms)")
    for cells in pans:
        row(*cells)


def _drop_times(page: Page) -> Iterator[float]:
    """Bars found at random are dragged along their rows, one edit on top of the other."""
    chance, canvas, made = random.Random(_SEED), page.locator("canvas"), 0
    page.get_by_role("button", name="What changed").click()
    box = canvas.bounding_box()
    assert box
    page.mouse.move(box["x"] + 300, box["y"] + 100)
    time.sleep(3)  # as a planner looks before the first drag, in which time the server opens the plan
    while made < _DROPS:
        x, y = (
            chance.uniform(_LABEL_WIDTH + 40, box["width"] - 50),
            chance.uniform(_AXIS_HEIGHT + 5, box["height"] - 40),
        )
        page.mouse.move(box["x"] + x, box["y"] + y)
        if not page.locator(".tooltip").is_visible():
            page.mouse.wheel(0, chance.uniform(-3, 3) * _ROW_HEIGHT)
            continue
        page.evaluate(_WATCH)
        page.mouse.down()
        target = min(max(x + chance.choice([-1, 1]) * chance.uniform(15, 200), _LABEL_WIDTH + 35), box["width"] - 35)
        page.mouse.move(box["x"] + target, box["y"] + y, steps=3)
        page.mouse.up()
        if (milliseconds := page.evaluate("window.redrawn")) is not None:
            made += 1
            yield milliseconds
        elif page.locator(".toast").is_visible():
            page.get_by_role("button", name="Dismiss").click()


def _panning(page: Page, zoom: str) -> tuple[object, ...]:
    page.get_by_role("button", name=zoom, exact=True).click()
    median, high = np.percentile(page.evaluate(_PAN, _FRAMES), [50, 95])
    return zoom, page.locator("canvas").get_attribute("data-bars-in-view"), f"{median:.1f}", f"{high:.1f}"
