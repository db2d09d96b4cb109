"""The pages, in the order of the menu. Their paths are in people's bookmarks, so they never change."""

from collections.abc import Callable
from typing import NamedTuple

from haztrace.dashboards.pages import cypher, item, items, reports
from haztrace.dashboards.pages.argument import page as argument
from haztrace.dashboards.pages.changes import impact, proposals, register
from haztrace.dashboards.pages.evidence import suspects, trace, trace_matrix
from haztrace.dashboards.pages.fault_trees import study
from haztrace.dashboards.pages.hazards import baselines, findings, hazard_log, people, readiness, status
from haztrace.dashboards.pages.importing import page as importing
from haztrace.dashboards.pages.linking import page as linking
from haztrace.dashboards.pages.monitoring import rates
from haztrace.dashboards.pages.programme import page as programme
from haztrace.dashboards.pages.worksheet import page as worksheet
from haztrace.dashboards.visit import Visit


class MenuItem(NamedTuple):
    path: str
    title: str
    icon: str  # none for a page that only links lead to
    draw: Callable[[Visit], None]


MENU = {
    "": (
        MenuItem("", "Risk status", "dashboard", status.draw),
        MenuItem("hazards", "Hazard log", "warning", hazard_log.draw),
        MenuItem("worksheet", "Worksheet", "edit_note", worksheet.draw),
        MenuItem("linking", "Linking", "add_link", linking.draw),
        MenuItem("readiness", "Readiness", "traffic", readiness.draw),
        MenuItem("argument", "Safety argument", "schema", argument.draw),
        MenuItem("programme", "Safety programme", "checklist", programme.draw),
        MenuItem("items", "All items", "list", items.draw),
        MenuItem("item", "Item", "", item.draw),
        MenuItem("search", "Search", "", items.search),
    ),
    "Evidence": (
        MenuItem("trace", "Trace", "account_tree", trace.draw),
        MenuItem("matrix", "Trace matrix", "table", trace_matrix.draw),
        MenuItem("suspects", "Suspect links", "link_off", suspects.draw),
        MenuItem("findings", "Findings", "rule", findings.draw),
        MenuItem("fault-trees", "Fault trees", "lan", study.draw),
    ),
    "Change and service": (
        MenuItem("changes", "Changes", "published_with_changes", proposals.draw),
        MenuItem("impact", "Impact", "target", impact.draw),
        MenuItem("register", "Register", "memory", register.draw),
        MenuItem("monitoring", "Monitoring", "monitoring", rates.draw),
    ),
    "The log": (
        MenuItem("import", "Import", "upload", importing.draw),
        MenuItem("reports", "Reports", "description", reports.draw),
        MenuItem("baselines", "Baselines", "bookmark", baselines.draw),
        MenuItem("people", "People", "group", people.draw),
        MenuItem("cypher", "Cypher", "terminal", cypher.draw),
    ),
}
