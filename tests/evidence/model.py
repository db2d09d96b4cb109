"""The verdict rules of docs/verdicts.md written the slow, obvious way on networkx. Shares no code with haztrace."""

from collections import namedtuple

import networkx

ORDER = ["failed", "incomplete", "stale", "verified"]
SUPPORT = {"CAUSES", "MITIGATES", "IMPLEMENTS", "REFINES", "VERIFIES", "SATISFIES", "FAILS_AS", "PART_OF"}
SUPPORT |= {"INSTANCE_OF", "SUPPORTS"}
JUDGED = {"Hazard", "Cause", "Mitigation", "Requirement", "Test"}
Lost = namedtuple("Lost", "start type end made day changed")


class Model:
    """Every edit happens on a day of its own, so days are enough to order runs and changes.

    A run is its date, its outcome and the day on which it was recorded. It names no unit.
    """

    def __init__(self):
        self.graph = networkx.MultiDiGraph()
        self.today = 0
        self.unlinked = {}  # by link: when it was made, when it was removed, and the last change to its start

    def add(self, item, kind):
        self.graph.add_node(item, kind=kind, text=None, reason=None, changed=None, retired=None, runs=set())

    def link(self, start, link_type, end):
        if not self.graph.has_edge(start, end, link_type):
            made, *_ = self.unlinked.pop((start, link_type, end), (self.today,))
            self.graph.add_edge(start, end, key=link_type, made=made)
        self.graph.edges[start, end, link_type]["saw"] = self._texts(start, end)

    def unlink(self, start, link_type, end):
        self.unlinked[start, link_type, end] = self._loss(start, link_type, end)
        self.graph.remove_edge(start, end, link_type)

    def lost_links(self):
        lost = dict(self.unlinked)
        for start, end, link_type in self.graph.edges(keys=True):
            if self.graph.nodes[start]["retired"] or self.graph.nodes[end]["retired"]:
                lost[start, link_type, end] = self._loss(start, link_type, end)
        return [Lost(*link, *loss) for link, loss in lost.items() if link[1] in SUPPORT]

    def _loss(self, start, link_type, end):
        day = min(self.graph.nodes[item]["retired"] or self.today for item in (start, end))
        return self.graph.edges[start, end, link_type]["made"], day, self.graph.nodes[start]["changed"]

    def reword(self, item, text):
        if self.graph.nodes[item]["text"] != text:
            self.graph.nodes[item].update(text=text, changed=self.today)

    def review(self, item):
        for start, end, link_type in list(self.live.edges(keys=True)):
            if item in (start, end):
                self.link(start, link_type, end)

    @property
    def live(self):
        return self.graph.subgraph(item for item, retired in self.graph.nodes(data="retired") if not retired).copy()

    def links(self):
        return {(a, kind, b, saw != self._texts(a, b)) for a, b, kind, saw in self.live.edges(keys=True, data="saw")}

    def verdicts(self):
        judge = Judge(self.live, self.links(), self.lost_links(), self.graph.nodes)
        return {item: judge.verdict(item) for item, kind in judge.graph.nodes(data="kind") if kind in JUDGED}

    def _texts(self, *items):
        return [self.graph.nodes[item]["text"] for item in items]


