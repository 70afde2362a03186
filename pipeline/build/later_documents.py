"""Read documents as a collection's first ones were: with its stock wording, vocabulary, encoder and sentiment."""

from dataclasses import replace

import numpy as np

from pipeline.build.analysis import Known, analyse
from pipeline.build.anchors import Anchors
from pipeline.build.method import name_languages
from pipeline.build.texts import Texts
from pipeline.core.columnar import NO_ROW
from pipeline.core.progress import Progress
from pipeline.embeddings.languages import document_languages
from pipeline.entities.find import find_entities
from pipeline.read.corpus import Corpus
from pipeline.statements.cut import cut_statements
from pipeline.store.contents import Contents, Placement
from pipeline.store.search_index import document_tokens, statement_tokens
from pipeline.text.counting import count_known, count_terms
from pipeline.text.language import Language
from pipeline.text.terms import Terms


def read_later(
    anchors: Anchors, corpus: Corpus, progress: Progress, recent: Contents | None = None
) -> tuple[Contents, Texts]:
    """Return the documents' contents. A statement that is still to be placed is marked as mapped, at NaN.

    With `recent` documents, those come first in the result, and words that are new in either become terms.
    """
    before, method = recent or anchors.contents.without_rows(), anchors.contents.method
    texts = _texts(anchors, before, corpus, progress)
    rows = np.arange(len(texts.statements))
    rows[len(before.statements) :] = NO_ROW
    dots = before.dots.take(rows)
    embeddings = None if before.embeddings is None else before.embeddings.take(rows)
    terms = _terms(anchors, texts, learn_words=recent is not None)
    analysis = analyse(texts, terms, method, Known(embeddings, anchors.fitted, dots, anchors.budget), progress)
    dots = replace(
        dots,
        placement=np.where(dots.mapped, Placement.MAPPED, analysis.placement).astype(np.uint8),
        added=dots.added & anchors.is_addition,
        sentiment=analysis.sentiment,
    )
    contents = replace(
        before,
        corpus=texts.corpus,
        entities=texts.entities,
        timeline=before.timeline.over(texts.corpus.dates),
        languages=texts.languages,
        statements=texts.statements,
        terms=terms,
        embeddings=analysis.embeddings,
        links=before.links.take(rows),
        dots=dots,
        topics=before.topics.take(rows),
    )
    return contents, texts


def _texts(anchors: Anchors, before: Contents, later: Corpus, progress: Progress) -> Texts:
    method, corpus = before.method, before.corpus.concat(later)
    tokens, is_later = document_tokens(corpus, method), np.arange(len(corpus)) >= len(before.corpus)
    language, known = Language(method.languages), (before.entities, is_later)
    entities = find_entities(corpus, tokens, language, method.options, progress, known, anchors.name_forms)
    languages = before.languages
    if languages is not None:
        languages = languages.concat(name_languages(document_languages(later.texts)))
    cut = cut_statements(later, method.unit, anchors.fitted.stock_wording)
    statements = before.statements.concat(replace(cut, document=cut.document + len(before.corpus)))
    return Texts(corpus, tokens, lambda: entities, languages, statements, statement_tokens(corpus, statements, method))


def _terms(anchors: Anchors, texts: Texts, learn_words: bool) -> Terms:
    shared, boilerplate = anchors.contents, anchors.fitted.boilerplate
    assert boilerplate is not None
    language = Language(shared.method.languages)
    terms = count_known(texts.dot_tokens, language, shared.terms, boilerplate)
    if not learn_words:
        return terms
    size = len(shared.statements) + len(texts.statements)
    own = count_terms(texts.dot_tokens, language, shared.method.options.stop_words, boilerplate, size)
    known = set(terms.keys)
    return terms.with_terms(own.take_terms(np.flatnonzero([key not in known for key in own.keys])))
