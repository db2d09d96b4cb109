"""Giving a report to the reader of its format."""

from haztrace.ingest.batch import Batch
from haztrace.ingest.evidence.junit.cases import Case
from haztrace.ingest.evidence.other_reports.formats import NAMES_BY_ROOT
from haztrace.ingest.evidence.other_reports.nunit import read_nunit
from haztrace.ingest.evidence.other_reports.reading import ReportFile
from haztrace.ingest.evidence.other_reports.robot import read_robot
from haztrace.ingest.evidence.other_reports.trx import read_trx
from haztrace.ingest.evidence.other_reports.xunit import read_xunit
from haztrace.ingest.files.xml_files import Element, tag

_READERS = {
    "TRX": read_trx,
    "NUnit 2": read_nunit,
    "NUnit 3": read_nunit,
    "xUnit.net": read_xunit,
    "Robot Framework": read_robot,
}


def read_other_cases(root: Element, file: str, batch: Batch) -> list[Case]:
    """The cases of a report that is not JUnit."""
    return _READERS[NAMES_BY_ROOT[tag(root)]](root, ReportFile(file, batch))
