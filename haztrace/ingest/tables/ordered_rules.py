"""Deciding a question by an ordered table of rules.

A rule is a function that is named after the case that it knows. It returns its answer, or None to leave the question
to the next rule. False and the empty text are answers.
"""

from collections.abc import Callable, Iterable
from typing import TypeVar

Subject = TypeVar("Subject")
Answer = TypeVar("Answer")


def first_answer(rules: Iterable[Callable[[Subject], Answer | None]], subject: Subject, otherwise: Answer) -> Answer:
    """The answer of the first rule that has one."""
    for rule in rules:
        answer = rule(subject)
        if answer is not None:
            return answer
    return otherwise
