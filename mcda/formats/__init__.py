"""Studies from files, and studies and rankings to files."""

from mcda.formats._importing import read_study
from mcda.formats._tables import ranking_csv, study_workbook

__all__ = ["ranking_csv", "read_study", "study_workbook"]
