"""Make a collection's next version. Earlier dots keep their places, and topics their ids and names."""

from dataclasses import replace

import numpy as np

from pipeline.build.analysis import Known, analyse
from pipeline.build.assembly import Landscape, assemble, frame_members
from pipeline.build.features import Features, make_features
from pipeline.build.fit import build
from pipeline.build.namer import make_namer
from pipeline.build.revision import Revision
from pipeline.build.texts import revise_texts
from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.columnar import take
from pipeline.core.neighbours import Neighbours
from pipeline.core.parallel import in_order, single_threaded_blas
from pipeline.core.progress import Progress, Stage, ignore_progress
from pipeline.layout.base_map import BaseMap
from pipeline.layout.by_topic import ACROSS_TOPICS
from pipeline.layout.frames import carry_frame, relax_frame
from pipeline.layout.incremental import NO_SUBJECT, find_subjects, place_new_rows
from pipeline.layout.islands import place_islands
from pipeline.layout.tsne import compute_affinities
from pipeline.store.collection import Collection
from pipeline.store.contents import Contents
from pipeline.topics.describe import describe_topics
from pipeline.topics.general import NOT_GENERAL
from pipeline.topics.incremental import extend_topics
from pipeline.topics.keyword_ranker import KeywordRanker
from pipeline.vectors.neighbours import extend_neighbours

# A subject may arrive a few documents at a time, so the latest earlier additions can still join a new one.
RECENT_SHARE = 0.03
# A frame with more new rows than this is relaxed again; otherwise it stays as it was.
RESHAPING_SHARE = 0.25


@single_threaded_blas()
def add(earlier: Collection, revision: Revision, progress: Progress = ignore_progress) -> Contents:
    """Apply `revision` to the `earlier` version. If none of its dots is left, the map is laid out afresh."""
    method, timeline = earlier.method, revision.timeline
    if not (earlier.mapped & ~earlier.topics.is_general)[earlier.statements.rows_of_all(revision.origins)].any():
        options = replace(method.options, period=timeline.unit, unit=method.unit)
        return build(revision.corpus, options, progress, earlier)

    progress(Stage.WORDS, 0)
    texts, origins = revise_texts(earlier, revision, progress)
    embeddings = earlier.embeddings and earlier.embeddings.take(origins)
    known = Known(embeddings, earlier.fitted(), earlier.dots.take(origins), earlier.topics.take(origins))
    analysis, features = make_features(texts, analyse(texts, method, known, progress), method, known)

    progress(Stage.NEIGHBOURS, 0)
    mapped_origins = origins[analysis.rows]
    is_new = ~earlier.dots.take(mapped_origins).mapped
    neighbours = extend_neighbours(earlier.neighbours.take(mapped_origins), features.vectors, np.flatnonzero(is_new))
    subjects = _new_subjects(earlier, mapped_origins, analysis.rows, neighbours, features.general)
    if features.is_stray is not None:
        is_kept = ~features.is_stray | (subjects != NO_SUBJECT)
        kept, analysis = np.flatnonzero(is_kept), analysis.keeping(is_kept)
        features, neighbours = features.take(kept), neighbours.take(kept)
        mapped_origins, subjects = mapped_origins[kept], subjects[kept]

    progress(Stage.MAP, 0)
    base = _place(
        BaseMap(earlier.dots.take(mapped_origins).positions, method.map_scale), features, neighbours, subjects
    )

    progress(Stage.TOPICS, 0)
    topics = earlier.topics.take(mapped_origins)
    if features.paths is not None:
        topics = replace(topics, paths=features.paths)
    topics = extend_topics(topics, base.positions, features.vectors.dense, subjects, features.general)
    ranker = KeywordRanker(features.label_terms)
    topics = describe_topics(topics, ranker, make_namer(method, texts, analysis.rows, analysis.embeddings))

    def frame(period: str) -> Floats:
        rows, before = members[period], take(_earlier_frame(earlier, period), mapped_origins, np.nan)
        before[subjects != NO_SUBJECT] = np.nan
        positions, on_mainland = base.positions[rows], features.general[rows] == NOT_GENERAL
        if np.isnan(before[rows, 0]).mean() > RESHAPING_SHARE:
            positions[on_mainland] = relax_frame(base, features.vectors, neighbours, rows[on_mainland])
        else:
            positions[on_mainland] = carry_frame(base, neighbours, before, rows[on_mainland])
        return positions

    members = frame_members(timeline, texts.statements.document[analysis.rows])
    landscape = Landscape(features.vectors, neighbours, base, topics, ranker.focus())
    contents = assemble(method, texts, analysis, landscape, timeline, in_order(frame, members), progress)
    return replace(contents, dots=replace(contents.dots, added=earlier.dots.take(origins).added))


def _new_subjects(earlier: Collection, origins: Ints, rows: Ints, neighbours: Neighbours, general: Ints) -> Ints:
    """Number the groups of recent rows that are like each other and not like the map. Others get `NO_SUBJECT`."""
    dots = earlier.dots.take(origins)
    recent = _recent(dots.added, ~dots.mapped, rows) & (general == NOT_GENERAL)
    subjects = find_subjects(compute_affinities(neighbours), recent)
    return _unclaimed(subjects, ~dots.mapped, earlier.topics.take(origins).of_statement)


def _place(earlier: BaseMap, features: Features, neighbours: Neighbours, subjects: Ints) -> BaseMap:
    """Place the rows that are NaN: general remarks on their islands, and the others among their neighbours."""
    positions, mainland = earlier.positions.copy(), np.flatnonzero(features.general == NOT_GENERAL)
    neighbours, subjects = neighbours.take(mainland), subjects[mainland]
    if features.paths is not None:  # a statement whose topic is known settles on that topic's hill
        topic = np.where(subjects == NO_SUBJECT, features.paths[mainland, -1], -1 - subjects)
        weights = np.where(topic[neighbours.rows] == topic[:, None], 1, ACROSS_TOPICS).astype(np.float32)
        neighbours = replace(neighbours, similarity=neighbours.similarity * weights)
    on_mainland = replace(earlier, positions=positions[mainland])
    positions[mainland] = place_new_rows(on_mainland, neighbours, compute_affinities(neighbours), subjects).positions
    return replace(earlier, positions=place_islands(positions, features.general))


def _recent(added: Mask, is_new: Mask, rows: Ints) -> Mask:
    """Mark the new rows, and the latest of those that were added before."""
    recent = is_new.copy()
    latest_first = np.argsort(-rows)
    recent[latest_first[(added & ~is_new)[latest_first]][: int(RECENT_SHARE * len(added))]] = True
    return recent


def _unclaimed(subjects: Ints, is_new: Mask, topic_of: Ints) -> Ints:
    """Drop the subjects that have no newcomer, and those that already are a topic."""
    kept = np.full(len(subjects), NO_SUBJECT)
    for subject in range(subjects.max() + 1):
        members = subjects == subject
        theirs = np.bincount(topic_of[members & ~is_new], minlength=topic_of.max() + 1)
        if (members & is_new).any() and not (theirs > np.bincount(topic_of) / 2).any():
            kept[members] = kept.max() + 1
    return kept


def _earlier_frame(earlier: Collection, period: str) -> Floats:
    """Return where each statement of the earlier version lay in that frame, or NaN."""
    if period not in earlier.timeline.periods:
        return np.full_like(earlier.positions, np.nan)
    index = earlier.timeline.periods.index(period)
    return np.where(earlier.frame_members(index)[:, None], earlier.frame_positions(index), np.nan)
