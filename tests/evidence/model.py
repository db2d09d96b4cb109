"""The verdict rules of docs/verdicts.md written the slow, obvious way on networkx. Shares no code with haztrace."""

import networkx

ORDER = ["failed", "incomplete", "stale", "verified"]
SUPPORT = {"CAUSES", "MITIGATES", "IMPLEMENTS", "REFINES", "VERIFIES", "SATISFIES", "FAILS_AS", "PART_OF"}
SUPPORT |= {"INSTANCE_OF", "SUPPORTS"}
JUDGED = {"Hazard", "Cause", "Mitigation", "Requirement", "Test"}


class Model:
    """Every edit happens on a day of its own, so days are enough to order runs and changes."""

    def __init__(self):
        self.graph = networkx.MultiDiGraph()
        self.today = 0

    def add(self, item, kind):
        self.graph.add_node(item, kind=kind, text=None, reason=None, changed=None, retired=False, runs=set())

    def link(self, start, link_type, end):
        self.graph.add_edge(start, end, key=link_type, saw=self._texts(start, end))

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
        judge = Judge(self.live, self.links())
        return {item: judge.verdict(item) for item, kind in judge.graph.nodes(data="kind") if kind in JUDGED}

    def _texts(self, *items):
        return [self.graph.nodes[item]["text"] for item in items]


class Judge:
    def __init__(self, graph, links):
        self.graph, self.links = graph, links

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

    def _test(self, test):
        runs = self.graph.nodes[test]["runs"]
        last = max((day for day, _ in runs), default=None)
        outcomes = {outcome for day, outcome in runs if day == last}
        if outcomes != {"pass"}:
            return "failed" if outcomes & {"fail", "error"} else "incomplete"
        subjects = set(self._only("VERIFIES").successors(test))
        behind = {test} | subjects | {item for item in self.graph if self._equipment_reach(item) & subjects}
        changes = [self.graph.nodes[item]["changed"] for item in behind]
        return "stale" if any(day is not None and day > last for day in changes) else "verified"

    def _equipment_reach(self, item):
        if self.graph.nodes[item]["kind"] not in ("Component", "ConfigItem"):
            return set()
        upwards = self._only("INSTANCE_OF", "PART_OF", "SATISFIES", "REFINES", "IMPLEMENTS")
        parts = networkx.ancestors(self._only("PART_OF"), item) | {item}
        return {reached for part in parts for reached in networkx.descendants(upwards, part)}
