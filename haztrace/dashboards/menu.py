"""The pages, in the order of the menu. Their paths are in people's bookmarks, so they never change."""

from collections.abc import Callable
from typing import NamedTuple

from haztrace.dashboards.pages import cypher, importing, item, items, reports
from haztrace.dashboards.pages.changes import changes, impact, register
from haztrace.dashboards.pages.evidence import suspects, trace, trace_matrix
from haztrace.dashboards.pages.fault_trees import fault_trees
from haztrace.dashboards.pages.hazards import baselines, findings, hazards, people, readiness, status
from haztrace.dashboards.pages.monitoring import monitoring
from haztrace.dashboards.visit import Visit


class Entry(NamedTuple):
    path: str
    title: str
    icon: str  # none for a page that only links lead to
    draw: Callable[[Visit], None]


MENU = {
    "": (
        Entry("", "Risk status", "dashboard", status.draw),
        Entry("hazards", "Hazard log", "warning", hazards.draw),
        Entry("readiness", "Readiness", "traffic", readiness.draw),
        Entry("items", "All items", "list", items.draw),
        Entry("item", "Item", "", item.draw),
        Entry("search", "Search", "", items.search),
    ),
    "Evidence": (
        Entry("trace", "Trace", "account_tree", trace.draw),
        Entry("matrix", "Trace matrix", "table", trace_matrix.draw),
        Entry("suspects", "Suspect links", "link_off", suspects.draw),
        Entry("findings", "Findings", "rule", findings.draw),
        Entry("fault-trees", "Fault trees", "lan", fault_trees.draw),
    ),
    "Change and service": (
        Entry("changes", "Changes", "published_with_changes", changes.draw),
        Entry("impact", "Impact", "target", impact.draw),
        Entry("register", "Register", "memory", register.draw),
        Entry("monitoring", "Monitoring", "monitoring", monitoring.draw),
    ),
    "The log": (
        Entry("import", "Import", "upload", importing.draw),
        Entry("reports", "Reports", "description", reports.draw),
        Entry("baselines", "Baselines", "bookmark", baselines.draw),
        Entry("people", "People", "group", people.draw),
        Entry("cypher", "Cypher", "terminal", cypher.draw),
    ),
}
