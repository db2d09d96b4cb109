"""The route that records an occurrence."""

from fastapi import APIRouter
from pydantic import BaseModel, ConfigDict, Field
from starlette.responses import Response

from haztrace.api.answers import Log, as_json, writing
from haztrace.api.description import one

router = APIRouter()


class Occurrence(BaseModel):
    """The arguments and options of `haztrace occurrence add`."""

    model_config = ConfigDict(extra="forbid")

    date: str = Field(description="When it happened.", examples=["2025-03-14"])
    description: str | None = Field(None, description="What happened.", examples=["The brake was applied late."])
    hazard: str | None = Field(None, description="The id of its hazard or cause, if that is in the log.")
    discovered: str | None = Field(None, description="When it was discovered, if later.")
    location: str | None = None
    fleet: str | None = None
    equipment: str | None = Field(None, description="The unit's id, or any name.")
    version: str | None = Field(None, description="The software version.")
    id: str | None = Field(None, description="Its id. With one, sending it again cannot record it twice.")
    why: str = Field("", description="The reason, kept in the history.")


@router.post("/occurrences", responses=one("The receipt.", written="boolean", entry="integer", warnings="array"))
def record_occurrence(log: Log, occurrence: Occurrence) -> Response:
    """Record one occurrence in service."""
    fields = occurrence.model_dump(exclude={"hazard", "id", "why"})
    with writing(log):
        receipt = log.record_occurrence(fields, hazard=occurrence.hazard, id=occurrence.id, why=occurrence.why)
    return as_json(receipt.to_json())
