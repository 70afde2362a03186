"""Cut long documents into passages, so that each subject in them can find its own place on the map."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pipeline.core.spelling import IDEOGRAPH
from pipeline.read.corpus import Corpus, distinct_ids
from pipeline.read.limits import check_shape
from pipeline.read.table import ANSWERS

WHOLE = "whole document"
"""The column that holds the id of the document that a passage is from."""

# From the best place to cut to the worst: paragraphs, lines, sentences, words.
_CUTS = [re.compile(pattern) for pattern in (r"(?<=\n\n)", r"(?<=\n)", r"(?<=[.!?] )|(?<=[。！？])", r"(?<= )")]


def split_corpus(corpus: Corpus, words: int) -> Corpus:
    """Replace each long document with its passages of about `words` words."""
    parts = [passages(text, words) for text in corpus.texts]
    rows = [row for row, found in enumerate(parts) for _ in found]
    check_shape(len(rows), len(corpus.fields))
    ids = [
        f"{whole}#p{number}" if len(found) > 1 else whole
        for whole, found in zip(corpus.ids, parts, strict=True)
        for number in range(1, len(found) + 1)
    ]
    fields = {name: cells for name, cells in corpus.fields.items() if name != ANSWERS}  # its offsets are in the whole
    return replace(
        replace(corpus, fields=fields | {WHOLE: corpus.ids}).take(np.array(rows)),
        ids=distinct_ids(ids),
        texts=[passage for found in parts for passage in found],
        titles_shape_map=False,  # a shared title would only pull a document's passages together again
    )


def passages(text: str, words: int) -> list[str]:
    """Cut a text into runs of about `words` words, at the largest breaks there are. No word is lost."""
    found, length = [""], 0.0
    for piece in _pieces(text, words, 0):
        size = _length(piece)
        if length >= words / 2 and length + size / 2 > words:
            found.append("")
            length = 0
        found[-1] += piece
        length += size
    if len(found) > 1 and length < words / 3:
        found[-2:] = [found[-2] + found[-1]]
    return [passage.strip() for passage in found]


def _pieces(text: str, words: int, level: int) -> Iterator[str]:
    if level == len(_CUTS) or _length(text) <= 1.5 * words:
        yield text
    else:
        for piece in _CUTS[level].split(text):
            yield from _pieces(piece, words, level + 1)


def _length(text: str) -> float:
    """Count words, taking two characters of Chinese or Japanese for one."""
    return len(text.split()) + (0 if text.isascii() else len(IDEOGRAPH.findall(text)) / 2)
