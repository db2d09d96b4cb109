"""Keeping Python's cycle collector out of bulk work."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """For work that holds most of a log in memory. The collector would scan all its items again and again."""
    if not gc.isenabled():  # whoever paused it will start it again
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
