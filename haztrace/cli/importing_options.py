"""The options that `import`, `change attach` and `change what-if` share."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer


@dataclass(frozen=True)
class FileOptions:
    """How to read the files. Each field has the name of a keyword of `HazardLog.import_files`."""

    sheet: Annotated[
        str | None, typer.Option("--sheet", metavar="NAME", help="Read only this sheet of each workbook.")
    ] = None
    kind: Annotated[
        str | None,
        typer.Option("--kind", metavar="KIND", help="The kind of item in each row, if the table does not say."),
    ] = None
    prefix: Annotated[
        str,
        typer.Option(
            "--prefix", metavar="TEXT", help="Put this before a worksheet's ids, such as RBC-.", show_default=False
        ),
    ] = ""
    date_order: Annotated[
        str | None,
        typer.Option("--date-order", metavar="dmy|mdy", help="Whether 03/04/2025 is 3 April (dmy) or 4 March (mdy)."),
    ] = None
    encoding: Annotated[
        str | None, typer.Option("--encoding", metavar="NAME", help="A CSV file's encoding, such as cp1250.")
    ] = None
    mapping: Annotated[
        Path | None,
        typer.Option("--mapping", metavar="FILE", help="A TOML file that says what the columns and ranks mean."),
    ] = None
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Where a file and the log disagree, take the file's value.")
    ] = False
    retire_absent: Annotated[
        bool, typer.Option("--retire-absent", help="Retire the items and remove the links that these files dropped.")
    ] = False
    reworded: Annotated[
        list[str] | None,
        typer.Option("--reworded", metavar="ID|all", help="Take a reworded row without an id as an edit of this item."),
    ] = None
