"""Checking a file against the record of what was issued."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from haztrace.errors import InputError
from haztrace.platform.store import Transaction
from haztrace.queries.rows import Result
from haztrace.reports.control.records import IssuedReport, ReportRegister


@dataclass(frozen=True)
class FileCheck(Result):
    file: str
    sha256: str
    issued: IssuedReport | None  # None if no such file was issued
    part: str | None  # its name in the dossier, if it was issued in one
    superseded_by: str | None  # the latest revision, if that is a later one

    @property
    def in_words(self) -> str:
        """The answer, as sentences."""
        issued = self.issued
        if issued is None:
            return "This file was not issued from this log. It is a draft, or it was changed or saved again since."
        what = f"{self.part} of {issued.name}" if self.part else issued.name
        answer = f"This file is {what}, exactly as {issued.issued_by} issued it on {issued.date}."
        if self.superseded_by:
            return f"{answer} It has been replaced by revision {self.superseded_by}."
        return f"{answer} It is the latest revision."


def check_file(transaction: Transaction, path: Path) -> FileCheck:
    """Whether this very file was issued, under any name."""
    try:
        with path.open("rb") as file:
            checksum = hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the name.") from None
    register = ReportRegister(transaction)
    for issued in register.issued:
        if checksum == issued.sha256 or checksum in issued._parts:
            latest = register.revisions(issued.report, issued.subjects)[-1]
            later = None if latest is issued else latest.revision
            return FileCheck(str(path), checksum, issued, issued._parts.get(checksum), later)
    return FileCheck(str(path), checksum, None, None, None)
