"""The part of the Product Safety Plan that human factors fill."""

from haztrace.analysis.programme.plan_parts import Support

SUPPORTS = (
    (11, Support("Human-machine interfaces", ("HumanInterface",), report="programme")),
    (11, Support("Human safety tasks", ("HumanTask",), report="programme")),
    (11, Support("Answers to the nine criteria", ("HumanFactorsAnswer",), report="programme", is_listed=False)),
)
