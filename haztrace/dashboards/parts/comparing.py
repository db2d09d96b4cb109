"""Old and new text, with the words that differ marked."""

import re
from difflib import SequenceMatcher

from markupsafe import Markup, escape

from haztrace.dashboards.parts.markup import faint, join, tag
from haztrace.graph_schema.values import Value
from haztrace.reports.document import exact

_MOST_WORDS_COMPARED = 2000


def old_and_new(old: Value | None, new: Value | None) -> tuple[Markup, Markup]:
    before, after = (re.findall(r"\s+|\S+", exact(value)) for value in (old, new))
    if not before or not after or len(before) + len(after) > _MOST_WORDS_COMPARED:
        return escape(exact(old)) or faint("empty"), escape(exact(new)) or faint("empty")
    left: list[object] = []
    right: list[object] = []
    for change, old_from, old_to, new_from, new_to in SequenceMatcher(str.isspace, before, after).get_opcodes():
        for parts, mark, words in ((left, "del", before[old_from:old_to]), (right, "ins", after[new_from:new_to])):
            parts.append(tag(mark, "".join(words)) if words and change != "equal" else "".join(words))
    return join(left, ""), join(right, "")
