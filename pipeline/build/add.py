"""Make a collection's next version. Earlier dots keep their places, and topics their ids and names."""

from dataclasses import replace

import numpy as np

from pipeline.build.analysis import analyse
from pipeline.build.assembly import Landscape, assemble, frame_members
from pipeline.build.fit import build
from pipeline.build.namer import make_namer
from pipeline.build.revision import Revision
from pipeline.build.texts import revise_texts
from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.columnar import take
from pipeline.core.parallel import in_order
from pipeline.core.progress import Progress, Stage, ignore_progress
from pipeline.layout.base_map import BaseMap
from pipeline.layout.frames import carry_frame, relax_frame
from pipeline.layout.incremental import NO_SUBJECT, find_subjects, place_new_rows
from pipeline.layout.tsne import compute_affinities
from pipeline.store.collection import Collection
from pipeline.store.contents import Contents
from pipeline.topics.incremental import extend_topics
from pipeline.topics.keyword_ranker import KeywordRanker
from pipeline.vectors.neighbours import extend_neighbours

# A subject may arrive a few documents at a time, so the latest earlier additions can still join a new one.
RECENT_SHARE = 0.03
# A frame with more new rows than this is relaxed again; otherwise it stays as it was.
RESHAPING_SHARE = 0.25


def add(earlier: Collection, revision: Revision, progress: Progress = ignore_progress) -> Contents:
    """Apply `revision` to the `earlier` version. If none of its dots is left, the map is laid out afresh."""
    method, timeline = earlier.method, revision.timeline
    if not earlier.mapped[earlier.statements.rows_of_all(revision.origins)].any():
        return build(revision.corpus, replace(method.options, period=timeline.unit), progress, earlier)

    progress(Stage.WORDS, 0)
    texts, origins = revise_texts(earlier, revision, progress)
    analysis = analyse(
        texts, method, progress, earlier.fitted(), earlier.embeddings and earlier.embeddings.take(origins)
    )
    vectors, mapped_origins = analysis.vectors, origins[analysis.rows]

    progress(Stage.NEIGHBOURS, 0)
    dots, topics = earlier.dots.take(mapped_origins), earlier.topics.take(mapped_origins)
    is_new = np.isnan(dots.positions[:, 0])
    neighbours = extend_neighbours(earlier.neighbours.take(mapped_origins), vectors, np.flatnonzero(is_new))

    progress(Stage.MAP, 0)
    affinities = compute_affinities(neighbours)
    subjects = _unclaimed(
        find_subjects(affinities, _recent(dots.added, is_new, analysis.rows)), is_new, topics.of_statement
    )
    base = place_new_rows(BaseMap(dots.positions, method.map_scale), neighbours, affinities, subjects)

    progress(Stage.TOPICS, 0)
    ranker = KeywordRanker(analysis.label_terms)
    namer = make_namer(method, texts, analysis.rows, analysis.embeddings)
    topics = extend_topics(topics, base.positions, vectors.dense, subjects, ranker, namer)

    def frame(period: str) -> Floats:
        rows, before = members[period], take(_earlier_frame(earlier, period), mapped_origins, np.nan)
        before[subjects != NO_SUBJECT] = np.nan
        if np.isnan(before[rows, 0]).mean() > RESHAPING_SHARE:
            return relax_frame(base, vectors, neighbours, rows)
        return carry_frame(base, neighbours, before, rows)

    members = frame_members(timeline, texts.statements.document[analysis.rows])
    landscape = Landscape(neighbours, base, topics, ranker.focus())
    contents = assemble(method, texts, analysis, landscape, timeline, in_order(frame, members), progress)
    return replace(contents, dots=replace(contents.dots, added=earlier.dots.take(origins).added))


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
