"""Opening the files of an argument, with the modules that they use."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath

from haztrace.analysis.subgraph import reach
from haztrace.errors import InputError
from haztrace.graph_schema.text import excerpt
from haztrace.ingest.argument.gsn_file import GsnFile
from haztrace.ingest.batch import Batch

MAX_MODULES = 1000
YAML_SUFFIXES = (".yaml", ".yml")


@dataclass
class Modules:
    """The files of one import. Those that are joined by `uses` come first, since they have first claim to an id."""

    files: list[GsnFile] = field(default_factory=list)
    families: dict[str, set[str]] = field(default_factory=dict)  # by module, all that `uses` joins it to


def open_modules(paths: Sequence[Path], batch: Batch) -> Modules:
    """Each file is read once, however many others use it."""
    files = {path.resolve(): GsnFile(path, batch) for path in paths}
    joined: dict[str, set[str]] = {}
    waiting = list(files.values())
    while waiting:
        file = waiting.pop(0)
        for name, source in file.uses:
            with batch.noting(source):
                path = _used_file(file.path, name, paths)
                if path not in files:
                    if len(files) >= MAX_MODULES:
                        raise InputError(f"There are over {MAX_MODULES:,} modules. Import fewer at a time.")
                    files[path] = GsnFile(path, batch)
                    waiting.append(files[path])
                joined.setdefault(file.module, set()).add(files[path].module)
                joined.setdefault(files[path].module, set()).add(file.module)
    modules = Modules(sorted(files.values(), key=lambda file: (file.module not in joined, file.source.file)))
    first_files: dict[str, GsnFile] = {}
    for file in modules.files:
        first = first_files.setdefault(file.module, file)
        if first is not file:
            batch.problem(file.source, f"the module {file.module} is also in {first.path}. Give each its own name.")
        if file.module not in modules.families:
            family = reach([file.module], lambda module: joined.get(module, ()))
            modules.families |= dict.fromkeys(family, family)
    return modules


def _used_file(user: Path, name: str, given: Sequence[Path]) -> Path:
    """A file may name only YAML files in its own folder or below, so that an upload cannot read the server's files."""
    written = PureWindowsPath(name)
    folder = user.parent.resolve()
    remedy = "Name that file in the same import."
    try:
        if not written.anchor and written.suffix.lower() in YAML_SUFFIXES:
            path = folder.joinpath(*written.parts).resolve()
            if path.is_relative_to(folder) and path.is_file():
                return path
    except (OSError, ValueError, RuntimeError):
        pass  # no such name is possible here, which the message below covers
    namesakes = [path for path in given if path.name == written.name]
    if len(namesakes) != 1:
        raise InputError(f"it uses '{excerpt(name)}', which is no YAML file in its own folder or below it. {remedy}")
    return namesakes[0].resolve()
