"""A hook for Schemathesis. A random text is never an id or a date, so most valid requests get values from the log."""

from itertools import count, cycle

import schemathesis

NUMBERS = count(1)
IS_LEFT_RANDOM = cycle([False, False, False, False, True])
IDS = cycle(["H-1", "M1", "R1", "T1", "E1"])
KINDS = cycle(["Hazard", "Requirement", "TestRun"])
PAGING = ("limit", "offset")


@schemathesis.hook
def before_call(context, case, kwargs):
    if case.meta is None or case.meta.generation.mode.is_negative or next(IS_LEFT_RANDOM):
        return
    route = case.operation.path.removeprefix("/api/v1")
    query = dict(case.query or {})
    paging = {name: query[name] for name in PAGING if name in query}
    if route.endswith("{id}"):
        case.path_parameters = {"id": next(IDS)}
    elif route in ("/items", "/search"):
        case.query = query | {"kind": next(KINDS)}
    elif route == "/impact":
        case.query = {"id": [next(IDS), next(IDS)]}
    elif route == "/readiness":
        case.query = {}
    elif route == "/monitor":
        case.query = paging | {"on": "2025-03-14"}
    elif route == "/queries/{name}":
        case.path_parameters = {"name": "unmitigated-causes"}
        case.query = paging
    elif route == "/reports/{name}":
        case.path_parameters = {"name": "hazard-log"}
        case.query = {"format": "html", "project": query.get("project") or "Line"}
    elif route == "/occurrences":
        free_text = {name: text for name, text in case.body.items() if name in ("description", "location", "why")}
        case.body = free_text | {"date": "2025-03-14", "hazard": "H-1"}
    elif route == "/import":
        table = f"id,kind,title\nH-{next(NUMBERS) + 1},Hazard,Uploaded\n"
        options = {name: value for name, value in case.body.items() if name in ("dry_run", "details", "why")}
        case.body = options | {"files": [table]}
        kwargs["files"] = [("files", ("more.csv", table)), *((name, (None, str(one))) for name, one in options.items())]
