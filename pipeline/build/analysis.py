"""Take documents as far as vectors. A first build and an addition both start here."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from pipeline.build.texts import Texts
from pipeline.core.arrays import Ints
from pipeline.core.columnar import invert
from pipeline.core.errors import UserError
from pipeline.core.progress import Progress, Stage
from pipeline.embeddings.encoder import encode, fit_encoder
from pipeline.read.table import PICTURE
from pipeline.store.contents import Embeddings, Method, Placement
from pipeline.store.fitted import Fitted
from pipeline.text.counting import count_terms
from pipeline.text.language import Language
from pipeline.text.prose import is_non_answer
from pipeline.text.terms import Terms
from pipeline.vectors.by_entities import by_entities
from pipeline.vectors.pictures import describe
from pipeline.vectors.vectors import Vectors, with_embeddings, word_vectors


@dataclass(frozen=True, eq=False)
class Analysis:
    fitted: Fitted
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


def analyse(
    texts: Texts, method: Method, progress: Progress, fitted: Fitted, known: Embeddings | None = None
) -> Analysis:
    """Count the terms and make the vectors. `known` has zeros for the statements that are still to be embedded."""
    corpus, options = texts.corpus, method.options
    terms = count_terms(texts.statement_tokens or texts.tokens, Language(method.languages), options.stop_words)
    placement = _placement(texts, terms)
    rows = texts.content_order[placement[texts.content_order] == Placement.MAPPED]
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
            fitted, embeddings = _embed(texts, rows, method.sentence_model, fitted, known, progress)
            vectors = with_embeddings(vectors, embeddings.vectors[rows])
    return Analysis(fitted, terms, placement, embeddings, rows, vectors, label_terms)


def _embed(
    texts: Texts, rows: Ints, model: str, fitted: Fitted, known: Embeddings | None, progress: Progress
) -> tuple[Fitted, Embeddings]:
    """Embed those of `rows` that are not `known`, fitting an encoder if there is none yet."""
    wanted = rows if known is None else rows[~known.vectors[rows].any(axis=1)]
    if known is not None and not len(wanted):
        return fitted, known
    on_step = partial(progress, Stage.MEANING)
    if fitted.encoder:
        found = encode(fitted.encoder, texts.wording(wanted), on_step)
    else:
        encoder, found = fit_encoder(texts.wording(wanted), model, on_step)
        fitted = replace(fitted, encoder=encoder)
    vectors = np.zeros((len(texts.statements), found.shape[1]), np.float16) if known is None else known.vectors.copy()
    vectors[wanted] = found
    return fitted, Embeddings(vectors)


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
