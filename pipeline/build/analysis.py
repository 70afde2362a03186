"""Take documents as far as vectors. A first build and an addition both start here."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from pipeline.core.arrays import Ints
from pipeline.core.columnar import invert
from pipeline.core.errors import UserError
from pipeline.core.progress import Progress, Stage
from pipeline.core.statements import Statements
from pipeline.embeddings.model import sentence_model
from pipeline.entities.entity import Entities
from pipeline.read.corpus import Corpus
from pipeline.read.table import PICTURE
from pipeline.store.contents import Embeddings, Method, Placement
from pipeline.text.counting import count_terms
from pipeline.text.language import Language
from pipeline.text.prose import is_non_answer, split_prose
from pipeline.text.terms import Terms
from pipeline.text.tokens import Tokens
from pipeline.vectors.by_entities import by_entities
from pipeline.vectors.pictures import describe
from pipeline.vectors.vectors import Vectors, with_embeddings, word_vectors


@dataclass(frozen=True, eq=False)
class Texts:
    """The documents, and what has been found in their words."""

    corpus: Corpus
    tokens: Tokens
    entities: Entities
    statements: Statements
    statement_tokens: Tokens | None


@dataclass(frozen=True, eq=False)
class Analysis:
    terms: Terms
    placement: Ints
    embeddings: Embeddings | None

    rows: Ints
    """The mapped statements. The fields below, the layout and the topics have only these rows, in this order."""
    vectors: Vectors
    label_terms: Terms
    """What keywords are chosen from: `terms`, followed by the entities if they make the map."""

    @cached_property
    def places(self) -> Ints:
        """For each statement, its place in `rows`. Taking these from a table of mapped rows gives one of all rows."""
        return invert(self.rows, len(self.placement))


def analyse(texts: Texts, method: Method, progress: Progress, known: Embeddings | None = None) -> Analysis:
    """Count the terms and make the vectors. `known` has zeros for the statements that are still to be embedded."""
    corpus, options = texts.corpus, method.options
    terms = count_terms(texts.statement_tokens or texts.tokens, Language(method.languages), options.stop_words)
    placement = _placement(texts, terms)
    rows = np.flatnonzero(placement == Placement.MAPPED)
    if not len(rows):
        columns = ", ".join(corpus.read_with.columns.text)
        raise UserError(f"No document has words to map. Is “{columns}” the column with the text?")

    label_terms, embeddings, documents = terms.take(rows), None, texts.statements.document[rows]
    if PICTURE in corpus.fields:
        looks = describe([corpus.fields[PICTURE][row] for row in documents])
        vectors = Vectors(label_terms.tfidf(), looks, dense_share=1)
    elif options.similarity == "entities":
        vectors, label_terms = by_entities(texts.entities, options.entity_types, documents, label_terms)
    else:
        vectors = word_vectors(label_terms.tfidf())
        if method.sentence_model:
            embeddings = _embed(corpus, rows, method.sentence_model, known, progress)
            vectors = with_embeddings(vectors, embeddings.vectors[rows])
    return Analysis(terms, placement, embeddings, rows, vectors, label_terms)


def _embed(corpus: Corpus, rows: Ints, model: str, known: Embeddings | None, progress: Progress) -> Embeddings:
    wanted = rows if known is None else rows[~known.vectors[rows].any(axis=1)]
    if known is not None and not len(wanted):
        return known
    titles = corpus.titles if corpus.titles_shape_map else [""] * len(corpus)
    texts = [f"{titles[row]}\n{split_prose(corpus.texts[row])[0]}" for row in wanted]
    found = sentence_model(model).embed(texts, partial(progress, Stage.MEANING))
    vectors = np.zeros((len(corpus), found.shape[1]), np.float16) if known is None else known.vectors.copy()
    vectors[wanted] = found
    return Embeddings(vectors)


def _placement(texts: Texts, terms: Terms) -> Ints:
    has_terms = np.diff(terms.counts.indptr) > 0
    placement = np.where(has_terms, Placement.MAPPED, Placement.NO_SHARED_WORDS).astype(np.uint8)
    for row in np.flatnonzero(~has_terms):
        text = texts.corpus.texts[texts.statements.document[row]]
        if not text:
            placement[row] = Placement.EMPTY
        elif is_non_answer(text):
            placement[row] = Placement.NO_ANSWER
    return placement
