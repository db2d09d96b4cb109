"""`import --server`: a server does the import, and the same is printed as for a local one."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from haztrace.api.client import Server
from haztrace.cli import screen
from haztrace.cli.app import Invocation
from haztrace.cli.importing_views import note_mapping, note_new_log, print_dry_run, print_import
from haztrace.errors import InputError
from haztrace.reports.output import writing


def import_remotely(
    call: Invocation, address: str, files: Sequence[Path], keywords: Mapping[str, Any], write_mapping: Path | None
) -> None:
    """`keywords` are those of `HazardLog.import_files`."""
    if call.user:
        raise InputError("A server records an import under the name of the token's holder. Leave out --as.")
    if write_mapping and write_mapping.suffix.lower() != ".toml":
        raise InputError(f"{write_mapping.name} is not the name of a mapping. End it in .toml.")
    server = Server(address)
    if server.is_unencrypted:
        screen.warn(["The token and the files travel unencrypted. Use the server's https address if it has one."])
    dry_run = keywords["dry_run"]
    options = {**keywords, "details": bool(write_mapping) or not (dry_run and call.as_json)}
    mapping = options.pop("mapping")
    report, details = server.import_files(files, mapping, options)
    if write_mapping:
        with writing(write_mapping) as file:
            file.write(details["mapping"].encode())
        note_mapping(write_mapping)
    if dry_run:
        call.present(report, lambda _: print_dry_run(report, details["columns"]))
        return
    if details.get("new_log"):
        note_new_log(address)
    call.present(report, print_import)
