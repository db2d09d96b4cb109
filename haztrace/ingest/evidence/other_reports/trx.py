"""The TRX reports of Visual Studio and `dotnet test`."""

from haztrace.graph_schema.values import FAILURES
from haztrace.ingest.evidence.junit.cases import Case, Properties
from haztrace.ingest.evidence.other_reports.formats import CPPUNIT, unread_report
from haztrace.ingest.evidence.other_reports.reading import ReportFile, doubt_passes, tag_property
from haztrace.ingest.files.xml_files import Element

_OUTCOMES = {"passed": "pass", "passedbutrunaborted": "pass", "failed": "fail"}
_OUTCOMES |= dict.fromkeys(("error", "timeout", "aborted"), "error")
_OUTCOMES |= dict.fromkeys(("notexecuted", "notrunnable", "inconclusive", "pending", "inprogress"), "skip")
_SOUND_ENDS = ("completed", "passed", "warning", "inconclusive", "notexecuted")
_SIGNS_OF_A_CRASH = ("run was aborted", "process crashed", "run was canceled", "cleanup failure", "cleanup method")


def read_trx(root: Element, file: ReportFile) -> list[Case]:
    """A case for each result. A test with rows of data has one for each row."""
    if root.find("{*}SuccessfulTests") is not None:  # the same outermost element
        raise unread_report(file.name, *CPPUNIT)
    definitions = {test.get("id"): test for test in root.iterfind("{*}TestDefinitions/*")}
    times = root.find("{*}Times")
    started = None if times is None else file.timestamp(times.get("start", ""))
    cases = []
    for result in root.iterfind("{*}Results/*"):
        cases += _cases(result, definitions, started, file)
    if _ended_badly(root, cases):
        doubt_passes(cases, "the whole run")
        return cases or [file.stand_in(root, "", "error", root.findtext(".//{*}RunInfo/{*}Text"), started)]
    return cases


def _cases(result: Element, definitions: dict[str, Element], started: str | None, file: ReportFile) -> list[Case]:
    inner = []
    for row in result.iterfind("{*}InnerResults/*"):
        inner += _cases(row, definitions, started, file)
    outcome = file.outcome(result.get("outcome", ""), _OUTCOMES)
    if inner and (outcome == "pass" or any(case.outcome == outcome for case in inner)):
        return inner
    test = definitions.get(result.get("testId", ""))
    method = None if test is None else test.find("{*}TestMethod")
    group = "" if method is None else method.get("className", "").partition(", ")[0]  # then comes its assembly
    case = file.case(
        result,
        result.get("testName", ""),
        group,
        outcome,
        message=result.findtext("{*}Output/{*}ErrorInfo/{*}Message"),
        timestamp=file.timestamp(result.get("startTime", "")) or started,
        properties=[] if test is None else _properties(test),
    )
    if method is not None and method.get("name", "") not in case.full_name:  # it is shown by another name
        case.properties.append(("method", method.get("name")))
    if result.get("outcome") == "PassedButRunAborted":
        doubt_passes([case], group)
    return [*inner, case]


def _properties(test: Element) -> Properties:
    properties = [tag_property(one.get("TestCategory", "")) for one in test.iterfind("{*}TestCategory/*")]
    for one in test.iterfind("{*}Properties/*"):
        properties.append((one.findtext("{*}Key", ""), one.findtext("{*}Value", "")))
    return properties


def _ended_badly(root: Element, cases: list[Case]) -> bool:
    summary = root.find("{*}ResultSummary")
    if summary is None:
        return False
    notes = " ".join(note.text or "" for note in summary.iterfind("{*}RunInfos/*/{*}Text")).lower()
    if any(sign in notes for sign in _SIGNS_OF_A_CRASH):
        return True
    outcome = summary.get("outcome", "").lower()
    if outcome == "failed":
        return not any(case.outcome in FAILURES for case in cases)
    return outcome not in _SOUND_ENDS
