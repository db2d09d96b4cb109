"""What the pages show."""

import re
import shutil
from pathlib import Path
from urllib.parse import unquote_plus, urlencode

import pytest

import haztrace
from haztrace.dashboards.menu import MENU
from haztrace.dashboards.parts.graphs import MOST_BOXES
from haztrace.log.browser import Browser
from tests.dashboards.support import MARKUP, Screen
from tests.support import CHAIN

PATHS = [entry.path for entries in MENU.values() for entry in entries]


def through_every_tab(screen, address):
    """The HTML of each."""
    yield screen.open(address).html
    for tab in screen.tabs[1:]:
        yield screen.open(f"{address}{'&' if '?' in address else '?'}tab={tab}").html


def one_of_each_kind(log):
    return {item.kind: item.id for item in log.network().items}.values()


@pytest.mark.slow
def test_every_page_and_tab_of_the_example_is_drawn_without_a_refusal(example):
    screen, head, linked = Screen(example), Browser(example).head(), set()
    views = [f"trace?id=H-01&view={view}" for view in ("vertical", "all", "bow-tie")]
    items = [f"item?id={item}" for item in one_of_each_kind(example)]
    views += ["impact?ids=C-ODO", "fault-trees?id=FT-33", "baselines?start=Design review&end=Trial running"]
    for address in [*PATHS, *views, *items]:
        for html in through_every_tab(screen, address):
            assert "hz-title" in html, address
            assert "Nothing was written" not in html and "There is no item '" not in html, address
            linked |= {unquote_plus(item) for item in re.findall(r'href="/item\?id=([^"]*)', html)}
    assert Browser(example).head() == head
    assert set(Browser(example).judged(linked)) == linked


def test_a_step_in_the_history_is_not_taken_for_a_new_title(chain):
    chain.comment("H1", "Seen on site")
    history = Screen(chain, "item?id=H1&tab=History").text
    assert "Step Comment by tester" in history and "Remark Seen on site" in history
    assert "STEP_OF" not in history


@pytest.mark.slow
@pytest.mark.parametrize("started", [False, True])
def test_an_empty_log_says_what_to_do_first(local, started):
    if started:
        local.init()
    screen = Screen(local)
    assert "Bring in your hazards" in screen.text
    for path in PATHS:
        assert all("hz-title" in html for html in through_every_tab(screen, path)), path
    assert local.exists() == started


@pytest.mark.slow
def test_a_cell_of_the_matrix_leads_to_exactly_its_hazards(example):
    screen = Screen(example)
    cells = [address for address in screen.links() if "cell=" in address]
    shown = [screen.open(address).listed() for address in cells if "initial" in address]
    by_cell = {}
    for hazard in example.list("Hazard"):
        by_cell.setdefault((hazard.fields["severity"], hazard.fields["frequency"]), []).append(hazard.id)
    assert sorted(shown) == sorted(by_cell.values())


@pytest.mark.slow
def test_the_filters_of_the_hazard_log(example):
    screen, hazards = Screen(example), example.list("Hazard")
    for query, wanted in {
        "verdict=failed": lambda one: one.verdict == "failed",
        "status=unresolved&only=critical": lambda one: one.status != "closed" and one.safety_critical,
        "status=review": lambda one: one.needs_review,
        "residual=none": lambda one: one.residual_risk is None,
        "q=BALISE group": lambda one: "balise group" in one.title.lower(),
    }.items():
        assert screen.open(f"hazards?{query}").listed() == [one.id for one in hazards if wanted(one)] != [], query


@pytest.mark.slow
def test_a_change_made_elsewhere_shows_at_the_next_interaction(log, files):
    log.import_files(*files.graph(CHAIN, "T1 pass 2025-01-10"))
    screen = Screen(log, "hazards")
    assert "Verified" in screen.text
    log.import_files(files.runs("T1 fail 2025-02-10"))
    assert "Failed" in screen.run().text
    assert "Verified" not in screen.text


@pytest.mark.slow
def test_a_pass_goes_stale_with_time_alone(local, files, time):
    tests = files.csv("tests.csv", "id,kind,title,interval_days", "T2,Test,Periodic,10")
    links = files.csv("more.csv", "from,type,to", "T2,VERIFIES,R1")
    local.import_files(*files.graph(CHAIN, "T1 pass 2025-06-10", "T2 pass 2025-06-10"), tests, links)
    screen = Screen(local, "hazards")
    assert "Verified" in screen.text
    time.advance(days=7)
    assert "Stale" in screen.run().text


