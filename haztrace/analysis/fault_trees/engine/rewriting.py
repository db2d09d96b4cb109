"""Rewriting a circuit into an equivalent one with a smaller decision diagram."""

from collections import Counter, defaultdict
from collections.abc import Callable

from haztrace.analysis.fault_trees.engine.circuit import ALL, Circuit
from haztrace.analysis.fault_trees.engine.modules import independent_gates

_ROUNDS = 3
_LARGEST_GROUP = 200  # keeps a very wide gate from making one very deep diagram


def simplify(circuit: Circuit, top: int) -> int:
    for _ in range(_ROUNDS):
        before = top
        top = _factor(circuit, _coalesce(circuit, top))
        if top == before:
            break
    return _group(circuit, _coalesce(circuit, top))


def _rebuild(circuit: Circuit, gates: list[int], top: int, rule: Callable[[int, list[int]], int | None]) -> int:
    """Applies the rule to each AND gate and its rebuilt inputs. None leaves the gate as it is."""
    new: dict[int, int] = {}
    for gate in gates:
        votes, old_inputs = circuit.nodes[gate]
        inputs = [new.get(one, one) for one in old_inputs]
        number = rule(gate, inputs) if votes == ALL else None
        if number is None:
            number = gate if tuple(inputs) == old_inputs else circuit.gate(votes, inputs)
        new[gate], new[-gate] = number, -number
    return new.get(top, top)


def _coalesce(circuit: Circuit, top: int) -> int:
    """An AND inside an AND that nothing else uses gives its inputs to it."""
    gates, nodes = circuit.gates_under([top]), circuit.nodes
    uses = Counter(abs(one) for gate in gates for one in nodes[gate].inputs)
    ands = {gate for gate in gates if nodes[gate].votes == ALL}
    absorbed = {one for gate in ands for one in nodes[gate].inputs if one in ands and uses[one] == 1}
    new: dict[int, int] = {}
    for gate in gates if absorbed else ():
        if gate not in absorbed:
            inputs, waiting = [], list(reversed(nodes[gate].inputs))
            while waiting:
                if (one := waiting.pop()) in absorbed:
                    waiting += reversed(nodes[one].inputs)
                else:
                    inputs.append(new.get(one, one))
            new[gate] = circuit.gate(nodes[gate].votes, inputs)
            new[-gate] = -new[gate]
    return new.get(top, top)


def _factor(circuit: Circuit, top: int) -> int:
    """(a + x)(a + y) becomes a + xy."""
    gates, nodes = circuit.gates_under([top]), circuit.nodes

    def rule(_: int, inputs: list[int]) -> int | None:
        clauses = {one: nodes[-one].inputs for one in inputs if -one in nodes and nodes[-one].votes == ALL}
        if len(clauses) < 2:
            return None
        holders = defaultdict(list)
        for clause, parts in clauses.items():
            for part in parts:
                holders[part].append(clause)
        replaced: dict[int, int] = {}
        for shared in sorted((held for held in holders.values() if len(held) > 1), key=len, reverse=True):
            shared = [clause for clause in shared if clause not in replaced]
            if len(shared) > 1:
                common = set(clauses[shared[0]]).intersection(*(clauses[clause] for clause in shared))
                rests = [circuit.all_of(part for part in clauses[one] if part not in common) for one in shared]
                kept = [part for part in clauses[shared[0]] if part in common]
                replaced |= dict.fromkeys(shared, -circuit.all_of([*kept, circuit.any_of(rests)]))
        return circuit.all_of(replaced.get(one, one) for one in inputs) if replaced else None

    return _rebuild(circuit, gates, top, rule)


def _group(circuit: Circuit, top: int) -> int:
    """Inputs that always appear together, and share nothing with the rest, become one gate and so one variable."""
    gates, nodes = circuit.gates_under([top]), circuit.nodes
    independent = independent_gates(circuit, top)
    users: dict[int, list[int]] = defaultdict(list)
    for gate in gates:
        for one in nodes[gate].inputs:
            users[one].append(gate)
    alike = defaultdict(list)
    for one, its_users in users.items():
        is_free = abs(one) not in nodes or abs(one) in independent
        if is_free and -one not in users and all(nodes[user].votes == ALL for user in its_users):
            alike[tuple(its_users)].append(one)
    group_of = {one: group[0] for group in alike.values() if len(group) > 1 for one in group}

    def rule(gate: int, inputs: list[int]) -> int | None:
        bundles = defaultdict(list)
        for old, one in zip(nodes[gate].inputs, inputs, strict=True):
            bundles[group_of.get(old, old)].append(one)
        if len(bundles) == len(inputs):
            return None
        return circuit.all_of([_bundle(circuit, sorted(bundle)) for bundle in bundles.values()])

    return _rebuild(circuit, gates, top, rule)


def _bundle(circuit: Circuit, inputs: list[int]) -> int:
    while len(inputs) > _LARGEST_GROUP:
        inputs = [circuit.all_of(inputs[at : at + _LARGEST_GROUP]) for at in range(0, len(inputs), _LARGEST_GROUP)]
    return circuit.all_of(inputs)
