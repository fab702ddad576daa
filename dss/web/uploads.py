from collections.abc import Mapping

from django.http import HttpRequest
from rest_framework.request import Request

from dss.errors import InputError
from dss.tables import File


def uploaded_files(request: HttpRequest | Request) -> list[File]:
    """The files of a multipart request, whatever its fields are called."""
    files = []
    for upload in (upload for key in request.FILES for upload in request.FILES.getlist(key)):
        upload.seek(0)
        files.append(File(upload.name or "file", upload.read()))
    if not files:
        raise InputError.at("file", "no file was sent")
    return files


def pasted_files(texts: Mapping[str, str]) -> list[File]:
    """Those of some named text boxes that hold something."""
    return [File(name, text.encode()) for name, text in texts.items() if text.strip()]
