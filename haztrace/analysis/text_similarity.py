"""Ranking texts by the words they share with another, rare words counting most (TF-IDF)."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping

_WORD = re.compile(r"[^\W\d_]{3,}")
_ENDING = re.compile(r"(?<=\w{3})(?:ations?|ing|ed|es|s|e|ly)$")
_COMMON = "the and for was were are with without that this from not has had have its after when into but while than"
_IGNORED = frozenset(_COMMON.split())


def stems(text: str) -> dict[str, str]:
    """Each word without its ending, and as it was written."""
    return {_ENDING.sub("", word): word for word in _WORD.findall(text.casefold()) if word not in _IGNORED}


class Likeness:
    def __init__(self, texts: Mapping[str, str]) -> None:
        words = {name: stems(text) for name, text in texts.items()}
        self._holders = defaultdict(list)
        for name, own in words.items():
            for stem in own:
                self._holders[stem].append(name)
        self._weight = {stem: math.log(1 + len(texts) / len(names)) ** 2 for stem, names in self._holders.items()}
        self._length = {name: math.sqrt(math.fsum(self._weight[stem] for stem in own)) for name, own in words.items()}

    def to(self, text: str) -> dict[str, tuple[float, list[str]]]:
        """For each text that shares a word: the cosine of the two, and those words."""
        known = {stem: word for stem, word in stems(text).items() if stem in self._weight}
        length = math.sqrt(math.fsum(self._weight[stem] for stem in known))
        shared: dict[str, list[str]] = defaultdict(list)
        for stem in sorted(known, key=lambda stem: (-self._weight[stem], stem)):
            for name in self._holders[stem]:
                shared[name].append(stem)
        return {
            name: (sum(self._weight[stem] for stem in own) / length / self._length[name], [known[stem] for stem in own])
            for name, own in shared.items()
        }
