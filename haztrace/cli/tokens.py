"""The tokens with which scripts and CI jobs call the HTTP API."""

import json
from pathlib import Path
from typing import Annotated

import typer

from haztrace.api.tokens import Token, Tokens
from haztrace.cli import screen
from haztrace.cli.app import Invocation, command, command_group
from haztrace.cli.serving import AccountsFile, Name
from haztrace.platform import settings

group = command_group("token", "Manage the tokens with which scripts and CI jobs call the server.")


@command("add", group=group)
def add_token(
    call: Invocation,
    name: Name,
    expires: Annotated[
        str | None, typer.Option("--expires", metavar="DATE", help="The last day on which it works. Default: never.")
    ] = None,
    accounts: AccountsFile = None,
) -> None:
    """Make a token that acts with this person's roles. It is shown only once."""
    tokens = _tokens(call, accounts)
    secret = tokens.add(name, expires)
    if call.as_json:
        print(json.dumps({"token": secret}, indent=2))
        return
    screen.note(f"This token acts with the roles of {name}. Copy it now: {tokens.path} keeps only its hash.")
    print(secret)


@command("list", group=group)
def list_tokens(call: Invocation, accounts: AccountsFile = None) -> None:
    """List the tokens, without their secrets."""
    tokens = _tokens(call, accounts)
    listed = tokens.all()
    if call.as_json:
        _print_json(listed)
    elif listed:
        screen.table(("id", "name", "created", "expires"), (token.cells() for token in listed))
    else:
        screen.say(f"{tokens.path} holds no token.")


@command("revoke", group=group)
def revoke_token(
    call: Invocation,
    token: Annotated[str, typer.Argument(metavar="ID|NAME", help="A token's id, or a name for all of their tokens.")],
    accounts: AccountsFile = None,
) -> None:
    """Stop a token from working, at once."""
    revoked = _tokens(call, accounts).revoke(token)
    if call.as_json:
        _print_json(revoked)
    else:
        screen.say(*(f"Revoked {one.id}, a token of {one.name}." for one in revoked))


def _tokens(call: Invocation, accounts: Path | None) -> Tokens:
    return Tokens(settings.log_location(call.location), accounts)


def _print_json(tokens: list[Token]) -> None:
    print(json.dumps([token.to_json() for token in tokens], indent=2))
