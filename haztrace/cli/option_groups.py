"""Options that several commands share are declared once, as the fields of a dataclass."""

from dataclasses import fields, is_dataclass
from inspect import Parameter, signature
from typing import Any


def spread(parameters: list[Parameter]) -> list[Parameter]:
    """The parameters as Typer must see them, with each dataclass replaced by its fields."""
    flat: list[Parameter] = []
    for parameter in parameters:
        group = parameter.annotation
        if isinstance(group, type) and is_dataclass(group):
            flat += signature(group).parameters.values()
        else:
            flat.append(parameter)
    return [parameter.replace(kind=Parameter.KEYWORD_ONLY) for parameter in flat]


def gather(parameters: list[Parameter], values: dict[str, Any]) -> dict[str, Any]:
    """The arguments for the command's function, with each dataclass built from the values of its fields."""
    arguments = {}
    for parameter in parameters:
        group = parameter.annotation
        if isinstance(group, type) and is_dataclass(group):
            arguments[parameter.name] = group(**{field.name: values[field.name] for field in fields(group)})
        else:
            arguments[parameter.name] = values[parameter.name]
    return arguments
