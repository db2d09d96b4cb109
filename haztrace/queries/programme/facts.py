"""What the rules of the safety programme need beyond the live graph."""

from haztrace.analysis.programme.thresholds.rules import FUNCTION_TREES, LOOSENINGS
from haztrace.queries.programme.function_trees import function_trees
from haztrace.queries.programme.loosenings import loosenings
from haztrace.queries.snapshots import supplies

supplies(FUNCTION_TREES)(function_trees)
supplies(LOOSENINGS)(loosenings)
