"""The part of the Product Safety Plan that the comparison with the previous system fills."""

from haztrace.analysis.programme.plan_parts import Support

SUPPORTS = (
    (7, Support("Previous systems", ("PreviousSystem",), report="previous-system")),
    (7, Support("Hazards of the previous system", ("PreviousHazard",), report="previous-system")),
    (7, Support("Costs by severity", ("SeverityCost",), report="previous-system", is_listed=False)),
)
