"""The words of a text and their stems, in English, German or French."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

import snowballstemmer

_WORD = re.compile(r"[^\W_]{2,}")
_CAMEL_CASE = re.compile(r"(?<=[a-zà-öø-ÿß])(?=[A-ZÀ-ÖØ-Þ])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_COMMON = {
    "english": """about after all also an and any are as at be been before being both but by can could do does each
        for from had has have if in into is it its may must no not of on only or other shall should so such than that
        the their them then there these they this those to was were what when where whether which while who will with
        within without would""",
    "german": """aber alle als am an auch auf aus bei beim bis darf das dass dem den der des die diese diesem diesen
        dieser dieses durch dürfen ein eine einem einen einer eines er es für haben hat im in ist jede jeder kann kein
        keine können mit muss müssen nach nicht noch nur ob oder ohne sein sich sie sind so soll sollen um und vom von
        vor wenn werden wie wird wurde während zu zum zur über""",
    "french": """afin au aux avant avec après ce ces cet cette chaque dans de des devra doit doivent dont du elle
        elles en entre est et été être il ils la le les leur leurs lors lorsqu lorsque mais ne ni ont ou où par pas
        peut peuvent pour qu quand que qui sa sans se ses si soit son sont sur tous tout toute toutes un une""",
}
_STOP_WORDS = {language: frozenset(words.split()) for language, words in _COMMON.items()}


def words_of(text: str) -> list[str]:
    """In lower case, with camelCase names split."""
    return _WORD.findall(_CAMEL_CASE.sub(" ", unicodedata.normalize("NFKC", text)).lower())


def without_accents(word: str) -> str:
    """People leave accents out, above all on capitals."""
    letters = unicodedata.normalize("NFD", word.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def stems_of(texts: Iterable[list[str]]) -> dict[str, str]:
    """The stem of each word that carries meaning. The texts are taken to be in the language of most of their words."""
    counts: Counter[str] = Counter()
    for words in texts:
        counts.update(words)
    language = max(_STOP_WORDS, key=lambda name: sum(counts[word] for word in _STOP_WORDS[name]))
    stemmer = snowballstemmer.stemmer(language)
    return {word: without_accents(stemmer.stemWord(word)) for word in counts if word not in _STOP_WORDS[language]}
