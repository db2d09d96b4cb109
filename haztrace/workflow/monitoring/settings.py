"""Stating conversion factors and the calendar of deadlines."""

from collections.abc import Iterable, Mapping

from haztrace.analysis.monitoring.periods import iso
from haztrace.analysis.monitoring.settings import HOLIDAYS, ROLL_OVER, factor_setting
from haztrace.analysis.monitoring.stored_values import parse_day_number
from haztrace.analysis.monitoring.units import EVERY_SYSTEM
from haztrace.errors import InputError, Problem, option
from haztrace.graph_schema.areas.monitoring import HOURS, UNITS
from haztrace.graph_schema.text import excerpt, key
from haztrace.graph_schema.values import Value, parse_number
from haztrace.platform.change_sets import THE_LOG, Operation
from haztrace.platform.store import Transaction
from haztrace.workflow.edits import Plan, live_node


def set_factor(transaction: Transaction, typed_unit: str, hours: str, typed_system: str | None) -> Plan:
    """Blank hours remove the factor."""
    convertible = [unit for unit in UNITS if unit != HOURS]
    unit = next((unit for unit in convertible if key(unit) == key(typed_unit)), None)
    if unit is None:
        raise InputError(f"'{excerpt(typed_unit)}' is not a unit to convert. Use one of {', '.join(convertible)}.")
    system = live_node(transaction, typed_system) if typed_system else None
    if system and system.kind != "System":
        raise InputError(f"{system.id} is a {system.kind}. A factor is stated for a system, or for all of them.")
    factor = parse_number(hours) if hours.strip() else None
    if factor and not 1e-6 <= factor <= 1e6:
        raise InputError(f"{factor:g} hours for one of the {unit} cannot be right. At 80 km/h, a train km is 0.0125.")
    return _configure(transaction, {factor_setting(unit, system.id if system else EVERY_SYSTEM): factor})


def set_deadlines(transaction: Transaction, roll_over: bool, holidays: Iterable[str]) -> Plan:
    days = sorted({iso(parse_day_number(day)) for day in holidays})
    if days and not roll_over:
        raise InputError(Problem("Holidays only matter where deadlines roll over.", "Add " + option("roll-over") + "."))
    return _configure(transaction, {ROLL_OVER: "yes" if roll_over else None, HOLIDAYS: " ".join(days) or None})


def _configure(transaction: Transaction, values: Mapping[str, Value | None]) -> Plan:
    settings = transaction.settings()
    changes = {name: (settings.get(name), new) for name, new in values.items() if settings.get(name) != new}
    return Plan([Operation("configure", THE_LOG, fields=changes)] if changes else [])
