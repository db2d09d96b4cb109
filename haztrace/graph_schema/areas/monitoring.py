"""What happens in service: occurrences, the exposure they are measured against, and the cases they start."""

import math
import re

from haztrace.errors import InputError
from haztrace.graph_schema.declarations import Field, Kind, LinkType
from haztrace.graph_schema.text import excerpt
from haztrace.graph_schema.values import parse_number, without_thousands

HOURS = "hours"  # whichever hours the thresholds mean
KINDS_OF_HOURS = ("operating hours", "train hours")
UNITS = (HOURS, *KINDS_OF_HOURS, "train km", "train miles")
FACETS = ("location", "fleet", "equipment", "version")  # what occurrences and exposure can be split by
MAX_COUNT, MAX_AMOUNT = 1e9, 1e18
_COUNT = re.compile(r"[0-9]+([.,]00?|([.,][0-9]+)?[eE]\+?[0-9]+)?")  # not 1.000, which may be a thousand


def parse_count(text: str) -> float:
    """A whole number of occurrences, which may be zero."""
    plain = without_thousands(text)
    count = float(plain.replace(",", ".")) if _COUNT.fullmatch(plain) else math.nan
    if not (count.is_integer() and count <= MAX_COUNT):
        raise InputError(f"'{excerpt(text)}' is not a count. Write a whole number, such as 0 or 3.")
    return count


def parse_amount(text: str) -> float:
    """An amount of exposure, which may be zero."""
    amount = 0.0 if re.fullmatch(r"0+([.,]0*)?", text) else parse_number(text)
    if amount > MAX_AMOUNT:
        raise InputError(f"'{excerpt(text)}' is not an amount of exposure. Write a number up to {MAX_AMOUNT:g}.")
    return amount


_FACET_FIELDS = tuple(Field(name) for name in FACETS)

KINDS = (
    Kind(
        "Occurrence",
        "An event in service, or a count of them",
        (
            Field("date", "date"),  # of a count, the last day of its period
            Field("discovered", "date"),
            Field("start", "date"),  # of a count's period
            Field("count", "number", parse=parse_count),
            *_FACET_FIELDS,
        ),
        stands_alone=True,
        numerous=True,
        entered_elsewhere=True,
        report=None,  # one without a link has a rule of its own
    ),
    Kind(
        "Exposure",
        "The hours or distance run in a period",
        (
            Field("start", "date"),
            Field("end", "date"),
            Field("amount", "number", parse=parse_amount),
            Field("unit", choices=UNITS),
            *_FACET_FIELDS,
        ),
        numerous=True,
        report=None,
    ),
    Kind(
        "Exceedance",
        "The case that opens when a rate passes its threshold",
        (
            Field("hazard"),
            Field("occurrence"),  # the one that took the rate over
            Field("occurred", "date"),
            Field("discovered", "date"),
            Field("count", "number"),
            Field("exposure", "number"),
            Field("threshold", "number"),
            Field("countermeasures"),
            Field("time_to_correct"),
            Field("reported", "date"),
            Field("report_reference"),
            Field("vendor_told", "date"),
            Field("final_report", "date"),
            Field("resolution"),
            Field("withdrawn"),  # why
        ),
        managed=True,
        stands_alone=True,
        report=None,
    ),
)
LINK_TYPES = (
    LinkType(
        "OCCURRENCE_OF",
        (("Occurrence", "Hazard Cause FaultEvent"),),
        ("occurrence of", "occurred as"),
        roles={"impact", "rate"},
        can_be_suspect=False,
    ),
    LinkType("INVOLVES", (("Occurrence", "ConfigItem"),), ("involves", "involved in"), can_be_suspect=False),
    LinkType(
        "EXPOSURE_OF", (("Exposure", "System"),), ("exposure of", "has exposure"), roles={"rate"}, can_be_suspect=False
    ),
    LinkType(
        "CASE_OF", (("Exceedance", "Hazard Occurrence"),), ("case of", "has case"), can_be_suspect=False, managed=True
    ),
    LinkType(
        "ANSWERS", (("Exceedance", "Occurrence"),), ("answers", "answered by"), can_be_suspect=False, managed=True
    ),
)
