"""Find wording that many documents share, such as a signature or a disclaimer."""

import numpy as np

from pipeline.core.arrays import Ints, Mask

RUN = 6  # words in a row: longer than any name or set phrase
SHARE = 0.08  # of the documents; a tenth of a team's mail may carry one person's signature
FEWEST_DOCUMENTS = 3
SAMPLE_DOCUMENTS = 1500
_MULTIPLIER = np.uint32(0x9E3779B1)  # odd and well mixed, for a polynomial hash


def find_boilerplate(words: Ints, starts: Ints) -> Mask:
    """Mark the tokens that belong to a run of words that many documents repeat.

    `words` holds a positive number for each word and 0 for punctuation, which is skipped.
    """
    checksums = np.add.reduceat(words, starts[:-1], dtype=np.int32).astype(np.uint32) * _MULTIPLIER
    # The sample goes by content, so that the order of the documents makes no difference.
    is_sampled = checksums <= np.sort(checksums)[:SAMPLE_DOCUMENTS][-1]
    sample = [words[starts[row] : starts[row + 1]] for row in np.flatnonzero(is_sampled)]
    # Copies of one text count once, or a text that was sent many times would pass for boilerplate.
    distinct = {text.tobytes(): text for text in sample}.values()
    runs, documents = np.unique(
        np.concatenate([np.unique(_hash_runs(text[text > 0])) for text in distinct]), return_counts=True
    )
    shared = runs[documents >= max(FEWEST_DOCUMENTS, SHARE * len(distinct))]
    found = np.zeros(len(words), bool)
    if len(shared):
        places = np.flatnonzero(words)
        first = np.flatnonzero(np.isin(_hash_runs(words[places]), shared))
        document = np.searchsorted(starts, places[first], "right")
        first = first[places[first + RUN - 1] < starts[document]]
        for offset in range(RUN):
            found[places[first + offset]] = True
    return found


def _hash_runs(words: Ints) -> Ints:
    count = max(0, len(words) - RUN + 1)
    hashes = np.zeros(count, np.uint32)
    for offset in range(RUN):
        hashes += words[offset : offset + count].astype(np.uint32)
        hashes *= _MULTIPLIER
        hashes ^= hashes >> np.uint32(15)
    return hashes
