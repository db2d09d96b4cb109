"""The risk matrices. A risk class is always looked up here, never stored."""

import json
import math
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cached_property, lru_cache
from typing import Any

from haztrace.errors import DamagedLogError, InputError
from haztrace.graph_schema.text import excerpt, key

RANK_FIELDS = {"initial": ("severity", "frequency"), "residual": ("residual_severity", "residual_frequency")}
CONDITIONS = {  # what a residual risk needs before service, strictest first
    "never": "is never accepted",
    "agreement": "needs the duty holder's explicit agreement",
    "approval": "needs management's approval",
    "notification": "needs the duty holder to be notified",
    "review": "needs the approvers' review",
    "nothing": "is accepted as it is",
}


@dataclass(frozen=True)
class Rank:
    code: str
    name: str
    synonyms: tuple[str, ...] = ()
    definition: str = ""  # when to choose it

    def is_called(self, word: str) -> bool:
        return word in (key(spelling) for spelling in (self.code, self.name, *self.synonyms))

    def is_spelled(self, text: str) -> bool:
        """For names of several words."""
        return key(text) in (key(self.name), key(f"{self.code} {self.name}"), key(f"{self.name} {self.code}"))


@dataclass(frozen=True)
class Matrix:
    name: str
    severities: tuple[Rank, ...]  # worst first
    frequencies: tuple[Rank, ...]  # worst first
    classes: tuple[str, ...]  # worst first
    cells: tuple[str, ...]  # a row for each frequency, holding an index into classes for each severity
    conditions: tuple[str, ...]  # one of CONDITIONS for each class
    rates: tuple[float, ...] = ()  # per hour, where each frequency begins; a railway's own matrix may have none
    critical_severities: int = 2  # this many of the worst make a Safety Critical Item
    unit: str = "hour"

    @property
    def setting(self) -> str:
        """What the journal records of it: the name of a preset, or the whole of a railway's own."""
        return self.name if MATRICES.get(self.name) == self else json.dumps(asdict(self), ensure_ascii=False)

    @property
    def follows_arema(self) -> bool:
        """AREMA's rules on human error and on identification methods come with its matrix."""
        return self == MATRICES["arema"]

    def scale(self, name: str) -> tuple[Rank, ...]:
        return self.severities if name == "severity" else self.frequencies

    def codes(self, scale: str) -> list[str]:
        return [rank.code for rank in self.scale(scale)]

    def find_rank(self, scale: str, text: str) -> str | None:
        """The code for 'II', 'Critical' or 'II - Critical'. Every word must name the same rank."""
        words = [word for word in re.split(r"[\s\-\u2013\u2014:.,()/=]+", text.casefold()) if word]
        ranks = self.scale(scale) if words else ()
        return next((rank.code for rank in ranks if all(map(rank.is_called, words)) or rank.is_spelled(text)), None)

    def describe(self, scale: str) -> str:
        return ", ".join(" ".join(dict.fromkeys((rank.code, rank.name))) for rank in self.scale(scale))

    def parse_rank(self, scale: str, text: str) -> str:
        if code := self.find_rank(scale, text):
            return code
        choices = self.describe(scale)
        raise InputError(f"'{excerpt(text)}' is not a {scale} of the {self.name} matrix. Use one of {choices}.")

    def risks(self, fields: Mapping[str, object]) -> dict[str, str | None]:
        """A hazard's initial and residual risk."""
        return {stage: self.risk(*map(fields.get, names)) for stage, names in RANK_FIELDS.items()}

    def risk(self, severity: object, frequency: object) -> str | None:
        return self._risk_by_ranks.get((severity, frequency))

    @cached_property
    def _risk_by_ranks(self) -> dict[tuple[object, object], str]:
        risks: dict[tuple[object, object], str] = {}
        for frequency, row in zip(self.codes("frequency"), self.cells, strict=True):
            for severity, cell in zip(self.codes("severity"), row, strict=True):
                risks[severity, frequency] = self.classes[int(cell)]
        return risks

    def condition(self, risk: str) -> str:
        return self.conditions[self.classes.index(risk)]

    def band(self, frequency: object) -> tuple[float, float] | None:
        """The rates from which and below which a frequency applies. The worst has no top: infinity."""
        codes = self.codes("frequency")
        if not self.rates or frequency not in codes:
            return None
        at = codes.index(str(frequency))
        return self.rates[at], self.rates[at - 1] if at else math.inf

    def frequency_of(self, rate: float) -> str | None:
        """A rate on a boundary takes the worse band, also when rounding left it a hair below."""
        bands = zip(self.frequencies, self.rates, strict=False)
        return next((rank.code for rank, start in bands if rate >= start or math.isclose(rate, start)), None)

    def is_safety_critical(self, fields: Mapping[str, object]) -> bool:
        """Whether a hazard's severity, before or after mitigation, makes it a Safety Critical Item."""
        critical = self.codes("severity")[: self.critical_severities]
        return fields.get("severity") in critical or fields.get("residual_severity") in critical


