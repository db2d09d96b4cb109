"""The risk matrix that a user names: a preset, or a railway's own from a spreadsheet."""

from pathlib import Path

from haztrace.errors import InputError, did_you_mean
from haztrace.graph_schema.matrices import MATRICES, Matrix


def choose_matrix(name: str) -> Matrix:
    if name.lower() in MATRICES:
        return MATRICES[name.lower()]
    path = Path(name)
    if not path.suffix and path.name == name and not path.is_file():
        hint = did_you_mean(name, MATRICES) or f" Use one of {', '.join(MATRICES)}, or name a file."
        raise InputError(f"'{name}' is not a risk matrix that haztrace knows.{hint}")
    from haztrace.ingest.hazards.matrices.grid import read_matrix

    return read_matrix(path)
