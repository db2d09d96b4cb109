"""Choosing an item, in a log of any size."""

from collections.abc import Sequence

from haztrace.analysis.hazards.people import ANYONE, identity
from haztrace.dashboards.parts.forms import MOST_OPTIONS, Input
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.text import excerpt
from haztrace.log.additions import Additions

_HINT = "Choose, or type an id"


def option(item: str, title: str) -> str:
    return item if title == item else f"{item}  {excerpt(title, 80)}"


def options_of(visit: Visit, *kinds: str, words: str = "") -> dict[str, str]:
    """The first of their items that hold the words. With no kind named, of every kind that people work on."""
    kinds = kinds or tuple(name for name, kind in KINDS.items() if not (kind.managed or kind.numerous))
    options: dict[str, str] = {}
    for kind in kinds:
        if kind in visit.counts and len(options) < MOST_OPTIONS:
            titles = visit.titles(kind)
            for item in visit.matching(kind, words)[: MOST_OPTIONS - len(options)]:
                options[item] = option(item, titles[item])
    return options


def one_item(visit: Visit, name: str, label: str, *kinds: str, default: str = "", required: bool = False) -> Input:
    return Input(name, label, "open choice", default, options_of(visit, *kinds), required, _HINT)


def some_items(
    visit: Visit, name: str, label: str, *kinds: str, default: tuple[str, ...] = (), required: bool = False
) -> Input:
    return Input(name, label, "open choices", default, options_of(visit, *kinds), required, _HINT)


def new_id(visit: Visit, name: str, label: str, kind: str, half: bool = False) -> Input:
    """Starts from the next id in the log's own pattern."""
    return Input(name, label, default=Additions(visit.log).next_id(kind), required=True, half=half)


def person(visit: Visit, name: str, label: str, default: str = "") -> Input:
    return Input(name, label, "open choice", default, _people(visit), True, "Choose, or type a name")


def persons(visit: Visit, name: str, label: str, default: Sequence[str]) -> Input:
    return Input(name, label, "open choices", default, _people(visit), False, "Choose, or type a name")


def _people(visit: Visit) -> dict[str, str]:
    return {one.name: one.name for one in visit.ask(visit.log.people) if identity(one.name) != ANYONE}
