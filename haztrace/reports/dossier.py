"""Every report, the backup and their checksums, in one archive."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from haztrace.graph_schema.areas.programme.training import PERSONAL_KINDS
from haztrace.platform.backup import write_backup
from haztrace.platform.store import Transaction
from haztrace.queries.checks import check
from haztrace.queries.hazards.life_cycles import hazard_views
from haztrace.queries.hazards.readiness import readiness
from haztrace.queries.monitoring.monitor import monitor
from haztrace.queries.snapshots import whole_log
from haztrace.reports.catalogue import DOSSIER, REPORTS
from haztrace.reports.document import Document, TooLargeForFormat, shown
from haztrace.reports.graphml import write_graphml
from haztrace.reports.making import RENDERERS, describe
from haztrace.reports.source import Source

_BACKUP, _GRAPH, _CHECKSUMS, _MANIFEST = "backup.jsonl", "graph.graphml", "SHA256SUMS", "manifest.json"
_GUIDE = Path(__file__).with_name("dossier.txt")
_NAMES_IN_BACKUP = f"The dossier's {_BACKUP} holds the names in the training records. Check who may see them."
_READABLE_FILE, _UNIX = 0o100644 << 16, 3


@dataclass(frozen=True)
class Dossier:
    documents: dict[str, Document]
    files: dict[str, bytes]
    as_of: str  # the moment that its answers hold for
    names_people: bool = False  # whether its backup holds trainees or training records

    @property
    def first(self) -> Document:
        """All of them have the same stamp."""
        return next(iter(self.documents.values()))


def gather(transaction: Transaction, project: str | None, names: bool = False) -> Dossier:
    source = Source(transaction, names)
    documents = {kind.name: describe(source, kind, (), project) for kind in REPORTS if kind is not DOSSIER}
    answers = {
        "hazards": hazard_views(transaction, whole_log(transaction)).to_json(),
        "check": check(transaction).to_json(),
        "readiness": readiness(transaction, None).to_json(),
        "monitor": monitor(transaction, None).to_json(),
    }
    files = {f"answers/{name}.json": _json(answer) for name, answer in answers.items()}
    with TemporaryDirectory() as folder:
        for name, write in ((_BACKUP, write_backup), (_GRAPH, partial(write_graphml, names=names))):
            write(transaction, Path(folder, name))
            files[name] = Path(folder, name).read_bytes()
    graph = source.log.graph
    names_people = any(node.kind in PERSONAL_KINDS for node in (*graph.nodes.values(), *graph.past.nodes.values()))
    return Dossier(documents, files, transaction.now().isoformat(), names_people)


def write_dossier(dossier: Dossier, output: BinaryIO) -> list[str]:
    """Returns the warnings."""
    first, digests = dossier.first, {}
    stamp = {label: shown(value) for label, value in (*first.control.facts.pairs, *first.stamp.pairs)}
    warnings = [_NAMES_IN_BACKUP] if dossier.names_people else []
    with ZipFile(output, "w") as archive:

        def add(name: str, content: bytes) -> None:
            member = ZipInfo(name, max(first.date.timetuple()[:6], (1980, 1, 1, 0, 0, 0)))
            member.external_attr, member.create_system = _READABLE_FILE, _UNIX
            archive.writestr(member, content, ZIP_DEFLATED)
            digests[name] = hashlib.sha256(content).hexdigest()

        facts = "\n".join(f"{label + ':':17}{value}" for label, value in stamp.items())
        guide = _GUIDE.read_text(encoding="utf-8").format(facts=facts, head=first.head, as_of=dossier.as_of)
        add("README.txt", guide.encode())
        for name, content in (*_reports(dossier, warnings), *dossier.files.items()):
            add(name, content)
        add(_MANIFEST, _json({"head": first.head, "as_of": dossier.as_of, "about": stamp, "sha256": digests}))
        add(_CHECKSUMS, "".join(f"{digest}  {name}\n" for name, digest in digests.items()).encode())
    return list(dict.fromkeys(warnings))


def _reports(dossier: Dossier, warnings: list[str]) -> Iterator[tuple[str, bytes]]:
    for name, document in dossier.documents.items():
        for extension, render in RENDERERS.items():
            try:
                content, more = render(document)
            except TooLargeForFormat as error:
                warnings.append(f"The dossier has no {name}.{extension}. {error}")
                yield f"{extension}/{name}-left-out.txt", f"{error}\n".encode()
            else:
                warnings += more
                yield f"{extension}/{name}.{extension}", content


def _json(data: object) -> bytes:
    return f"{json.dumps(data, indent=2, ensure_ascii=False)}\n".encode()
