"""The queries and the layout behind the pages."""

import random
from collections import Counter
from itertools import pairwise

import pytest

from haztrace.analysis.subgraph import reach
from haztrace.dashboards.parts.layout import lay_out
from haztrace.graph_schema.records import LinkKey
from haztrace.log.browser import Browser
from tests.support import CHAIN


def test_the_cheap_lists_agree_with_the_public_ones(log, files):
    log.import_files(*files.graph(f"{CHAIN}; H10; H2; R2 REFINES R1; M2", "T1 pass 2025-01-10"))
    log.retire("M2")
    items = log.network().items
    browser = Browser(log)
    assert browser.kind_counts() == Counter(item.kind for item in items)
    assert list(browser.titles("Hazard", False).items()) == [(item.id, item.title) for item in log.list("Hazard")]
    assert list(browser.titles("Mitigation", retired=True)) == ["M2"]
    assert browser.texts("Requirement", False) == {"R1": "r1 title of r1", "R2": "r2 title of r2"}
    assert browser.judged(["H1", "absent"]) == {"H1": log.show("H1").item}
    hazards, coverage, readiness = browser.overview()
    assert (hazards, readiness) == (log.list("Hazard"), log.readiness())
    assert coverage["Requirement"] == Counter(item.verdict for item in log.list("Requirement"))


def test_a_suspect_link_shows_what_changed_since_its_own_review(log, files):
    log.import_files(*files.graph(CHAIN))
    log.set("R1", {"title": "Second", "comment": "Of no consequence"})
    log.review("R1", "M1")
    log.set("R1", {"title": "Third", "description": "Passing"})
    log.set("R1", {"description": None})
    log.retire("E1")
    browser = Browser(log)
    reviewed, untouched = LinkKey("R1", "IMPLEMENTS", "M1"), LinkKey("T1", "VERIFIES", "R1")
    assert browser.suspect_links() == [reviewed, untouched]
    changes = {
        link: [change[:4] for change in found] for link, found in browser.rewordings([reviewed, untouched]).items()
    }
    assert changes == {
        reviewed: [("R1", "title", "Second", "Third")],
        untouched: [("R1", "title", "Title of R1", "Third")],
    }


@pytest.mark.slow
def test_every_box_has_a_place_of_its_own_or_is_counted_as_left_out():
    for seed in range(200):
        chance = random.Random(seed)
        ids = [str(number) for number in range(chance.randint(1, 40))]
        before, after = ({item: chance.sample(ids, min(len(ids), chance.randint(0, 3))) for item in ids} for _ in "ab")
        places, left_out = lay_out("0", before, after, 25)
        reached = reach(["0"], {item: before[item] + after[item] for item in ids}.get)
        assert (len(places), left_out) == (min(len(reached), 25), max(len(reached) - 25, 0)), seed
        assert all(a[0] != b[0] or b[1] - a[1] > 0.999 for a, b in pairwise(sorted(places.values()))), seed
