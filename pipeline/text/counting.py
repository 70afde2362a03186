"""Count the terms of each document. A term is a stem or a phrase, shown in its commonest spelling."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from scipy import sparse

from pipeline.core.arrays import Ints, Mask
from pipeline.core.parallel import in_blocks
from pipeline.core.spelling import IDEOGRAPH, fold, without_clitics
from pipeline.text.boilerplate import find_boilerplate, mark_boilerplate
from pipeline.text.language import Language
from pipeline.text.phrases import LINKING_WORDS, Phrases, find_phrases
from pipeline.text.terms import SMALL_COLLECTION, Terms
from pipeline.text.tokens import PARTS, Tokens, count_values, is_address

MOST_USES = 255  # of a term in one text, so that a count fits a byte
_TEXTS_AT_ONCE = 4096
LONGEST_WORD = 40  # anything longer is a hash or encoded data
# A word is shown in lower case unless it is nearly always capitalised, as names are.
CAPITALISED_SHARE = 0.7
_AROUND_A_LINK = (0, 2)  # where the stems of "Secretary of State" stand


def count_terms(
    tokens: Tokens,
    language: Language,
    stop_words: Iterable[str] = (),
    boilerplate: Ints | None = None,
    collection_size: int = 0,
) -> Terms:
    """Count the stems and phrases of each text. `stop_words` are the user's own, on top of the language's.

    If the texts are only a part of a collection, give its `boilerplate`, and its number of texts.
    """
    documents = collection_size or len(tokens.starts) - 1
    fewest_documents = 1 if documents < SMALL_COLLECTION else 2
    keys, stem_of_word, links = _content_stems(tokens, language, stop_words, fewest_documents)
    stems = _stems_in_prose(tokens, stem_of_word, find_boilerplate(tokens) if boilerplate is None else boilerplate)
    phrases = find_phrases(stems, links[tokens.stream], fewest_uses=max(2, round(documents**0.25)))

    is_stem = stems >= 0
    shown = _spell_stems(tokens.words, count_values(tokens.stream[is_stem], len(links)), stem_of_word)
    stems = stems[is_stem]
    blocks = [_count(np.flatnonzero(is_stem), stems, len(keys), tokens.starts)]
    del stems, is_stem
    is_label_candidate = [_is_label_word(key, language) for key in keys]
    for group in phrases:
        blocks.append(_count(group.places, group.which, len(group), tokens.starts))
        for words in _commonest_spellings(group, tokens.stream):
            parts = [stem for stem in stem_of_word[words] if stem >= 0]
            keys.append(" ".join(keys[stem] for stem in parts))
            shown.append(_join([tokens.words[word] for word in words]))
            # "岁女孩" has lost its number, and "Alexander Van" the rest of his name.
            is_whole = len(keys[parts[0]]) > 1 and not links[words[-1]]
            is_label_candidate.append(is_whole and any(is_label_candidate[stem] for stem in parts))

    counts = sparse.hstack(blocks, format="csr")
    kept = np.flatnonzero(count_values(counts.indices, len(keys)) >= fewest_documents)
    terms = Terms(counts, keys, shown, np.array(is_label_candidate, bool), np.zeros(len(keys), np.float32))
    return terms.take_terms(kept)


def count_known(tokens: Tokens, language: Language, known: Terms, boilerplate: Ints) -> Terms:
    """Count only the `known` terms, in their columns."""
    keys, stem_of_word, links = _content_stems(tokens, language, (), 1)
    stems, number_of = _stems_in_prose(tokens, stem_of_word, boilerplate), {key: at for at, key in enumerate(keys)}
    # For each pattern of places that a term's stems can have, the terms by their stems packed into one number.
    columns: defaultdict[tuple[int, ...], dict[int, int]] = defaultdict(dict)
    present = number_of.keys()
    for column, key in enumerate(known.keys):
        if key in present:
            columns[0,][number_of[key]] = column
        elif " " in key and present >= {*key.split()}:
            parts, words = [number_of[part] for part in key.split()], known.shown[column].split()
            is_linked = len(parts) == 2 and len(words) == 3 and words[1].lower() in LINKING_WORDS
            offsets = _AROUND_A_LINK if is_linked else tuple(range(len(parts)))
            columns[offsets].setdefault(sum(part * len(keys) ** at for at, part in enumerate(parts)), column)

    counts = sparse.csr_array((len(tokens.starts) - 1, len(known.keys)), dtype=np.float32)
    for offsets, column_of in columns.items():
        places = np.flatnonzero(stems[: len(stems) - offsets[-1]] >= 0)
        for offset in offsets[1:]:
            places = places[stems[places + offset] >= 0]
        if offsets == _AROUND_A_LINK:
            places = places[links[tokens.stream[places + 1]]]
        packed = sum(stems[places + offset].astype(np.int64) * len(keys) ** at for at, offset in enumerate(offsets))
        wanted, their_columns = np.array(sorted(column_of.items())).T
        found = np.searchsorted(wanted, packed).clip(max=len(wanted) - 1)
        is_term = wanted[found] == packed
        terms = their_columns[found[is_term]].astype(np.int32)
        counts += _count(places[is_term], terms, len(known.keys), tokens.starts)
    counts.data = counts.data.clip(max=MOST_USES).astype(np.uint8)
    return replace(known, counts=counts)


def _content_stems(
    tokens: Tokens, language: Language, stop_words: Iterable[str], fewest_uses: int
) -> tuple[list[str], Ints, Mask]:
    """Return the stems that may be terms, each word's place among them or -1, and which words link a phrase."""
    numbers: dict[str, int] = {}
    stem_numbers = np.array([numbers.setdefault(stem, len(numbers)) for stem in tokens.stems])
    stem_uses = np.bincount(stem_numbers, tokens.uses)
    unwanted = {" ".join(language.search_keys(word)) for word in stop_words}
    keys: dict[str, int] = {}
    stem_of_word, links = np.full(len(stem_numbers), -1, np.int32), np.zeros(len(stem_numbers), bool)
    # Most distinct words are used once, and need no closer look.
    for index in np.flatnonzero(stem_uses[stem_numbers] >= fewest_uses).tolist():
        word, stem = fold(tokens.words[index]), tokens.stems[index]
        links[index] = word in LINKING_WORDS
        if word not in language.stop_words and stem not in unwanted and _is_word(word):
            stem_of_word[index] = keys.setdefault(stem.replace(" ", ""), len(keys))
    return list(keys), stem_of_word, links


