"""PostgreSQL and Redis of the tests' own, on free ports. `python -m tests.services ARGS` runs pytest on PostgreSQL."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import uuid
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import redis

from tests.outside import program
from tests.waiting import eventually


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class PostgreSQL:
    """It skips the writes to disk that only a power cut would miss, unless it is `durable`."""

    def __init__(self, durable=False):
        self.programs = Path(program("initdb", *map(str, Path("/usr/lib/postgresql").glob("*/bin/initdb")))).parent
        self.port, self.flags = free_port(), "" if durable else "-F"
        self.url = f"postgresql://makeready@127.0.0.1:{self.port}/postgres"
        self.as_user = {"user": "postgres"} if os.geteuid() == 0 else {}  # it will not run as root

    def __enter__(self):
        self.create()
        self.start()
        return self

    def __exit__(self, *error):
        with suppress(subprocess.CalledProcessError):
            self.crash()
        self.remove()

    def create(self, password=None, database=None):
        self.folder = Path(tempfile.mkdtemp(prefix="makeready-postgresql-"))
        (self.folder / "password").write_text(password or "unused")
        if self.as_user:
            shutil.chown(self.folder, "postgres")
        access = ["--username=makeready", "--pwfile=password", f"--auth={'scram-sha-256' if password else 'trust'}"]
        self._run("initdb", *access, "--encoding=UTF8", "--no-sync")
        with (self.folder / "data/postgresql.conf").open("a") as configuration:
            configuration.write("unix_socket_directories = ''\nlisten_addresses = '127.0.0.1'\n")
        if database:
            self._run("postgres", "postgres", first=["--single"], input=f"CREATE DATABASE {database}\n".encode())

    def remove(self):
        shutil.rmtree(self.folder)

    def start(self):
        self._run("pg_ctl", "--log=log", f"--options=-p {self.port} {self.flags}", "start")

    def crash(self):
        self._run("pg_ctl", "--mode=immediate", "stop")

    def _run(self, name, *arguments, first=(), **options):
        command = [self.programs / name, *first, "-D", "data", *arguments]
        subprocess.run(command, cwd=self.folder, check=True, stdout=subprocess.DEVNULL, **self.as_user, **options)


@contextmanager
def new_database(cluster_url):
    """The URL of an empty database beside this one."""
    name = f"makeready_{uuid.uuid4().hex}"
    with psycopg.connect(cluster_url, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    try:
        yield urlsplit(cluster_url)._replace(path=f"/{name}").geturl()
    finally:
        with psycopg.connect(cluster_url, autocommit=True) as connection:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Redis:
    """It keeps nothing on disk, so every start is empty."""

    def __init__(self):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.client = redis.Redis(port=self.port, host="127.0.0.1", retry=None)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.kill()

    def start(self):
        command = [program("redis-server"), "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = subprocess.Popen(command, stdout=subprocess.DEVNULL, cwd=tempfile.gettempdir())
        eventually(lambda: is_listening(self.port))

    def kill(self):
        self.process.kill()
        self.process.wait()


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


if __name__ == "__main__":
    with PostgreSQL() as cluster:
        environment = os.environ | {"DATABASE_URL": cluster.url}
        sys.exit(subprocess.run([sys.executable, "-m", "pytest", *sys.argv[1:]], env=environment).returncode)
