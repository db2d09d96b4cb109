"""Human factors: the interfaces, the safety tasks that people do, and the answers to the nine criteria."""

import re

from haztrace.errors import InputError
from haztrace.graph_schema.areas.programme.wordings import Wordings
from haztrace.graph_schema.declarations import Field, Kind, LinkColumn, LinkType
from haztrace.graph_schema.text import excerpt

EVERY_CRITERION = "all nine"
NOT_APPLICABLE = "not applicable"
_CRITERIA = Wordings(
    "a criterion of human factors",
    {
        "regular interaction or an alert": "1 regular_interaction regular_interaction_or_alert interaction alert",
        "timely, understandable feedback": "2 feedback timely_feedback timely_and_understandable_feedback",
        "early prompts": "3 prompt",
        "consistent displays and inputs": "4 consistency consistent_display",
        "integrated information": "5 integration",
        "simple standard formats": "6 format standard_format simple_and_standard_format",
        "a refreshed display that aids memory": "7 memory refreshed_display refreshed_display_that_aids_memory",
        "well-placed controls": "8 control placement_of_controls",
        "conspicuous safety data": "9 conspicuity safety_data",
        EVERY_CRITERION: "all all_criteria",
    },
)
CRITERIA = tuple(name for name in _CRITERIA.spellings if name != EVERY_CRITERION)
ANSWERS = Wordings(
    "an answer to a criterion",
    {
        "addressed directly": "directly direct directly_addressed",
        "addressed otherwise": "otherwise otherwise_addressed addressed_by_other_means addressed_in_another_way",
        NOT_APPLICABLE: "n_a na does_not_apply",
        "not addressed": "no open tbd to_do",
    },
)
_NUMBERED = re.compile(r"\(?(\d)[.):]?\s+(\D.*)")


def parse_criterion(text: str) -> str:
    """From its number, its words or both."""
    numbered = _NUMBERED.fullmatch(text)
    if not numbered:
        return _CRITERIA.parse(text)
    criterion = _CRITERIA.parse(numbered[1])
    if _CRITERIA.find(numbered[2]) not in (None, criterion):
        raise InputError(f"Criterion {numbered[1]} is '{criterion}', not '{excerpt(numbered[2])}'. Correct one.")
    return criterion


_DESIGN = (Field("design_feature"), Field("error_reduction", label="Why it reduces error"))

KINDS = (
    Kind(
        "HumanInterface",
        "A display, control or other place where people meet the product",
        (Field("used_by"), *_DESIGN),
        stands_alone=True,
        link_columns=(LinkColumn("interface_of", "INTERFACE_OF"),),
        report="programme",
    ),
    Kind(
        "HumanTask",
        "A safety task that a person does",
        (Field("performed_by"), *_DESIGN),
        stands_alone=True,
        link_columns=(LinkColumn("task_for", "TASK_FOR"), LinkColumn("interface", "DONE_WITH")),
        report="programme",
    ),
    Kind(
        "HumanFactorsAnswer",
        "How one of the nine criteria of human factors is addressed, or why it does not apply",
        (
            Field("criterion", choices=tuple(_CRITERIA.spellings), parse=parse_criterion),
            ANSWERS.field("answer"),
            Field("explanation", label="How or why"),
        ),
        stands_alone=True,
        titled_by=("criterion", "{}"),
        link_columns=(LinkColumn("answer_for", "ANSWER_FOR"),),
        report="programme",
    ),
)
LINK_TYPES = (
    LinkType(
        "INTERFACE_OF",
        (("HumanInterface", "System Component"),),
        ("interface of", "has the interface"),
        can_be_suspect=False,
    ),
    LinkType("TASK_FOR", (("HumanTask", "Mitigation Requirement"),), ("task for", "relies on the task")),
    LinkType("DONE_WITH", (("HumanTask", "HumanInterface"),), ("done with", "used for"), can_be_suspect=False),
    LinkType("ANSWER_FOR", (("HumanFactorsAnswer", "HumanInterface System"),), ("answer for", "has the answer")),
)
