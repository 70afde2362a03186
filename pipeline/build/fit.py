"""The pipeline from end to end: documents in, a collection file out."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import compress
from pathlib import Path

import numpy as np

from pipeline.build.stages import analyse, frame_members, save_frames, save_hierarchy, save_map
from pipeline.core.arrays import Floats, Ints
from pipeline.core.options import MapOptions
from pipeline.core.parallel import in_order
from pipeline.core.periods import make_timeline
from pipeline.core.progress import Progress, Stage, ignore_progress
from pipeline.embeddings.model import sentence_model
from pipeline.entities.entity import Entities
from pipeline.layout.base_map import BaseMap, lay_out
from pipeline.layout.frames import relax_frame
from pipeline.read.corpus import Corpus
from pipeline.store.collection import Collection
from pipeline.store.writer import Writer
from pipeline.text.language import Language, detect_language
from pipeline.text.tokens import tokenise
from pipeline.topics.find import find_topics
from pipeline.topics.topic import NO_TOPIC, Topics
from pipeline.vectors.neighbours import Neighbours, find_neighbours
from pipeline.vectors.vectors import Vectors


def build(
    corpus: Corpus,
    options: MapOptions,
    path: Path,
    progress: Progress = ignore_progress,
    earlier: Collection | None = None,
    came_from: tuple[Floats, Entities] | None = None,
) -> None:
    """Topics that are still there keep the ids that they had in the `earlier` version.

    `came_from` is where the documents lie on another map, to travel from, and the entities that they have there.
    """
    timeline = make_timeline(corpus.dates, options.period, options.window)
    if options.similarity == "meaning":
        sentence_model(options.model)  # if it is not to be had, say so before the long work
    with closing(Writer(path)) as writer:
        progress(Stage.WORDS, 0)
        language = Language((options.language,)) if options.language else detect_language(corpus.texts)
        tokens = tokenise(corpus.titles, corpus.texts, language, corpus.titles_shape_map)
        entities = (came_from[1], np.zeros(len(corpus), bool)) if came_from else None
        analysis = analyse(writer, corpus, tokens, language, options, progress, known_entities=entities)
        del tokens

        progress(Stage.NEIGHBOURS, 0)
        neighbours = find_neighbours(analysis.vectors)
        progress(Stage.MAP, 0)
        members = frame_members(timeline, analysis.mapped)
        base, frames = _lay_out(options, analysis.vectors, neighbours, members.values(), progress)

        progress(Stage.TOPICS, 0)
        earlier_topics = _topics_of(earlier, list(compress(corpus.ids, analysis.mapped))) if earlier else None
        topics = find_topics(base.positions, analysis.vectors.dense, analysis.ranker, earlier_topics)
        save_map(writer, analysis, neighbours, base, topics, added=np.zeros(len(corpus), bool))
        if came_from:
            writer.array("came_from", came_from[0])
        save_hierarchy(writer, corpus, analysis, base)
        save_frames(writer, timeline, list(members), frames, progress)
        progress(Stage.SAVE, 0)
        writer.finish()


def _lay_out(
    options: MapOptions, vectors: Vectors, neighbours: Neighbours, frames: Iterable[Ints], progress: Progress
) -> tuple[BaseMap, Iterator[Floats]]:
    """The base map, and each frame's positions as they are asked for."""
    if options.layout == "clusters":
        from pipeline.layout.clusters import cluster_map  # it brings scikit-learn, which is slow to import

        return cluster_map(vectors.dense, neighbours, frames)
    base = lay_out(vectors, neighbours, partial(progress, Stage.MAP))
    return base, in_order(partial(relax_frame, base, vectors, neighbours), frames)


def _topics_of(earlier: Collection, ids: list[str]) -> Topics:
    """The earlier version's topics, with one path for each of `ids`."""
    row_of = dict(earlier.select("SELECT id, row FROM documents"))
    rows = np.array([row_of.get(document_id, -1) for document_id in ids])
    return replace(earlier.topics, paths=np.where(rows[:, None] >= 0, earlier.topics.paths[rows], NO_TOPIC))
