"""Entering, editing, linking and retiring an item of any kind. The forms follow the schema."""

from collections.abc import Callable, Mapping
from functools import partial

from haztrace.analysis.hazards.terms import TERMS_BY_FIELD
from haztrace.dashboards.parts.forms import MOST_OPTIONS, Conflict, Form, Input, Options, Values, Widget, reason
from haztrace.dashboards.parts.markup import address, link, spaced
from haztrace.dashboards.parts.picking import options_of
from haztrace.dashboards.parts.risk import ranks
from haztrace.dashboards.parts.tables import grid
from haztrace.dashboards.parts.words import worded
from haztrace.dashboards.visit import Visit
from haztrace.errors import InputError
from haztrace.graph_schema.kinds import KINDS, PLACEHOLDER, STATED, field_named
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.phrases import field_label, kind_label, link_phrase
from haztrace.graph_schema.values import parse_value
from haztrace.log import HazardLog
from haztrace.log.dry_runs import dry_run
from haztrace.queries.results import Details, Item, Link, Receipt
from haztrace.reports.document import exact

_FIELD = "field "  # begins the name of an input that stands for a field
_PROSE = ("description", "effect", "scenario", "comment", "justification", "reason", "analysis")
_LONG_LINE = 70


def new_item(visit: Visit, kind: str, item: str = "") -> Form:
    """`item` is the id of a placeholder to fill in."""
    added: list[str] = []

    def submit(values: Values) -> Receipt:
        fields = {name: text for name, text in _fields_in(values).items() if text}
        receipt = visit.log.add(kind, values["id"] or None, fields, why=values["why"])
        added.append(receipt.item or values["id"])
        return receipt

    its_id = Input("id", "Id", default=item, required=bool(item), hint="Leave empty for an automatic id")
    inputs = [*_field_inputs(visit, kind, {}), its_id, reason()]
    noun = kind_label(kind).lower()
    return Form(
        f"New {noun}",
        inputs,
        submit,
        f"The {noun} is in the log.",
        "Add",
        leads_to=lambda _: address("item", id=added[0]),
    )


class Draft:
    """Only the fields that its author altered are sent, and they are refused if someone else altered them too."""

    def __init__(self, visit: Visit, item: str) -> None:
        self._visit = visit
        details = visit.log.show(item)
        self._item, self._based_on = details.item, details.at_entry
        self._opened_with = _texts_of(details.item)

    def form(self) -> Form:
        inputs = [
            *_field_inputs(self._visit, self._item.kind, self._opened_with),
            Input("custom name", "Add a field of your own", hint="Its name", half=True, more=True),
            Input("custom value", "Value of that field", half=True, more=True),
            reason(),
        ]
        form = edit_form(self._visit, f"Edit {self._item.id}", inputs, self._save, "Saved.", "Save")
        form.on_conflict = self._compare
        return form

    def _altered(self, values: Values) -> dict[str, str]:
        if bool(values["custom name"]) != bool(values["custom value"]):
            raise InputError("A field of your own needs both a name and a value.")
        altered = {name: text for name, text in _fields_in(values).items() if text != self._opened_with.get(name, "")}
        return altered | ({values["custom name"]: values["custom value"]} if values["custom name"] else {})

    def _save(self, log: HazardLog, values: Values) -> Receipt:
        return log.set(self._item.id, self._altered(values), why=values["why"], based_on=self._based_on)

    def _compare(self, values: Values) -> Conflict:
        """Shows every field that the other person changed."""
        latest = self._visit.log.show(self._item.id)
        theirs, mine = _texts_of(latest.item), self._altered(values)
        changed = [name for name in self._opened_with | theirs if theirs.get(name) != self._opened_with.get(name)]
        rows = [(field_label(name), theirs.get(name), mine.get(name, "unchanged")) for name in changed]

        def overrule() -> None:
            self._based_on = latest.at_entry

        return Conflict(grid(["Field", "Theirs", "Yours"], rows), overrule)


def new_link(visit: Visit, item: Item) -> Form:
    relations = _relations(item.kind)

    def candidates(values: Values) -> Options:
        if not values["relation"]:
            return {}
        return options_of(visit, *relations[values["relation"]][2], words=values.get("words", ""))

    def submit(log: HazardLog, values: Values) -> Receipt:
        link_type, outwards, _ = relations[values["relation"]]
        start, end = (item.id, values["other"]) if outwards else (values["other"], item.id)
        return log.link(start, link_type, end, why=values["why"])

    inputs = [
        Input("relation", "Relation", "choice", options=worded(relations), required=True),
        Input("other", "Other item", "open choice", options=candidates, required=True, hint="Choose, or type an id"),
        reason(),
    ]
    if sum(visit.counts.values()) > MOST_OPTIONS:
        inputs.insert(1, Input("words", "Search the whole log for the other item", hint="Words in any field"))
    intro = spaced("An item that is not in the log yet must be entered first, under", link("All items", "items"))
    return edit_form(visit, f"Link {item.id}", inputs, submit, "Linked.", "Link", intro)


