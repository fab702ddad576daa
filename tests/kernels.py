"""`python -m tests.kernels` compiles the kernels on two cores, so that tests run side by side do not each do so."""

from concurrent.futures import ProcessPoolExecutor

from dss.memory import collect_seldom


def optimiser():
    from planning.engine._planning import warm_up

    warm_up("optimise")


def the_others():
    from mcda.engine import _running
    from planning.engine import _editing, _sequencing
    from queueing.engine import _run
    from tours.engine import _searching

    _searching.warm_up_all()
    _run.warm_up()
    _running.warm_up()
    _sequencing.warm_up()
    _editing.warm_up_desk()


if __name__ == "__main__":
    with ProcessPoolExecutor(2, initializer=collect_seldom) as processes:
        for compiled in [processes.submit(optimiser), processes.submit(the_others)]:
            compiled.result()
