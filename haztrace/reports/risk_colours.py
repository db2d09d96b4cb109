"""The colours of risk classes, on the screen and in every report. They follow what a class demands."""

from haztrace.graph_schema.matrices import Matrix
from haztrace.reports.document import Tone

RISK_COLOURS: dict[Tone, tuple[str, str]] = {  # text and background
    "risk0": ("#851518", "#f5bfbc"),
    "risk1": ("#7d3c00", "#fbdab3"),
    "risk2": ("#5f5200", "#f9f1c2"),
    "risk3": ("#17603a", "#dff2e5"),
}
_SHADES: dict[str, Tone] = {
    "never": "risk0",
    "agreement": "risk1",
    "approval": "risk2",
    "notification": "risk2",
    "review": "risk2",
    "nothing": "risk3",
}


def shade(matrix: Matrix, risk: str) -> Tone:
    """The name of the colours of a class."""
    return _SHADES[matrix.condition(risk)]
