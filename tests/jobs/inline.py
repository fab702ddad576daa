from dss.jobs import ledger
from dss.jobs.running import run_attempt


def run_here(job):
    """Run its parts in this process, as a worker's would."""
    while attempt := ledger.claim(job.pk, "tests"):
        run_attempt(attempt.pk)
