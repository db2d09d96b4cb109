"""The log's settings for monitoring: conversion factors and the calendar of deadlines."""

from collections.abc import Mapping

from haztrace.analysis.monitoring.deadlines import Calendar
from haztrace.analysis.monitoring.units import Factors
from haztrace.graph_schema.values import Value

ROLL_OVER, HOLIDAYS = "deadlines roll over", "holidays"
FACTOR = "hours per "
_OF = " of "


def factor_setting(unit: str, system: str) -> str:
    return FACTOR + unit + (_OF + system if system else "")


def factors_in(settings: Mapping[str, Value]) -> Factors:
    named = ((name.removeprefix(FACTOR), value) for name, value in settings.items() if name.startswith(FACTOR))
    return {name.partition(_OF)[::2]: float(value) for name, value in named}


def calendar_in(settings: Mapping[str, Value]) -> Calendar:
    return Calendar(ROLL_OVER in settings, frozenset(str(settings.get(HOLIDAYS, "")).split()))
