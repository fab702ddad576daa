"""Runs the benchmarks named on the command line, or all of them."""

import sys
from importlib import import_module

NAMES = (
    "placing",
    "plan_page",
    "desk",
    "shops",
    "shifts",
    "large_shop",
    "job_shops",
    "one_machine",
    "ranking",
    "sliders",
    "queues",
    "tsplib",
    "formulations",
    "minimising",
    "curve_fitting",
    "paper_tables",
    "workers",
    "under_load",
    "team",
)

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(NAMES):
        sys.exit(f"No benchmark is called {min(unknown)}. Choose among: {', '.join(NAMES)}")
    for name in sys.argv[1:] or NAMES:
        module = import_module(f"benchmarks.{name}")
        print(f"\n## {module.__doc__}\n")
        module.main()