@pytest.mark.slow
def test_markup_stays_text_on_every_page(chain):
    for item in ("H1", "M1", "R1", "T1"):
        chain.set(item, {"title": MARKUP, "owner": MARKUP, "<i>own</i>": MARKUP}, why=MARKUP)
    chain.add("Hazard", "<u>H&2</u>", {"title": MARKUP})
    chain.propose_change("ECN-1", MARKUP, edits={"R1": {"title": "<s>new</s>"}})
    chain.baseline("<b>one</b>", why=MARKUP)
    screen = Screen(chain, user="<q>me</q>")
    assert MARKUP in screen.open("hazards").text
    assert MARKUP in screen.open(next(address for address in screen.links() if "%26" in address)).text
    for address in [
        *PATHS,
        "item?id=H1",
        "item?id=R1",
        "item?id=ECN-1",
        "search?q=img",
        "item?id=<img src=x>",
        "baselines?start=<b>one</b>",
    ]:
        for html in through_every_tab(screen, address):
            assert not any(start in html for start in ("<img src=x", 'href="//', "<u>", "<i>", "<s>", "<q>")), address


@pytest.mark.slow
def test_a_long_list_is_paged_and_a_large_graph_says_what_it_left_out(local, files):
    local.import_files(*files.graph("; ".join(f"M{number} MITIGATES H1" for number in range(1, 201))))
    screen = Screen(local, "items?kind=Mitigation")
    assert screen.listed() == [f"M{number}" for number in range(1, 51)]
    screen.app.get("pagination")[0].set_value(4)
    assert screen.run().listed()[-1] == "M200"
    assert "151 to 200 of 200" in screen.text
    assert f"{201 - MOST_BOXES} further items left out" in screen.open("trace?id=H1").text


@pytest.mark.slow
def test_another_test_interval_is_tried_and_nothing_is_written(local, files):
    rows = ["id,parent,gate,rate,test_interval", "TOP,,and,,", "A,TOP,,1e-7,10000", "B,TOP,,1e-7,10000"]
    local.import_files(files.csv("tree.csv", *rows))
    head, screen = Browser(local).head(), Screen(local, "fault-trees?interval=1000")
    assert "Rate per hour 1e-11 as recorded: 9.99e-11" in screen.text
    assert "is above 1" in screen.open("fault-trees?beta=3").text
    assert Browser(local).head() == head


@pytest.mark.slow
def test_cypher_only_reads(chain):
    screen = Screen(chain, "cypher").press("Run")
    assert screen.listed() == ["R1"]
    head = Browser(chain).head()
    screen.app.text_area(key="query").set_value("MATCH (n) DETACH DELETE n")
    assert "hz-bad" in screen.press("Run").html
    assert (Browser(chain).head(), chain.trace("H1").verdict) == (head, "verified")


def test_a_damaged_log_gets_a_message(local, tmp_path):
    (tmp_path / "local.db").write_text("not a database, but long enough to be read as one's header" * 9)
    assert "is not a haztrace log" in Screen(local).text


@pytest.mark.slow
def test_a_log_of_the_first_release_is_drawn(tmp_path):
    with haztrace.open(shutil.copy(Path(__file__).parents[1] / "fixtures" / "format-1.db", tmp_path)) as log:
        screen = Screen(log)
        for address in [*PATHS, *(f"item?{urlencode({'id': item})}" for item in one_of_each_kind(log))]:
            assert "hz-title" in screen.open(address).html, address


@pytest.mark.slow
def test_a_large_tree_is_folded_and_its_gates_unfold(local, files):
    gates = [f"G{level},{f'G{level - 1}' if level else ''},or," for level in range(8)]
    local.import_files(files.csv("tree.csv", "id,parent,gate,rate", *gates, *(f"B{n},G{n},,1e-9" for n in range(8))))
    screen = Screen(local, "fault-trees")
    assert "Folded behind a triangle: G3" in screen.text
    screen.open(next(address for address in screen.links() if "gate=G3" in address))
    assert "Folded behind a triangle: G6" in screen.text
