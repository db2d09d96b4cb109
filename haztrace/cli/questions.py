"""The command that lists and answers the ready-made questions."""

from typing import TYPE_CHECKING, Annotated

import typer

from haztrace.cli import screen
from haztrace.cli.app import Invocation, command
from haztrace.errors import InputError
from haztrace.graph_schema.text import excerpt

if TYPE_CHECKING:
    from haztrace.queries.named_questions import Question
    from haztrace.queries.rows import Rows


@command("query", reads=True)
def query(
    call: Invocation,
    name: Annotated[str | None, typer.Argument(metavar="NAME", help="Leave out to list the questions.")] = None,
    assignments: Annotated[
        list[str] | None, typer.Argument(metavar="PARAM=VALUE", help="For example, hazard=H-01.")
    ] = None,
    show_cypher: Annotated[bool, typer.Option("--cypher", help="Print its Cypher instead of its answer.")] = False,
    timeout: Annotated[float, typer.Option("--timeout", metavar="SECONDS", help="Stop it after this long.")] = 10,
) -> None:
    """Answer a ready-made question, such as unverified-hazards."""
    from haztrace.cli import views
    from haztrace.queries import named_questions

    if name is None:
        call.present(named_questions.all_questions(), _print_questions)
    elif show_cypher:
        call.present(named_questions.question_named(name), lambda question: print(question.cypher, end=""))
    else:
        result = call.log.query(name, _parameters(assignments or []), timeout=timeout)
        screen.warn(result.warnings)
        call.present(result, views.print_query)


def _parameters(assignments: list[str]) -> dict[str, str]:
    parameters = {}
    for assignment in assignments:
        name, equals, value = assignment.partition("=")
        if not equals:
            raise InputError(f"'{excerpt(assignment)}' names no parameter. Write PARAM=VALUE, such as hazard=H-01.")
        if name in parameters:
            raise InputError(f"The parameter {excerpt(name)} is given twice. Give it once.")
        parameters[name] = value
    return parameters


def _print_questions(questions: "Rows[Question]") -> None:
    rows = []
    for question in questions:
        parameters = []
        for name, default in question.parameters.items():
            parameters.append(f"{name}=ID" if default is None else f"[{name}={default}]")
        rows.append((question.name, " ".join(parameters), question.summary))
    screen.table(("name", "parameters", "question"), rows, wrap=("question",))
    screen.say("", "Ask one with: haztrace query NAME [PARAM=VALUE]...")
