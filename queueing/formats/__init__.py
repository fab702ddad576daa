"""Queues from files, and results to files."""

from queueing.formats._importing import read_queue
from queueing.formats._sheets import result_csv, result_workbook
from queueing.formats._study import frontier_study

__all__ = ["frontier_study", "read_queue", "result_csv", "result_workbook"]
