"""The tables that the areas beyond hazards and evidence read."""

from haztrace.ingest.changes import tables as changes
from haztrace.ingest.fault_trees import tables as fault_trees
from haztrace.ingest.monitoring import tables as monitoring
from haztrace.ingest.programme.recognition import RECORD_SHAPES

AREA_SHAPES = {shape.name: shape for area in (fault_trees, monitoring, changes) for shape in area.SHAPES}
AREA_SHAPES |= RECORD_SHAPES
