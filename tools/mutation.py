"""Making the mutants of a module with mutmut's operators, and putting one in the place of its function."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import FunctionType, ModuleType
from typing import NamedTuple

import libcst
from libcst.metadata import MetadataWrapper, PositionProvider
from mutmut.mutation.mutators import mutation_operators

_TEXT = (libcst.SimpleString, libcst.FormattedString, libcst.ConcatenatedString)
_NOT_BEHAVIOUR = (libcst.Annotation, libcst.Decorator)


class Mutant(NamedTuple):
    """A function with one small fault in it."""

    function: FunctionType
    line: int
    before: str
    after: str
    definition: libcst.FunctionDef
    node: libcst.CSTNode
    replacement: libcst.CSTNode

    @contextmanager
    def in_place(self) -> Iterator[None]:
        """Swap the function's code, so that every reference to it runs the mutant."""
        function = self.function
        definition = self.definition.deep_replace(self.node, self.replacement).with_changes(decorators=())
        defined: dict[str, FunctionType] = {}
        exec("from __future__ import annotations\n" + _code(definition), function.__globals__, defined)
        original = (function.__code__, function.__defaults__, function.__kwdefaults__)
        mutated = defined[function.__name__]
        _set_body(function, mutated.__code__, mutated.__defaults__, mutated.__kwdefaults__)
        try:
            yield
        finally:
            _set_body(function, *original)


def mutants_of(module: ModuleType) -> Iterator[Mutant]:
    """Those of every function and method, decorated or not."""
    tree = MetadataWrapper(libcst.parse_module(Path(str(module.__file__)).read_text("utf-8")), unsafe_skip_copy=True)
    positions = tree.resolve(PositionProvider)
    functions = _functions_in(module)
    for name, definition in _definitions(tree.module):
        for node, is_wording in _parts(definition):
            for node_type, sort, operator in mutation_operators:
                if not isinstance(node, node_type) or (is_wording and sort.startswith("string.")):
                    continue
                for mutated in operator(node):
                    line = positions[node].start.line
                    yield Mutant(functions[name], line, _shown(node), _shown(mutated), definition, node, mutated)


def _definitions(module: libcst.Module) -> Iterator[tuple[str, libcst.FunctionDef]]:
    for statement in module.body:
        if isinstance(statement, libcst.FunctionDef):
            yield statement.name.value, statement
        elif isinstance(statement, libcst.ClassDef):
            for member in statement.body.body:
                if isinstance(member, libcst.FunctionDef):
                    yield f"{statement.name.value}.{member.name.value}", member


def _parts(node: libcst.CSTNode, in_message: bool = False) -> Iterator[tuple[libcst.CSTNode, bool]]:
    """Each node, and whether it is only wording: a sentence, or text that is added or formatted into other text."""
    is_text = isinstance(node, libcst.SimpleString)
    yield node, is_text and (in_message or _is_sentence(node))
    for child in node.children:
        if not isinstance(child, _NOT_BEHAVIOUR):
            yield from _parts(child, in_message or _builds_text(node))


def _is_sentence(text: libcst.SimpleString) -> bool:
    return " " in text.raw_value and text.raw_value.endswith(".")


def _builds_text(node: libcst.CSTNode) -> bool:
    if isinstance(node, libcst.BinaryOperation):
        return isinstance(node.left, _TEXT) or isinstance(node.right, _TEXT)
    return isinstance(node, libcst.FormattedString | libcst.ConcatenatedString)


def _functions_in(module: ModuleType) -> dict[str, FunctionType]:
    """By qualified name. A decorator may have hidden a function inside a rule, a property or a cache."""
    functions = {}
    for one in gc.get_referrers(vars(module)):
        if isinstance(one, FunctionType):
            functions[one.__code__.co_qualname] = one
    return functions


def _set_body(function: FunctionType, code, defaults, keyword_defaults) -> None:
    function.__code__ = code
    function.__defaults__ = defaults
    function.__kwdefaults__ = keyword_defaults


def _code(node: libcst.CSTNode) -> str:
    return libcst.Module([]).code_for_node(node)


def _shown(node: libcst.CSTNode) -> str:
    return " ".join(_code(node).split())
