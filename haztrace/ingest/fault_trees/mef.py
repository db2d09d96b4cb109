"""Joining Open-PSA files into models, with every name resolved."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from haztrace.analysis.fault_trees.expressions import TIME, Call, Expression, parameters_in, to_text
from haztrace.analysis.fault_trees.forest import Forest
from haztrace.errors import InputError, did_you_mean
from haztrace.graph_schema.declarations import Value
from haztrace.graph_schema.text import clean
from haztrace.ingest.fault_trees.mef_file import GATE, PARAMETER, Definition, MefFile, Reference
from haztrace.ingest.fault_trees.mef_units import unit_problem
from haztrace.ingest.files.xml_files import read_xml

_PARAMETER_PREFIX = "parameter."  # parameters have names of their own, which an event may share


class Names:
    """What some files define, by public name and by full path."""

    def __init__(self, files: Sequence[MefFile]) -> None:
        self._by_path: dict[tuple[bool, str], Definition] = {}
        self._by_id: dict[tuple[bool, str], Definition] = {}
        for file in files:
            for one in file.definitions:
                self._by_path[one.sort == PARAMETER, one.scope.path + one.name] = one
                if self._by_id.setdefault((one.sort == PARAMETER, one.id), one) is not one:
                    raise InputError(
                        f"{file.name}, line {one.line}: {one.id} is defined twice. Keep one, or rename it."
                    )

    def find(self, reference: Reference, user: Definition) -> Definition | None:
        is_parameter = reference.sort == PARAMETER
        return (
            self._by_path.get((is_parameter, user.scope.path + reference.name))
            or self._by_id.get((is_parameter, reference.name))
            or self._by_path.get((is_parameter, reference.name))
        )


class MefModel:
    def __init__(self, files: Sequence[MefFile]) -> None:
        main = next((file for file in files if any(one.sort == GATE for one in file.definitions)), files[0])
        self.name = Path(main.name).stem
        self.files = files
        self.warnings = tuple(warning for file in files for warning in file.warnings)
        self._names = Names(files)

    def definitions(self) -> Iterator[tuple[str, MefFile, Definition]]:
        return ((own_id(one), file, one) for file in self.files for one in file.definitions)

    def forest(self, rename: Callable[[str], str] = str) -> Forest:
        forest = Forest()
        for own, file, one in self.definitions():
            name = rename(own)
            fields = one.fields | self._figures(file, one, rename)
            (forest.parameters if one.sort == PARAMETER else forest.events)[name] = fields
            forest.places[name] = f"{file.name}, line {one.line}"
            if one.inputs:
                inputs = [rename(self._resolve(file, one, reference)) for reference in one.inputs]
                forest.inputs[name] = list(dict.fromkeys(inputs))
                if len(forest.inputs[name]) < len(inputs) and fields["gate"] in ("atleast", "xor"):
                    forest.refuse(name, "has the same input twice, which would count twice. List it once.")
        return forest

    def _resolve(self, file: MefFile, user: Definition, reference: Reference) -> str:
        found = self._names.find(reference, user)
        if found and reference.sort in ("", found.sort):
            return own_id(found)
        place = f"{file.name}, line {reference.line}"
        sort = (reference.sort or "event").replace("-", " ")
        if found:
            raise InputError(
                f"{place}: {found.id} is used as a {sort} but is a {found.sort.replace('-', ' ')}. Correct it."
            )
        hint = did_you_mean(reference.name, (one.id for _, _, one in self.definitions()))
        raise InputError(
            f"{place}: {user.id} uses the undefined {sort} {reference.name}. "
            f"Define it, or give the file that does as well.{hint}"
        )

    def _require_one_unit(self, file: MefFile, user: Definition) -> None:
        def unit_of(name: str) -> str:
            found = self._names.find(Reference(name, PARAMETER, user.line), user)
            return found.unit if found else ""

        for expression in (user.expression or 0.0, *user.factors):
            problem = unit_problem(expression, unit_of)
            if problem:
                raise InputError(f"{file.name}, line {user.line}: {problem}")

    def _figures(self, file: MefFile, one: Definition, rename: Callable[[str], str]) -> dict[str, Value]:
        def resolved(expression: Expression) -> Expression:
            if isinstance(expression, str):
                return rename(self._resolve(file, one, Reference(expression, PARAMETER, one.line)))
            if isinstance(expression, Call):
                return Call(expression.function, tuple(map(resolved, expression.arguments)))
            return expression

        if one.expression is None:
            return {}
        self._require_one_unit(file, one)
        expression = resolved(one.expression)
        fields = {} if one.sort == PARAMETER else _as_plain_fields(expression)
        fields = fields or {"expression": to_text(expression)}
        match one.factors:
            case [float(beta)] if one.fields["ccf_model"] == "beta-factor" and 0 <= beta <= 1:
                fields["beta"] = beta
            case [_, *_]:
                fields["ccf_factors"] = to_text(resolved(Call("factors", one.factors)))
        return fields


def own_id(definition: Definition) -> str:
    return _PARAMETER_PREFIX + definition.id if definition.sort == PARAMETER else definition.id


def read_mef(paths: Sequence[Path]) -> list[MefFile]:
    return [MefFile(clean(path.name), read_xml(path)) for path in paths]


def separate_models(files: Sequence[MefFile]) -> list[MefModel]:
    """Files belong together where one uses a name that only the other defines."""
    from haztrace.analysis.subgraph import reach

    names = [Names([file]) for file in files]
    partners: dict[str, set[str]] = {str(at): set() for at in range(len(files))}
    for at, file in enumerate(files):
        missing = [(use, one) for one in file.definitions for use in _uses(one) if not names[at].find(use, one)]
        offers = [[other for other, known in enumerate(names) if known.find(*use)] for use in missing]
        certain = {offer[0] for offer in offers if len(offer) == 1}
        for (use, _), offer in zip(missing, offers, strict=True):
            if len(offer) > 1 and certain.isdisjoint(offer):
                raise InputError(
                    f"{file.name}, line {use.line}: {use.name} is defined in both {files[offer[0]].name} and "
                    f"{files[offer[1]].name}. Import one model at a time."
                )
        for other in certain:
            partners[str(at)].add(str(other))
            partners[str(other)].add(str(at))
    groups = {tuple(sorted(map(int, reach([at], partners.__getitem__)))) for at in partners}
    return [MefModel([files[at] for at in group]) for group in sorted(groups)]


def _uses(definition: Definition) -> list[Reference]:
    expressions = [*definition.factors, *([] if definition.expression is None else [definition.expression])]
    parameters = [name for expression in expressions for name in parameters_in(expression)]
    return [*definition.inputs, *(Reference(name, PARAMETER, definition.line) for name in parameters)]


def _as_plain_fields(expression: Expression) -> dict[str, Value]:
    """The columns of the plain table, where they say exactly the same."""
    match expression:
        case float(probability) if 0 <= probability <= 1:
            return {"probability": probability}
        case Call("exponential", (float(rate), time)) if time == TIME and rate >= 0:
            return {"rate": rate}
        case Call("GLM", (0.0, float(rate), float(repair), time)) if time == TIME and rate >= 0 and repair > 1e-9:
            return {"rate": rate, "repair_time": 1 / repair}
        case Call("periodic_test", (float(rate), float(interval), first, time)) if time == TIME and rate >= 0:
            return {"rate": rate, "test_interval": interval} if interval > 0 and first in (0, interval) else {}
    return {}
