"""Random graphs and edit sequences, on each store, against the networkx model."""

import random
from datetime import date, timedelta

import pytest

from tests.evidence.model import Model
from tests.support import KIND_BY_LETTER

FIRST_DAY = date(2025, 6, 15)
COUNTS = {"H": 4, "C": 3, "M": 3, "R": 5, "T": 5, "E": 4, "U": 2, "D": 1}
SHAPES = [
    *("C CAUSES H", "H CAUSES H", "M MITIGATES H", "M MITIGATES C", "R MITIGATES H", "R MITIGATES C"),
    *("R IMPLEMENTS M", "R REFINES R", "T VERIFIES R", "T VERIFIES M", "E SATISFIES R", "E PART_OF E"),
    *("U INSTANCE_OF E", "E FAILS_AS C", "D SUPPORTS R", "T RELATES_TO H"),
]
ACTIONS = {"link": 3, "unlink": 2, "reword": 3, "review": 4, "run": 6, "retire": 1, "reinstate": 1, "excuse": 1}


class Session:
    """Does each edit to both the log and the model."""

    def __init__(self, seed, log, files):
        self.random, self.log, self.files, self.model = random.Random(seed), log, files, Model()
        self.nodes = self.model.graph.nodes
        for letter, count in COUNTS.items():
            for number in range(count):
                self.model.add(f"{letter}{number}", KIND_BY_LETTER[letter])
        links = [(self.pick("T"), "VERIFIES", item) for item in self.nodes if item[0] in "RM"]
        links += [(item, "CAUSES", self.pick("H")) for item in self.nodes if item[0] == "C"]
        links += [(self.pick("RM"), "MITIGATES", i) for i in self.nodes if i[0] in "HC" and self.random.random() < 0.6]
        links += [(f"E{n}", "PART_OF", f"E{self.random.randrange(n)}") for n in range(1, COUNTS["E"])]
        links += [(self.pick("E"), "SATISFIES", self.pick("R")) for _ in range(3)]
        links += [self.any_link() for _ in range(8)]
        for link in links:
            self.model.link(*link)
        tests = [item for item in self.nodes if item[0] == "T"]
        for test in tests:
            self.nodes[test]["runs"].add((-5, "pass", 0))
        sketch = "; ".join([*self.nodes, *map(" ".join, links)])
        log.import_files(*files.graph(sketch, *(f"{test} pass {FIRST_DAY - timedelta(5)}" for test in tests)))

    def pick(self, letters="HCMRTEUD"):
        return self.random.choice([item for item in sorted(self.model.live) if item[0] in letters])

    def any_link(self):
        start, link_type, end = self.random.choice(SHAPES).split()
        start, end = self.pick(start), self.pick(end)
        would_loop = start[0] == end[0] and start <= end
        return self.any_link() if would_loop and self.random.random() < 0.85 else (start, link_type, end)

    def link(self):
        start, link_type, end = self.any_link()
        self.log.link(start, link_type, end)
        if not self.model.graph.has_edge(start, end, link_type):
            self.model.link(start, link_type, end)

    def unlink(self):
        start, end, link_type = self.random.choice(sorted(self.model.graph.edges(keys=True)))
        self.log.unlink(start, link_type, end)
        self.model.unlink(start, link_type, end)

    def reword(self):
        item, text = (
            self.pick("HCMRTEUD" if self.random.random() < 0.7 else "E"),
            self.random.choice(["one", "two", None]),
        )
        self.log.set(item, {"description": text, "comment": str(self.random.random())})
        self.model.reword(item, text)

    def review(self):
        suspects = sorted(start for start, _, _, suspect in self.model.links() if suspect)
        item = self.random.choice(suspects) if suspects else self.pick()
        self.log.review(item)
        self.model.review(item)

    def run(self):
        test, day = self.pick("T"), self.model.today - self.random.choice([0, 0, 0, 2, 6])
        outcomes = self.random.choices(["pass"] * 8 + ["fail", "error", "skip"], k=self.random.randint(1, 2))
        self.log.import_files(self.files.runs(*(f"{test} {o} {FIRST_DAY + timedelta(day)}" for o in outcomes)))
        known = {run[:2] for run in self.nodes[test]["runs"]}
        self.nodes[test]["runs"] |= {(day, o, self.model.today) for o in outcomes if (day, o) not in known}

    def retire(self):
        item = self.pick()
        if sum(other[0] == item[0] for other in self.model.live) > 1:
            self.log.retire(item)
            self.nodes[item]["retired"] = self.model.today

    def reinstate(self):
        item = self.random.choice(sorted(self.nodes.keys() - self.model.live) or [self.pick()])
        self.log.reinstate(item)
        self.nodes[item]["retired"] = None

    def excuse(self):
        item, reason = self.pick("H"), self.random.choice(["Negligible", None])
        self.log.set(item, {"no_mitigation_reason": reason})
        self.nodes[item]["reason"] = reason


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_the_store_agrees_with_the_model_after_every_edit(log, files, time, seed):
    session = Session(seed, log, files)
    model = session.model
    for _ in range(25):
        model.today += 1
        time.advance(days=1)
        getattr(session, session.random.choices(list(ACTIONS), list(ACTIONS.values()))[0])()

        expected, network = model.verdicts(), log.network()
        assert {item.id: item.verdict for item in network.items if item.verdict} == expected
        links = {(link.from_id, link.type, link.to_id, link.suspect) for link in network.links}
        assert {link for link in links if link[1] != "RESULT_OF"} == model.links()
        # A trace loads only part of the graph, so it is checked apart from the whole.
        for start in (session.pick("H"), session.pick("CMR"), session.pick("T")):
            trace = log.trace(start)
            assert trace.verdict == expected[start]
            assert bool(trace.reasons) == (trace.verdict != "verified")
            assert all(item.verdict == expected[item.id] for item in trace.items if item.verdict)
    assert {hazard.id: hazard.verdict for hazard in log.list("Hazard")}.items() <= expected.items()
    assert log.verify().ok
