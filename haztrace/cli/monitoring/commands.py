"""Commands that watch the record in service."""

from typing import Annotated

import typer

from haztrace.cli.app import FINDINGS, Invocation, Why, command, command_group, report
from haztrace.cli.monitoring.cases import On
from haztrace.errors import InputError
from haztrace.log.monitoring import A_YEAR


@command("monitor", reads=True)
def monitor(call: Invocation, on: On = None) -> None:
    """Compare rates in service with their thresholds. Exits with 1 if a threshold is exceeded."""
    from haztrace.cli.monitoring.views import print_rates

    rates = call.log.monitor(on)
    call.present(rates, print_rates)
    if any(rate.case for rate in rates):
        raise typer.Exit(FINDINGS)


@command("trend", reads=True)
def trend(
    call: Invocation,
    item: Annotated[str | None, typer.Argument(metavar="ID", help="A hazard or cause. Leave out for all.")] = None,
    on: On = None,
    window: Annotated[int, typer.Option("--window", metavar="DAYS", help="The length of the rolling window.")] = A_YEAR,
    change: Annotated[
        str | None, typer.Option("--change", metavar="ID", help="Compare before and after this change.")
    ] = None,
) -> None:
    """Show early warnings, or one hazard's rate over time and by place, equipment and version."""
    from haztrace.cli.monitoring.trend_views import print_trend, print_warnings

    if item is not None:
        call.present(call.log.trend(item, on=on, window=window, change=change), print_trend)
    elif change is not None:
        raise InputError(f"Name the hazard whose rate to compare: `haztrace trend HAZARD --change {change}`.")
    else:
        call.present(call.log.early_warnings(on=on, window=window), print_warnings)


@command("factor")
def factor(
    call: Invocation,
    unit: Annotated[str, typer.Argument(metavar="UNIT", help="'train km', 'train miles', 'train hours', ...")],
    hours: Annotated[
        str, typer.Argument(metavar="HOURS", help="Hours per unit: 0.0125 per km at 80 km/h. '' removes it.")
    ],
    system: Annotated[
        str | None, typer.Option("--system", metavar="ID", help="Only for this system's exposure.")
    ] = None,
    why: Why = "",
) -> None:
    """Set how many hours one unit of exposure, such as a train km, counts as."""
    receipt = call.log.set_factor(unit, hours, system=system, why=why)
    report(call, receipt, f"{'Stated' if hours else 'Removed'} the factor for {unit}", "The log already says that")


occurrence = command_group("occurrence", "Record an occurrence, and classify those that match no hazard.")


@command("add", group=occurrence)
def add_occurrence(
    call: Invocation,
    date: Annotated[str, typer.Argument(metavar="DATE", help="When it happened.")],
    description: Annotated[str, typer.Argument(metavar="TEXT", help="What happened.")],
    hazard: Annotated[
        str | None, typer.Option("--hazard", metavar="ID", help="Its hazard or cause, if that is in the log.")
    ] = None,
    discovered: Annotated[
        str | None, typer.Option("--discovered", metavar="DATE", help="When it was discovered, if later.")
    ] = None,
    location: Annotated[str | None, typer.Option("--location", metavar="PLACE", help="Where it happened.")] = None,
    fleet: Annotated[str | None, typer.Option("--fleet", metavar="TEXT", help="In which fleet.")] = None,
    equipment: Annotated[
        str | None, typer.Option("--equipment", metavar="TEXT", help="The unit's id, or any name.")
    ] = None,
    version: Annotated[str | None, typer.Option("--version", metavar="VERSION", help="The software version.")] = None,
    item: Annotated[
        str | None, typer.Option("--id", metavar="ID", help="Its id. Default: one made from the date.")
    ] = None,
    why: Why = "",
) -> None:
    """Record one occurrence."""
    fields = {"date": date, "description": description, "discovered": discovered, "location": location}
    fields |= {"fleet": fleet, "equipment": equipment, "version": version}
    receipt = call.log.record_occurrence(fields, hazard=hazard, id=item, why=why)
    report(call, receipt, "Recorded the occurrence")


@command("list", reads=True, group=occurrence)
def list_unclassified(call: Invocation) -> None:
    """List the occurrences that match no hazard, with the likeliest hazards."""
    from haztrace.cli.monitoring.views import print_unclassified

    call.present(call.log.unclassified(), print_unclassified)


@command("classify", group=occurrence)
def classify(
    call: Invocation,
    item: Annotated[str, typer.Argument(metavar="ID", help="The occurrence.")],
    hazard: Annotated[str, typer.Argument(metavar="HAZARD", help="Its hazard or cause.")],
    new: Annotated[
        str | None, typer.Option("--new", metavar="TITLE", help="Create that hazard, with this title.")
    ] = None,
    why: Why = "",
) -> None:
    """Say which hazard an occurrence belongs to, or create a new hazard for it."""
    receipt = call.log.classify(item, hazard, new_title=new, why=why)
    report(call, receipt, f"{item} is now an occurrence of {hazard}", "It is classified so already")


@command("codes", reads=True, group=occurrence)
def codes(call: Invocation) -> None:
    """List the codes of imported incident logs, and what each is matched to."""
    from haztrace.cli.monitoring.views import print_codes

    call.present(call.log.incident_codes(), print_codes)


@command("match", group=occurrence)
def match(
    call: Invocation,
    code: Annotated[str, typer.Argument(metavar="CODE", help="A code or type of an incident log.")],
    hazard: Annotated[str | None, typer.Argument(metavar="HAZARD", help="Its hazard or cause.")] = None,
    new: Annotated[
        str | None, typer.Option("--new", metavar="TITLE", help="Create a hazard for it, with this title.")
    ] = None,
    not_relevant: Annotated[
        bool, typer.Option("--not-relevant", help="It is not safety-relevant. Say why with --why.")
    ] = False,
    why: Why = "",
) -> None:
    """Say what an incident code stands for. The log remembers it for later imports."""
    if not not_relevant:
        report(call, call.log.match_code(code, hazard, new_title=new, why=why), f"Matched {code}", "It is so already")
    elif hazard or new:
        raise InputError("Give either a hazard or --not-relevant.")
    else:
        report(call, call.log.dismiss_code(code, why=why), f"{code} is not safety-relevant", "It is so already")
