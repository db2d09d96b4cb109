"""Commands on fault trees."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from haztrace.analysis.fault_trees.limits import DEFAULT_MISSION_TIME, DEFAULT_NODES, DEFAULT_SECONDS, Budget, Stopped
from haztrace.cli import screen
from haztrace.cli.app import Invocation, Why, command, report
from haztrace.cli.fault_trees import views
from haztrace.errors import InputError
from haztrace.graph_schema.areas.fault_trees import read_number

MissionTime = Annotated[
    float,
    typer.Option(
        "--mission-time",
        metavar="HOURS",
        help="The time at which probabilities are calculated. Parts that are never tested age this long.",
    ),
]
_FILE_ENDINGS = (".xml", ".opsa", ".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_SECONDS_BETWEEN_LINES = 5


@command("fta", reads=True)
def fta(
    call: Invocation,
    tree: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="FILE...|ID", help="Files, or a hazard, top event or gate. Leave out to list the trees."
        ),
    ] = None,
    probability_only: Annotated[bool, typer.Option("--probability-only", help="Leave out the cut sets.")] = False,
    mission_time: MissionTime = DEFAULT_MISSION_TIME,
    top: Annotated[str | None, typer.Option("--top", metavar="NAME", help="The gate of the files to evaluate.")] = None,
    cut_sets: Annotated[
        int | None, typer.Option("--cut-sets", metavar="N", help="How many to list. Default: 10, or 100 in JSON.")
    ] = None,
    importance: Annotated[bool, typer.Option("--importance", help="Birnbaum, Fussell-Vesely, RAW and RRW.")] = False,
    sensitivity: Annotated[bool, typer.Option("--sensitivity", help="Show the rate at other test intervals.")] = False,
    trials: Annotated[int, typer.Option("--trials", metavar="N", help="Random trials for an uncertainty band.")] = 0,
    seed: Annotated[int, typer.Option("--seed", metavar="N", help="The same seed gives the same band.")] = 0,
    test_interval: Annotated[
        str | None, typer.Option("--test-interval", metavar="HOURS", help="Try this interval for every tested event.")
    ] = None,
    beta: Annotated[
        str | None,
        typer.Option("--beta", metavar="FRACTION", help="Try this beta factor for every common cause group."),
    ] = None,
    export: Annotated[
        Path | None, typer.Option("--export", metavar="FILE", help="Write the tree as Open-PSA XML instead.")
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="Read only this sheet of a workbook.")] = None,
    encoding: Annotated[str | None, typer.Option(metavar="NAME", help="A CSV file's encoding, such as cp1250.")] = None,
    max_nodes: Annotated[
        int, typer.Option("--max-nodes", metavar="N", help="Stop if the decision diagram grows past this size.")
    ] = DEFAULT_NODES,
    timeout: Annotated[
        float, typer.Option("--timeout", metavar="SECONDS", help="Stop the calculation after this long.")
    ] = DEFAULT_SECONDS,
) -> None:
    """Quantify a fault tree, from files or from the log."""
    from haztrace.queries.fault_trees.quantifying import Wanted, quantify

    if not tree:
        call.present(call.log.fault_trees(), views.print_trees)
        return
    if cut_sets is None:
        cut_sets = 100 if call.as_json else 10
    wanted = Wanted(mission_time, probability_only, cut_sets, importance, sensitivity, trials, seed)
    files = [Path(name) for name in tree] if len(tree) > 1 or _is_a_file(tree[0]) else []
    interval = _number("test_interval", test_interval)
    factor = _number("beta", beta)
    if export and (interval, factor) != (None, None):
        raise InputError("An export is of the tree as it stands. Leave out --test-interval and --beta.")
    if export:
        exported = call.log.export_mef(files or tree[0], export, top=top, sheet=sheet, encoding=encoding)
        call.present(exported, lambda done: screen.say(f"Wrote {done.top} to {done.file}."))
        return
    with _showing_progress() as progress:
        if files:
            from haztrace.ingest.pipeline.standalone_trees import read_study

            study = read_study(files, top, sheet, encoding).trying(interval, factor, None)
            result = quantify(study, wanted, Budget(max_nodes, timeout, progress))
        else:
            result = call.log.fta(
                tree[0],
                top=top,
                **vars(wanted),
                test_interval=interval,
                beta=factor,
                max_nodes=max_nodes,
                timeout=timeout,
                progress=progress,
            )
    call.present(result, views.print_quantification)


@command("apportion")
def apportion(
    call: Invocation,
    tree: Annotated[str, typer.Argument(metavar="ID", help="A hazard, its top event or any gate.")],
    target: Annotated[
        str | None, typer.Option("--target", metavar="RATE", help="Per hour. Default: its threshold or allocation.")
    ] = None,
    equal: Annotated[bool, typer.Option("--equal", help="Give equal shares, and ignore the weights.")] = False,
    write: Annotated[bool, typer.Option("--write", help="Save the shares as the allocated rates.")] = False,
    mission_time: MissionTime = DEFAULT_MISSION_TIME,
    why: Why = "",
) -> None:
    """Divide a tolerable hazard rate among the gates and events of a fault tree."""
    rate = _number("allocated", target)
    if write:
        receipt = call.log.allocate(tree, target=rate, equal=equal, mission_time=mission_time, why=why)
        report(call, receipt, f"Allocated rates down {tree}", "The tree already has these allocations")
    else:
        call.present(call.log.apportion(tree, target=rate, equal=equal, mission_time=mission_time), views.print_shares)


@command("bowtie", reads=True)
def bowtie(call: Invocation, hazard: Annotated[str, typer.Argument(metavar="ID", help="The hazard.")]) -> None:
    """Show a hazard's causes, its barriers and the rates of its accidents."""
    call.present(call.log.bowtie(hazard), views.print_bow_tie)


def _is_a_file(text: str) -> bool:
    try:
        return text.lower().endswith(_FILE_ENDINGS) or Path(text).is_file()
    except OSError:
        return False


def _number(field: str, text: str | None) -> float | None:
    return None if text is None else read_number(field, text.strip())


@contextmanager
def _showing_progress() -> Iterator[Callable[[str], None]]:
    """One line that is written over on a terminal, and a line now and then elsewhere."""
    last = time.monotonic()
    width = 0

    def show(doing: str) -> None:
        nonlocal last, width
        if sys.stderr.isatty():
            line = f"{doing} (Ctrl+C cancels)"
            print(f"\r{line:<{width}}", end="", file=sys.stderr, flush=True)
            width = len(line)
        elif time.monotonic() - last >= _SECONDS_BETWEEN_LINES:
            last = time.monotonic()
            screen.note(doing)

    try:
        yield show
    except KeyboardInterrupt:
        raise Stopped("The calculation was cancelled.") from None
    finally:
        if width:
            print(f"\r{'':<{width}}\r", end="", file=sys.stderr, flush=True)
