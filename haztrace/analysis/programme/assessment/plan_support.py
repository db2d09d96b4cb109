"""What independent assessment gives to the Product Safety Plan."""

from haztrace.analysis.programme.assessment.findings import KIND
from haztrace.analysis.programme.plan_parts import Support

SUPPORTS = (
    (9, Support("Assessments", ("Assessment",), report="programme", is_record=True)),
    (9, Support("Findings of assessors", (KIND,), report="programme", is_record=True)),
)
