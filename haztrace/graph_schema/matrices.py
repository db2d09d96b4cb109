"""The risk matrices. A risk class is always looked up here, never stored."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from haztrace.errors import InputError
from haztrace.graph_schema.text import excerpt, key

RANK_FIELDS = {"initial": ("severity", "frequency"), "residual": ("residual_severity", "residual_frequency")}


@dataclass(frozen=True)
class Rank:
    code: str
    name: str
    synonyms: tuple[str, ...] = ()

    def is_called(self, word: str) -> bool:
        return word in (key(spelling) for spelling in (self.code, self.name, *self.synonyms))


@dataclass(frozen=True)
class Matrix:
    name: str
    severities: tuple[Rank, ...]  # worst first
    frequencies: tuple[Rank, ...]  # worst first
    classes: tuple[str, ...]  # worst first
    cells: tuple[str, ...]  # a row for each frequency, holding an index into classes for each severity

    @property
    def setting(self) -> str:
        """What the journal records of it."""
        return self.name

    def scale(self, name: str) -> tuple[Rank, ...]:
        return self.severities if name == "severity" else self.frequencies

    def codes(self, scale: str) -> list[str]:
        return [rank.code for rank in self.scale(scale)]

    def find_rank(self, scale: str, text: str) -> str | None:
        """The code for 'II', 'Critical' or 'II - Critical'. Every word must name the same rank."""
        words = [word for word in re.split(r"[\s\-\u2013\u2014:.,()/=]+", text.casefold()) if word]
        return next((rank.code for rank in self.scale(scale) if words and all(map(rank.is_called, words))), None)

    def describe(self, scale: str) -> str:
        return ", ".join(f"{rank.code} {rank.name}" for rank in self.scale(scale))

    def parse_rank(self, scale: str, text: str) -> str:
        if code := self.find_rank(scale, text):
            return code
        choices = self.describe(scale)
        raise InputError(f"'{excerpt(text)}' is not a {scale} of the {self.name} matrix. Use one of {choices}.")

    def risks(self, fields: Mapping[str, object]) -> dict[str, str | None]:
        """A hazard's initial and residual risk."""
        return {stage: self.risk(*map(fields.get, names)) for stage, names in RANK_FIELDS.items()}

    def risk(self, severity: object, frequency: object) -> str | None:
        severities, frequencies = self.codes("severity"), self.codes("frequency")
        if severity not in severities or frequency not in frequencies:
            return None
        return self.classes[int(self.cells[frequencies.index(str(frequency))][severities.index(str(severity))])]


_FREQUENCIES = (
    Rank("A", "Frequent"),
    Rank("B", "Probable"),
    Rank("C", "Occasional"),
    Rank("D", "Remote"),
    Rank("E", "Improbable"),
)
_ROMAN_SEVERITIES = (Rank("I", "Catastrophic"), Rank("II", "Critical"), Rank("III", "Marginal"))

MATRICES = {
    matrix.name: matrix
    for matrix in (
        Matrix(
            "en50126",
            (*_ROMAN_SEVERITIES, Rank("IV", "Insignificant", ("Negligible",))),
            (*_FREQUENCIES, Rank("F", "Incredible")),
            ("Intolerable", "Undesirable", "Tolerable", "Negligible"),
            ("0001", "0012", "0112", "1123", "2233", "3333"),
        ),
        Matrix(
            "arema",
            (
                Rank("1", "Catastrophic", ("I",)),
                Rank("2", "Critical", ("II",)),
                Rank("3", "Marginal", ("III",)),
                Rank("4", "Negligible", ("IV", "Insignificant")),
            ),
            _FREQUENCIES,
            ("Unacceptable", "Undesirable", "Acceptable with review", "Acceptable without review"),
            ("0001", "0012", "0122", "1223", "2333"),
        ),
        Matrix(
            "rspp",
            (*_ROMAN_SEVERITIES, Rank("IV", "Negligible", ("Insignificant",))),
            _FREQUENCIES,
            ("Unacceptable", "Acceptable with review", "Acceptable without review"),
            ("0002", "0002", "0012", "0122", "1222"),
        ),
    )
}
DEFAULT_MATRIX = MATRICES["en50126"]


def matrix_named(name: str) -> Matrix:
    if name.lower() not in MATRICES:
        raise InputError(f"'{name}' is not a risk matrix that haztrace knows. Use one of {', '.join(MATRICES)}.")
    return MATRICES[name.lower()]


def matrix_from_setting(setting: str) -> Matrix:
    return matrix_named(setting)
