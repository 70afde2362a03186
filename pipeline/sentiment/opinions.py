"""Tell feedback, which has a sentiment to show, from news, papers and other reports."""

import heapq
from collections.abc import Sequence

from pipeline.sentiment.lexicon import Lexicon
from pipeline.text.sampling import checksum

SAMPLE_TEXTS, SAMPLE_CHARACTERS = 1000, 400
# How far each kind of listed word marks an opinion. Reports say "error" and "not" too, but seldom "lovely".
CUES = {"praise": 1.0, "blame": 1.0, "good": 0.4, "bad": 0.4, "speaker": 0.4, "negators": 0.2}
# For each word. News, papers, speeches and bug reports have under 0.02, and reviews and support messages over 0.04.
FEWEST_CUES = 0.03


def holds_opinions(texts: Sequence[str], lexicon: Lexicon) -> bool:
    """Say whether the texts often praise, blame or speak in the first person."""
    sample = heapq.nsmallest(SAMPLE_TEXTS, (text[:SAMPLE_CHARACTERS] for text in texts), key=checksum)
    readings = [reading for reading in map(lexicon.read, sample) if reading.terms]
    rates = [sum(CUES.get(kind, 0) for kind in reading.kinds) / len(reading.terms) for reading in readings]
    return sum(rates) > FEWEST_CUES * len(rates)
