"""A server and its workers as real processes, driven over REST."""

from contextlib import ExitStack

from tests.processes import Server, Worker
from tests.waiting import eventually


class Cluster(ExitStack):
    """On PostgreSQL each process has a home folder of its own, so that they share no disk."""

    def __init__(self, folder, redis_url="", database_url=""):
        super().__init__()
        self.folder, self.workers, self.hired = folder, [], 0
        self.environment = {"REDIS_URL": redis_url, "DATABASE_URL": database_url}

    def __enter__(self):
        self.server = self.enter_context(Server(self.folder / "web", **self.environment))
        self.token = self.server.run("token", "robot")
        return self

    def staff(self, count):
        """Have so many workers, and wait until the server knows of no other."""
        self.workers = [worker for worker in self.workers if worker.process.poll() is None]
        while len(self.workers) > count:
            self.workers.pop().stop()
        while len(self.workers) < count:
            self.hired += 1
            home = self.folder / (f"worker-{self.hired}" if self.environment["DATABASE_URL"] else "web")
            self.workers.append(Worker(home, **self.environment).launch())
            self.callback(self.workers[-1].stop)
        names = sorted(worker.wait_until_ready().name for worker in self.workers)
        eventually(lambda: sorted(worker["name"] for worker in self.get("workers/")["workers"]) == names)
        return list(self.workers)

    def get(self, path, token=None):
        status, answer = self.server.call("GET", f"/api/v1/{path}", token=token or self.token)
        assert status == 200, answer
        return answer

    def post(self, path, body=None, token=None):
        status, answer = self.server.call("POST", f"/api/v1/{path}", body, token or self.token)
        assert status in (200, 201, 202), answer
        return answer

    def start(self, collection, document, options, token=None):
        return self.post(f"{collection}/{self.post(f'{collection}/', document, token)['id']}/runs/", options, token)[
            "id"
        ]

    def finished(self, job, token=None):
        return self.server.finished_job(job, token or self.token)

    def attempts(self, job, outcome=None):
        return [one for one in self.get(f"jobs/{job}/parts/")["attempts"] if outcome in (None, one["outcome"])]

    def under_way(self, job):
        """The workers that hold a part of it, once it has made some progress."""
        eventually(lambda: self.get(f"jobs/{job}/")["progress"] > 0)
        names = eventually(lambda: {attempt["worker"] for attempt in self.attempts(job, "running")})
        return [worker for worker in self.workers if worker.name in names]
