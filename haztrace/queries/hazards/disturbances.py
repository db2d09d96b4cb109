from haztrace.queries.hazards.approval_impact import _COVERED_LINKS as COVERS  # noqa: F401
from haztrace.queries.hazards.approval_impact import covered_end, signed_changes  # noqa: F401
