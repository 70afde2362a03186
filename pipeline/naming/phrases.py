"""Find the phrases that could be names, and count which texts use them."""

import re
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.naming import tagging
from pipeline.naming.tagging import TaggedText

LONGEST_PHRASE = 5  # tokens, counting determiners and each half of a hyphenated word
MODIFIER_FORM = 0.75  # a word that stands before a noun reads poorly alone
BODY_WEIGHT = 0.5  # a mention below a title says half as much as one in it

# Patterns of tags (see `tagging`), each with how well it reads as a name. The first that matches counts.
_MODIFIER, _HEAD, _VERB = r"(?:J*[NAGD])", r"(?:J*N|J+G)", r"(?:J?V)"
_CANNOT = r"(?:x|[am]k)"
_NOUNS = rf"(?:{_MODIFIER}?{_HEAD})"
_ENGLISH_FORMS = {
    r"JJ+N": 0.7,  # text-to-image
    rf"D{_NOUNS}": 0.8,  # saved recipes
    rf"{_MODIFIER}{{0,2}}{_HEAD}": 1.0,  # breakfast, waiting time, retrieval-augmented generation
    rf"{_MODIFIER}?J*[NA]G": 0.7,  # recipe sharing
    rf"{_NOUNS}[pi]{_NOUNS}": 0.9,  # value for money
    rf"{_NOUNS}[pio]t?{_NOUNS}": 0.6,  # view of the harbour
    rf"Ao(?:{_VERB}|v)": 1.0,  # easy to use
    rf"A[po]t?{_NOUNS}": 0.7,  # close to the airport
    rf"{_NOUNS}bk?[AD]": 0.6,  # rooms are small
    rf"{_NOUNS}?(?:{_CANNOT}{_VERB}|[xk][GD])": 0.9,  # cannot log in, card not working
    rf"{_CANNOT}[Vv]t?{_NOUNS}|n{_NOUNS}": 0.9,  # cannot find a driver, no refund
    rf"(?:m|{_CANNOT})[Vv]N?g|mV": 0.9,  # would stay again
    rf"{_VERB}t{{0,2}}{_NOUNS}|[GD]t{{1,2}}{_NOUNS}": 0.6,  # cancel the ride
    r"G": 0.6,  # boarding
    r"k?J*A": 0.35,  # expensive
    r"J?[VD]": 0.15,
}
_ROMANCE_FORMS = {r"J*N[NA]?|Npt?N": 1.0, r"A": 0.3}  # atención médica, servicio de limpieza
# An adjective taken from a German sentence would have the wrong ending.
_OTHER_FORMS = {r"(?:J*N){1,3}": 1.0, r"A": 0.3}
_FORMS = {"en": _ENGLISH_FORMS, **dict.fromkeys(["es", "fr", "it", "pt"], _ROMANCE_FORMS)}


@dataclass(frozen=True)
class Phrases:
    """Phrases, with each place where one is used. Uses that differ only in endings or determiners are one phrase."""

    tagged: TaggedText
    stem_of: Ints
    """A number for the stem of each token, or -1 for a word with no meaning of its own."""
    negation: int
    """The number that all negations share, as "cannot" and "not" say the same."""
    starts: Ints
    lengths: Ints
    forms: Floats
    """How well each use reads as a name, from 0 to 1."""
    bounds: Ints
    """Where each phrase's uses begin in `starts`, and where the last one's end."""
    texts_by_phrases: sparse.csr_array
    texts_by_stems: sparse.csr_array

    def uses(self, phrase: int, is_member: Mask) -> Ints:
        """Return the uses of `phrase` in the texts that `is_member` marks, as indices into `starts`."""
        uses = np.arange(self.bounds[phrase], self.bounds[phrase + 1])
        return uses[is_member[self.tagged.text_of[self.starts[uses]]]]

    def stems(self, phrase: int) -> list[int]:
        """Return the numbers of the stems that give `phrase` its meaning."""
        first = self.bounds[phrase]
        span = self.stem_of[self.starts[first] : self.starts[first] + self.lengths[first]]
        return [stem for stem in span.tolist() if stem >= 0]


