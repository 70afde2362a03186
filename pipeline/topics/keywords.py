"""Score and choose the terms that set some texts apart from the rest."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from pipeline.core.arrays import Floats, Ints

KEYWORDS = 8
NAME_TERMS, NAMED_PARTS = 2, 3
SEPARATOR = " · "
UNNAMED = "Other"
# A term is marked down if it covers less of its topic than half of what the broadest typical term does, within these
# bounds. So more is asked of abstracts than of tweets.
FAIR_COVERAGE = (0.06, 0.15)
TYPICAL_LIFT = 3  # a typical term is this many times as common in its topic as overall
CANDIDATES = 300
# A word gives way to a phrase that accounts for this share of its documents: "social" to "social security".
PHRASE_SHARE = 0.4
_TWIN_PREFIX = 5


def chi_square(inside: Ints, overall: Ints, documents_inside: int, documents: int) -> Floats:
    """Return chi-square with Yates' correction for terms that are over-represented, and 0 for the others.

    `inside` and `overall` count the documents that hold each term.
    """
    frequency = overall.astype(float)
    excess = inside * float(documents) - frequency * documents_inside  # the table's ad - bc
    margins = frequency * (documents - frequency) * documents_inside * (documents - documents_inside)
    return documents * (excess - documents / 2).clip(0) ** 2 / margins.clip(1)


def naming_scores(inside: Ints, overall: Ints, documents_inside: int, documents: int) -> Floats:
    """Score terms as keywords, which should be true of much of their topic and not only of a corner of it."""
    scores, held = np.zeros(len(inside)), np.flatnonzero(inside)
    inside, overall = inside[held], overall[held]
    coverage = inside / documents_inside
    broadest = coverage[coverage >= TYPICAL_LIFT * overall / documents].max(initial=0)
    fit = (coverage * inside / overall) ** 0.3 * (coverage / np.clip(broadest / 2, *FAIR_COVERAGE)).clip(max=1) ** 2
    # The small second term names a topic that has nothing to stand out from.
    scores[held] = chi_square(inside, overall, documents_inside, documents) * fit + 1e-6 * coverage
    return scores


def name_from(words: list[str], taken: Collection[str]) -> str:
    """Join the first keywords into a name, with more of them if that name is `taken`."""
    titled = [word[0].upper() + word[1:] if word.islower() else word for word in words]
    names = [SEPARATOR.join(titled[:count]) or UNNAMED for count in range(NAME_TERMS, KEYWORDS + 1)]
    return next((name for name in names if name not in taken), names[0])


def name_after_parts(names: list[str]) -> str:
    """From the name of each document's finer topic: the first words of the largest."""
    return ", ".join(dict.fromkeys(name.partition(SEPARATOR)[0] for name, _ in Counter(names).most_common(NAMED_PARTS)))


def keywords(scores: Floats, inside: Ints, keys: Sequence[str], *, share_words: bool = False) -> Iterator[int]:
    """Yield terms by falling score, with phrases kept whole and nothing said twice.

    With `share_words`, two phrases may have a word in common, as they may in a tag cloud.
    """
    ranked = np.argpartition(-scores, min(CANDIDATES, len(scores) - 1))[:CANDIDATES]
    ranked = ranked[np.lexsort((ranked, -scores[ranked]))]
    stems = {term: keys[term].split() for term in ranked[scores[ranked] > 0].tolist()}
    phrases_with = defaultdict(list)  # by the first letter of any word
    for term, parts in stems.items():
        for initial in {stem[0] for stem in parts} if len(parts) > 1 else ():
            phrases_with[initial].append(term)
    said: list[list[str]] = []
    for term in stems:
        while longer := [
            phrase
            for phrase in phrases_with[stems[term][0][0]]
            if inside[phrase] >= PHRASE_SHARE * inside[term] and _extends(stems[phrase], stems[term])
        ]:
            term = max(longer, key=inside.__getitem__)
        if not any(_repeats(stems[term], earlier, share_words) for earlier in said):
            said.append(stems[term])
            yield term


def _extends(phrase: list[str], part: list[str]) -> bool:
    """Tell whether a phrase has all of the part's words, or spells out its initials."""
    initials = "".join(stem[0] for stem in phrase)
    return len(phrase) > len(part) and (all(stem in phrase for stem in part) or part in ([initials], [f"{initials}s"]))


def _repeats(stems: list[str], earlier: list[str], share_words: bool) -> bool:
    if _abbreviates(stems, earlier) or _abbreviates(earlier, stems):
        return True
    repeated = sum(any(_are_twins(stem, other) for other in earlier) for stem in stems)
    return repeated >= (min(len(stems), len(earlier)) if share_words else 1)


def _abbreviates(short: list[str], phrase: list[str]) -> bool:
    """Tell whether a word is a phrase's initials, perhaps with one more letter: "SAE", "sparse autoencoders"."""
    letters = short[0]
    if len(short) > 1 or letters[0] != phrase[0][0] or not 1 < len(phrase) <= len(letters) <= len(phrase) + 1:
        return False
    initials = "".join(f"{re.escape(stem[0])}[{re.escape(stem)}]?" for stem in phrase)
    return letters not in phrase and bool(re.fullmatch(f"{initials}s?", letters))


def _are_twins(one: str, other: str) -> bool:
    """Tell whether two stems are forms of one word, such as "Mexico" and "Mexican" or "child" and "children"."""
    if one[0] != other[0]:
        return False
    shared = len(os.path.commonprefix([one, other]))
    shorter = min(len(one), len(other))
    is_plural = one.replace("men", "man").removesuffix("s") == other.replace("men", "man").removesuffix("s")
    return is_plural or shared >= max(_TWIN_PREFIX, shorter - 2) or (shared == shorter and shorter >= 4)
