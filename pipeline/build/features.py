"""Make the vectors that the map is laid out from, and for feedback find each statement's topic on the way."""

from dataclasses import dataclass, replace

import numpy as np

from pipeline.build.analysis import Analysis
from pipeline.build.readings import Readings
from pipeline.build.texts import Texts
from pipeline.core.arrays import Floats, Ints
from pipeline.core.columnar import Columnar
from pipeline.embeddings.model import sentence_model
from pipeline.read.table import PICTURE
from pipeline.store.contents import Method
from pipeline.store.fitted import Fitted
from pipeline.text.language import Language
from pipeline.text.terms import Terms
from pipeline.topics.discovery import assign, fit_subjects
from pipeline.topics.general import NOT_GENERAL, general_kinds
from pipeline.topics.subjects import Role, apply_roles, fit_roles
from pipeline.vectors.blend import add_what_is_said, apply_blend, fit_blend
from pipeline.vectors.by_entities import by_entities
from pipeline.vectors.lexicon import Embed, fit_lexicon
from pipeline.vectors.pictures import describe
from pipeline.vectors.vectors import SVD_SAMPLE, Vectors, with_embeddings, word_vectors
from pipeline.vectors.word_hashing import embed_by_words

# The share of the similarity that goes by meaning. The rest goes by shared words, which keeps like wordings together.
SUBJECT_SHARE, MULTILINGUAL_SHARE = 0.85, 0.95


@dataclass(frozen=True, eq=False)
class Features:
    """Every table has a row for each dot."""

    vectors: Vectors
    label_terms: Terms
    """What keywords are chosen from: the terms, followed by the entities if they make the map."""
    general: Ints
    """Which of the general topics a statement belongs to, or `NOT_GENERAL`."""
    paths: Ints | None = None
    """If topics come from clusters, each statement's at every level: its number in a fit, and later its id."""

    def take(self, rows: Ints) -> "Features":
        paths = None if self.paths is None else self.paths[rows]
        return Features(self.vectors.take(rows), self.label_terms.take(rows), self.general[rows], paths)


@dataclass(frozen=True, eq=False)
class Subjects(Columnar):
    """One row a statement of feedback."""

    vectors: Floats
    """What it is about. Topics go by this alone."""
    dense: Floats
    """What it is about and what it says of that, which the map shows within a topic."""
    roles: Ints

    def in_half_precision(self) -> "Subjects":
        return Subjects(self.vectors.astype(np.float16), self.dense.astype(np.float16), self.roles)


def make_features(texts: Texts, analysis: Analysis, method: Method) -> tuple[Analysis, Features]:
    """Return the features, and the analysis without the statements that turn out to be scraps of narrative."""
    readings = Readings.of_analysis(texts, analysis)
    if method.topics_from == "hills":
        return analysis, features_of_hills(readings, method)
    wording, embeddings = readings.wording(), embeddings_of(readings)
    fitted = _fit_subject_models(analysis.fitted, readings, embeddings, embedder(method))
    subjects = subjects_of(readings, fitted, embeddings)
    language, documents = Language(method.languages), readings.statements.document
    assert fitted.lexicon
    words, stop_words = fitted.lexicon.presence(readings.terms), method.options.stop_words
    centroids = fit_subjects(
        subjects.vectors, embeddings, subjects.roles, wording, language, words, stop_words, bool(method.sampled)
    )
    found = assign(centroids, subjects.vectors, subjects.roles, documents, readings.sentiment)
    vectors = Vectors(readings.terms.tfidf(), subjects.dense, SUBJECT_SHARE)
    general, kept = general_kinds(found.roles == Role.GENERAL, readings.sentiment), found.roles != Role.SCRAP
    features = Features(vectors, readings.terms, general, found.paths).take(np.flatnonzero(kept))
    return replace(analysis, fitted=fitted).keeping(kept), features


def features_of_hills(readings: Readings, method: Method, svd_sample: int = SVD_SAMPLE) -> Features:
    corpus, terms, documents = readings.source.corpus, readings.terms, readings.statements.document
    if PICTURE in corpus.fields:
        vectors = Vectors(terms.tfidf(), describe([corpus.fields[PICTURE][row] for row in documents]), dense_share=1)
    elif method.options.similarity == "entities":
        vectors, terms = by_entities(readings.source.entities, method.options.entity_types, documents, terms)
    elif (embeddings := readings.embeddings()) is None:
        vectors = word_vectors(terms.tfidf(), svd_sample)
    elif readings.source.languages:  # shared words would make a hill of each language
        vectors = Vectors(terms.tfidf(), embeddings, MULTILINGUAL_SHARE)
    else:
        vectors = with_embeddings(word_vectors(terms.tfidf(), svd_sample), embeddings)
    return Features(vectors, terms, np.full(len(documents), NOT_GENERAL))


def embedder(method: Method) -> Embed:
    return sentence_model(method.sentence_model).embed if method.sentence_model else embed_by_words


def embeddings_of(readings: Readings) -> Floats:
    """Return the sentence model's embeddings, or rougher ones from the words if there is no model."""
    embeddings = readings.embeddings()
    return embed_by_words(readings.wording()) if embeddings is None else embeddings


def subjects_of(readings: Readings, fitted: Fitted, embeddings: Floats | None = None) -> Subjects:
    lexicon, blend, roles = fitted.lexicon, fitted.blend, fitted.roles
    assert lexicon and blend and roles  # noqa: PT018
    presence = lexicon.presence(readings.terms)
    embeddings = embeddings_of(readings) if embeddings is None else embeddings
    vectors = apply_blend(blend, lexicon, presence, embeddings, readings.statements.document)
    dense = add_what_is_said(blend, embeddings, vectors)
    return Subjects(vectors, dense, apply_roles(roles, lexicon, presence, embeddings))


def _fit_subject_models(fitted: Fitted, readings: Readings, embeddings: Floats, embed: Embed) -> Fitted:
    lexicon, languages = fit_lexicon(readings.wording(), readings.terms, embeddings, embed), readings.source.languages
    presence = lexicon.presence(readings.terms)
    names = languages.names[readings.statements.document] if languages else np.zeros(len(embeddings))
    blend = fit_blend(lexicon, presence, embeddings, embed, np.unique(names, return_inverse=True)[1])
    return replace(fitted, lexicon=lexicon, blend=blend, roles=fit_roles(lexicon, presence, embeddings, embed))
