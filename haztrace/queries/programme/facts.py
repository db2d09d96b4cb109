"""What the rules of the safety programme need beyond the live graph."""

from haztrace.analysis.programme.thresholds.rules import LOOSENINGS
from haztrace.queries.programme.loosenings import loosenings
from haztrace.queries.snapshots import supplies

supplies(LOOSENINGS)(loosenings)