_FREQUENCIES = (
    Rank("A", "Frequent", definition="It will happen again and again."),
    Rank("B", "Probable", definition="It will happen often in the life of the system."),
    Rank("C", "Occasional", definition="It is likely to happen a few times in the life of the system."),
    Rank("D", "Remote", definition="It may happen at some time in the life of the system."),
    Rank("E", "Improbable", definition="It is possible, but is not expected in the life of the system."),
)
_INCREDIBLE = Rank("F", "Incredible", definition="It is so unlikely that it can be assumed not to happen.")
# The presets' definitions are haztrace's own summaries. They are not the text of any standard.
_EN_SEVERITIES = (
    Rank("I", "Catastrophic", (), "Several people die or are severely injured, or the environment is badly damaged."),
    Rank("II", "Critical", (), "One person dies or is severely injured, or a major system is lost."),
    Rank("III", "Marginal", (), "Someone has a minor injury, or a system is severely damaged."),
    Rank("IV", "Insignificant", ("Negligible",), "A minor injury is only just possible, and any damage is slight."),
)
_DEATH = "Someone dies, the system is lost, or the environment is badly damaged."
_SEVERE_HARM = "Someone is severely injured or made ill, or there is major damage."
_MINOR_HARM = "Someone has a minor injury or illness, or there is minor damage."
_SLIGHT_HARM = "Any injury, illness or damage is less than minor."

MATRICES = {
    matrix.name: matrix
    for matrix in (
        Matrix(
            "en50126",
            _EN_SEVERITIES,
            (*_FREQUENCIES, _INCREDIBLE),
            ("Intolerable", "Undesirable", "Tolerable", "Negligible"),
            ("0001", "0012", "0112", "1123", "2233", "3333"),
            ("never", "agreement", "review", "nothing"),
            (1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 0.0),
        ),
        Matrix(
            "arema",
            (
                Rank("1", "Catastrophic", ("I",), _DEATH),
                Rank("2", "Critical", ("II",), _SEVERE_HARM),
                Rank("3", "Marginal", ("III",), _MINOR_HARM),
                Rank("4", "Negligible", ("IV", "Insignificant"), _SLIGHT_HARM),
            ),
            _FREQUENCIES,
            ("Unacceptable", "Undesirable", "Acceptable with review", "Acceptable without review"),
            ("0001", "0012", "0122", "1223", "2333"),
            ("never", "agreement", "notification", "nothing"),
            (1e-3, 1e-5, 1e-7, 1e-9, 0.0),
            unit="operating hour",
        ),
        Matrix(
            "rspp",
            (
                Rank("I", "Catastrophic", (), _DEATH),
                Rank("II", "Critical", (), _SEVERE_HARM),
                Rank("III", "Marginal", (), _MINOR_HARM),
                Rank("IV", "Negligible", ("Insignificant",), _SLIGHT_HARM),
            ),
            _FREQUENCIES,
            ("Unacceptable", "Acceptable with review", "Acceptable without review"),
            ("0002", "0002", "0012", "0122", "1222"),
            ("never", "approval", "nothing"),
            (1e-2, 1e-4, 1e-6, 1e-8, 0.0),
            unit="train hour",
        ),
    )
}
DEFAULT_MATRIX = MATRICES["en50126"]


def matrix_named(name: str) -> Matrix:
    if name.lower() not in MATRICES:
        raise InputError(f"'{name}' is not a risk matrix that haztrace knows. Use one of {', '.join(MATRICES)}.")
    return MATRICES[name.lower()]


def _stored_rank(rank: dict[str, Any]) -> Rank:
    """A log of an earlier release has no definitions."""
    return Rank(rank["code"], rank["name"], tuple(rank["synonyms"]), rank.get("definition", ""))


@lru_cache(maxsize=8)
def matrix_from_setting(setting: str) -> Matrix:
    if not setting.startswith("{"):
        return matrix_named(setting)
    try:
        parts = json.loads(setting)
        parts |= {name: tuple(part) for name, part in parts.items() if isinstance(part, list)}
        for scale in ("severities", "frequencies"):
            parts[scale] = tuple(map(_stored_rank, parts[scale]))
        return Matrix(**parts)
    except (KeyError, TypeError, ValueError):
        raise DamagedLogError("The log's risk matrix is not in haztrace's format.") from None
