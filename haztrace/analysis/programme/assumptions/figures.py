"""Reading operating limits such as '2 million train km a year', '40 trains a day' or 'speed: 160 km/h'."""

import re
from typing import NamedTuple

from haztrace.analysis.monitoring.units import KM_PER_MILE
from haztrace.errors import InputError
from haztrace.graph_schema.areas.monitoring import HOURS, UNITS, parse_amount
from haztrace.graph_schema.text import excerpt, is_filler, one_line

# How many of the second unit make one of the first.
_CONVERSIONS = {("train miles", "train km"): KM_PER_MILE, ("mph", "km/h"): KM_PER_MILE}
_UNIT_SPELLINGS = {
    "km/h": r"(km|kilomet(re|er)s?) (per|an) (h|hr|hour)|kph|kmh|kmph",
    "mph": r"mph|miles? (per|an) (h|hr|hour)",
    "train km": r"(train ?)?(kms?|kilomet(re|er)s?)",
    "train miles": r"(train ?)?miles?",
    "train hours": r"train ?(h|hrs?|hours?)",
    "operating hours": r"operating (h|hrs?|hours?)|hours of operation",
    HOURS: r"h|hrs?|hours?",
}
_PERIOD_SPELLINGS = {
    "year": r"(per|an?|each|every) (year|yr|y|a|annum)|p ?a|annually|yearly",
    "month": r"(per|a|each|every) month|monthly",
    "week": r"(per|a|each|every) (week|wk)|weekly",
    "day": r"(per|a|each|every) (day|d)|daily",
}
_MULTIPLES = {"thousand": 1e3, "million": 1e6, "billion": 1e9}
_FIGURE = re.compile(
    r"(?P<label>\D*?)(?P<number>\d(?:[\d.,' ]*\d)?(?:e\+?\d+)?) ?(?P<multiple>thousand|million|billion)?(?P<unit>\D*)"
)
_LOWER_LIMIT = re.compile(r"at least|\bmin(imum)?\b|(not|no) (less|fewer|below)|>|\u2265")
_LONGEST = 200


class Figure(NamedTuple):
    """An amount of something, perhaps in each period."""

    amount: float
    unit: str
    period: str  # year, month, week or day, or nothing

    def __str__(self) -> str:
        number = f"{self.amount:,.0f}" if self.amount >= 10_000 else f"{self.amount:.5g}"
        return f"{number} {self.unit}" + (f" a {self.period}" if self.period else "")

    @property
    def is_exposure(self) -> bool:
        """Whether records of exposure can be in its unit."""
        return self.unit in UNITS

    def in_terms_of(self, limit: "Figure") -> "Figure | None":
        """The same figure in the limit's unit, or None if it measures something else."""
        factor = conversion(self.unit, limit.unit)
        if factor is None or self.period != limit.period:
            return None
        return limit._replace(amount=self.amount * factor)


def conversion(unit: str, wanted: str) -> float | None:
    """How many of the wanted unit make one of the other, where that needs no factor from the log."""
    if unit.removesuffix("s") == wanted.removesuffix("s"):
        return 1.0
    if (wanted, unit) in _CONVERSIONS:
        return 1 / _CONVERSIONS[wanted, unit]
    return _CONVERSIONS.get((unit, wanted))


def read_figures(text: str) -> tuple[list[Figure], list[str]]:
    """The figures in a field, with semicolons or line breaks between them, and why any part cannot be read."""
    figures = []
    problems = []
    for part in re.split(r"[;\n]", text):
        if is_filler(part):
            continue
        try:
            figures.append(_parse_figure(one_line(part)))
        except InputError as error:
            problems.append(error.message)
    return figures, problems


def _parse_figure(text: str) -> Figure:
    match = _FIGURE.fullmatch(text.casefold()) if len(text) <= _LONGEST else None
    words = " ".join(re.findall(r"[^\W_]+|%", match["unit"].replace("/", " per "))) if match else ""
    if match is None or not words:
        raise InputError(f"'{excerpt(text)}' is not one number with its unit.")
    if _LOWER_LIMIT.search(match["label"]) or words.endswith(("minimum", "or more")):
        raise InputError(f"'{excerpt(text)}' is a lower limit, and only upper limits are compared.")
    amount = parse_amount(match["number"]) * _MULTIPLES.get(match["multiple"], 1)
    words = re.sub(r" (max|maximum|at most|or less)$", "", words)
    for period, spelling in _PERIOD_SPELLINGS.items():
        without_period = re.sub(f" ({spelling})$", "", words)
        if without_period != words:
            return Figure(amount, _unit(without_period), period)
    if re.search(r"annual|year|month|week|daily|\bday", match["label"]):
        raise InputError(f"'{excerpt(text)}' has its period before the number.")
    return Figure(amount, _unit(words), "")


def _unit(words: str) -> str:
    for unit, spelling in _UNIT_SPELLINGS.items():
        if re.fullmatch(spelling, words):
            return unit
    return words
