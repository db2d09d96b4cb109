"""Picking out the files of an import that are not tables, by what they hold."""

from collections.abc import Sequence
from pathlib import Path

from haztrace.ingest.batch import Batch
from haztrace.ingest.exchange.xml_files import HEAD_BYTES, root_name


def read_documents(paths: Sequence[Path], batch: Batch) -> list[Path]:
    """Reads the ReqIF, JUnit and Open-PSA files into the batch, and returns the other files."""
    models = [path for path in paths if root_name(_head(path)) == "opsa-mef"]
    if models:
        from haztrace.ingest.fault_trees.models import read_models

        read_models(models, batch)
    return [path for path in paths if path not in models]


def _head(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(HEAD_BYTES)
    except OSError:
        return b""  # the reader of tables says why
