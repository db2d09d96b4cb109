"""The ReqIF files of other tools, kept in the journal so that an export can give each document back as it came.

They are `configure` operations on items of their own, so neither the graph nor the settings ever load them.
"""

import base64
import hashlib
import io
import json
import re
import zipfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from haztrace.ingest.batch import Batch
from haztrace.ingest.evidence.reqif.content import Content, SpecObject
from haztrace.ingest.evidence.reqif.files import BROKEN_ZIP, ROOT, ZIP_MARK, ReqifFile, parse_reqif
from haztrace.ingest.files.limits import MAX_EXPANDED_BYTES
from haztrace.ingest.files.xml_files import HEAD_BYTES, root_name
from haztrace.platform.change_sets import KEPT_FILES, Operation, Source
from haztrace.platform.store import Transaction

MAX_KEPT_BYTES = 20 * 2**20
_NO_ATTACHMENT = re.compile(r"\.reqif$|/$|^[/\\]|\.\.[/\\]|:", re.IGNORECASE)  # or a path that leaves the archive


class Original(NamedTuple):
    name: str
    sha256: str
    items: dict[str, str]  # by the identifier of each object


def originals(transaction: Transaction) -> list[Original]:
    """The files that are kept, in the order in which they were last imported."""
    latest: dict[str, Original] = {}
    for _, operation in transaction.history([KEPT_FILES]):
        for _, listed in operation.fields.values():
            original = Original(**json.loads(str(listed)))
            latest.pop(original.sha256, None)
            latest[original.sha256] = original
    return list(latest.values())


def open_original(transaction: Transaction, original: Original) -> tuple[ReqifFile, dict[str, bytes]]:
    """Its documents, and its pictures and other attachments by path."""
    _, operation = transaction.history([KEPT_FILES + original.sha256])[-1]
    data = base64.b64decode(str(operation.fields["zip"][1]))
    file = parse_reqif(original.name, data)
    attachments = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for path in archive.namelist():
            if not _NO_ATTACHMENT.search(path):
                with suppress(*BROKEN_ZIP):  # a damaged picture did not stop the import either
                    attachments[path] = archive.read(path)
    return file, {path: held for path, held in attachments.items() if root_name(held[:HEAD_BYTES]) != ROOT}


def keep_original(
    file: ReqifFile, contents: Sequence[Content], ids: Mapping[SpecObject, str], known: Sequence[Original], batch: Batch
) -> None:
    """Has the import write the file to the journal, unless it is already the latest word on its items."""
    objects = [one for content in contents for one in content.objects if one in ids and not one.is_own]
    items = {one.identifier: ids[one] for one in objects}
    is_complete = all(one.element.get("LAST-CHANGE") and items[one.identifier] == ids[one] for one in objects)
    if not items or not is_complete:  # what breaks the standard is exported in haztrace's own form
        return
    original = Original(file.name, hashlib.sha256(file.data).hexdigest(), items)
    overlapping = [other for other in known if not set(other.items.values()).isdisjoint(items.values())]
    if overlapping and overlapping[-1][1:] == original[1:]:
        return
    if all(other.sha256 != original.sha256 for other in known):
        packed = _packed(file)
        if packed is None:
            batch.warn(
                Source(file.name, "", 0),
                f"it is too large to keep (over {MAX_KEPT_BYTES // 2**20} MB when zipped), so an export gives its "
                "items in haztrace's own form. To send it back as it came, export it in parts or without pictures.",
            )
            return
        text = base64.b64encode(packed).decode()
        batch.records.append(Operation("configure", KEPT_FILES + original.sha256, fields={"zip": (None, text)}))
    listing = json.dumps(original._asdict(), ensure_ascii=False)
    batch.records.append(Operation("configure", KEPT_FILES, fields={file.name: (None, listing)}))


def _packed(file: ReqifFile) -> bytes | None:
    data = file.data
    if not data.startswith(ZIP_MARK):
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("document.reqif", data)
        data = buffer.getvalue()
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(entry.file_size for entry in archive.infolist())
    return data if len(data) <= MAX_KEPT_BYTES and unpacked <= MAX_EXPANDED_BYTES else None
