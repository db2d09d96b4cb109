"""Arguments and options that the hazard log's commands share."""

from typing import Annotated

import typer

HazardId = Annotated[str, typer.Argument(metavar="ID", help="The hazard's id.")]
Reason = Annotated[str, typer.Option("--why", metavar="TEXT", help="The reason, kept in the history.")]
Reference = Annotated[str, typer.Option("--reference", metavar="TEXT", help="The document that proves it.")]
Party = Annotated[str, typer.Option("--party", metavar="ORGANISATION", help="The organisation or body concerned.")]
OneSystem = Annotated[str | None, typer.Option("--system", metavar="ID", help="Only this system.")]
