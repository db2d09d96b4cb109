"""The scratch log of one case, and the steps that only the reference cases take."""

from pathlib import Path

from haztrace.errors import DamagedLogError, InputError
from haztrace.log import HazardLog
from haztrace.validation.telling import ENGINEER, Teller


class Scratch(Teller):
    """Its file and its user are always named, so that nothing is taken from the environment."""

    def __init__(self, folder: Path) -> None:
        super().__init__(HazardLog(folder / "scratch.db", user=ENGINEER), folder)
        self.head_backed_up = ""

    def disconnect(self) -> None:
        """Windows cannot delete a file that is open."""
        self._opened.disconnect()

    def _open(self, name: str) -> None:
        self.disconnect()
        self._opened = HazardLog(self._folder / name, user=ENGINEER)
        self.log = self._opened

    def workbook(self, *rows: str) -> None:
        """Import an Excel file that has these rows. Digits become numbers."""
        from xlsxwriter import Workbook

        path = self._folder / "worksheet.xlsx"
        with Workbook(path, {"strings_to_numbers": True}) as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row.split(","))
        self.log.import_files(path)

    def propose_edit(self, change: str, item: str, name: str, value: str) -> None:
        self.log.propose_change(change, f"Title of {change}", targets=[item], edits={item: {name: value}})

    def widen(self, change: str, target: str) -> None:
        self.log.amend_change(change, targets=[target])

    def backup(self) -> None:
        self.head_backed_up = self.log.backup(self._folder / "backup.jsonl").head

    def restore(self) -> None:
        """Into a new log, which the case then goes on with."""
        self._files_written += 1
        self._open(f"restored{self._files_written}.db")
        try:
            self.log.restore(self._folder / "backup.jsonl")
        except DamagedLogError as error:
            raise InputError(error.message) from None

    def alter(self, name: str, old: str, new: str) -> None:
        """Change a file behind the back of haztrace."""
        self.disconnect()
        path = self._folder / name
        content = path.read_bytes()
        if old.encode() not in content:
            raise ValueError(f"{name} does not hold '{old}'")
        path.write_bytes(content.replace(old.encode(), new.encode()))
        self._open("scratch.db")
