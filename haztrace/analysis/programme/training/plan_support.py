"""The parts of the Product Safety Plan that training fills."""

from haztrace.analysis.programme.plan_parts import Support

SUPPORTS = (
    (12, Support("Training requirements", ("TrainingRequirement",), report="programme")),
    (12, Support("Training records", ("TrainingRecord",), report="programme", is_listed=False, is_record=True)),
)