def _is_word(folded: str) -> bool:
    if not 1 < len(folded) <= LONGEST_WORD:
        return bool(IDEOGRAPH.fullmatch(folded))
    # "3D" and "5G" are words; "1990s", "3rd" and "45min" are numbers.
    if folded[0].isnumeric() and not IDEOGRAPH.match(folded):
        return len(folded) == 2 and folded[1] in "dg"
    return not is_address(folded)


def _is_label_word(stem: str, language: Language) -> bool:
    is_code = not stem.isalpha() and sum(map(str.isdigit, stem)) > 2
    is_grammar = not stem.isascii() and all("ぁ" <= letter <= "ゟ" for letter in stem[-2:])  # Japanese endings
    return len(stem) > 1 and stem not in language.filler and not is_code and not is_grammar


def _stems_in_prose(tokens: Tokens, stem_of_word: Ints, runs: Ints) -> Ints:
    """Return the stream as stems, with -1 for stop words, asides and boilerplate."""
    stems = stem_of_word[tokens.stream]
    is_aside = np.arange(len(tokens.bounds) - 1) % PARTS == PARTS - 1
    stems[np.repeat(is_aside, np.diff(tokens.bounds))] = -1
    boilerplate = mark_boilerplate(tokens, runs)
    if boilerplate.any():
        # A document that is nothing but shared wording keeps it: that is what it says.
        has_more = np.logical_or.reduceat((stems >= 0) & ~boilerplate, tokens.starts[:-1])
        if has_more.mean() < 0.5:
            boilerplate &= np.repeat(has_more, np.diff(tokens.starts))
        stems[boilerplate] = -1
    return stems


def _count(places: Ints, terms: Ints, size: int, starts: Ints) -> sparse.csr_array:
    """Count the `terms` at some `places` of the stream, shape (texts, `size`). `starts` has where each text begins."""
    bounds = np.searchsorted(places, starts)

    def in_rows(block: slice) -> sparse.csr_array:
        own = bounds[block.start : block.stop + 1]
        firsts = np.arange(len(own)) * size  # one key sorts by text and then by term
        keys, uses = np.unique(np.repeat(firsts[:-1], np.diff(own)) + terms[own[0] : own[-1]], return_counts=True)
        rows = np.searchsorted(keys, firsts).astype(np.int32)
        columns = (keys - np.repeat(firsts[:-1], np.diff(rows))).astype(np.int32)
        return sparse.csr_array((uses.clip(max=MOST_USES).astype(np.uint8), columns, rows), (len(own) - 1, size))

    blocks = in_blocks(in_rows, len(starts) - 1, _TEXTS_AT_ONCE)
    return sparse.vstack(blocks, format="csr") if blocks else sparse.csr_array((0, size), dtype=np.uint8)


def _spell_stems(words: list[str], uses: Ints, stem_of_word: Ints) -> list[str]:
    lower_case = np.array([word.islower() for word in words])
    weight = uses * np.where(lower_case, CAPITALISED_SHARE, 1 - CAPITALISED_SHARE)
    best = _heaviest(stem_of_word, weight)
    return [_join([words[word]]) for word in best[stem_of_word[best] >= 0]]


def _commonest_spellings(phrases: Phrases, stream: Ints) -> Ints:
    """Return the words of each phrase's most frequent spelling."""
    spelling = np.zeros(len(phrases.places), np.int64)
    for offset in range(phrases.length):
        spelling = spelling * 1_000_003 + stream[phrases.places + offset]
    _, first, uses = np.unique(spelling, return_index=True, return_counts=True)
    places = phrases.places[first[_heaviest(phrases.which[first], uses)]]
    return stream[places[:, None] + np.arange(phrases.length)]


def _heaviest(groups: Ints, weights: np.ndarray) -> Ints:
    """Return the index of the heaviest member of each group, in the order of the groups."""
    order = np.lexsort((-weights, groups))
    return order[np.unique(groups[order], return_index=True)[1]]


def _join(words: list[str]) -> str:
    spaced = (word if word.endswith("-") or IDEOGRAPH.match(word) else f"{word} " for word in words)
    text = "".join(spaced).rstrip("- ")
    return without_clitics(text) if "'" in text or "’" in text else text
