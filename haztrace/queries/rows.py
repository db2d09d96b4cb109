"""What all results are made of. `to_json()` gives what the command line prints for `--json`."""

from collections.abc import Iterable, Mapping
from dataclasses import fields, is_dataclass
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

if TYPE_CHECKING:
    import pandas

Json = dict[str, Any]


class _HasJson(Protocol):
    def to_json(self) -> Json: ...


R = TypeVar("R", bound=_HasJson)


class Rows(tuple[R, ...]):
    """A sequence of results."""

    def to_json(self) -> list[Json]:
        return [row.to_json() for row in self]

    def to_pandas(self) -> "pandas.DataFrame":
        return data_frame(self.to_json())


class Result:
    """A dataclass whose JSON is its fields, except those that start with an underscore."""

    def to_json(self) -> Json:
        assert is_dataclass(self)
        names = [field.name for field in fields(self) if not field.name.startswith("_")]
        return {name: _plain(getattr(self, name)) for name in names}


def _plain(value: Any) -> Any:
    if hasattr(value, "to_json"):
        return value.to_json()
    if isinstance(value, Mapping):
        return {name: _plain(part) for name, part in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(part) for part in value]
    return value


def data_frame(rows: Iterable[Json], columns: list[str] | None = None) -> "pandas.DataFrame":
    import pandas

    return pandas.DataFrame(list(rows), columns=columns)
