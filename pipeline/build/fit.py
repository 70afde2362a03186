"""Build a collection from its documents, by running every stage in turn."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from pipeline.build.analysis import Texts, analyse
from pipeline.build.assembly import Landscape, assemble, frame_members
from pipeline.core.arrays import Floats, Ints
from pipeline.core.columnar import NO_ROW
from pipeline.core.neighbours import Neighbours
from pipeline.core.options import MapOptions
from pipeline.core.parallel import in_background, in_order
from pipeline.core.periods import make_timeline
from pipeline.core.progress import Progress, Stage, ignore_progress
from pipeline.core.statements import Statements
from pipeline.embeddings.model import sentence_model
from pipeline.entities.entity import Entities
from pipeline.entities.find import find_entities
from pipeline.layout.base_map import BaseMap, lay_out
from pipeline.layout.frames import relax_frame
from pipeline.read.corpus import Corpus
from pipeline.read.table import PICTURE
from pipeline.store.collection import Collection
from pipeline.store.contents import Contents, Method
from pipeline.store.search_index import index_image
from pipeline.text.language import Language, detect_language
from pipeline.text.tokens import tokenise
from pipeline.topics.find import find_topics
from pipeline.topics.keyword_ranker import KeywordRanker
from pipeline.topics.topic import Topics
from pipeline.vectors.neighbours import find_neighbours
from pipeline.vectors.vectors import Vectors


@dataclass(frozen=True, eq=False)
class Inherited:
    """What a map of a selection takes over from the collection that it was selected in."""

    statements: Statements
    positions: Floats
    entities: Entities


def build(
    corpus: Corpus,
    options: MapOptions,
    progress: Progress = ignore_progress,
    earlier: Collection | None = None,
    inherited: Inherited | None = None,
) -> Contents:
    """Build a collection from `corpus`. Topics that match one in `earlier` reuse its id."""
    timeline = make_timeline(corpus.dates, options.period, options.window)
    method = _choose_method(corpus, options)
    language = Language(method.languages)

    progress(Stage.WORDS, 0)
    tokens = tokenise(corpus.titles, corpus.texts, language, corpus.titles_shape_map)
    search_index = in_background(partial(index_image, tokens, None))
    entities = inherited.entities if inherited else find_entities(corpus, tokens, language, options, progress)
    texts = Texts(corpus, tokens, entities, Statements.whole(len(corpus)), None)
    analysis = analyse(texts, method, progress)

    progress(Stage.NEIGHBOURS, 0)
    neighbours = find_neighbours(analysis.vectors)
    progress(Stage.MAP, 0)
    members = frame_members(timeline, texts.statements.document[analysis.rows])
    base, frames = _lay_out(options, analysis.vectors, neighbours, members.values(), progress)

    progress(Stage.TOPICS, 0)
    ranker = KeywordRanker(analysis.label_terms)
    earlier_topics = _earlier_topics(earlier, texts).take(analysis.rows) if earlier else None
    topics = find_topics(base.positions, analysis.vectors.dense, ranker, earlier_topics)

    landscape = Landscape(neighbours, base, topics, ranker.focus())
    contents = assemble(method, texts, analysis, landscape, timeline, frames, progress)
    dots = replace(contents.dots, parent_positions=inherited.positions if inherited else None)
    return replace(contents, dots=dots, search_index=search_index.result())


def build_selection(parent: Collection, rows: Ints, options: MapOptions, progress: Progress) -> Contents:
    """Lay some of a collection's statements out again by themselves."""
    documents = np.unique(parent.statements.document[rows])
    inherited = Inherited(parent.statements.subset(rows), parent.positions[rows], parent.entities.take(documents))
    options = replace(options, period=parent.timeline.unit, language=parent.language.codes[0])
    return build(parent.corpus(documents.tolist()), options, progress, inherited=inherited)


def _choose_method(corpus: Corpus, options: MapOptions) -> Method:
    model = options.model if options.similarity == "meaning" and PICTURE not in corpus.fields else None
    if model:
        sentence_model(model)  # if it is not to be had, say so before the long work
    languages = (options.language,) if options.language else detect_language(corpus.texts).codes
    return Method(options, languages, sentence_model=model)


def _lay_out(
    options: MapOptions, vectors: Vectors, neighbours: Neighbours, frames: Iterable[Ints], progress: Progress
) -> tuple[BaseMap, Iterator[Floats]]:
    """Return the base map, and an iterator that computes each frame's positions."""
    if options.layout == "clusters":
        from pipeline.layout.clusters import cluster_map  # it brings scikit-learn, which is slow to import

        return cluster_map(vectors.dense, neighbours, frames)
    base = lay_out(vectors, neighbours, partial(progress, Stage.MAP))
    return base, in_order(partial(relax_frame, base, vectors, neighbours), frames)


def _earlier_topics(earlier: Collection, texts: Texts) -> Topics:
    """Return the earlier version's topics, with a path for each of the present statements."""
    row_of = earlier.documents.rows_by_id()
    return earlier.topics.take(np.array([row_of.get(document_id, NO_ROW) for document_id in texts.corpus.ids]))
