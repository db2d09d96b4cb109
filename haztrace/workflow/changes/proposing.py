"""Entering a change, and altering it until it is implemented."""

from collections.abc import Collection, Iterable, Mapping
from functools import cache

from haztrace.analysis.changes.edits import Edit, field_meant, spelling, text_of
from haztrace.analysis.changes.statuses import PROPOSED, TO_BE_MADE
from haztrace.errors import InputError, command
from haztrace.graph_schema.areas.changes import CHANGED_UNDER
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.graph_schema.text import one_line, parse_text
from haztrace.graph_schema.values import Value
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.changes.loading import StoredChange
from haztrace.queries.changes.lookup import load_change
from haztrace.workflow.edits import Plan, add_item, live_node, new_custom_fields, parse_fields
from haztrace.workflow.field_rules import changed_fields, differences, new_fields
from haztrace.workflow.permissions import require_ordinary_edit

Edits = Mapping[str, Mapping[str, str]]  # for each target, the text proposed for each field, if any

NO_TARGETS = ("Change", "ProposedEdit", "TestRun")


def propose(
    transaction: Transaction, who: str, change_id: str, fields: Mapping[str, str], targets: Iterable[str], edits: Edits
) -> Plan:
    """Enter a new change with its targets and edits."""
    (entry,), warnings = add_item(transaction, KINDS["Change"], change_id, fields)
    content = _content(transaction, who, entry.item, _by_target(targets, edits))
    require_ordinary_edit(transaction, who, [entry])
    return Plan([entry, *content.operations], [*warnings, *content.warnings])


def amend(
    transaction: Transaction, who: str, typed: str, targets: Iterable[str], edits: Edits, drop: Collection[str]
) -> Plan:
    """An edit that is proposed again starts from the value that the field has now."""
    change = alterable_change(transaction, typed)
    named = _by_target(targets, edits)
    dropped = {one_line(item) for item in drop}
    both = sorted(dropped & named.keys())
    if both:
        raise InputError(f"{both[0]} is both named and dropped. Do one or the other.")
    for item in set(change.attachment.brought).difference(change.attachment.edited) & named.keys():
        named[item] = named[item] or {CHANGED_UNDER: change.id}  # it changes in more than the files say
    operations, warnings = _content(transaction, who, change.id, named)
    operations = [*operations, *_dropping(change, dropped, named)]
    if operations:
        warnings = [*warnings, *lapse_warnings(change)]
    return Plan(operations, warnings)


def alterable_change(transaction: Transaction, typed: str) -> StoredChange:
    """The change that a user named, which must not be implemented, rejected or retired."""
    change = open_change(transaction, typed)
    if change.status not in TO_BE_MADE:
        raise InputError(f"{change.id} is {change.status} and can no longer be altered. Propose a new change.")
    return change


def lapse_warnings(change: StoredChange) -> list[str]:
    """What to tell someone who alters the change."""
    if change.status == PROPOSED:
        return []
    return [f"{change.id} was {change.status}. It must be assessed and approved as it is now."]


def open_change(transaction: Transaction, typed: str) -> StoredChange:
    """The change that a user named, which must not be retired."""
    return load_change(transaction, live_node(transaction, typed).id)


def proposal_id(change: str, edit: Edit) -> str:
    """The id of the ProposedEdit. A change has one for each field of each target."""
    return f"{change}:{edit.item}:{edit.field.casefold()}"


def proposal_fields(edit: Edit) -> dict[str, Value | None]:
    """The fields of the ProposedEdit that records this edit."""
    texts = {"title": f"New {edit.field} of {edit.item}", "target": edit.item, "field": edit.field}
    return {**texts, "old_value": edit.old or None, "new_value": edit.new or None}


def as_text(value: Value | None, typed: str) -> str:
    """A number stays as it was typed, because not every way of printing one can be read back."""
    return value if isinstance(value, str) else parse_text(typed)


def edit_operation(node: Node, values: Mapping[str, Value | None]) -> Operation:
    """The edit that a change would make to this target. It may hold no field."""
    if node.kind in NO_TARGETS or node.is_placeholder:
        what = "only a placeholder" if node.is_placeholder else f"a {node.kind}"
        raise InputError(f"{node.id} is {what}, which a change cannot alter. Name another target.")
    if values.get("title", "unchanged") is None:
        raise InputError(f"The title of {node.id} cannot be emptied. To take the item out of use, retire it.")
    return Operation("edit", node.id, fields=changed_fields(node, values))


