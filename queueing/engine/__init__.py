"""The mathematics of queues. It needs no Django."""

from queueing.engine._run import run_queue

__all__ = ["run_queue"]