def find_phrases(tagged: TaggedText, code: str, texts: int) -> Phrases:
    """Find every run of words in `tagged` that has the form of a name in the language `code`."""
    tags = tagged.tags
    stems = np.unique(tagged.stems, return_inverse=True)[1][tagged.stream]
    negation = int(stems.max()) + 1
    stems[np.isin(tags, list(tagging.NEGATIONS))] = negation
    has_meaning = np.isin(tags, [*tagging.CONTENT, *tagging.NEGATIONS, tagging.LIGHT_VERB, tagging.AGAIN])
    stem_of = np.where(has_meaning, stems, -1)

    starts, lengths, forms = _match_forms(tags, _FORMS.get(code, _OTHER_FORMS))
    keys = np.zeros(len(starts), np.uint64)
    for offset in range(LONGEST_PHRASE):
        places = np.minimum(starts + offset, len(tags) - 1)
        counted = (offset < lengths) & ~np.isin(tags[places], [tagging.DETERMINER, tagging.BE, tagging.AUXILIARY])
        keys[counted] = keys[counted] * np.uint64(1_000_003) + stems[places[counted]].astype(np.uint64) + np.uint64(1)
    order = np.argsort(keys, kind="stable")
    starts, lengths, forms = starts[order], lengths[order], forms[order]
    _, firsts, which = np.unique(keys[order], return_index=True, return_inverse=True)

    meaningful = np.flatnonzero(has_meaning)
    return Phrases(
        tagged,
        stem_of,
        negation,
        starts,
        lengths,
        forms,
        bounds=np.append(firsts, len(starts)),
        texts_by_phrases=count_mentions(tagged, starts, which, (texts, len(firsts))),
        texts_by_stems=count_mentions(tagged, meaningful, stems[meaningful], (texts, negation + 1)),
    )


def _match_forms(tags: Ints, forms: dict[str, float]) -> tuple[Ints, Ints, Floats]:
    """Return the start, length and form of each match. Each distinct run of tags is tried only once."""
    pattern = re.compile("|".join(f"({form})" for form in forms).encode())
    values = list(forms.values())
    padded = np.append(tags, [tagging.OTHER] * LONGEST_PHRASE)
    starts = np.flatnonzero(np.roll(tags, 1) != tagging.JOINED)
    runs = np.zeros(len(starts), np.int64)
    found = []
    for length in range(1, LONGEST_PHRASE + 1):
        last = padded[starts + length - 1]
        starts, runs = starts[last != tagging.OTHER], (runs * 256 + last)[last != tagging.OTHER]
        distinct, which = np.unique(runs, return_inverse=True)
        matches = [pattern.fullmatch(run.to_bytes(length)) for run in distinct.tolist()]
        form = np.array([values[(match.lastindex or 1) - 1] if match else 0.0 for match in matches])[which]
        form = form * _completeness(padded, starts, length)
        found.append((starts[form > 0], np.full((form > 0).sum(), length), form[form > 0]))
    starts, lengths, values_found = map(np.concatenate, zip(*found, strict=True))
    return starts, lengths, values_found


def _completeness(tags: Ints, starts: Ints, length: int) -> Floats:
    """Return from 0 to 1 how far each run of `length` tags at `starts` stands apart from the words around it."""
    previous, first, last, following = (tags[starts + offset] for offset in (-1, 0, length - 1, length))
    is_modifier = np.isin(following, [tagging.NOUN, tagging.JOINED])
    if length == 1:
        return np.where(is_modifier, MODIFIER_FORM, 1.0)
    is_cut = (
        (is_modifier & (last != tagging.NOUN))
        | (np.isin(following, tagging.CONTENT) & (tags[starts + length - 2] == tagging.JOINED))  # zero-shot (learning)
        | (np.isin(last, [tagging.VERB, tagging.GERUND]) & (following == tagging.DETERMINER))  # cannot find (my card)
        | ((first == tagging.PARTICIPLE) & (previous == tagging.ADJECTIVE))  # (good) sized room
    )
    return np.select([is_cut, is_modifier], [0.0, MODIFIER_FORM**2], 1.0)


def count_mentions(tagged: TaggedText, places: Ints, columns: Ints, shape: tuple[int, int]) -> sparse.csr_array:
    """Return how strongly each text mentions each column: 1, or less if it has a title that does not."""
    rows, in_title = tagged.text_of[places], tagged.in_title[places]
    has_title = np.bincount(rows[in_title], minlength=shape[0]) > 0
    strong = in_title | ~has_title[rows]

    def present(chosen: Mask) -> sparse.csr_array:
        return sparse.csr_array((np.ones(len(rows), bool)[chosen], (rows[chosen], columns[chosen])), shape)

    return sparse.csr_array(present(strong).astype(np.float32).maximum(BODY_WEIGHT * present(~strong)))
