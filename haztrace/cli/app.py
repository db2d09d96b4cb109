"""The application, and what every command shares: --log, --as, --json and the handling of errors."""

import inspect
import json
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Annotated, Any, Protocol, TypeVar

import typer

from haztrace.cli import option_groups, screen
from haztrace.cli.catalogue import DEFINED, LazyCommands
from haztrace.errors import RESTORE_ADVICE, DamagedLogError, HaztraceError, InputError

if TYPE_CHECKING:
    from haztrace.log import HazardLog
    from haztrace.queries.results import Receipt

FINDINGS, REFUSED = 1, 2

Log = Annotated[
    str | None,
    typer.Option("--log", metavar="FILE|URI", help="The log. Default: HAZTRACE_LOG, else haztrace.db."),
]
User = Annotated[
    str | None, typer.Option("--as", metavar="NAME", help="Who you are. Default: HAZTRACE_USER, else your login.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON and nothing else.")]
Why = Annotated[str, typer.Option("--why", metavar="TEXT", help="The reason, kept in the history.", show_default=False)]
ItemId = Annotated[str, typer.Argument(metavar="ID", help="The item's id.")]
BasedOn = Annotated[
    int | None,
    typer.Option(
        "--based-on", metavar="ENTRY", help="Refuse if someone changed the item after this entry of the history."
    ),
]
AsOf = Annotated[
    str | None,
    typer.Option("--as-of", metavar="BASELINE|DATE", help="Read the log as it was at this baseline or date."),
]

app = typer.Typer(
    cls=LazyCommands,
    help="A railway hazard log, traced down to its test evidence. Try `haztrace demo`.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)


class _Result(Protocol):
    def to_json(self) -> Any: ...


R = TypeVar("R", bound=_Result)


@dataclass
class Invocation:
    """One run of a command, with the options that all commands share."""

    location: str | None
    user: str | None
    as_json: bool
    as_of: str | None = None
    cleanup: ExitStack = field(default_factory=ExitStack)

    @cached_property
    def log(self) -> "HazardLog":
        """The log, which is opened on first use and closed when the command ends."""
        from haztrace.log import HazardLog

        log = self.cleanup.enter_context(HazardLog(self.location, user=self.user))
        return log if self.as_of is None else self.cleanup.enter_context(log.as_of(self.as_of))

    def present(self, result: R, for_people: Callable[[R], None]) -> None:
        """Print the result as JSON if that was asked for, and otherwise with `for_people`."""
        if self.as_json:
            print(json.dumps(result.to_json(), indent=2))
        else:
            for_people(result)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"haztrace {version('haztrace')}")
        raise typer.Exit


@app.callback()
def _before_the_command(
    context: typer.Context,
    log: Log = None,
    user: User = None,
    as_json: AsJson = False,
    as_of: AsOf = None,
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    context.obj = Invocation(log, user, as_json, as_of)


def command(
    name: str, *, reads: bool = False, group: typer.Typer | None = None
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Register a function that takes an Invocation first. The shared options work before or after its name.

    A command that only `reads` also takes --as-of. One that is in no `group` must be listed in catalogue.py.
    """

    def register(function: Callable[..., None]) -> Callable[..., None]:
        own_parameters = list(inspect.signature(function).parameters.values())[1:]

        def run(
            *,
            context: typer.Context,
            log: Log = None,
            user: User = None,
            as_json: AsJson = False,
            as_of: AsOf = None,
            **own: Any,
        ) -> None:
            outer: Invocation = context.obj
            invocation = Invocation(
                log or outer.location, user or outer.user, as_json or outer.as_json, as_of or outer.as_of
            )
            try:
                if invocation.as_of is not None and not reads:
                    raise InputError(f"The past cannot be changed, so `{name}` takes no --as-of. Leave it out.")
                with invocation.cleanup:
                    function(invocation, **option_groups.gather(own_parameters, own))
            except HaztraceError as error:
                screen.error(f"{error}{_advice(error)}")
                raise typer.Exit(REFUSED) from None

        shared = dict(inspect.signature(run).parameters)
        del shared["own"]
        if not reads:
            del shared["as_of"]
        parameters = [*option_groups.spread(own_parameters), *shared.values()]
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        run.__module__ = function.__module__
        parent = group or _define(name)
        parent.command(name, help=inspect.getdoc(function))(run)
        return function

    return register


def command_group(name: str, help: str) -> typer.Typer:
    """Register a command that has sub-commands, such as `change`. It must be listed in catalogue.py."""
    group = _define(name, help=help, no_args_is_help=True)
    group.callback()(lambda: None)  # without one, Typer would turn a group of one command into that command
    return group


def _define(name: str, **settings: Any) -> typer.Typer:
    DEFINED[name] = typer.Typer(name=name, add_completion=False, rich_markup_mode=None, **settings)
    return DEFINED[name]


def report(call: Invocation, receipt: "Receipt", done: str, unchanged: str = "") -> None:
    """Print the receipt of a write: `done` if something was written, and `unchanged` if there was no need."""

    def for_people(_: "Receipt") -> None:
        screen.warn(receipt.warnings)
        screen.say(f"{done} (entry {receipt.entry})." if receipt.written else f"{unchanged}; nothing was written.")

    call.present(receipt, for_people)


def _advice(error: HaztraceError) -> str:
    if isinstance(error, DamagedLogError):
        return f" {RESTORE_ADVICE}"
    return "\nNothing was written." if isinstance(error, InputError) and len(error.problems) > 1 else ""
