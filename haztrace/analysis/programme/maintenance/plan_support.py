"""What maintenance records give to the Product Safety Plan."""

from haztrace.analysis.programme.plan_parts import Support

SUPPORTS = (
    (
        18,
        Support("Records of maintenance", ("MaintenanceRecord",), report="programme", is_listed=False, is_record=True),
    ),
)
