"""Build a collection from its documents, by running every stage in turn."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from pipeline.build.analysis import analyse
from pipeline.build.assembly import Landscape, assemble, frame_members
from pipeline.build.method import choose_method
from pipeline.build.namer import make_namer
from pipeline.build.texts import Texts, read_texts
from pipeline.core.arrays import Floats, Ints
from pipeline.core.columnar import NO_ROW
from pipeline.core.neighbours import Neighbours
from pipeline.core.options import MapOptions
from pipeline.core.parallel import in_background, in_order
from pipeline.core.periods import make_timeline
from pipeline.core.progress import Progress, Stage, ignore_progress
from pipeline.core.statements import Statements
from pipeline.entities.entity import Entities
from pipeline.layout.base_map import BaseMap, lay_out
from pipeline.layout.frames import relax_frame
from pipeline.read.corpus import Corpus
from pipeline.store.collection import Collection
from pipeline.store.contents import Contents, Embeddings
from pipeline.store.fitted import Fitted
from pipeline.store.search_index import index_image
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
    embeddings: Embeddings | None


def build(
    corpus: Corpus,
    options: MapOptions,
    progress: Progress = ignore_progress,
    earlier: Collection | None = None,
    inherited: Inherited | None = None,
) -> Contents:
    """Build a collection from `corpus`. Topics that match one in `earlier` reuse its id."""
    timeline = make_timeline(corpus.dates, options.period, options.window)
    method, languages = choose_method(corpus, options, progress)

    progress(Stage.WORDS, 0)
    given = (inherited.statements, inherited.entities) if inherited else ()
    texts = read_texts(corpus, method, languages, progress, *given)
    search_index = in_background(partial(index_image, texts.tokens, texts.statement_tokens))
    analysis = analyse(texts, method, progress, Fitted(), inherited.embeddings if inherited else None)

    progress(Stage.NEIGHBOURS, 0)
    neighbours = find_neighbours(analysis.vectors)
    progress(Stage.MAP, 0)
    members = frame_members(timeline, texts.statements.document[analysis.rows])
    base, frames = _lay_out(options, analysis.vectors, neighbours, members.values(), progress)

    progress(Stage.TOPICS, 0)
    ranker = KeywordRanker(analysis.label_terms)
    earlier_topics = _earlier_topics(earlier, texts).take(analysis.rows) if earlier else None
    namer = make_namer(method, texts, analysis.rows, analysis.embeddings)
    topics = find_topics(base.positions, analysis.vectors.dense, ranker, namer, earlier_topics)

    landscape = Landscape(neighbours, base, topics, ranker.focus())
    contents = assemble(method, texts, analysis, landscape, timeline, frames, progress)
    dots = replace(contents.dots, parent_positions=inherited.positions if inherited else None)
    return replace(contents, dots=dots, search_index=search_index.result())


def build_selection(parent: Collection, rows: Ints, options: MapOptions, progress: Progress) -> Contents:
    """Lay some of a collection's statements out again by themselves."""
    documents, method = np.unique(parent.statements.document[rows]), parent.method
    if options.similarity != "entities":
        options = replace(
            options, similarity="meaning" if method.sentence_model else "words", model=method.sentence_model
        )
        statements, embeddings = parent.statements.subset(rows), parent.embeddings and parent.embeddings.take(rows)
    else:  # entities belong to whole documents, each of which starts from its first selected statement
        rows = rows[np.unique(parent.statements.document[rows], return_index=True)[1]]
        statements, embeddings = Statements.whole(len(documents)), None
    inherited = Inherited(statements, parent.positions[rows], parent.entities.take(documents), embeddings)
    options = replace(options, period=parent.timeline.unit, language=parent.language.codes[0], unit=method.unit)
    return build(parent.corpus(documents.tolist()), options, progress, inherited=inherited)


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
    row_of, before, now = earlier.documents.rows_by_id(), earlier.statements, texts.statements
    row_by_place = {place: row for row, place in enumerate(_places(before, before.document.tolist()))}
    documents = [row_of.get(texts.corpus.ids[document], NO_ROW) for document in now.document.tolist()]
    return earlier.topics.take(np.array([row_by_place.get(place, NO_ROW) for place in _places(now, documents)]))


def _places(statements: Statements, documents: list[int]) -> Iterator[tuple[int, int, int]]:
    return zip(documents, statements.part.tolist(), statements.start.tolist(), strict=True)
