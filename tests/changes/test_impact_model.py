"""Seeded random graphs: impact against an independent networkx model, and its forecast against what then happens."""

import random
from itertools import pairwise

import networkx
import pytest

from tests.changes.support import approve, random_project


class Model:
    """The impact rule as the design words it. Shares no code with haztrace."""

    def __init__(self, graph):
        self.down, self.up, self.tests = (networkx.create_empty_copy(networkx.DiGraph(graph)) for _ in range(3))
        self.links = list(graph.edges(keys=True))
        for start, end, link_type in self.links:
            if link_type in ("PART_OF", "REFINES"):
                self.down.add_edge(end, start)
            if link_type == "VERIFIES":
                self.tests.add_edge(end, start)
            if link_type == "ARISES_IN" and end[0] == "F":
                self.up.add_edge(end, start)
            if link_type not in ("ARISES_IN", "RELATES_TO"):
                self.up.add_edge(start, end)

    def hits(self, items):
        below = set(items).union(*(networkx.descendants(self.down, item) for item in items))
        affected = below.union(*(networkx.descendants(self.up, item) for item in below))
        return affected.union(*(self.tests.successors(item) for item in affected))

    def worth_a_look(self, items):
        """The hazards below what an affected component performs or satisfies, or what a changed paper supports."""
        hits = self.hits(items)
        served = [end for start, end, link in self.links if link in ("PERFORMS", "SATISFIES") and start in hits]
        served += [end for start, end, link in self.links if link == "SUPPORTS" and start in items]
        parts = set(served).union(*(networkx.descendants(self.down, item) for item in served))
        parts |= {start for start, end, link in self.links if link == "ARISES_IN" and end in parts}
        above = parts.union(*(networkx.descendants(self.up, item) for item in parts))
        return {item for item in above if item[0] == "H"} - hits

    def allows(self, path):
        steps = list(pairwise(path))
        while steps and self.down.has_edge(*steps[0]):
            steps.pop(0)
        if steps and self.tests.has_edge(*steps[-1]):
            steps.pop()
        return all(self.up.has_edge(*step) for step in steps)


def doubts(log):
    findings, network = log.check(), log.network()
    stale = {finding.item for finding in findings if finding.rule == "test-stale"}
    verdicts = {item.id: item.verdict for item in network.items if item.kind == "Hazard"}
    return stale, {link for link in network.links if link.suspect}, verdicts


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_nothing_is_missed_and_nothing_is_flagged_for_nothing(log, files, seed):
    graph = random_project(seed, log, files)
    model, chance, sizes = Model(graph), random.Random(seed), []
    for items in [[item] for item in graph] + [chance.sample(sorted(graph), 3) for _ in range(10)]:
        impact, hits = log.impact(*items), model.hits(items)
        found = {"H": impact.hazards, "T": impact.tests, "A": impact.accidents, "R": impact.requirements}
        for letter, ids in (found | {"M": impact.mitigations, "G": impact.fault_events}).items():
            assert sorted(ids) == sorted(hit for hit in hits if hit[0] == letter), items
        for hit in hits:
            path = impact.paths[hit]
            assert path[0] in items and path[-1] == hit and model.allows(path), path
        for hazard in impact.indirect_hazards:
            assert hazard.id not in hits and hazard.path[0] in items and hazard.path[-1] == hazard.id
        assert model.worth_a_look(items) <= {hazard.id for hazard in impact.indirect_hazards}, items
        sizes.append(len(impact.hazards))
    assert min(sizes) == 0 and max(sizes) > 3


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_links_turn_suspect_and_evidence_stale_exactly_where_the_analysis_said(log, files, time, seed):
    """By a change, a direct edit or a re-import, on a log where earlier edits have left doubts of their own."""
    graph, chance, went_stale = random_project(seed, log, files), random.Random(seed), 0
    log.set_roles("tester", "administrator", "safety authority")
    stale, suspect, verdicts = doubts(log)
    for number in range(12):
        time.advance(days=1)
        items = chance.sample([item for item in sorted(graph) if item[0] in chance.choice(["EU", item[0]])], 2)
        said = make_change(log, files, chance, items, f"Wording {number}")

        now_stale, now_suspect, now_verdicts = doubts(log)
        assert now_stale == stale | set(said.stale_tests)
        assert now_suspect - suspect <= set(said.suspect_links) <= now_suspect
        moved = {hazard for hazard in verdicts if verdicts[hazard] != now_verdicts[hazard]}
        assert moved <= {*said.hazards, *(hazard.id for hazard in said.indirect_hazards)}
        went_stale += len(now_stale - stale)
        if mended := [test for test in sorted(now_stale) if chance.random() < 0.8]:
            units = ["", *(item for item in graph if item[0] == "U")]
            day = time.time.date()
            log.import_files(files.runs(*(f"{t} pass {day} {u}" for t in mended for u in chance.sample(units, 2))))
        log.review(items[0])
        stale, suspect, verdicts = doubts(log)
    assert went_stale > 3


def make_change(log, files, chance, items, text):
    way = chance.choice(["change", "set", "import"])
    if way == "change":
        edits = {item: chance.choice([{"description": text}, {"comment": text}, {}]) for item in items}
        log.propose_change(text, text, edits=edits)
        said, tried = log.impact(text), log.what_if(text)
        assert set(tried.stale_tests) <= set(said.stale_tests) and set(tried.suspect_links) <= set(said.suspect_links)
        approve(log, text)
        log.implement_change(text)
        return said
    said = log.impact(*items)
    if way == "set":
        for item in items:
            log.set(item, {"description": text})
    else:
        rows = (f"{item},{log.show(item).item.kind},{text}" for item in items)
        log.import_files(files.csv("items.csv", "id,kind,title", *rows))
    return said
