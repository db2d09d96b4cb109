"""Trees for the tests: sketched by hand or drawn at random, and solved by brute force."""

import re
import shutil
import subprocess
from fractions import Fraction
from itertools import product
from math import prod

import pytest

HEADINGS = ("id", "parent", "gate", "k", "rate", "test_interval", "ccf_group", "beta", "allocated", "source", "title")
needs_scram = pytest.mark.skipif(not shutil.which("scram"), reason="scram is not installed")


def table(files, *rows, name="tree.csv"):
    """From rows such as 'A<TOP rate=1e-7 test_interval=1e4'. An underscore in a source is a space."""
    records = []
    for row in rows:
        head, *fields = row.split()
        record = dict(zip(("id", "parent"), head.split("<"), strict=False)) | dict(field.split("=") for field in fields)
        records.append(record | {"source": record.get("source", "").replace("_", " ")})
    headings = list(dict.fromkeys([*HEADINGS, *(heading for record in records for heading in record)]))
    return files.csv(name, ",".join(headings), *(",".join(one.get(h, "") for h in headings) for one in records))


def redundant(count, top="gate=and", fields="rate=1e-7 test_interval=1e4", parent=""):
    return [f"TOP<{parent} {top}", *(f"{name}<TOP {fields}" for name in "ABCDE"[:count])]


def hazards(files, *rows):
    return files.csv("hazards.csv", "id,kind,title,threshold", *(rows or ["H1,Hazard,Overrun,1e-9"]))


def mef(files, body, name="model.xml"):
    return files.csv(name, '<?xml version="1.0"?>', "<opsa-mef>", body, "</opsa-mef>")


def gate(name, connective, *inputs):
    arguments = "".join(one if one.startswith("<") else f'<event name="{one}"/>' for one in inputs)
    return f'<define-gate name="{name}"><{connective}>{arguments}</{connective.split()[0]}></define-gate>\n'


def call(function, *arguments):
    inner = "".join(one if isinstance(one, str) else f'<float value="{one}"/>' for one in arguments)
    return f"<{function}>{inner}</{function}>"


def event(name, expression):
    expression = expression if isinstance(expression, str) else f'<float value="{expression}"/>'
    return f'<define-basic-event name="{name}">{expression}</define-basic-event>\n'


def tree(*definitions):
    return f'<define-fault-tree name="tree">\n{"".join(definitions)}</define-fault-tree>'


def scram(*paths, hours=8760):
    """Its probability, to six digits, and its count of cut sets."""
    command = ["scram", "--bdd", "--probability", "1", "--ccf", "1", "--mission-time", str(hours), *paths]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    header = re.search("<sum-of-products[^>]*>", done.stdout)[0]
    return float(re.search('probability="(.*?)"', header)[1]), int(re.search(' products="(.*?)"', header)[1])


class RandomTree:
    RULES = (
        ("and", lambda states, _: all(states)),
        ("or", lambda states, _: any(states)),
        ("atleast", lambda states, k: sum(states) >= k),
        ("xor", lambda states, _: sum(states) % 2 == 1),
        ("not", lambda states, _: not states[0]),
        ("nand", lambda states, _: not all(states)),
        ("nor", lambda states, _: not any(states)),
    )

    def __init__(self, random, is_coherent):
        self.events = [f"e{at}" for at in range(random.randint(2, 7))]
        self.houses = {f"h{at}": random.random() < 0.5 for at in range(random.choice([0, 0, 1, 2]))}
        self.gates = {}
        for at in range(random.randint(1, 9)):
            kind = random.choice(["and", "or"] * 2 + [name for name, _ in self.RULES[: 3 if is_coherent else None]])
            pool = [*self.events, *self.houses, *self.gates]
            inputs = random.sample(pool, 1 if kind == "not" else random.randint(1, min(4, len(pool))))
            if self.gates and (last := f"g{at - 1}") not in inputs and random.random() < 0.7:
                inputs[0] = last
            self.gates[f"g{at}"] = (kind, inputs, random.randint(1, len(inputs)) if kind == "atleast" else "")
        self.top = f"g{len(self.gates) - 1}"

    def rows(self, fields):
        own = {name: f"gate={kind} k={k}" for name, (kind, _, k) in self.gates.items()}
        own |= {name: f"state={state}" for name, state in self.houses.items()} | fields
        rows, waiting = [f"{self.top} {own[self.top]}"], [self.top]
        for parent in waiting:
            for one in self.gates[parent][1]:
                rows.append(f"{one}<{parent} {own[one]}")
                waiting += [one] * (one in self.gates and one not in waiting)
        return rows

    def failing_sets(self):
        found = set()
        for failed in product((False, True), repeat=len(self.events)):
            state = dict(zip(self.events, failed, strict=True)) | self.houses
            for name, (kind, inputs, k) in self.gates.items():
                state[name] = dict(self.RULES)[kind]([state[one] for one in inputs], k)
            if state[self.top]:
                found.add(frozenset(name for name in self.events if state[name]))
        return found

    def probability(self, sets, chances):
        return sum((prod(chances[e] if e in one else 1 - chances[e] for e in self.events) for one in sets), Fraction())
