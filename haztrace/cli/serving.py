"""The dashboards, and the local accounts that sign in to them."""

import json
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from haztrace.cli import screen
from haztrace.cli.app import Invocation, command, command_group
from haztrace.errors import InputError
from haztrace.platform import settings

if TYPE_CHECKING:
    from haztrace.dashboards.access.accounts import Accounts

AccountsFile = Annotated[
    Path | None,
    typer.Option("--accounts", metavar="FILE", envvar="HAZTRACE_ACCOUNTS", help="The file of local accounts."),
]
Name = Annotated[str, typer.Argument(metavar="NAME", help="The person's name, as the log knows it.")]

accounts_group = command_group("account", "Manage the accounts that sign in to the dashboards.")


@command("serve")
def serve(
    call: Invocation,
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, metavar="N", help="Default: 8501. 0 takes any free port.")
    ] = None,
    address: Annotated[
        str, typer.Option(metavar="IP", help="Where to listen. To let other computers connect, set up sign-in.")
    ] = "127.0.0.1",
    url: Annotated[
        str | None,
        typer.Option(
            "--url", metavar="URL", envvar="HAZTRACE_URL", help="The address that people type in their browser."
        ),
    ] = None,
    accounts: AccountsFile = None,
    administrator: Annotated[
        str | None,
        typer.Option(metavar="NAME", envvar="HAZTRACE_ADMINISTRATOR", help="Who may sign in before anyone has a role."),
    ] = None,
) -> None:
    """Open the dashboards in a browser, and answer the HTTP API."""
    from haztrace.dashboards import server
    from haztrace.dashboards.access.hosting import Hosting, is_loopback
    from haztrace.dashboards.access.oidc import configured_provider

    local_accounts = _accounts(accounts) if accounts else None
    hosting = Hosting(address, url, local_accounts, configured_provider(), administrator)
    if local_accounts and not local_accounts.names():
        screen.warn([f"{accounts} holds no account, so nobody can sign in. Add one with `haztrace account add NAME`."])
    if not is_loopback(address) and not (url or "").startswith("https://"):
        screen.warn(["Passwords and pages travel unencrypted. Put an HTTPS proxy in front, and name it with --url."])
    server.serve(call.log, hosting, port, lambda ready: announce(call, ready, open_browser=not hosting.signs_in))


def at_a_terminal(call: Invocation) -> bool:
    return sys.stdin.isatty() and sys.stdout.isatty() and not call.as_json


def announce(call: Invocation, url: str, open_browser: bool = True) -> None:
    if call.as_json:
        print(json.dumps({"url": url, "log": call.log.location}))
    else:
        screen.say(f"The dashboards of {call.log.location} are at {url}", "Press Ctrl+C to stop them.")
    sys.stdout.flush()
    # Without a desktop, Python would start a text browser in this terminal.
    has_desktop = sys.platform in ("win32", "darwin") or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    if open_browser and has_desktop and at_a_terminal(call):
        import threading
        import webbrowser

        threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()


@command("add", group=accounts_group)
def add_account(call: Invocation, name: Name, accounts: AccountsFile = None) -> None:
    """Set or change a person's password. You are asked for it, or it is read from standard input."""
    known = _accounts(accounts)
    if sys.stdin.isatty():
        password = typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True)
    else:
        password = sys.stdin.readline().rstrip("\r\n")
    known.set_password(name, password)
    _present(call, known, f"{name} can sign in. What they may do is set by their role in the log.")


@command("remove", group=accounts_group)
def remove_account(call: Invocation, name: Name, accounts: AccountsFile = None) -> None:
    """Remove a person's password and tokens, and sign them out."""
    from haztrace.api.tokens import Tokens

    known = _accounts(accounts)
    known.remove(name)
    tokens = Tokens(settings.log_location(call.location), accounts)
    if tokens.held_by(name):
        tokens.revoke(name)
    _present(call, known, f"{name} can no longer sign in.")


@command("release", group=accounts_group)
def release_name(call: Invocation, name: Name) -> None:
    """Under OpenID Connect, let another account at the provider sign in with this name."""
    from haztrace.dashboards.access.identities import Identities

    identities = Identities(settings.log_location(call.location))
    identities.release(name)
    if call.as_json:
        print(json.dumps([{"name": bound} for bound in identities.names()], indent=2))
    else:
        screen.say(f"The next account that signs in as {name} gets that name and its roles.")


@command("list", group=accounts_group)
def list_accounts(call: Invocation, accounts: AccountsFile = None) -> None:
    """List who has a password."""
    known = _accounts(accounts)
    _present(call, known, "\n".join(known.names()) or f"{known.path} holds no account.")


def _accounts(file: Path | None) -> "Accounts":
    from haztrace.dashboards.access.accounts import Accounts

    if file is None:
        raise InputError("Name the file of accounts with --accounts or HAZTRACE_ACCOUNTS. It is made if it is missing.")
    return Accounts(file)


def _present(call: Invocation, accounts: "Accounts", message: str) -> None:
    if call.as_json:
        print(json.dumps([{"name": name} for name in accounts.names()], indent=2))
    else:
        screen.say(message)
