"""Runs the web server and its pool until told to stop."""

import signal
import socket
import sys
from collections.abc import Callable

import waitress
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import reverse

from dss.errors import InputError
from dss.limits import MAX_INPUT_BYTES
from dss.memory import tune_memory
from dss.server.bootstrap import database_in_words, open_database

_EVERY_ADDRESS = ("0.0.0.0", "::")


def run(host: str, port: int, announce: Callable[[str], None]) -> None:
    listener = _listen(host, port)  # first, so that a second server on the port disturbs nothing of the first
    open_database()
    from dss.accounts.services import new_setup_secret
    from dss.jobs.pool import pool

    in_url = f"[{host}]" if ":" in host else host
    settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, socket.gethostname() if host in _EVERY_ADDRESS else in_url]
    application = get_wsgi_application()
    home = reverse("home")  # which also imports every view
    tune_memory()
    # Waitress refuses in plain text, so it gets a looser limit than Makeready's own, which explains itself.
    server = waitress.create_server(
        application,
        sockets=[listener],
        threads=12,
        ident="",
        max_request_body_size=4 * MAX_INPUT_BYTES,
        url_scheme=settings.PUBLIC_URL.partition(":")[0] or "http",  # so no header of the proxy's need be trusted
    )
    address = f"http://{'127.0.0.1' if host in _EVERY_ADDRESS else in_url}:{listener.getsockname()[1]}"
    pool.start()
    pool.precompile()
    announce(f"Makeready is serving at {address}{home} with its data in {database_in_words()}")
    if settings.REDIS_URL:
        announce("Its jobs wait for `makeready worker`, since REDIS_URL is set.")
    if secret := new_setup_secret():
        link = f"{settings.PUBLIC_URL or address}{reverse('setup', args=[secret])}"
        announce(f"Open this link once to create the owner's account:\n\n    {link}\n")
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    try:
        server.run()
    finally:
        pool.stop()


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        cause = str(error.strerror).partition(" (")[0]
        raise InputError.at(f"{host}:{port}", f"cannot listen here: {cause}. Try another --port.") from None
