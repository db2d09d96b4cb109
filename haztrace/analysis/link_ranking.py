"""Ranking the candidates for a link, by their words and by the links that people have already made."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from haztrace.analysis.text_similarity import Likeness, Scores

Places = NDArray[np.intp]

_VOTERS = 5
_KNOWN_LINKS = 0.5  # what they count for, beside the item's own words


class LinkRanking:
    """`partners` gives, for each item that has such links already, the items at their other ends."""

    def __init__(self, likeness: Likeness, partners: Mapping[str, Sequence[str]]) -> None:
        self._likeness = likeness
        self._partners = partners
        self._linked = self.places(sorted(partners))
        uses = Counter(other for others in partners.values() for other in others)
        self._markdown = np.zeros(len(likeness.names))
        if uses:
            # Where the links form a tree, a candidate that has its place is unlikely to need another.
            used_once = sum(count == 1 for count in uses.values())
            self._markdown[self.places(list(uses))] = used_once / (uses.total() + 1)

    def places(self, items: Sequence[str]) -> Places:
        """Where the items are in the index."""
        return np.array([self._likeness.places[item] for item in items], np.intp)

    def scores(self, item: str, candidates: Places) -> Scores:
        """How far each candidate stands out from the others, in standard deviations."""
        cosines = self._likeness.cosines(item)
        scores = _standing(cosines, candidates)
        if item in self._partners:
            scores += _KNOWN_LINKS * _standing(self._likeness.cosines(*self._partners[item]), candidates)
        votes = self._votes(item, (cosines[0] + cosines[1]) / 2)
        return scores + (votes - self._markdown)[candidates]

    def _votes(self, item: str, similarity: Scores) -> Scores:
        """The most similar items that have links vote for their own partners."""
        votes = np.zeros(len(similarity))
        others = self._linked[self._linked != self._likeness.places[item]]
        for voter in others[np.argsort(-similarity[others], kind="stable")[:_VOTERS]]:
            votes[self.places(self._partners[self._likeness.names[voter]])] += similarity[voter]
        return votes


def _standing(measures: Sequence[Scores], candidates: Places) -> Scores:
    """The mean of the candidates' z-scores by each measure."""
    total = np.zeros(len(candidates))
    for measure in measures:
        values = measure[candidates]
        if values.std() > 1e-9:
            total += (values - values.mean()) / values.std()
    return total / len(measures)
