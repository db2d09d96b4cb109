"""Matching an incident code to a hazard, for the occurrences in the log and for those of later imports."""

from collections import defaultdict

from haztrace.analysis.monitoring.cases import is_open, subject_of
from haztrace.analysis.monitoring.incident_codes import NOT_RELEVANT, code_of, match_setting, plain_code
from haztrace.analysis.ordering import by_id
from haztrace.errors import InputError, Problem, command, option
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES, require_allowed
from haztrace.graph_schema.records import LinkKey
from haztrace.graph_schema.text import parse_name
from haztrace.platform.change_sets import THE_LOG, Operation
from haztrace.platform.store import Transaction
from haztrace.queries.exceedances import stored_cases
from haztrace.queries.library import nodes_of_kind
from haztrace.workflow.edits import Plan, add_item, live_node
from haztrace.workflow.new_ids import next_id


def match_code(transaction: Transaction, typed: str, hazard: str | None, new_title: str | None) -> Plan:
    """Link the code's occurrences to the hazard. With `new_title` that hazard is opened, and needs no id."""
    code = parse_name(typed, "code")
    operations: list[Operation] = []
    warnings = []
    if new_title is not None:
        texts = {"title": new_title, "origin": f"Incident code {code} in service"}
        item = hazard or str(next_id(transaction, "Hazard"))
        operations += add_item(transaction, KINDS["Hazard"], item, texts).operations
        match = operations[0].item
        warnings.append(f"To monitor {match}, link it ARISES_IN its system and give it a threshold.")
    elif hazard:
        subject = live_node(transaction, hazard)
        require_allowed(LINK_TYPES["OCCURRENCE_OF"], code, "Occurrence", subject.id, subject.kind)
        match = subject.id
    else:
        raise InputError(f"Say which hazard '{code}' stands for, or give the title of a new one.")
    before = transaction.settings().get(match_setting(code))
    if before == NOT_RELEVANT:
        warnings.append(f"Rows with the code '{code}' were left out until now. Import their files again.")
        retired = _retired_as_not_relevant(transaction, code)
        operations += (Operation("reinstate", item) for item in retired)
        operations += (Operation.on_link("link", LinkKey(item, "OCCURRENCE_OF", match)) for item in retired)
    for item, links in _following_the_code(transaction, code).items():
        wanted = LinkKey(item, "OCCURRENCE_OF", match)
        operations += (Operation.on_link("unlink", link) for link in links if link != wanted)
        if wanted not in links:
            operations.append(Operation.on_link("link", wanted))
    return Plan(operations + _remember(transaction, code, match), warnings)


def dismiss_code(transaction: Transaction, typed: str, why: str) -> Plan:
    """Retire the code's occurrences, and leave its rows out of later imports."""
    code = parse_name(typed, "code")
    if not why.strip():
        raise InputError(Problem(f"Say why '{code}' is not safety-relevant.", "Give it with " + option("why") + "."))
    operations = []
    following = _following_the_code(transaction, code)
    for item, links in following.items():
        operations += [Operation.on_link("unlink", link) for link in links]
        operations.append(Operation("retire", item))
    warnings = []
    for case in stored_cases(transaction):
        if is_open(case) and subject_of(case.fields) in following:
            warnings.append(f"{case.id} stays open until it is ended with " + command("case withdraw") + ".")
    return Plan(operations + _remember(transaction, code, NOT_RELEVANT), warnings)


def _remember(transaction: Transaction, code: str, match: str) -> list[Operation]:
    name = match_setting(code)
    before = transaction.settings().get(name)
    return [] if before == match else [Operation("configure", THE_LOG, fields={name: (before, match)})]


def _with_code(transaction: Transaction, code: str, retired: bool) -> list[str]:
    nodes = by_id(nodes_of_kind(transaction.graph, "Occurrence", retired))
    return [node.id for node in nodes if plain_code(code_of(node)) == plain_code(code)]


def _following_the_code(transaction: Transaction, code: str) -> dict[str, list[LinkKey]]:
    """The code's occurrences with their links to hazards, but for those that were classified as something else."""
    before = transaction.settings().get(match_setting(code))
    items = _with_code(transaction, code, retired=False)
    links = defaultdict(list)
    for link in transaction.graph.edges_from(items):
        if link.type == "OCCURRENCE_OF":
            links[link.start].append(link)
    return {item: links[item] for item in items if all(link.end == before for link in links[item])}


def _retired_as_not_relevant(transaction: Transaction, code: str) -> list[str]:
    """Those that were retired in the very entry that dismissed the code. Any other was retired for its own reason."""
    name = match_setting(code)
    entries = {header.seq for header, operation in transaction.history([THE_LOG]) if name in operation.fields}
    nodes = transaction.graph.nodes(_with_code(transaction, code, retired=True))
    return [node.id for node in by_id(nodes.values()) if node.retired_seq in entries]
