"""What test procedures give to the Product Safety Plan."""

from haztrace.analysis.programme.field_tests.stages import FACTORY, FIELD, stage_of
from haztrace.analysis.programme.plan_parts import Support

SUPPORTS = (
    (13, Support("Test procedures", ("TestProcedure",), report="programme")),
    (
        17,
        Support(
            "Runs recorded as factory or field tests",
            ("TestRun",),
            lambda run: stage_of(run) in (FACTORY, FIELD),
            report="programme",
            is_listed=False,
            is_record=True,
        ),
    ),
)
