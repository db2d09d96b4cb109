"""The routes of the ready-made questions."""

import json
from typing import Annotated, Any

from fastapi import APIRouter, Path, Request
from starlette.responses import Response

from haztrace.api.answers import Log, Page, looking_up
from haztrace.api.description import many
from haztrace.queries.named_questions import all_questions, question_named

router = APIRouter()


def _described_parameters() -> dict[str, dict[str, Any]]:
    """Each parameter that some question has, as OpenAPI describes it."""
    questions_by_parameter: dict[str, list[str]] = {}
    for question in all_questions():
        for name in question.parameters:
            questions_by_parameter.setdefault(name, []).append(question.name)
    described = {}
    for name, questions in questions_by_parameter.items():
        description = f"For {', '.join(questions)}."
        described[name] = {"name": name, "in": "query", "description": description, "schema": {"type": "string"}}
    return described


_PARAMETERS = _described_parameters()


@router.get("/queries", responses=many("The questions.", name="string", summary="string", parameters="object"))
def list_queries(log: Log, page: Page) -> Response:
    """List the ready-made questions, with their parameters."""
    return page.of(log.questions().to_json())


@router.get("/queries/{name}", responses=many("The rows."), openapi_extra={"parameters": list(_PARAMETERS.values())})
def query(
    request: Request, log: Log, page: Page, name: Annotated[str, Path(examples=["unmitigated-causes"])]
) -> Response:
    """Answer a ready-made question. Any warnings about the answer are in the header X-Warnings, as a JSON list."""
    with looking_up():
        question = question_named(name)
    given = {parameter: value for parameter, value in request.query_params.items() if parameter in _PARAMETERS}
    result = log.query(question.name, given)
    response = page.of(result.to_json())
    if result.warnings:
        response.headers["X-Warnings"] = json.dumps(result.warnings)
    return response
