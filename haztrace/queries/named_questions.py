"""The library of questions: one Cypher file each, in the folder `questions`."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from haztrace.errors import InputError, Problem, command, did_you_mean
from haztrace.graph_schema.text import excerpt
from haztrace.platform.store import Transaction
from haztrace.queries.adhoc import stated_parameters
from haztrace.queries.items import require_kind, require_node
from haztrace.queries.library import cypher
from haztrace.queries.rows import Result, Rows

# The kinds that a parameter of this name may be the id of. Under any other name, an id may be of any kind.
_KINDS_BY_PARAMETER = {"hazard": ("Hazard",), "system": ("System",), "equipment": ("Component", "ConfigItem")}


@dataclass(frozen=True)
class Question(Result):
    """A ready-made question, which `query` answers."""

    name: str
    summary: str
    parameters: Mapping[str, int | None]  # a number has a default; None stands for an id that must be given
    cypher: str


@cache
def all_questions() -> Rows[Question]:
    """Every question, by name. The first line of its file is its summary."""
    questions = []
    for path in sorted(Path(__file__).with_name("questions").glob("*.cypher")):
        text = cypher(f"questions/{path.stem}")
        parameters = {}
        for name, example in stated_parameters(text).items():
            parameters[name] = example if isinstance(example, int) else None
        questions.append(Question(path.stem, text.splitlines()[0].removeprefix("// "), parameters, text))
    return Rows(questions)


def question_named(name: str) -> Question:
    """An unknown name is refused, with the nearest names as a hint."""
    by_name = {question.name: question for question in all_questions()}
    if name not in by_name:
        hint = did_you_mean(name, by_name).strip() or "List the questions with " + command("query") + "."
        raise InputError(Problem(f"There is no question '{excerpt(name)}'.", hint))
    return by_name[name]


def checked_parameters(
    transaction: Transaction, question: Question, given: Mapping[str, str | int]
) -> dict[str, str | int]:
    """A value for each parameter. A wrong id is refused, because an empty answer would look like good news."""
    for name in given:
        if name not in question.parameters:
            takes = " and ".join(question.parameters) or "none"
            raise InputError(f"The question {question.name} has no parameter '{excerpt(name)}'. It takes {takes}.")
    values: dict[str, str | int] = {}
    for name, default in question.parameters.items():
        typed = str(given.get(name, "")).strip()
        if default is not None:
            values[name] = _whole_number(name, typed) if typed else default
        elif typed:
            values[name] = _live_id(transaction, name, typed)
        else:
            cause = f"The question {question.name} needs the parameter {name}."
            raise InputError(Problem(cause, "Give an item's id as its value.", field=name))
    return values


def _whole_number(name: str, typed: str) -> int:
    if not re.fullmatch(r"[0-9]{1,6}", typed):
        cause = f"The parameter {name} cannot be '{excerpt(typed)}'."
        raise InputError(Problem(cause, "Give a whole number from 0 to 999999.", field=name))
    return int(typed)


def _live_id(transaction: Transaction, name: str, typed: str) -> str:
    if name in _KINDS_BY_PARAMETER:
        node = require_kind(transaction, typed, *_KINDS_BY_PARAMETER[name])
    else:
        node = require_node(transaction.graph, typed)
    if node.retired:
        raise InputError(Problem(f"{node.id} is retired.", "Give the id of an item that is in use.", field=name))
    return node.id
