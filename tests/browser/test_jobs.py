"""The jobs' pages, with Celery workers that come and go."""

import re

from playwright.sync_api import expect

from tests.cluster import work
from tests.cluster.cluster import Cluster
from tests.services import Redis


def test_a_job_waits_visibly_is_cancelled_and_retried_and_shows_who_ran_it(page, tmp_path):
    with Redis() as redis, Cluster(tmp_path, redis.url) as cluster:
        cluster.server.run("password", "robot", input="ink-and-paper\nink-and-paper\n", start_new_session=True)
        job = cluster.start(*work.gaussian().request)
        with page.context.browser.new_context(base_url=cluster.server.url) as own:  # cookies do not tell ports apart
            page, errors = own.new_page(), []
            page.on("console", lambda message: message.type == "error" and errors.append(message.text))
            page.goto("/jobs/")
            page.get_by_label("Username").fill("robot")
            page.get_by_label("Password").fill("ink-and-paper")
            page.get_by_role("button", name="Sign in").click()
            expect(page.get_by_text("No worker is running")).to_be_visible()
            page.get_by_role("button", name="Cancel").click()
            expect(page.locator(".badge")).to_have_text("Cancelled")
            page.get_by_role("button", name="Retry").click()
            expect(page.locator(".badge")).to_have_text("Queued")
            page.goto(f"/jobs/{job}/?stay")
            redis.kill()
            expect(page.get_by_text("Redis does not answer")).to_be_visible()
            redis.start()
            workers = cluster.staff(2)
            expect(page.locator("#speed-up")).to_have_text(re.compile(r"\d\.\d\d× on 2 processes"), timeout=120_000)
            expect(page.locator(".timeline > span[title]")).to_have_text(sorted(worker.name for worker in workers))
            expect(page.locator("rect[data-look=done]")).to_have_count(len(cluster.attempts(job)))
            page.get_by_role("link", name="Open the result").click()
            expect(page.get_by_role("link", name="How it was run")).to_be_visible()
            assert errors == []
