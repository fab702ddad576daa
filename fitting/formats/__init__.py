"""Documents from files, and results to files."""

from fitting.formats._importing import read_fit
from fitting.formats._sheets import fit_csv, fit_workbook

__all__ = ["fit_csv", "fit_workbook", "read_fit"]
