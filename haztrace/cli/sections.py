"""The commands in `haztrace --help`, under a heading for each part of the work."""

from collections import defaultdict
from typing import Any

from typer.core import TyperGroup

# The modules that register commands, in the order shown. The others in an area's folder count with it.
SECTIONS = {
    "demo": "Start here",
    "serving": "Start here",
    "importing": "Files in and out",
    "evidence.commands": "Files in and out",
    "reporting": "Files in and out",
    "reading": "Look things up",
    "editing": "Edit items",
    "hazards.commands": "Run the hazard log",
    "changes.commands": "Changes and configuration",
    "fault_trees.commands": "Fault trees",
    "monitoring.commands": "In service",
    "maintenance": "The log as a whole",
}


class SectionedCommands(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        rows = defaultdict(list)
        for name, command in self.commands.items():
            summary = (command.help or "").split("\n\n")[0]
            rows[_section(command)].append((name, " ".join(summary.split())))
        for title in filter(rows.get, dict.fromkeys(SECTIONS.values())):
            with formatter.section(title):
                formatter.write_dl(rows[title])


def _section(command: Any) -> str:
    first = next(iter(command.commands.values())) if isinstance(command, TyperGroup) else command
    module = first.callback.__module__.split(".")[2]
    return next(title for start, title in SECTIONS.items() if module == start.partition(".")[0])
