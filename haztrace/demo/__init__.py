"""The example project, loaded from its files through the ordinary importers."""

import shutil
from pathlib import Path

from haztrace.demo import argument, changes, fault_trees, hazards, monitoring, programme
from haztrace.demo.people import MANAGER
from haztrace.errors import InputError
from haztrace.log import HazardLog
from haztrace.log.users import acting_as

TITLE = "The Fenmoor Line, a fictional ETCS level 2 project,"
DEFAULT_LOG = "haztrace-demo.db"
SHOWN_HAZARD = "H-11"
NEXT_STEPS = ("list hazards", "check", "trace T-201", "history SR-302")

_FOLDER = Path(__file__).with_name("files")
_LAST_BASELINE = "Trial running"
_FIRST_IMPORT = "Load the fictional example project"


def load(log: HazardLog) -> None:
    """Fill an empty log, or leave one that holds the example as it is. A real log is never touched."""
    reasons = {event.why for event in log.history() if event.item} if log.exists() else set()
    if _FIRST_IMPORT in reasons:
        return
    if reasons:
        raise InputError(f"{log.location} already holds a log. Give the example its own: --log {DEFAULT_LOG}")
    tables = [path for path in _FOLDER.iterdir() if path.suffix in (".csv", ".xlsx")]
    log.import_files(*tables, _FOLDER / "programme" / "thresholds.csv", why=_FIRST_IMPORT)
    log.import_files(*(_FOLDER / "revision_b").iterdir(), why="Requirements revision B")
    fault_trees.add(log, _FOLDER / "fault_trees")
    monitoring.add(log, _FOLDER / "monitoring")
    changes.add(log, _FOLDER / "changes")
    hazards.describe_products(log, _FOLDER / "hazards")
    programme.add(log, _FOLDER / "programme")
    argument.add(log, _FOLDER / "argument")
    hazards.work_through(log)
    programme.adopt(log)
    acting_as(log, MANAGER).baseline(_LAST_BASELINE, why="The log as put forward for trial running")
    programme.assess(log, _LAST_BASELINE)


def copy_files(folder: Path) -> None:
    try:
        if folder.exists() and any(folder.iterdir()):
            raise InputError(f"{folder} is not empty. Name a new folder for the example's files.")
        shutil.copytree(_FOLDER, folder, dirs_exist_ok=True, copy_function=shutil.copyfile)
    except OSError as error:
        raise InputError(f"{folder} cannot be written: {error.strerror}. Choose another folder.") from None
