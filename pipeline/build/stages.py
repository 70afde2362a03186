"""The stages that a first build and a later addition share: from tokens to vectors, and saving the map."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from functools import partial
from itertools import compress

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.errors import UserError
from pipeline.core.options import MapOptions
from pipeline.core.periods import Timeline
from pipeline.core.progress import Progress, Stage
from pipeline.core.tree import tree_of_paths
from pipeline.embeddings.model import sentence_model
from pipeline.entities.entity import Entities
from pipeline.entities.find import find_entities
from pipeline.galaxy.layout import lay_out_galaxy
from pipeline.layout.base_map import BaseMap
from pipeline.layout.voronoi import owners, touching
from pipeline.read.corpus import Corpus
from pipeline.read.hierarchy import paths_of
from pipeline.read.table import PICTURE
from pipeline.store.format import Placement
from pipeline.store.writer import Writer
from pipeline.text.language import Language
from pipeline.text.prose import is_non_answer, split_prose
from pipeline.text.terms import count_terms
from pipeline.text.tokens import Tokens
from pipeline.topics.keyword_ranker import KeywordRanker
from pipeline.topics.topic import NO_TOPIC, Topics
from pipeline.vectors.by_entities import by_entities
from pipeline.vectors.neighbours import Neighbours
from pipeline.vectors.pictures import describe
from pipeline.vectors.vectors import Vectors, tfidf, with_embeddings, word_vectors


@dataclass(frozen=True)
class Analysis:
    """From here on, the layout and the topics number only the mapped documents."""

    mapped: Mask
    vectors: Vectors
    ranker: KeywordRanker
    terms: int
    """How many of the ranker's terms are words and phrases."""

    def for_all(self, values: np.ndarray, missing: float) -> np.ndarray:
        """An array about the mapped documents, with a row for every document."""
        spread = np.full((len(self.mapped), *values.shape[1:]), missing, values.dtype)
        spread[self.mapped] = values
        return spread


def analyse(
    writer: Writer,
    corpus: Corpus,
    tokens: Tokens,
    language: Language,
    options: MapOptions,
    progress: Progress,
    known_meanings: Floats | None = None,
    known_entities: tuple[Entities, Mask] | None = None,
) -> Analysis:
    """`known_meanings` has a row for every document, of zeros where it has yet to be worked out."""
    writer.documents(corpus, tokens)
    writer.fact("languages", language.codes)
    writer.fact("map_options", asdict(options))
    terms = count_terms(tokens, language, options.stop_words)
    mapped = np.diff(terms.counts.indptr) > 0
    if not mapped.any():
        columns = ", ".join(corpus.read_with.columns.text)
        raise UserError(f"No document has words to map. Is “{columns}” the column with the text?")
    writer.terms(terms)
    writer.array("placement", _placement(corpus, mapped))

    terms = terms if mapped.all() else replace(terms, counts=terms.counts[mapped])
    entities = find_entities(corpus, tokens, language, options, progress, known_entities)
    writer.entities(entities)
    if options.similarity == "entities" and PICTURE not in corpus.fields:
        vectors, names = by_entities(entities, options.entity_types, mapped, terms, tfidf(terms))
        return Analysis(mapped, vectors, KeywordRanker(names), len(terms.keys))
    vectors = word_vectors(tfidf(terms))
    if PICTURE in corpus.fields:
        vectors = Vectors(vectors.words, describe(list(compress(corpus.fields[PICTURE], mapped))), dense_share=1)
    elif options.similarity == "meaning":
        meanings = _meanings(corpus, mapped, options.model, known_meanings, progress)
        writer.array("meanings", meanings)
        vectors = with_embeddings(vectors, meanings[mapped])
    return Analysis(mapped, vectors, KeywordRanker(terms), len(terms.keys))


def save_map(
    writer: Writer, analysis: Analysis, neighbours: Neighbours, base: BaseMap, topics: Topics, added: Mask
) -> None:
    """`added` marks, among all documents, those that came after the map was laid out."""
    rows = np.flatnonzero(analysis.mapped).astype(np.int32)
    writer.array("neighbours/rows", analysis.for_all(rows[neighbours.rows], 0))
    writer.array("neighbours/similarity", analysis.for_all(neighbours.similarity.astype(np.float16), 0))
    writer.array("positions", analysis.for_all(base.positions, np.nan))
    writer.fact("map_scale", base.scale)
    writer.array("added", added)
    writer.topics(replace(topics, paths=analysis.for_all(topics.paths, NO_TOPIC)))
    writer.array("terms/focus", analysis.ranker.focus()[: analysis.terms])
    writer.array_to_come("voronoi/pairs", partial(touching, base.positions))
    writer.array_to_come("voronoi/owners", partial(owners, base.positions))


def save_hierarchy(writer: Writer, corpus: Corpus, analysis: Analysis, base: BaseMap) -> None:
    """It holds the documents that are on the map."""
    paths = paths_of(corpus)
    tree = tree_of_paths(list(compress(paths, analysis.mapped))) if paths else None
    if not tree or not tree.keys:
        return writer.hierarchy(None, None)
    galaxy = lay_out_galaxy(tree, base.positions[tree.rows], analysis.vectors.dense[tree.rows])
    return writer.hierarchy(replace(tree, rows=np.flatnonzero(analysis.mapped)[tree.rows]), galaxy)


def frame_members(timeline: Timeline, mapped: Mask) -> dict[str, Ints]:
    """For each period that has any, the mapped documents of its frame."""
    members = (np.flatnonzero(timeline.frame(index)[mapped]) for index in range(len(timeline.periods)))
    return {period: rows for period, rows in zip(timeline.periods, members, strict=True) if len(rows)}


def save_frames(
    writer: Writer, timeline: Timeline, periods: list[str], frames: Iterable[Floats], progress: Progress
) -> None:
    for index, (period, positions) in enumerate(zip(periods, frames, strict=True)):
        progress(Stage.FRAMES, index / len(periods))
        writer.array(f"frames/{period}", positions)
    writer.timeline(timeline)


def _meanings(corpus: Corpus, mapped: Mask, model: str, known: Floats | None, progress: Progress) -> Floats:
    wanted = np.flatnonzero(mapped if known is None else mapped & ~known.any(axis=1))
    if known is not None and not len(wanted):
        return known
    texts = [f"{corpus.titles[row] * corpus.titles_shape_map}\n{split_prose(corpus.texts[row])[0]}" for row in wanted]
    found = sentence_model(model).embed(texts, partial(progress, Stage.MEANING))
    meanings = np.zeros((len(corpus), found.shape[1]), np.float16) if known is None else known
    meanings[wanted] = found
    return meanings


def _placement(corpus: Corpus, mapped: Mask) -> Ints:
    placement = np.where(mapped, Placement.MAPPED, Placement.NO_SHARED_WORDS).astype(np.uint8)
    for row in np.flatnonzero(~mapped):
        if not corpus.texts[row]:
            placement[row] = Placement.EMPTY
        elif is_non_answer(corpus.texts[row]):
            placement[row] = Placement.NO_ANSWER
    return placement
