"""Turn a batch of documents into a segment. This is a pure function, so it gives the same bytes wherever it runs."""

import math
from dataclasses import dataclass, replace

import numpy as np

from pipeline.build.anchors import Anchors
from pipeline.build.later_documents import read_later
from pipeline.build.placing import BATCH_NEIGHBOURS, place_batch, with_places
from pipeline.build.texts import Texts
from pipeline.core.arrays import Ints, Mask
from pipeline.core.columnar import NO_ROW
from pipeline.core.options import TextUnit
from pipeline.core.progress import ignore_progress
from pipeline.entities.find import find_entities
from pipeline.read.corpus import Corpus
from pipeline.store.contents import Contents
from pipeline.store.search_index import document_tokens, index_image, statement_tokens
from pipeline.store.writer import segment_image
from pipeline.text.language import Language

MOST_DOCUMENTS = 20_000
# A batch's memory goes by its number of statements.
MOST_CHARACTERS: dict[TextUnit, int] = {"statement": 3_000_000, "document": 16_000_000}


@dataclass(frozen=True, eq=False)
class Batch:
    corpus: Corpus
    known: Contents
    """Those of the documents that have their dots already. It need not have what was fitted."""
    origins: Ints
    """Each document's row in `known`, or `NO_ROW`."""
    revised: Mask | None = None
    """The known documents whose other columns have changed."""
    index: bytes | None = None
    """The result of `index_image`, if that is at hand."""


def batch_size(corpus: Corpus, unit: TextUnit) -> int:
    """Return how many documents like these make a batch."""
    length = sum(map(len, corpus.texts)) / max(1, len(corpus))
    return max(1, min(MOST_DOCUMENTS, int(MOST_CHARACTERS[unit] / max(1, length))))


def split(rows: Ints, size: int) -> list[Ints]:
    """Cut `rows` into even runs of at most `size`."""
    return np.array_split(rows, math.ceil(len(rows) / size)) if len(rows) else []


def make_segment(anchors: Anchors, batch: Batch) -> bytes:
    """Place the documents that are not known yet, and return the file that has them all."""
    contents, index, is_new = batch.known, batch.index, batch.origins == NO_ROW
    order = np.where(is_new, len(batch.known.corpus) + is_new.cumsum() - 1, batch.origins)
    if is_new.any():
        later, texts = read_later(anchors, batch.corpus.take(np.flatnonzero(is_new)), ignore_progress)
        later = with_places(later, place_batch(anchors, later))
        contents = contents.concat(replace(later, links=later.links.with_width(BATCH_NEIGHBOURS)))
        index = _index(batch.known, texts, order, contents.statements.rows_of_all(order))
    contents = replace(contents.take(order), corpus=batch.corpus)
    if batch.revised is not None and batch.revised.any() and contents.method.options.entity_columns:
        contents = _with_entities_found_again(contents, batch.revised, anchors)
    return segment_image(contents, index)


def _index(known: Contents, later: Texts, documents: Ints, statements: Ints) -> bytes:
    """Index the known documents and the later ones, which are tokenised already, in the given order."""
    tokens, of_statements = later.tokens, later.statement_tokens
    if len(known.corpus):
        tokens = document_tokens(known.corpus, known.method).concat(tokens).take(documents)
        if of_statements and (of_known := statement_tokens(known.corpus, known.statements, known.method)):
            of_statements = of_known.concat(of_statements).take(statements)
    return index_image(tokens, of_statements)


def _with_entities_found_again(contents: Contents, revised: Mask, anchors: Anchors) -> Contents:
    corpus, method = contents.corpus, contents.method
    kept = contents.entities.take(np.where(revised, NO_ROW, np.arange(len(corpus))))
    tokens, language = document_tokens(corpus, method), Language(method.languages)
    found = find_entities(
        corpus, tokens, language, method.options, ignore_progress, (kept, revised), anchors.name_forms
    )
    return replace(contents, entities=found)
