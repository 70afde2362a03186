"""Draft a name for each cluster by words alone, before it is settled which clusters are topics."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from pipeline.core.arrays import Ints
from pipeline.naming.candidates import Candidate
from pipeline.naming.reader import TopicReader
from pipeline.naming.sample import draw_sample
from pipeline.text.language import Language

SHORTLIST = 4
NEAR_BEST = 0.7  # in score, which is a logarithm


@dataclass(frozen=True)
class Draft:
    name: str
    """The best single phrase, in lower case, whether or not another cluster has it too."""
    stems: frozenset[int]
    """Those of its words, so that "driver" and "drivers" are one name. A heading has none."""
    coverage: float
    """The largest share of the cluster's texts that any name would be true of."""
    headings: dict[str, float]
    """The share that speaks of each heading, the best heading first."""
    fitting_headings: frozenset[str]
    """Those that would name it about as well as `name` does."""
    group: str | None
    """The group of headings that most of its texts speak of."""


def draft_names(
    texts: Sequence[str], clusters: Ints, language: Language, stop_words: Collection[str] = ()
) -> list[Draft]:
    """Return a draft for each of `clusters`, which numbers the texts from 0."""
    reader = TopicReader(draw_sample(texts, clusters[:, None]), language, stop_words)
    return [
        Draft(name, frozenset(), 1, {}, frozenset(), None)
        if (name := reader.foreign_name(cluster))
        else _draft(reader.shortlist(cluster, SHORTLIST, is_parent=True))
        for cluster in range(clusters.max() + 1)
    ]


def _draft(shortlist: list[Candidate]) -> Draft:
    ranked = sorted(shortlist, key=lambda candidate: -candidate.score)
    names, groups = [one for one in ranked if not one.is_group], [one.text for one in ranked if one.is_group]
    if not names:
        return Draft("", frozenset(), 0, {}, frozenset(), None)
    best, headings = names[0], [one for one in names if one.is_heading]
    return Draft(
        best.text.lower(),
        frozenset() if best.is_heading else best.stems,
        max(float(one.mentions.mean()) for one in names),
        {one.text: float(one.mentions.mean()) for one in headings},
        frozenset(one.text for one in headings if one.score > best.score - NEAR_BEST),
        next(iter(groups), None),
    )
