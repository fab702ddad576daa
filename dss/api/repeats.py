"""A POST that is sent again with the same key gets the first one's answer, and does nothing."""

import hashlib
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone
from pydantic_core import from_json
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from dss.accounts.models import ApiToken
from dss.api.models import KeptAnswer
from dss.errors import InputError

HEADER = "Idempotency-Key"
KEPT = timedelta(days=1)
_LONGEST_KEY = 200


class ReusedKeyError(InputError):
    status = 422


def only_once(handler: Callable[..., Response], token: ApiToken) -> Callable[..., Response]:
    def answer(request: Request, **place: Any) -> Response:
        key = request.headers[HEADER]
        if not (0 < len(key) <= _LONGEST_KEY and key.isascii() and key.isprintable()):
            raise InputError.at(HEADER, f"must be 1 to {_LONGEST_KEY} plain characters")
        asked = {"request": _digest(request)}
        KeptAnswer.objects.filter(created__lt=timezone.now() - KEPT).delete()
        # A twin that comes meanwhile waits at the unique key. A refusal is rolled back, and so can be tried again.
        with transaction.atomic():
            kept, is_new = KeptAnswer.objects.get_or_create(workspace=token.workspace, key=key, defaults=asked)
            if is_new:
                response = handler(request, **place)
                kept.status, kept.etag = response.status_code, response.get("ETag", "")
                kept.body = JSONRenderer().render(response.data)
                kept.save()
                return response
        if kept.request != asked["request"]:
            raise ReusedKeyError.at(HEADER, "was used for another request; give each its own")
        headers = {"Idempotent-Replayed": "true"} | ({"ETag": kept.etag} if kept.etag else {})
        return Response(from_json(bytes(kept.body)) if kept.body else None, kept.status, headers=headers)

    return answer


def _digest(request: Request) -> str:
    """Of what was asked. A multipart body has a new boundary each time, so its contents are taken."""
    digest = hashlib.sha256(request.get_full_path().encode())
    if not request.content_type.startswith("multipart/"):
        digest.update(request.body)
        return digest.hexdigest()
    digest.update(repr(sorted(request.POST.lists())).encode())
    for upload in (upload for _, uploads in request.FILES.lists() for upload in uploads):
        digest.update(upload.read())
        upload.seek(0)
    return digest.hexdigest()
