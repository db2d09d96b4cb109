"""The company's logo and Word template: read from files, and kept in the journal."""

import hashlib
from base64 import b64decode, b64encode
from collections.abc import Mapping
from pathlib import Path

from haztrace.errors import InputError, Problem
from haztrace.graph_schema.text import clean
from haztrace.platform.change_sets import KEPT_FILES, Operation
from haztrace.platform.store import Transaction
from haztrace.reports.control.records import ReportRegister, style_record

Style = Mapping[str, bytes]  # "logo" and "template", each made safe; empty bytes take one away


def read_style(logo: Path | None, template: Path | None) -> Style:
    """Those of the two that are given."""
    style = {}
    if logo is not None:
        from haztrace.reports.control import logos

        style["logo"] = logos.logo_png(clean(logo.name), _read(logo, "logo", logos.MAX_BYTES))
    if template is not None:
        from haztrace.reports.formats.word import templates

        data = _read(template, "template", templates.MAX_BYTES)
        style["template"] = templates.safe_template(clean(template.name), data)
    return style


def _read(path: Path, what: str, most: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        cause = f"The {what} {path} cannot be read: {error.strerror}."
        raise InputError(Problem(cause, "Check the name.", field=what)) from None
    if len(data) > most:
        cause = f"The {what} {clean(path.name)} is larger than {most // 2**20} MB."
        raise InputError(Problem(cause, "Make its pictures smaller.", field=what))
    return data


def kept_style(transaction: Transaction, checksums: Mapping[str, str]) -> dict[str, bytes]:
    """The files that have these checksums."""
    style = {}
    for what, checksum in checksums.items():
        _, operation = transaction.history([KEPT_FILES + checksum])[-1]
        style[what] = b64decode(str(operation.fields["content"][1]))
    return style


def checksums_of(style: Style) -> dict[str, str]:
    """By which the records name its files."""
    return {what: hashlib.sha256(data).hexdigest() for what, data in style.items() if data}


def remembering(transaction: Transaction, given: Style) -> list[Operation]:
    """The operations that make these the files of later reports. Each file is stored only once."""
    before = ReportRegister(transaction).style
    after = {what: checksum for what, checksum in before.items() if what not in given} | checksums_of(given)
    if after == before:
        return []
    operations = [style_record(after)]
    for what, checksum in checksums_of(given).items():
        if not transaction.lines_about([KEPT_FILES + checksum]):
            content = b64encode(given[what]).decode()
            operations.append(Operation("configure", KEPT_FILES + checksum, fields={"content": (None, content)}))
    return operations
