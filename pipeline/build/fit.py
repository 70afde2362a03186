"""Build a collection from its documents, by running every stage in turn."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from pipeline.build.analysis import Known, analyse
from pipeline.build.assembly import Landscape, assemble, frame_members
from pipeline.build.features import make_features
from pipeline.build.mapping import lay_out_map
from pipeline.build.method import choose_method
from pipeline.build.namer import make_namer
from pipeline.build.texts import Texts, read_texts
from pipeline.core.arrays import Ints
from pipeline.core.columnar import NO_ROW
from pipeline.core.options import MapOptions
from pipeline.core.parallel import in_background, single_threaded_blas
from pipeline.core.periods import make_timeline
from pipeline.core.progress import Progress, Stage, ignore_progress
from pipeline.core.statements import Statements
from pipeline.entities.entity import Entities
from pipeline.read.corpus import Corpus
from pipeline.store.collection import Collection
from pipeline.store.contents import Contents
from pipeline.store.search_index import index_image
from pipeline.topics.describe import describe_topics
from pipeline.topics.find import topics_of_clusters, topics_of_hills
from pipeline.topics.keyword_ranker import KeywordRanker
from pipeline.topics.topic import Topics
from pipeline.vectors.neighbours import find_neighbours


@dataclass(frozen=True, eq=False)
class Inherited:
    """What a map of a selection takes over from the collection that it was selected in."""

    statements: Statements
    entities: Entities
    known: Known


@single_threaded_blas()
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
    known = inherited.known if inherited else Known()
    analysis, features = make_features(texts, analyse(texts, method, known, progress), method, known)

    progress(Stage.NEIGHBOURS, 0)
    neighbours = find_neighbours(features.vectors)
    progress(Stage.MAP, 0)
    members = frame_members(timeline, texts.statements.document[analysis.rows])
    base, frames = lay_out_map(features, neighbours, options.layout, list(members.values()), progress)

    progress(Stage.TOPICS, 0)
    earlier_topics = _earlier_topics(earlier, texts).take(analysis.rows) if earlier else None
    if features.paths is None:
        topics = topics_of_hills(base.positions, features.vectors.dense, earlier_topics)
    else:
        topics = topics_of_clusters(base.positions, features.paths, features.general, earlier_topics)
    ranker = KeywordRanker(features.label_terms)
    topics = describe_topics(topics, ranker, make_namer(method, texts, analysis.rows, analysis.embeddings))

    landscape = Landscape(features.vectors, neighbours, base, topics, ranker.focus())
    contents = assemble(method, texts, analysis, landscape, timeline, frames, progress)
    dots = replace(contents.dots, parent_positions=known.dots.positions if known.dots else None)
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
    inherited = Inherited(statements, parent.entities.take(documents), Known(embeddings, dots=parent.dots.take(rows)))
    options = replace(
        options,
        period=parent.timeline.unit,
        language=parent.language.codes[0],
        unit=method.unit,
        score=method.score or "",
    )
    return build(parent.corpus(documents.tolist()), options, progress, inherited=inherited)


def _earlier_topics(earlier: Collection, texts: Texts) -> Topics:
    """Return the earlier version's topics, with a path for each of the present statements."""
    row_of, before, now = earlier.documents.rows_by_id(), earlier.statements, texts.statements
    row_by_place = {place: row for row, place in enumerate(_places(before, before.document.tolist()))}
    documents = [row_of.get(texts.corpus.ids[document], NO_ROW) for document in now.document.tolist()]
    return earlier.topics.take(np.array([row_by_place.get(place, NO_ROW) for place in _places(now, documents)]))


def _places(statements: Statements, documents: list[int]) -> Iterator[tuple[int, int, int]]:
    return zip(documents, statements.part.tolist(), statements.start.tolist(), strict=True)
