"""Options of the commands that read files as an import does."""

from pathlib import Path
from typing import Annotated

import typer

OneSheet = Annotated[str | None, typer.Option("--sheet", metavar="NAME", help="Read only this sheet of each workbook.")]
RowKind = Annotated[
    str | None, typer.Option("--kind", metavar="KIND", help="What the rows are, if the table does not say.")
]
Prefix = Annotated[
    str,
    typer.Option(
        "--prefix", metavar="TEXT", help="Put this before a worksheet's ids, such as RBC-.", show_default=False
    ),
]
OrderOfDates = Annotated[str | None, typer.Option("--date-order", metavar="dmy|mdy", help="How to read 03/04/2025.")]
Encoding = Annotated[
    str | None, typer.Option("--encoding", metavar="NAME", help="A CSV file's encoding, such as cp1250.")
]
MappingFile = Annotated[Path | None, typer.Option("--mapping", metavar="FILE", help="What the columns and ranks mean.")]
Overwrite = Annotated[bool, typer.Option("--overwrite", help="Let the files win over the log.")]
RetireAbsent = Annotated[
    bool, typer.Option("--retire-absent", help="Retire and unlink what these files no longer have.")
]
