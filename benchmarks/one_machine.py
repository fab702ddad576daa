"""`best` on one machine, against the best values known"""

import time
from statistics import mean

from benchmarks.common import REFERENCES, best_values, heading, row
from planning.documents import SequenceOptions
from planning.engine import sequence_jobs
from planning.engine._sequencing import warm_up
from planning.formats import read_job_list


def main() -> None:
    warm_up()
    heading("Jobs", "Reached within 1 s", "Mean time to reach (ms)", "Longest (ms)")
    published = best_values("orlib_wt")
    for jobs in (40, 50, 100):
        times = []
        for instance in range(1, 126):
            job_list = read_job_list(REFERENCES / f"data/orlib_wt/wt{jobs}.txt", jobs=jobs, instance=instance)
            best, began = published[f"wt{jobs}_{instance:03}"], time.perf_counter()
            if sequence_jobs(job_list, SequenceOptions(time_limit=1, target=best)).cost <= best:
                times.append(1000 * (time.perf_counter() - began))
        row(jobs, f"{len(times)} of 125", f"{mean(times):.0f}", f"{max(times):.0f}")
    print()
    heading("Instance", "Recalled best", "At 10 s", "Gap")
    for name, best in best_values("cicirello").items():
        job_list = read_job_list(REFERENCES / f"data/cicirello/{name}.instance")
        cost = sequence_jobs(job_list, SequenceOptions(time_limit=10, target=best)).cost
        row(name, f"{best:,.0f}", f"{cost:,.0f}", f"{cost / best - 1:.2%}" if best else "")
