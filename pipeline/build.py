"""The pipeline from end to end: documents in, a collection file out."""

from contextlib import closing
from dataclasses import asdict, replace
from functools import partial
from itertools import compress
from pathlib import Path

import numpy as np

from pipeline.arrays import Ints, Mask
from pipeline.errors import UserError
from pipeline.layout.base_map import lay_out
from pipeline.layout.frames import relax_frame
from pipeline.layout.neighbours import find_neighbours
from pipeline.layout.vectors import weigh_terms, word_vectors
from pipeline.options import MapOptions
from pipeline.periods import make_timeline
from pipeline.progress import Progress, Stage, ignore_progress
from pipeline.read.corpus import Corpus
from pipeline.store.collection import Collection
from pipeline.store.format import Placement
from pipeline.store.writer import Writer
from pipeline.text.language import Language, detect_language
from pipeline.text.prose import is_non_answer
from pipeline.text.terms import count_terms
from pipeline.text.tokens import searchable_parts, tokenise
from pipeline.topics.find import find_topics
from pipeline.topics.naming import Namer
from pipeline.topics.topic import NO_TOPIC, Topics


def build(
    corpus: Corpus,
    options: MapOptions,
    path: Path,
    progress: Progress = ignore_progress,
    earlier: Collection | None = None,
) -> None:
    """Topics that are still there keep the ids that they had in the `earlier` version."""
    timeline = make_timeline(corpus.dates, options.period, options.window)
    with closing(Writer(path)) as writer:
        progress(Stage.WORDS, 0)
        language = Language((options.language,)) if options.language else detect_language(corpus.texts)
        tokens = tokenise(corpus.titles, corpus.texts, language, corpus.titles_shape_map)
        terms = count_terms(tokens, language, options.stop_words)
        writer.documents(corpus)
        writer.search_index(searchable_parts(tokens, language))
        writer.terms(terms)
        del tokens

        mapped = np.diff(terms.counts.indptr) > 0
        if not mapped.any():
            columns = ", ".join(corpus.read_with.columns.text)
            raise UserError(f"No document has words to map. Is “{columns}” the column with the text?")
        terms = replace(terms, counts=terms.counts[mapped])

        progress(Stage.NEIGHBOURS, 0)
        vectors = word_vectors(weigh_terms(terms))
        neighbours = find_neighbours(vectors)
        base = lay_out(vectors, neighbours, partial(progress, Stage.MAP))

        progress(Stage.TOPICS, 0)
        namer = Namer(terms)
        earlier_topics = _topics_of(earlier, list(compress(corpus.ids, mapped))) if earlier else None
        topics = find_topics(base.positions, vectors.dense, namer, earlier_topics)

        for index, period in enumerate(timeline.periods):
            progress(Stage.FRAMES, index / len(timeline.periods))
            if len(members := np.flatnonzero(timeline.frame(index)[mapped])):
                writer.array(f"frames/{period}", relax_frame(base, vectors, neighbours, members))

        progress(Stage.SAVE, 0)
        writer.fact("languages", language.codes)
        writer.fact("map_options", asdict(options))
        writer.fact("map_scale", base.scale)
        writer.timeline(timeline)
        writer.topics(replace(topics, paths=_for_all(topics.paths, mapped, NO_TOPIC)))
        writer.array("terms/focus", namer.focus())
        writer.array("placement", _placement(corpus, mapped))
        writer.array("positions", _for_all(base.positions, mapped, np.nan))
        writer.finish()


def _for_all(values: np.ndarray, mapped: Mask, missing: float) -> np.ndarray:
    """An array about the mapped documents, with a row for every document."""
    spread = np.full((len(mapped), *values.shape[1:]), missing, values.dtype)
    spread[mapped] = values
    return spread


def _placement(corpus: Corpus, mapped: Mask) -> Ints:
    placement = np.where(mapped, Placement.MAPPED, Placement.NO_SHARED_WORDS).astype(np.uint8)
    for row in np.flatnonzero(~mapped):
        if not corpus.texts[row]:
            placement[row] = Placement.EMPTY
        elif is_non_answer(corpus.texts[row]):
            placement[row] = Placement.NO_ANSWER
    return placement


def _topics_of(earlier: Collection, ids: list[str]) -> Topics:
    """The earlier version's topics, with one path for each of `ids`."""
    row_of = dict(earlier.select("SELECT id, row FROM documents"))
    rows = np.array([row_of.get(document_id, -1) for document_id in ids])
    return replace(earlier.topics, paths=np.where(rows[:, None] >= 0, earlier.topics.paths[rows], NO_TOPIC))
