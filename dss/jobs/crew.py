"""A worker: it takes parts, has its processes run them, and vouches for them meanwhile.

The server's own pool and `makeready worker` are each a crew. They differ only in what calls `work`.
"""

import socket
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from queue import LifoQueue

from django.db import connection
from django.db.models import QuerySet
from django.db.models.functions import Now

from dss.jobs import ledger, turns
from dss.jobs.models import Attempt, Job, Outcome, Worker
from dss.jobs.processes import Process, Processes
from dss.jobs.repeating import log_fault, repeat
from dss.jobs.running import DATABASE_TROUBLE
from dss.jobs.sweeping import Sweeper, running_attempts

# A search may hold its lane for an hour. Then each of these runs one more part, and the cores are shared.
_SPARE_LANES = {"spare 1": turns.stuck_short_jobs, "spare 2": turns.jobs_of_unserved_workspaces}
_SECONDS_UNTIL_A_LANE_IS_HELD = 1
_SECONDS_BETWEEN_BEATS = 1.5
_SECONDS_BETWEEN_LOOKS = 0.25
_SECONDS_TO_LEAVE_UNAIDED = 0.4


class Crew:
    def __init__(
        self,
        name: str,
        concurrency: int,
        kept: int,
        wake: Callable[[int], None],
        is_cut_off: Callable[[], bool] = lambda: False,
    ) -> None:
        """`wake(n)` must have `work` called n times, each on a thread, of which there are `concurrency`."""
        self.name, self.concurrency, self._wake, self._is_cut_off = name, concurrency, wake, is_cut_off
        self.processes, self._turns = Processes(kept), turns.Turns(name)
        self._free_lanes: LifoQueue[str] = LifoQueue()
        for number in range(concurrency, 0, -1):
            self._free_lanes.put(str(number) if concurrency > 1 else "")
        self._in_hand: dict[str, tuple[int, float]] = {}  # by lane: the attempt, and since when
        self._threads: dict[str, threading.Thread] = {}
        self._stopping, self._next_beat = threading.Event(), 0.0

    def start(self) -> None:
        self.processes.start()
        for attempt in running_attempts().filter(worker=self.name):  # no need to wait for a namesake's silence
            ledger.release(attempt, f"its worker, {self.name}, died")
        self._beat()
        connection.close()  # this thread needs none until it stops the crew, and by then it might be stale
        self._threads["watch"] = repeat(self._watch, _SECONDS_BETWEEN_LOOKS, self._stopping)
        self._threads["sweep"] = Sweeper().start(self._stopping)

    def work(self) -> None:
        """Run parts until none is waiting."""
        lane = self._free_lanes.get()
        try:
            self._work_off(lane, turns.waiting_jobs)
        finally:
            self._free_lanes.put(lane)

    def begin_stopping(self) -> None:
        self._stopping.set()

    def stop(self) -> None:
        """End the processes at once, and give their parts back."""
        self.begin_stopping()
        for name in ("watch", "sweep", *_SPARE_LANES):
            if thread := self._threads.get(name):
                thread.join()
        for lane in [self._free_lanes.get() for _ in range(self.concurrency)]:
            self._free_lanes.put(lane)
        self.processes.stop()
        with suppress(*DATABASE_TROUBLE):
            Worker.objects.filter(name=self.name).delete()

    def _watch(self) -> None:
        if time.monotonic() >= self._next_beat:
            self._beat()
        for lane, jobs in _SPARE_LANES.items():
            is_free = lane not in self._threads or not self._threads[lane].is_alive()
            if is_free and self._is_held() and jobs().exists():
                self._threads[lane] = threading.Thread(target=self._work_off, args=(lane, jobs), daemon=True)
                self._threads[lane].start()

    def _beat(self) -> None:
        self._next_beat = time.monotonic() + _SECONDS_BETWEEN_BEATS
        facts = {"host": socket.gethostname(), "concurrency": self.concurrency, "is_cut_off": self._is_cut_off()}
        if not Worker.objects.filter(name=self.name).update(seen=Now(), **facts):
            Worker.objects.get_or_create(name=self.name, defaults=facts)
        for attempt_id, _ in self._in_hand.copy().values():  # one at a time, which cannot deadlock with a cancel
            Attempt.objects.filter(pk=attempt_id).update(seen=Now())
        self.processes.retire_extra_ones()
        if (free := self._free_lanes.qsize()) and turns.waiting_jobs().exists():  # a call was lost, or came too early
            self._wake(free)

    def _is_held(self) -> bool:
        began = [since for lane, (_, since) in self._in_hand.copy().items() if lane not in _SPARE_LANES]
        return len(began) == self.concurrency and time.monotonic() - max(began) > _SECONDS_UNTIL_A_LANE_IS_HELD

    def _work_off(self, lane: str, jobs: Callable[[], QuerySet[Job]]) -> None:
        try:
            while not self._stopping.is_set() and (attempt := self._turns.take(jobs(), lane)):
                self._in_hand[lane] = attempt.pk, time.monotonic()
                self._see_through(attempt, self.processes.take())
                del self._in_hand[lane]
                if lane in _SPARE_LANES and not self._is_held():
                    break
        except Exception as error:  # the sweep will find the attempt silent, and a beat will wake the lane again
            log_fault(error)
        finally:
            self._in_hand.pop(lane, None)
            connection.close()

    def _see_through(self, attempt: Attempt, process: Process) -> None:
        process.begin(attempt.pk)
        while (loss := process.answer(_SECONDS_BETWEEN_LOOKS)) is None and not self._stopping.is_set():
            if _is_unwanted(attempt):
                # A part leaves at its next report. One that is deep in a kernel or a compiler is not waited for.
                loss = process.answer(_SECONDS_TO_LEAVE_UNAIDED)
                break
        if loss is None:
            process.kill()
            ledger.release(attempt)
            return
        self.processes.put_back(process)
        if loss:  # the signal that stops a worker may reach its processes first
            ledger.release(attempt, "" if self._stopping.wait(_SECONDS_BETWEEN_LOOKS) else loss)


def _is_unwanted(attempt: Attempt) -> bool:
    try:
        return not Attempt.objects.filter(pk=attempt.pk, outcome__in=[Outcome.RUNNING, Outcome.DONE]).exists()
    except DATABASE_TROUBLE:
        connection.close()
        return False
