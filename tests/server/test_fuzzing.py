"""Schemathesis writes requests from the API's schema, sound and unsound, and none may make the server fail.

FUZZ_EXAMPLES asks for more of them than CI has time for.
"""

import json
import os
import re

import schemathesis
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.core import NotSet

from tests.server.test_routes import ids  # noqa: F401

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", 3))


def send(api, case, url):
    """Each request meets the same data."""
    body, kind = "" if isinstance(case.body, NotSet) else case.body, case.media_type or "application/json"
    query = {key: value for key, value in (case.query or {}).items() if value is not None}
    given = {"headers": {key: str(value) for key, value in (case.headers or {}).items() if key != "Authorization"}}
    with transaction.atomic():
        if kind.startswith("multipart") and isinstance(body, dict):
            answer = api.post(url, {key: as_part(value) for key, value in body.items()}, format="multipart", **given)
        else:
            text = json.dumps(body, default=repr) if body != "" else ""
            answer = api.generic(case.method, url, text, "application/json", query_params=query, **given)
        transaction.set_rollback(True)
    return answer


def as_part(value):
    if isinstance(value, list):
        return [*map(as_part, value)]
    data = getattr(value, "data", value)
    return SimpleUploadedFile("file", data) if isinstance(data, bytes) else str(value)


def test_no_request_makes_the_server_fail(api, ids):  # noqa: F811
    schema = schemathesis.openapi.from_dict(api.get("/api/schema/", HTTP_ACCEPT="application/json").json())
    statuses = set()
    for operation in (found.ok() for found in schema.get_all_operations()):
        url = re.sub(r"(\w+)/\{\w+}", lambda part: f"{part[1]}/{ids[part[1]]}", operation.path)

        @settings(max_examples=EXAMPLES, phases=[Phase.generate])
        @given(st.one_of(*(operation.as_strategy(generation_mode=mode) for mode in GenerationMode)), st.just(url))
        def request(case, url):
            statuses.add(status := send(api, case, url).status_code)
            assert status < 500

        request()
    assert {200, 201, 202, 204, 400} <= statuses
