"""How alike texts are, by the stems and the runs of letters that they share. Rare ones count most (TF-IDF)."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from haztrace.analysis.words import stems_of, without_accents, words_of

Scores = NDArray[np.float64]

_RUN_LENGTHS = (3, 4, 5)


class Likeness:
    """An index of named texts. Runs of letters find what stems miss, such as the parts of a German compound."""

    def __init__(self, texts: Mapping[str, str]) -> None:
        self.texts = texts
        self.names = list(texts)
        self.places = {name: place for place, name in enumerate(texts)}
        words = [words_of(text) for text in texts.values()]
        self._stems = stems_of(words)
        columns = {word: column for column, word in enumerate(self._stems)}
        counts = _counts(([word for word in own if word in columns] for own in words), columns)
        self._stem_columns: dict[str, int] = {}
        self._by_stem = _Vectors(counts @ _counts(([stem] for stem in self._stems.values()), self._stem_columns))
        self._by_letters = _Vectors(counts @ _counts(map(_runs_of_letters, self._stems), {}))

    def cosines(self, *names: str) -> tuple[Scores, Scores]:
        """Of every text with the named ones, on average: first by stems, and then by letters."""
        places = [self.places[name] for name in names]
        return self._by_stem.cosines(places), self._by_letters.cosines(places)

    def shared_words(self, name: str, other: str) -> list[str]:
        """The words of the first text whose stem is also in the other, rarest first."""
        theirs = {self._stems.get(word) for word in words_of(self.texts[other])}
        rarities = {}
        for word in words_of(self.texts[name]):
            if word in self._stems and self._stems[word] in theirs:
                rarities[word] = self._by_stem.rarity[self._stem_columns[self._stems[word]]]
        return sorted(rarities, key=lambda word: (-rarities[word], word))


class _Vectors:
    """One TF-IDF vector of length 1 for each text."""

    def __init__(self, counts: sparse.csr_array) -> None:
        texts, terms = counts.shape
        holders = np.bincount(counts.indices, minlength=terms)
        self.rarity = 1 + np.log((1 + texts) / (1 + holders))
        counts.data = (1 + np.log(counts.data)) * self.rarity[counts.indices]
        lengths = np.sqrt(counts.power(2).sum(axis=1))
        counts.data /= np.repeat(lengths, np.diff(counts.indptr))
        self._by_text = counts
        self._by_term = counts.T.tocsr()

    def cosines(self, places: Sequence[int]) -> Scores:
        total = self._by_text[places].sum(axis=0)
        terms = np.flatnonzero(total)
        cosines: Scores = total[terms] @ self._by_term[terms] / len(places)
        return cosines


def _counts(rows: Iterable[list[str]], columns: dict[str, int]) -> sparse.csr_array:
    """How often each row holds each term. A new term is given the next of the `columns`."""
    indices: list[int] = []
    starts = [0]
    for terms in rows:
        indices += (columns.setdefault(term, len(columns)) for term in terms)
        starts.append(len(indices))
    parts = np.ones(len(indices)), np.array(indices, np.int32), np.array(starts, np.int32)
    counts = sparse.csr_array(parts, shape=(len(starts) - 1, len(columns)))
    counts.sum_duplicates()
    return counts


def _runs_of_letters(word: str) -> list[str]:
    padded = f" {without_accents(word)} "
    runs: list[str] = []
    for length in _RUN_LENGTHS:
        runs += (padded[start : start + length] for start in range(len(padded) - length + 1))
    return runs