def remove_link(visit: Visit, details: Details) -> Form:
    links = {link_words(link): link for link in details.links if not LINK_TYPES[link.type].managed}

    def submit(log: HazardLog, values: Values) -> Receipt:
        link = links[values["link"]]
        return log.unlink(link.from_id, link.type, link.to_id, why=values["why"])

    inputs = [Input("link", "Link", "choice", options={words: words for words in links}, required=True), reason()]
    return edit_form(visit, f"Remove a link of {details.item.id}", inputs, submit, "The link is removed.", "Remove")


def retirement(visit: Visit, item: Item) -> Form:
    step, verb, done = (HazardLog.reinstate, "Reinstate", "back in use")
    intro = ""
    if not item.retired:
        step, verb, done = HazardLog.retire, "Retire", "retired"
        intro = (
            "A retired item is left out of verdicts, checks and reports. "
            "It stays in the history, and can be reinstated."
        )

    def submit(log: HazardLog, values: Values) -> Receipt:
        visit.require_unchanged(item.id)
        return step(log, item.id, **values)

    inputs = [reason(required=not item.retired)]
    return edit_form(visit, f"{verb} {item.id}", inputs, submit, f"{item.id} is {done}.", verb, intro)


def edit_form(
    visit: Visit,
    title: str,
    inputs: list[Input],
    edit: Callable[[HazardLog, Values], Receipt],
    done: str,
    button: str,
    intro: object = "",
) -> Form:
    """A form that names the approvals which its edit would lapse, before it writes."""

    def warn(values: Values) -> list[str]:
        lapses = dry_run(visit.log, lambda log: edit(log, values)).lapses
        return [f"The approval of {lapse.hazard} will lapse: {lapse.title}" for lapse in lapses]

    return Form(title, inputs, lambda values: edit(visit.log, values), done, button, intro, warn=warn)


def link_words(link: Link) -> str:
    return f"{link.from_id} {link_phrase(link.type, True)} {link.to_id}"


def _relations(kind: str) -> dict[str, tuple[str, bool, list[str]]]:
    """By wording: the link type, whether it starts at this kind, and the kinds at its other end."""
    relations = {}
    for link_type in (link_type for link_type in LINK_TYPES.values() if not link_type.managed):
        for outwards in (True, False):
            ends = ((other, (kind, other) if outwards else (other, kind)) for other in KINDS)
            if others := [other for other, pair in ends if link_type.allows(*pair) and not KINDS[other].managed]:
                relations[link_phrase(link_type.name, outwards)] = link_type.name, outwards, others
    return relations


def _texts_of(item: Item) -> dict[str, str]:
    return {"title": item.title} | {name: exact(value) for name, value in item.fields.items()}


def _fields_in(values: Values) -> dict[str, str]:
    return {name.removeprefix(_FIELD): text for name, text in values.items() if name.startswith(_FIELD)}


def _field_inputs(visit: Visit, kind: str, texts: Mapping[str, str]) -> list[Input]:
    declared = KINDS[kind]
    names = [name for name in {**declared.fields, **texts} if not declared.is_computed(name) and name != PLACEHOLDER]
    filled = [declared.offers(name) for name in texts]
    names += [field.name for field in declared.offered if field not in filled]
    inputs = [_field_input(visit, kind, name, texts.get(name, "")) for name in names]
    return sorted(inputs, key=lambda entry: (not entry.required, not entry.half, not entry.options))


def _field_input(visit: Visit, kind: str, name: str, text: str) -> Input:
    """What is empty and decides no verdict or risk is folded away."""
    field, terms = field_named(kind, name), TERMS_BY_FIELD.get(kind, {}).get(name)
    is_rank = field.type in ("severity", "frequency")
    more = not (text or field.meaningful or is_rank) or name.startswith(STATED)
    offered = KINDS[kind].offers(name)
    label = offered.label if offered else field_label(name, kind)
    titled_by = KINDS[kind].titled_by
    required = field.required or name == (titled_by[0] if titled_by else "title")
    more = more and not required
    if is_rank or field.choices:
        options = ranks(visit.matrix, field.type) if is_rank else worded(field.choices)
        return Input(_FIELD + name, label, "choice", text, options, required, half=True, more=more)
    if terms:
        return Input(
            _FIELD + name, label, "open choice", text, {term: term for term in terms.spellings}, half=True, more=more
        )
    if name.endswith(_PROSE) or "\n" in text or (len(text) > _LONG_LINE and name != "title"):
        return Input(_FIELD + name, label, "text", text, required=required, more=more)
    widget: Widget = "date" if field.type == "date" else "line"
    check = partial(parse_value, field, matrix=visit.matrix)
    return Input(_FIELD + name, label, widget, text, required=required, half=name != "title", more=more, check=check)
