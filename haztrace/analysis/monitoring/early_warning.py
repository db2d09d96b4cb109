"""Whether a rate is rising, or has lately been above its threshold."""

from collections.abc import Iterator
from typing import Literal

from haztrace.analysis.monitoring import signals
from haztrace.analysis.monitoring.periods import iso
from haztrace.analysis.monitoring.tally import Tally
from haztrace.graph_schema.figures import three_figures

Direction = Literal["rising", "falling", "no clear trend", "too few"]
WarningMethod = Literal["trend", "window"]


def direction_of(p_rising: float | None) -> Direction:
    """What the p-value of the test for a rising rate says."""
    if p_rising is None:
        return "too few"
    if p_rising <= signals.FALSE_ALARMS:
        return "rising"
    if 1 - p_rising <= signals.FALSE_ALARMS:
        return "falling"
    return "no clear trend"


def warnings_of(tally: Tally, threshold: float | None, window: int) -> Iterator[tuple[WarningMethod, str]]:
    """Each warning and the test that gave it. The window is the last so many days of the exposure."""
    timeline = tally.timeline
    if not timeline.total:
        return
    p_rising = signals.p_rising(tally.occurrences, timeline)
    if direction_of(p_rising) == "rising":
        yield "trend", f"The rate is rising (p = {p_rising:.2g})."
    count, exposure = tally.between(timeline.last - window, timeline.last)
    if not threshold or not exposure:
        return
    p_value = signals.p_at_least(count, threshold * exposure)
    if p_value <= signals.FALSE_ALARMS:
        rates = f"{three_figures(count / exposure)}, above the threshold {three_figures(threshold)}"
        yield "window", f"The rate in the {window} days to {iso(timeline.last)} is {rates} (p = {p_value:.2g})."
