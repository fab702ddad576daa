"""Tours from files, and results to files."""

from tours.formats._importing import read_tour
from tours.formats._sheets import stop_list_csv, tour_workbook

__all__ = ["read_tour", "stop_list_csv", "tour_workbook"]
