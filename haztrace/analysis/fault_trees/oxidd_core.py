"""oxidd's compiled core, loaded without its package, whose version look-up is a tenth of a small `fta` run."""

import sys
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from typing import Any

_NAME = "oxidd._oxidd"  # pyproject.toml pins the minor version


def _load() -> Any:
    if _NAME not in sys.modules:
        package = find_spec("oxidd")
        spec = package and PathFinder.find_spec(_NAME, package.submodule_search_locations)
        if not spec or not spec.loader:
            raise ModuleNotFoundError(f"No module named '{_NAME}'")
        spec.loader.exec_module(module := module_from_spec(spec))
        sys.modules[_NAME] = module
    return sys.modules[_NAME]


_core = _load()
BDDManager, ZBDDManager, DDMemoryError = _core.BDDManager, _core.ZBDDManager, _core.DDMemoryError
