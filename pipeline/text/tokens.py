"""Turn every text into integers once, so that all later text work is array arithmetic."""

from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from pipeline.arrays import Ints
from pipeline.text.language import Language
from pipeline.text.prose import split_prose
from pipeline.text.spelling import IDEOGRAPH, PIECE, fold

BREAK = 0
"""The token for punctuation and for the end of a part. No phrase spans one."""

PARTS = 3
"""Each document is its title, its prose and its asides, in that order."""

_BREAK_BYTES = array("i", [BREAK]).tobytes()
_LONGEST_CHUNK = 2000  # a longer run without a space is not seen twice, so it is not remembered


@dataclass(frozen=True)
class Tokens:
    words: list[str]
    """Each distinct word, as it was written."""
    stream: Ints
    """All documents end to end, as indices into `words`."""
    bounds: Ints
    """Where in the stream each part of each document starts, and where the last one ends."""

    @property
    def starts(self) -> Ints:
        """Where each document starts, and where the last one ends."""
        return self.bounds[::PARTS]


class _Chunks(dict[str, bytes]):
    """Text between spaces → its packed tokens. Chunks repeat, so each is taken apart only once."""

    def __init__(self, language: Language) -> None:
        super().__init__()
        self.language = language
        self.words = {"": BREAK}

    def __missing__(self, chunk: str) -> bytes:
        words = self.words
        pieces = [chunk] if chunk.isascii() and chunk.isalnum() else self._split(chunk)
        packed = array("i", [words.setdefault(piece, len(words)) for piece in pieces]).tobytes()
        if len(chunk) < _LONGEST_CHUNK:
            self[chunk] = packed
        return packed

    def _split(self, chunk: str) -> list[str]:
        pieces: list[str] = []
        for address, ideographs, word in PIECE.findall(chunk):
            pieces += self.language.segment(ideographs) if ideographs else [address or word]
        return pieces


def tokenise(titles: Sequence[str], texts: Sequence[str], language: Language, titles_shape_map: bool = True) -> Tokens:
    chunks = _Chunks(language)
    stream, bounds = bytearray(), [0]
    for title, text in zip(titles, texts, strict=True):
        prose, asides = split_prose(text)
        for part in (title, prose, asides) if titles_shape_map else ("", prose, f"{title} . {asides}"):
            stream += b"".join(map(chunks.__getitem__, part.split()))
            stream += _BREAK_BYTES
            bounds.append(len(stream) // len(_BREAK_BYTES))
    return Tokens(list(chunks.words), np.frombuffer(stream, np.int32), np.array(bounds))


def is_address(word: str) -> bool:
    """Whether a token is a URL, an e-mail address or an @mention."""
    return "@" in word or "." in word or ":" in word


def searchable_parts(tokens: Tokens, language: Language) -> Iterator[list[str]]:
    """Each document's parts as the search index spells them."""
    spelled = np.array(language.stems([fold(word) for word in tokens.words]), dtype=object)
    for index, word in enumerate(tokens.words):
        if is_address(word) or (not word.isascii() and IDEOGRAPH.match(word)):
            spelled[index] = " ".join(language.search_keys(word))
    bounds = tokens.bounds.tolist()
    for first in range(0, len(bounds) - 1, PARTS):
        yield [
            " ".join(spelled[tokens.stream[bounds[part] : bounds[part + 1]]].tolist())
            for part in range(first, first + PARTS)
        ]