def _by_target(targets: Iterable[str], edits: Edits) -> dict[str, Mapping[str, str]]:
    return {one_line(item): {} for item in targets} | {one_line(item): texts for item, texts in edits.items()}


def _content(transaction: Transaction, who: str, change: str, wanted: Edits) -> Plan:
    @cache
    def parsed(kind: str, texts: tuple[tuple[str, str], ...]) -> dict[str, Value | None]:
        return parse_fields(transaction, KINDS[kind], dict(texts))

    known = transaction.graph.nodes(wanted)
    proposals = []
    intended = []
    warnings = []
    for item, texts in wanted.items():
        node = known[item] if item in known and not known[item].retired else live_node(transaction, item)
        values = parsed(node.kind, tuple((field_meant(node, name), text) for name, text in texts.items()))
        if len(values) < len(texts):
            raise InputError(f"The version of {item} is given twice. Give it once.")
        intended.append(edit_operation(node, values))
        if CHANGED_UNDER not in texts:
            warnings += new_custom_fields(item, KINDS[node.kind], intended[-1].fields)
        for (name, value), typed in zip(values.items(), texts.values(), strict=True):
            proposals.append(Edit(item, spelling(node, name), text_of(node, name), as_text(value, typed)))
    require_ordinary_edit(transaction, who, intended)
    return Plan(linking(transaction, change, wanted) + _recording(transaction, change, proposals), warnings)


def linking(transaction: Transaction, change: str, targets: Iterable[str]) -> list[Operation]:
    """Link the change to those of the targets that it does not have yet."""
    linked = transaction.graph.edges_from([change])
    links = [LinkKey(change, "CHANGES", item) for item in targets]
    return [Operation.on_link("link", link) for link in links if link not in linked]


def _recording(transaction: Transaction, change: str, edits: list[Edit]) -> list[Operation]:
    wanted = {proposal_id(change, edit): proposal_fields(edit) for edit in edits}
    known = transaction.graph.nodes(wanted)
    linked = transaction.graph.edges_from(wanted)
    operations = []
    for item, values in wanted.items():
        node = known.get(item)
        if node is None:
            operations.append(Operation("add", item, "ProposedEdit", new_fields(item, "ProposedEdit", values)))
        elif node.kind != "ProposedEdit":
            raise InputError(f"The id {item} is taken by a {node.kind}. Give the change another id.")
        else:
            if node.retired:
                operations.append(Operation("reinstate", item))
            fields = differences(node, values)
            if fields:
                operations.append(Operation("edit", item, fields=fields))
        link = LinkKey(item, "EDIT_OF", change)
        if link not in linked:
            operations.append(Operation.on_link("link", link))
    return operations


def _dropping(change: StoredChange, items: set[str], named: Collection[str]) -> list[Operation]:
    """`items` may name an attached file, which takes out all that were attached with it."""
    attachment = change.attachment
    proposed = {edit.item for edit in change.proposals.values()}
    files = items.intersection(attachment.files)
    unknown = sorted(items - files - change.targets.keys() - proposed)
    if unknown:
        remedy = command("change show", change.id) + " lists them."
        raise InputError(f"{unknown[0]} is no target of {change.id}. " + remedy)

    # An item that a file changes stays a target while the file is attached. Only its proposed edits can be dropped.
    kept = set() if files else items.intersection([*attachment.edited, *attachment.reshaped])
    only_in_file = sorted(kept - proposed)
    if only_in_file:
        advice = "Drop the file, or attach a corrected one."
        raise InputError(f"{listing(attachment.files)} changes {only_in_file[0]}. {advice}")

    operations = _unlinking(change, items - kept)
    operations += [Operation("retire", proposal) for proposal, edit in change.proposals.items() if edit.item in items]
    if files:
        operations += detaching(change, keeping={*named, *items})
    return operations


def detaching(change: StoredChange, keeping: Collection[str]) -> list[Operation]:
    """Takes out the attached files, and the targets that only they brought."""
    if not change.attachment.step:
        return []
    brought = set(change.attachment.brought).difference(keeping, (edit.item for edit in change.proposals.values()))
    step = LinkKey(change.attachment.step, "PROGRESS_OF", change.id)
    return [Operation.on_link("unlink", step), *_unlinking(change, brought)]


def _unlinking(change: StoredChange, targets: set[str]) -> list[Operation]:
    links = sorted(change.transaction.graph.edges_from([change.id]))
    return [Operation.on_link("unlink", link) for link in links if link.type == "CHANGES" and link.end in targets]
