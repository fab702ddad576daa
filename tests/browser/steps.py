"""Things that a planner does in many tests."""

import json

from playwright.sync_api import expect

LABEL_WIDTH, AXIS_HEIGHT, ROW_HEIGHT = 164, 42, 24


def choose_file(page, name, content, url="/shops/import/"):
    page.goto(url)
    page.locator("[type=file]").set_input_files(
        {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    )
    page.get_by_role("button", name="Preview", exact=True).click()


def import_document(page, document):
    choose_file(page, "shop.json", json.dumps(document).encode())
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_role("status")).to_contain_text("Imported")


def preview_and_import(page):
    page.get_by_role("button", name="Preview", exact=True).click()
    page.get_by_role("button", name="Import", exact=True).click()


def make_plan(page, method):
    page.locator("summary", has_text="Plan").click()
    page.locator(f"[name=method][value={method}]").check()
    for box in page.locator(".plan-form [name=from_now]").all():  # once the tests' shops lie in the past
        box.uncheck()
    page.get_by_role("button", name="Make the plan").click()
    return page.wait_for_selector("canvas[data-bars-in-view]")


def window(page):
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return [int(page.locator("canvas").get_attribute(f"data-{key}")) for key in ("from", "to")]


def point(page, minute, row):
    first, last = window(page)
    width = page.locator("canvas").bounding_box()["width"] - LABEL_WIDTH
    return {"x": LABEL_WIDTH + width * (minute - first) / (last - first), "y": AXIS_HEIGHT + ROW_HEIGHT * (row + 0.5)}


def drag(page, source, target, before_release=lambda: None):
    """From one minute and row of the chart to another."""
    spots, canvas = [point(page, *place) for place in (source, target)], page.locator("canvas").bounding_box()
    page.mouse.move(canvas["x"] + spots[0]["x"], canvas["y"] + spots[0]["y"])
    page.mouse.down()
    page.mouse.move(canvas["x"] + spots[1]["x"], canvas["y"] + spots[1]["y"], steps=5)
    before_release()
    page.mouse.up()
