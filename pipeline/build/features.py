"""Make the vectors that the map is laid out from, and for feedback find each statement's topic on the way."""

from dataclasses import dataclass, replace

import numpy as np

from pipeline.build.analysis import Analysis, Known
from pipeline.build.texts import Texts
from pipeline.core.arrays import Ints, Mask
from pipeline.embeddings.model import sentence_model
from pipeline.read.table import PICTURE
from pipeline.store.contents import Method
from pipeline.text.language import Language
from pipeline.text.terms import Terms
from pipeline.topics.discovery import assign, fit_subjects
from pipeline.topics.general import NOT_GENERAL, general_kinds
from pipeline.topics.incremental import centroids_of
from pipeline.topics.subjects import Role, apply_roles, fit_roles
from pipeline.vectors.blend import apply_blend, fit_blend
from pipeline.vectors.by_entities import by_entities
from pipeline.vectors.lexicon import Embed, extend_lexicon, fit_lexicon
from pipeline.vectors.pictures import describe
from pipeline.vectors.vectors import Vectors, unit_length, with_embeddings, word_vectors
from pipeline.vectors.word_hashing import embed_by_words

# The share of the similarity that goes by meaning. The rest goes by shared words, which keeps like wordings together.
SUBJECT_SHARE, MULTILINGUAL_SHARE = 0.85, 0.95


@dataclass(frozen=True, eq=False)
class Features:
    """Every array has the rows of `Analysis.rows`."""

    vectors: Vectors
    label_terms: Terms
    """What keywords are chosen from: the terms, followed by the entities if they make the map."""
    general: Ints
    """Which of the general topics a statement belongs to, or `NOT_GENERAL`."""
    paths: Ints | None = None
    """If topics come from clusters, each statement's at every level: its number in a build, its id in an addition."""
    is_stray: Mask | None = None
    """In an addition, the statements that fit no topic. They get a dot only if they make a new one."""

    def take(self, rows: Ints) -> "Features":
        paths = None if self.paths is None else self.paths[rows]
        return Features(self.vectors.take(rows), self.label_terms.take(rows), self.general[rows], paths)


def make_features(texts: Texts, analysis: Analysis, method: Method, known: Known) -> tuple[Analysis, Features]:
    """Return the features, and the analysis without the statements that turn out to be scraps of narrative."""
    if method.topics_from == "clusters":
        return _of_subjects(texts, analysis, method, known)
    corpus, rows = texts.corpus, analysis.rows
    terms, documents = analysis.terms.take(rows), texts.statements.document[rows]
    if PICTURE in corpus.fields:
        vectors = Vectors(terms.tfidf(), describe([corpus.fields[PICTURE][row] for row in documents]), dense_share=1)
    elif method.options.similarity == "entities":
        vectors, terms = by_entities(texts.entities, method.options.entity_types, documents, terms)
    elif not analysis.embeddings:
        vectors = word_vectors(terms.tfidf())
    elif texts.languages:  # shared words would make a hill of each language
        vectors = Vectors(terms.tfidf(), analysis.embeddings.vectors[rows].astype(np.float32), MULTILINGUAL_SHARE)
    else:
        vectors = with_embeddings(word_vectors(terms.tfidf()), analysis.embeddings.vectors[rows])
    return analysis, Features(vectors, terms, np.full(len(rows), NOT_GENERAL))


def _of_subjects(texts: Texts, analysis: Analysis, method: Method, known: Known) -> tuple[Analysis, Features]:
    rows = analysis.rows
    terms, documents, wording = analysis.terms.take(rows), texts.statements.document[rows], texts.wording(rows)
    embed: Embed = sentence_model(method.sentence_model).embed if method.sentence_model else embed_by_words
    embeddings = analysis.embeddings.vectors[rows].astype(np.float32) if analysis.embeddings else embed(wording)
    sentiment = None if analysis.sentiment is None else analysis.sentiment[rows]

    fitted = analysis.fitted
    if fitted.lexicon:
        lexicon = extend_lexicon(fitted.lexicon, terms, embed)
    else:
        lexicon = fit_lexicon(wording, terms, embeddings, embed)
    presence = lexicon.presence(terms)
    names = texts.languages.names[documents] if texts.languages else np.zeros(len(rows))
    blend = fitted.blend or fit_blend(lexicon, presence, embeddings, embed, np.unique(names, return_inverse=True)[1])
    role_model = fitted.roles or fit_roles(lexicon, presence, embeddings, embed)
    analysis = replace(analysis, fitted=replace(fitted, lexicon=lexicon, blend=blend, roles=role_model))
    subjects = apply_blend(blend, lexicon, presence, embeddings, documents)
    roles = apply_roles(role_model, lexicon, presence, embeddings)

    if known.topics and known.dots:
        topics, dots = known.topics.take(rows), known.dots.take(rows)
        centroids, ids = centroids_of(topics, subjects)
        found = assign(centroids, subjects, roles, documents, sentiment)
        # Earlier dots stay as they are. An earlier addition's strays get another chance to make a topic.
        is_new = dots.added & ~dots.mapped
        is_stray = is_new & found.is_unmatched & (found.roles == Role.SCRAP)
        kept = dots.mapped | (is_new & (found.roles != Role.SCRAP)) | is_stray
        is_general = np.where(dots.mapped, topics.is_general, found.roles == Role.GENERAL)
        paths = np.where(dots.mapped[:, None], topics.paths, ids[found.paths[:, -1]])
    else:
        centroids = fit_subjects(subjects, embeddings, roles, wording, Language(method.languages))
        found = assign(centroids, subjects, roles, documents, sentiment)
        kept, is_general, paths, is_stray = found.roles != Role.SCRAP, found.roles == Role.GENERAL, found.paths, None

    # Topics go by the subject alone. Within one, the map also shows what is said about it.
    embeddings -= blend.centre
    vectors = Vectors(terms.tfidf(), unit_length(unit_length(embeddings) + subjects), SUBJECT_SHARE)
    features = Features(vectors, terms, general_kinds(is_general, sentiment), paths).take(np.flatnonzero(kept))
    return analysis.keeping(kept), replace(features, is_stray=None if is_stray is None else is_stray[kept])
