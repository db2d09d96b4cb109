"""Open-PSA models as items of the log."""

from collections.abc import Sequence
from pathlib import Path

from haztrace.ingest.batch import Batch


def read_models(paths: Sequence[Path], batch: Batch) -> None:
    """`paths` are all the Open-PSA files of one import, since a model may span several."""
    raise NotImplementedError
