"""Things that a planner does in many tests."""

import json

from playwright.sync_api import expect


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


def make_plan(page, method):
    page.locator("summary", has_text="Plan").click()
    page.locator(f"[name=method][value={method}]").check()
    page.get_by_role("button", name="Make the plan").click()
    return page.wait_for_selector("canvas[data-bars-in-view]")
