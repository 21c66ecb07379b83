"""Settings of Python's garbage collector, for the processes that waccflow starts itself."""

import atexit
import gc


def collect_less_often() -> None:
    """Most objects of a run live until it ends. Searching them for garbage as often as usual takes 10% of its time."""
    gc.set_threshold(50_000)
    # Without this, Python searches all objects once more when it exits.
    atexit.register(gc.freeze)
