"""Write a collection's next version. Earlier documents keep their places, and topics their ids and names."""

from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np

from pipeline.build.fit import build
from pipeline.build.revision import NEW, Revision
from pipeline.build.stages import Analysis, analyse, frame_members, save_frames, save_hierarchy, save_map
from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.parallel import in_order
from pipeline.core.progress import Progress, Stage, ignore_progress
from pipeline.layout.base_map import BaseMap
from pipeline.layout.frames import carry_frame, relax_frame
from pipeline.layout.incremental import NO_SUBJECT, find_subjects, place_new_rows
from pipeline.layout.tsne import compute_affinities
from pipeline.store.collection import Collection
from pipeline.store.writer import Writer
from pipeline.text.tokens import Tokens, tokenise
from pipeline.topics.incremental import extend_topics
from pipeline.topics.topic import NO_TOPIC
from pipeline.vectors.neighbours import Neighbours, extend_neighbours

# A subject may arrive a few documents at a time, so the latest earlier additions can still join a new one.
RECENT_SHARE = 0.03
# A frame with more newcomers than this is relaxed again; otherwise it stays as it was.
RESHAPING_SHARE = 0.25


def add(earlier: Collection, revision: Revision, path: Path, progress: Progress = ignore_progress) -> None:
    corpus, options = revision.corpus, earlier.map_options
    if not revision.carry(earlier.mapped, False).any():  # nothing is left to hold still
        build(corpus, replace(options, period=revision.timeline.unit), path, progress, earlier)
        return
    only_appends = not revision.replaced and not revision.removed
    with closing(Writer(path, earlier if only_appends else None)) as writer:
        progress(Stage.WORDS, 0)
        meanings = revision.carry(earlier.read_array("meanings"), 0) if options.similarity == "meaning" else None
        # A document that came again may have other columns, so its entities are found anew.
        entities = earlier.entities.moved(np.where(revision.arrived, NEW, revision.origins)), revision.arrived
        tokens = _tokens(earlier, revision)
        analysis = analyse(writer, corpus, tokens, earlier.language, options, progress, meanings, entities)
        mapped, vectors = analysis.mapped, analysis.vectors

        progress(Stage.NEIGHBOURS, 0)
        positions = revision.carry(earlier.positions, np.nan)[mapped]
        is_new = np.isnan(positions[:, 0])
        neighbours = extend_neighbours(
            _carried_neighbours(earlier, revision, analysis), vectors, np.flatnonzero(is_new)
        )

        progress(Stage.MAP, 0)
        added, affinities = revision.carry(earlier.array("added"), True), compute_affinities(neighbours)
        topics = replace(earlier.topics, paths=revision.carry(earlier.topics.paths, NO_TOPIC)[mapped])
        subjects = _unclaimed(find_subjects(affinities, _recent(added[mapped], is_new)), is_new, topics.of_document)
        base = place_new_rows(BaseMap(positions, earlier.fact("map_scale")), neighbours, affinities, subjects)

        progress(Stage.TOPICS, 0)
        topics = extend_topics(topics, base.positions, vectors.dense, subjects, analysis.ranker)
        save_map(writer, analysis, neighbours, base, topics, added)
        save_hierarchy(writer, corpus, analysis, base)

        def frame(period: str) -> Floats:
            rows = members[period]
            before = _earlier_frame(earlier, revision, period)[mapped]
            before[subjects != NO_SUBJECT] = np.nan
            if np.isnan(before[rows, 0]).mean() > RESHAPING_SHARE:
                return relax_frame(base, vectors, neighbours, rows)
            return carry_frame(base, neighbours, before, rows)

        members = frame_members(revision.timeline, mapped)
        save_frames(writer, revision.timeline, list(members), in_order(frame, members), progress)
        progress(Stage.SAVE, 0)
        writer.finish()


def _tokens(earlier: Collection, revision: Revision) -> Tokens:
    """Only new texts are tokenised. Terms are then counted over all, which is how new words are learned."""
    corpus, fresh = revision.corpus, np.flatnonzero(revision.origins == NEW)
    titles, texts = ([part[row] for row in fresh] for part in (corpus.titles, corpus.texts))
    stored = earlier.tokens()
    rows = revision.origins.copy()
    rows[fresh] = len(earlier) + np.arange(len(fresh))
    return stored.followed_by(tokenise(titles, texts, earlier.language, corpus.titles_shape_map)).take(rows)


def _carried_neighbours(earlier: Collection, revision: Revision, analysis: Analysis) -> Neighbours:
    """The stored neighbours, renumbered, and without those that have left."""
    origins = revision.origins[analysis.mapped]
    renumbered = np.full(len(earlier), NEW, np.int32)
    renumbered[origins[origins != NEW]] = np.flatnonzero(origins != NEW)
    rows = renumbered[revision.carry(earlier.array("neighbours/rows"), 0)[analysis.mapped]]
    similarity = revision.carry(earlier.array("neighbours/similarity"), 0)[analysis.mapped]
    return Neighbours(rows.clip(0), similarity.astype(np.float32) * (rows != NEW))


def _recent(added: Mask, is_new: Mask) -> Mask:
    recent = is_new.copy()
    recent[np.flatnonzero(added & ~is_new)[::-1][: int(RECENT_SHARE * len(added))]] = True
    return recent


def _unclaimed(subjects: Ints, is_new: Mask, topic_of: Ints) -> Ints:
    """Without the subjects that have no newcomer, and those that already are a topic."""
    kept = np.full(len(subjects), NO_SUBJECT)
    for subject in range(subjects.max() + 1):
        members = subjects == subject
        theirs = np.bincount(topic_of[members & ~is_new], minlength=topic_of.max() + 1)
        if (members & is_new).any() and not (theirs > np.bincount(topic_of) / 2).any():
            kept[members] = kept.max() + 1
    return kept


def _earlier_frame(earlier: Collection, revision: Revision, period: str) -> Floats:
    """Where each document lay in that frame, or NaN."""
    positions = np.full_like(earlier.positions, np.nan)
    if period in earlier.timeline.periods:
        index = earlier.timeline.periods.index(period)
        members = earlier.timeline.frame(index)
        positions[members] = earlier.frame_positions(index)[members]
    return revision.carry(positions, np.nan)
