"""A fault tree as an Open-PSA model. Common causes are written out as events, so any tool gives the same answer."""

import re
from collections.abc import Callable
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from haztrace.analysis.fault_trees.assessment.sub_hazards import carry_up
from haztrace.analysis.fault_trees.expressions import TIME, Call, Expression
from haztrace.analysis.fault_trees.limits import DEFAULT_MISSION_TIME, Budget
from haztrace.analysis.fault_trees.model import Gate, build_model
from haztrace.analysis.fault_trees.study import Study
from haztrace.ingest.fault_trees.mef_elements import ATTRIBUTES
from haztrace.queries.fault_trees.results import ExportedTree
from haztrace.reports.output import writing

Namer = Callable[[str], str]


def write_mef(study: Study, path: Path) -> ExportedTree:
    study, _ = carry_up(study, DEFAULT_MISSION_TIME, Budget())
    model, named, parameter = build_model(study.forest, study.top), _namer(), _namer()
    root = Element("opsa-mef")
    tree = SubElement(root, "define-fault-tree", name=named(model.top))

    def define(sort: str, name: str) -> Element:
        element = SubElement(tree, f"define-{sort}", name=named(name))
        fields = study.forest.events.get(name, {})
        if label := fields.get("title") or (name if named(name) != name else ""):
            SubElement(element, "label").text = " ".join(str(label).split())
        if given := [field for field in ATTRIBUTES if field in fields]:
            attributes = SubElement(element, "attributes")
            for field in given:
                SubElement(attributes, "attribute", name=field, value=_text(fields[field]))
        return element

    if model.top in model.events or not model.gates[model.top].inputs:
        SubElement(SubElement(tree, "define-gate", name=named(f"{model.top} top")), "event", name=named(model.top))
    for name, gate in reversed(model.gates.items()):
        if gate.inputs:
            _formula(define("gate", name), gate, named)
        else:
            SubElement(define("house-event", name), "constant", value=str(gate.kind == "and").lower())
    for name, expression in model.events.items():
        _expression(define("basic-event", name), expression, parameter)
    for name, expression in model.parameters.items():
        _expression(SubElement(tree, "define-parameter", name=parameter(name)), expression, parameter)
    indent(root)
    with writing(path) as file:
        ElementTree(root).write(file, encoding="utf-8", xml_declaration=True)
    return ExportedTree(study.top, str(path))


def _formula(parent: Element, gate: Gate, named: Namer) -> None:
    """Other tools refuse a gate of one input, a vote that is a plain OR or AND, and an XOR of more than two."""
    kind, inputs = gate.kind, list(gate.inputs)
    if kind == "atleast" and gate.k in (1, len(inputs)):
        kind = "or" if gate.k == 1 else "and"
    if len(inputs) == 1:
        parent = SubElement(parent, "not") if kind in ("not", "nand", "nor") else parent
    elif kind == "xor" and len(inputs) > 2:
        parent = SubElement(parent, "xor")
        for half in (inputs[::2], inputs[1::2]):
            _formula(parent, Gate("xor", half), named)
        return
    else:
        parent = SubElement(parent, kind, {"min": str(gate.k)} if kind == "atleast" else {})
    for name in inputs:
        SubElement(parent, "event", name=named(name))


def _expression(parent: Element, expression: Expression, parameter: Namer) -> None:
    if isinstance(expression, str):
        SubElement(parent, "parameter", name=parameter(expression))
    elif not isinstance(expression, Call):
        SubElement(parent, "float", value=repr(expression))
    elif expression == TIME:
        SubElement(parent, "system-mission-time")
    else:
        function, arguments = expression
        if len(arguments) != 1 or function not in ("add", "sub", "mul", "div", "min", "max", "mean"):
            parent = SubElement(parent, function.replace("_", "-"))
        for argument in arguments:
            _expression(parent, argument, parameter)


def _text(value: str | float) -> str:
    return " ".join(value.split()) if isinstance(value, str) else f"{value:.15e}"


def _namer() -> Namer:
    """Gives each id a name of its own in the few characters that Open-PSA allows."""
    names: dict[str, str] = {}
    taken: set[str] = set()

    def named(item: str) -> str:
        if item not in names:
            base = re.sub(r"[^A-Za-z0-9_-]+|-{2,}", "_", item).strip("-")[:180]
            name = base = base if re.match("[A-Za-z_]", base) else f"_{base}"
            while name in taken:
                name = f"{base}_{len(taken)}" if name == base else f"{name}_"
            names[item] = name
            taken.add(name)
        return names[item]

    return named
