"""A small project for the tests of configurations: H1 <- M1 <- R1 <- T1, where E1 at version 2.0 satisfies R1."""

from haztrace.analysis.rulebook import DECLARATIONS, evaluate
from haztrace.queries.snapshots import part_of_log, whole_log
from tests.support import CHAIN, KIND_BY_LETTER

RULES = [rule for rule in DECLARATIONS if rule.area == "evidence"]


class Crossing:
    """Plays steps such as 'U1 E1 version=2.0; T1 fail 01 U1; retire U1'. Runs are dated by a day of March."""

    def __init__(self, log, files, time):
        self.log, self.files, self.time = log, files, time
        items, links, _ = files.graph(CHAIN)
        design = files.csv("design.csv", "id,kind,title,version", "E1,Component,Title of E1,2.0")
        log.import_files(design)
        log.import_files(items, links)

    def play(self, steps):
        for step in filter(str.strip, steps.split(";")):
            self.time.advance(minutes=1)
            self._take(*step.split())
        return self

    def _take(self, first, *words):
        log = self.log
        fields = dict(word.split("=") for word in words if "=" in word)
        if first in ("retire", "reinstate", "review", "link", "unlink"):
            getattr(log, first)(*words)
        elif first == "set":
            log.set(words[0], fields)
            log.review(words[0])
        elif first == "add":
            log.add(KIND_BY_LETTER[words[0][0]], words[0], {"title": f"Title of {words[0]}", **fields})
        elif first == "waive":
            log.waive(*words, why="The rig was faulty")
        elif first in ("retire-failure", "unlink-failure"):
            run = next(run.id for run in log.list("TestRun") if run.fields["outcome"] == "fail")
            log.retire(run) if first == "retire-failure" else log.unlink(run, *words)
        elif first.startswith("U"):
            self._take("add", first, *words[1:])
            log.link(first, "INSTANCE_OF", words[0])
        else:
            outcome, day, *units = words
            date = self.time.time.isoformat() if day == "now" else f"2025-03-{day}"
            run = f"RUN.{self.time.time:%H%M}"
            log.import_files(self.files.csv("run.csv", "id,test,outcome,date", f"{run},{first},{outcome},{date}"))
            for unit in units:
                log.link(run, "RAN_ON", unit)

    def state(self, hazard="H1"):
        """The verdict and the rules on evidence that fire. Every way of loading the graph must give the same."""
        verdicts = {item.id: item.verdict for item in self.log.network().items if item.verdict}
        assert {item: self.log.trace(item).verdict for item in verdicts} == verdicts
        self.log._read(_compare_loads, list(verdicts))
        names = {rule.name for rule in RULES} - {"orphan", "requirement-unallocated"}
        return " ".join([verdicts[hazard], *sorted(names & {finding.rule for finding in self.log.check()})])


def _compare_loads(transaction, items):
    transaction.frozen_at = transaction.now()
    whole = whole_log(transaction)
    findings = evaluate(whole, RULES)
    for item in items:
        part = part_of_log(transaction, [whole.graph.nodes[item]], RULES)
        assert evaluate(part, RULES) == [finding for finding in findings if finding.item == item]
