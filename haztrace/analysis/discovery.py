"""Finding the modules that hold declarations, so that there is no list of them to keep."""

import pkgutil
from collections.abc import Iterator
from importlib import import_module
from types import ModuleType


def modules_ending(package_name: str, ending: str) -> Iterator[ModuleType]:
    """The modules in a package and its sub-packages whose names end so, in alphabetical order."""
    for module in pkgutil.iter_modules(import_module(package_name).__path__):
        name = f"{package_name}.{module.name}"
        if module.ispkg:
            yield from modules_ending(name, ending)
        elif name.endswith(ending):
            yield import_module(name)
