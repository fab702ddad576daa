"""How long work tells its caller how it is getting on."""

from typing import Protocol


class Report(Protocol):
    def __call__(self, done: float, cost: float | None = None, /) -> bool | None:
        """Take the share done and the best cost so far.

        Return True to have the work stop and give its best so far. Raise to abandon it.
        """


def ignore_progress(done: float, cost: float | None = None, /) -> None:
    return None
