"""Feeds every reader mutated files, under a cap on memory and time. Only haztrace's own errors may come out.

Usage: python benchmarks/fuzz.py [FILES_A_SAMPLE]
"""

import io
import random
import re
import resource
import signal
import sys
import tempfile
import traceback
import zipfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import haztrace
from haztrace import demo

MEMORY_CAP, SECONDS_CAP = 4 * 2**30, 20
_PIECES = [b"", b"\n", b'"', b",", b";", b"<", b"&", b"\x00", b"\xff", b"-1", b"0", b"1e999", b"nan", b"9" * 400]
_PIECES += [b"10^-9", b"1,0e-09", b"31/02/2025", b"0000-00-00", b"9999-12-31", b"<a>" * 300, "\u00b2\u0663".encode()]
_JUNIT = """<testsuites><testsuite name="s" timestamp="2025-03-01T10:00:00" tests="2" failures="1">
<testcase classname="c" name="test_t_101"><properties><property name="requirement" value="SR-101"/></properties>
</testcase><testcase name="b"><failure message="m"/></testcase></testsuite></testsuites>"""


class TooSlowError(BaseException):
    pass


def mutate(data: bytes, chance: random.Random) -> bytes:
    if data.startswith(b"PK") and chance.random() < 0.9:
        return _mutate_member(data, chance)
    for _ in range(chance.randint(1, 3)):
        words = list(re.finditer(rb"[\w.-]+", data))
        start, end = chance.choice(words).span()
        data = data[:start] + chance.choice([chance.choice(_PIECES), chance.choice(words)[0]]) + data[end:]
    return data[: chance.randrange(len(data))] if chance.random() < 0.05 else data


def _mutate_member(data: bytes, chance: random.Random) -> bytes:
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(copy, "w") as target:
        (chosen,) = chance.choices(source.infolist(), [member.file_size for member in source.infolist()])
        for member in source.infolist():
            content = source.read(member)
            target.writestr(member.filename, mutate(content, chance) if member is chosen else content)
    return copy.getvalue()


def readers(log: haztrace.HazardLog, folder: Path) -> dict[Path, Callable[[Path], object]]:
    def restore(path: Path) -> None:
        with haztrace.open(Path(tempfile.mkdtemp(dir=folder), "log.db")) as empty:
            empty.restore(path)

    files = folder / "example"
    demo.copy_files(files)
    log.export(folder / "requirements.reqifz")
    log.export_mef("H-33", folder / "tree.xml")
    (folder / "junit.xml").write_text(_JUNIT, encoding="utf-8")
    tables = ["onboard_fha.xlsx", "test_runs.csv", "changes/register.csv", "changes/changes.csv"]
    tables += ["monitoring/exposure.csv", "monitoring/occurrences.csv", "fault_trees/trees.csv"]
    imported = [*(files / name for name in tables), folder / "requirements.reqifz", folder / "junit.xml"]
    return dict.fromkeys(imported, lambda path: log.import_files(path, dry_run=True)) | {
        folder / "tree.xml": log.fta,
        Path(__file__).parents[1] / "tests" / "fixtures" / "format-2.jsonl": restore,
    }


def outcome(read: Callable[[Path], object], path: Path) -> str:
    signal.alarm(SECONDS_CAP)
    try:
        read(path)
    except haztrace.HaztraceError:
        return "refused"
    except (Exception, TooSlowError):
        traceback.print_exc(limit=-3)
        return "FAULT"
    finally:
        signal.alarm(0)
    return "read"


def main(rounds: int) -> None:
    def too_slow(*_: object) -> None:
        raise TooSlowError

    signal.signal(signal.SIGALRM, too_slow)
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))
    faults = 0
    with tempfile.TemporaryDirectory() as name, haztrace.open(Path(name, "log.db"), user="fuzz") as log:
        demo.load(log)
        Path(name, "mutated").mkdir()
        for sample, read in readers(log, Path(name)).items():
            chance, path, tally = random.Random(sample.name), Path(name, "mutated", sample.name), Counter[str]()
            for _ in range(rounds):
                path.write_bytes(mutate(sample.read_bytes(), chance))
                tally[outcome(read, path)] += 1
            print(f"{sample.name}: {', '.join(f'{tally[what]} {what}' for what in sorted(tally))}", flush=True)
            faults += tally["FAULT"]
    sys.exit(bool(faults))


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 500)
