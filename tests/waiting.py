import time


def eventually(condition, seconds=180):
    """The wait is long, since on a new machine the kernels may still be compiling."""
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.05)
    return outcome
