"""Writing the log's content to other tools' files."""

from pathlib import Path

from haztrace.errors import InputError
from haztrace.log.base import FilePath, LogBase


class Exporting(LogBase):
    def export(self, file: FilePath, *, names: bool = False, system: str | None = None, split: bool = False) -> None:
        """Write the live items and links to an .xlsx, .reqif, .reqifz or .graphml file.

        The workbook can be edited and imported again. Trainees and training records name people, so they are only
        counted unless `names` is true. ReqIF never holds them.

        A .gsn.yaml file gets the safety argument instead: that of one `system` if you name one, and with `split` each
        module in a file of its own.
        """
        path = Path(file)
        if (system is not None or split) and path.suffix.lower() not in (".yaml", ".yml"):
            raise InputError(f"Only an argument can be split or limited to a system. End {path.name} in .gsn.yaml.")
        match path.suffix.lower():
            case ".xlsx":
                from haztrace.reports.exchange.export import write_workbook

                self._issue(write_workbook, path, names)
            case ".reqif" | ".reqifz":
                from haztrace.reports.evidence.reqif import write_reqif

                self._issue(write_reqif, path)
            case ".graphml":
                from haztrace.reports.graphml import write_graphml

                self._issue(write_graphml, path, names)
            case ".yaml" | ".yml":
                from haztrace.reports.argument.gsn_export import write_gsn

                self._require_intact()
                self._judge(write_gsn, path, system, split)
            case _:
                raise InputError(
                    f"{path.name} names no format to export. End it in .xlsx, .reqif, .reqifz, .graphml or .gsn.yaml."
                )

    def template(self, file: FilePath, table: str = "hazard log") -> None:
        """Write a blank workbook to fill in and import. It needs no log.

        `table` chooses the form, such as "FMEA" or "requirements". The drop-down lists hold this log's ranks.
        """
        from haztrace.reports.exchange.templates import write_template

        path = Path(file)
        if path.suffix.lower() != ".xlsx":
            raise InputError(f"{path.name} is not the name of a workbook. End it in .xlsx.")
        if path.exists():
            raise InputError(f"{path} exists, and may have been filled in. Choose another name, or delete it.")
        write_template(path, table, self._store.read(lambda transaction: transaction.matrix()))