class Judge:
    def __init__(self, graph, links, lost, every_item):
        self.graph, self.links, self.lost, self.every_item = graph, links, lost, every_item

    def _only(self, *types):
        graph = networkx.DiGraph()
        graph.add_nodes_from(self.graph)
        graph.add_edges_from((a, b) for a, b, kind in self.graph.edges(keys=True) if kind in types)
        return graph

    def _into(self, item, *types):
        return [a for a, _, kind in self.graph.in_edges(item, keys=True) if kind in types]

    def _is_bare_cause(self, item):
        return self.graph.nodes[item]["kind"] == "Cause" and not self._into(item, "MITIGATES")

    def verdict(self, item):
        support = self._only(*SUPPORT)
        below = support.subgraph(networkx.ancestors(support, item) | {item})
        found = [self._own(other) for other in below]
        if any(self._has_dropped_a_failure(other) for other in below):
            found.append("failed")
        if any(self._inherits_a_pass(other) for other in below):
            found.append("stale")
        if self._is_bare_cause(item) or not networkx.is_directed_acyclic_graph(below):
            found.append("incomplete")
        if any(suspect and kind in SUPPORT and end in below for _, kind, end, suspect in self.links):
            found.append("stale")
        return min(found, key=ORDER.index)

    def _own(self, item):
        node = self.graph.nodes[item]
        if node["kind"] == "Test":
            return self._test(item)
        if node["kind"] == "Hazard":
            causes = self._into(item, "CAUSES")
            answered = node["reason"] or self._into(item, "MITIGATES")
            covered = answered or (causes and not any(map(self._is_bare_cause, causes)))
        else:
            needs_evidence = node["kind"] in ("Requirement", "Mitigation")
            covered = not needs_evidence or self._into(item, "VERIFIES", "REFINES", "IMPLEMENTS")
        return "verified" if covered else "incomplete"

    def _passes(self, test):
        """The latest ones."""
        passes = [run for run in self.every_item[test]["runs"] if run[1] == "pass"]
        return [run for run in passes if run[0] == max(passes)[0]]

    def _unanswered(self, test, *outcomes):
        passed = max(self._passes(test), default=(-99,))[0]
        return [run for run in self.every_item[test]["runs"] if run[1] in outcomes and run[0] >= passed]

    def _test(self, test):
        if self._unanswered(test, "fail", "error"):
            return "failed"
        if self._unanswered(test, "skip") or not self._passes(test):
            return "incomplete"
        subjects = set(self._only("VERIFIES").successors(test))
        behind = {test} | subjects | {item for item in self.graph if self._equipment_reach(item) & subjects}
        changes = [self.graph.nodes[item]["changed"] for item in behind]
        for day, item in self._past_equipment_changes():
            if self._above(item) & subjects:
                changes.append(day)
        passed = self._passes(test)[0][0]
        return "stale" if any(day is not None and day > passed for day in changes) else "verified"

    def _above(self, item):
        upwards = self._only("INSTANCE_OF", "PART_OF", "SATISFIES", "REFINES", "IMPLEMENTS")
        return networkx.descendants(upwards, item) | {item}

    def _equipment_reach(self, item):
        if self.graph.nodes[item]["kind"] not in ("Component", "ConfigItem"):
            return set()
        parts = networkx.ancestors(self._only("PART_OF"), item) | {item}
        return {reached for part in parts for reached in self._above(part)}

    def _later_links(self, lost, side):
        """The live links of the same type that share the lost one's start or end, and were made after it."""
        return [
            (start, end, link["made"])
            for start, end, link_type, link in self.graph.edges(keys=True, data=True)
            if link_type == lost.type
            and (start[0], end[0]) == (lost.start[0], lost.end[0])
            and (start == lost.start if side == "start" else end == lost.end)
            and link["made"] > lost.made
        ]

    def _past_equipment_changes(self):
        for lost in self.lost:
            if lost.type in ("SATISFIES", "PART_OF", "INSTANCE_OF") and lost.end in self.graph:
                yield lost.changed, lost.end
            if lost.type in ("SATISFIES", "PART_OF"):
                yield from ((made, end) for _, end, made in self._later_links(lost, "end"))
            if lost.type == "PART_OF":
                yield from ((made, start) for start, _, made in self._later_links(lost, "start"))

    def _inherits_a_pass(self, item):
        """No item is newer than the first links here, so only a test can be moved or replaced."""
        for lost in self.lost:
            if lost.type == "VERIFIES":
                for side, time_of_run in (("start", 0), ("end", 2)):
                    for test, end, made in self._later_links(lost, side):
                        passes = self._passes(test)
                        if end == item and passes and all(run[time_of_run] < made for run in passes):
                            return True
        return False

    def _has_dropped_a_failure(self, item):
        if self.graph.nodes[item]["kind"] not in JUDGED:
            return False
        still_below = networkx.ancestors(self._only(*SUPPORT), item)
        for test, node in self.every_item.items():
            if node["kind"] != "Test" or test in still_below:
                continue
            for _, _, recorded in self._unanswered(test, "fail", "error"):
                then = self._only(*SUPPORT)
                lost_since = [lost for lost in self.lost if lost.day >= recorded]
                then.add_edges_from((lost.start, lost.end) for lost in lost_since)
                if any(
                    lost.end == item and test in networkx.ancestors(then, lost.start) | {lost.start}
                    for lost in lost_since
                ):
                    return True
        return False
