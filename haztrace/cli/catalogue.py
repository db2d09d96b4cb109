"""Every command and the module that defines it. A module is imported only when one of its commands is wanted."""

import os
from importlib import import_module
from typing import Any

import typer
from typer.core import TyperGroup

from haztrace.cli import wildcards

# The headings of `haztrace --help`. Under each are modules and the names of their commands, in the order shown.
SECTIONS = {
    "Start here": [
        ("serving", "serve"),
        ("demo", "demo"),
        ("serving", "account"),
        ("tokens", "token"),
    ],
    "Files in and out": [
        ("importing", "import export template"),
        ("evidence.commands", "evidence"),
        ("reporting", "report sign-report issued report-style"),
    ],
    "Look things up": [
        ("reading", "list show search trace check history cypher"),
        ("questions", "query"),
    ],
    "Edit items": [
        ("editing", "add set link unlink review retire reinstate"),
        ("suggesting", "suggest"),
    ],
    "Run the hazard log": [
        ("hazards.products", "safety-class identification"),
        ("hazards.steps", "assign accept decline submit control comment agree notify approve reject close reopen"),
        ("hazards.commands", "sheet todo matrix readiness waive unwaive waivers changelog baseline baselines diff"),
        ("argument.commands", "argument"),
        ("hazards.people", "people"),
        ("hazards.products", "srac"),
        ("hazards.steps", "transfer"),
    ],
    "The safety programme": [
        ("programme.adoption", "require"),
        ("programme.assessing", "assess"),
    ],
    "Changes and configuration": [
        ("changes.commands", "impact register"),
        ("changes.steps", "change"),
    ],
    "Fault trees": [
        ("fault_trees.commands", "fta apportion bowtie"),
    ],
    "In service": [
        ("monitoring.feedback", "feedback overdue"),
        ("monitoring.commands", "monitor trend factor"),
        ("monitoring.cases", "case"),
        ("monitoring.commands", "occurrence"),
    ],
    "The log as a whole": [
        ("maintenance", "init verify backup restore"),
    ],
    "The tool itself": [
        ("validating", "validate"),
    ],
}

# The commands of the modules imported so far, by name. `command` and `command_group` in app.py fill it.
DEFINED: dict[str, typer.Typer] = {}


def modules_by_command(*headings: str) -> dict[str, str]:
    """The module of each command under these headings."""
    modules = {}
    for heading in headings:
        for module, names in SECTIONS[heading]:
            for name in names.split():
                modules[name] = f"haztrace.cli.{module}"
    return modules


_MODULES = modules_by_command(*SECTIONS)


class LazyCommands(TyperGroup):
    """The top of the command line. Typer keeps its own copy of Click private, so Click's types are `Any` here."""

    def list_commands(self, ctx: Any) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in _MODULES:
            for name in _MODULES:  # Typer suggests the nearest name among the loaded commands
                self.get_command(ctx, name)
            return None
        if cmd_name not in self.commands:
            import_module(_MODULES[cmd_name])
            self.add_command(typer.main.get_command(DEFINED[cmd_name]), cmd_name)
        return self.commands[cmd_name]

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        if os.name == "nt":
            args = wildcards.expand_files(args)
        return super().resolve_command(ctx, args)

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for heading in SECTIONS:
            rows = []
            for name in modules_by_command(heading):
                first_paragraph = self.get_command(ctx, name).help.split("\n\n")[0]
                rows.append((name, " ".join(first_paragraph.split())))
            with formatter.section(heading):
                formatter.write_dl(rows)
