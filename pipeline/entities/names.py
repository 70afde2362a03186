"""Find names by the built-in rules, which favour being right over finding all."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping

from pipeline.core.arrays import Mask
from pipeline.entities import gazetteers as known
from pipeline.entities.entity import Mentions, name_of, type_of
from pipeline.entities.runs import Run, Vocabulary, find_runs
from pipeline.text.language import Language

FEWEST_USES = 3  # for its context alone to say what a word is
MOSTLY = 0.8


def find_names(vocabulary: Vocabulary, language: Language, wanted: Mask, earlier: Mapping[str, str]) -> list[Mentions]:
    """Find the names in the `wanted` documents. `earlier` maps forms that are already known to their keys."""
    rules = _Rules(vocabulary.common | language.stop_words, earlier, capitalises_nouns="de" in language.codes)
    places = {word for name in (*known.countries(), *known.cities()) for word in name.split()[-1:]}
    cues = known.given_names() | known.ORGANISATION_ENDINGS | known.ORGANISATION_HEADS | known.TITLES | places
    cues |= {known.plain(form).rpartition(" ")[2] for form in (*known.KNOWN_ORGANISATIONS, *earlier)}
    found, unknown = [], []
    for run in find_runs(vocabulary, language, cues | {"s", "k"}, wanted):
        words = _whole_words(run.words)
        named = list(rules.names_in(words, run))
        found += [Mentions(key, form, run.rows) for key, form in named]
        if not named and len(words) < 4:
            unknown.append((" ".join(words), run))
    short = _short_forms(found, rules)
    for form, run in unknown:
        key = short.get(form)
        key = None if key and type_of(key) == "person" and run.is_a_thing else key
        if key := key or rules.by_context(form, run):
            found.append(Mentions(key, form, run.rows))
    return _one_spelling(found)


def _whole_words(tokens: list[str]) -> list[str]:
    """Join tokens into words as they were written: "U.S.", "Coca-Cola", and "Japan" for "Japan's"."""
    if all(map(str.isalpha, tokens)):
        return tokens
    text = "".join(token if token.endswith("-") else f"{token} " if token else "\b" for token in tokens)
    text = re.sub(r"['’][sS] $", "", text.replace(" \b", ". ")).rstrip("- ")
    return re.sub(r"\b([A-Z])\. (?=[A-Z]\b)", r"\1.", re.sub(r"(?<=\b[A-Z]\. [A-Z])$", ".", text)).split()


class _Rules:
    def __init__(self, common: set[str], earlier: Mapping[str, str], capitalises_nouns: bool) -> None:
        self.common, self.capitalises_nouns = common | known.CALENDAR | known.NOT_NAMES, capitalises_nouns
        self.listed = {name: f"organisation:{name}" for name in known.KNOWN_ORGANISATIONS} | dict(earlier)

    def names_in(self, words: list[str], run: Run) -> Iterator[tuple[str, str]]:
        """Yield the key and form of each name in a run. "U.S. Treasury Secretary James Baker" has two."""
        lowered = [word.lower().rstrip(".") for word in words]
        titled = [index for index, word in enumerate(lowered[:-1]) if word in known.TITLES]
        if titled and lowered[-1] not in known.ORGANISATION_ENDINGS:
            rest = words[titled[-1] + 1 :]
            if (
                len(rest) < 4
                and lowered[-1] not in known.TITLES
                and not self._is_place(rest)
                and self._could_be_a_name(rest)
            ):
                yield f"person:{' '.join(rest)}", " ".join(rest)
            words, lowered = words[: titled[0]], lowered[: titled[0]]
        for start in range(min(2, len(words))):
            if key := self._whole(words[start:], lowered[start:], run):
                yield key, " ".join(words[start:])
                return
            if lowered[0] not in self.common:
                break
        for part in (words[:2], words[:1], words[-2:], words[-1:]) if len(words) > 1 else ():
            form = " ".join(part)
            if (country := self._country(form)) and (part[0] == words[0] or lowered[-len(part) - 1] in ("of", "and")):
                yield f"place:{country}", form
                return

    def by_context(self, form: str, run: Run) -> str | None:
        is_proper = form[1:2].islower() and not any(word in self.common for word in form.lower().split())
        if len(run.rows) < FEWEST_USES or not is_proper or self.capitalises_nouns:
            return None
        is_language_or_product = re.search(r"(ish|ese|ian|ic|\d)$|[a-z][A-Z]", form)
        return f"place:{form}" if run.located >= 0.6 and not is_language_or_product else None

    def _whole(self, words: list[str], lowered: list[str], run: Run) -> str | None:
        form, first, last = " ".join(words), lowered[0], lowered[-1]
        if form in self.listed:
            return self.listed[form]
        if country := self._country(form):
            return f"place:{country}"
        if len(words) == 1:
            is_doubtful = first in self.common or first in known.given_names() or form.isupper()
            return f"place:{form}" if first in known.cities() and (not is_doubtful or run.located > 0.25) else None
        if first in known.LINKS or first in known.LEGAL_FORMS or first == "and" or last in known.LINKS:
            return None
        if last in known.ORGANISATION_ENDINGS or (first in known.ORGANISATION_HEADS and lowered[1] == "of"):
            return f"organisation:{form}"
        if known.plain(form) in known.cities():
            return f"place:{form}"
        has_own_word = any(word not in self.common for word in lowered)
        if (
            has_own_word
            and "of" not in lowered[2:]
            and (last in known.GEOGRAPHIC_ENDINGS or first in known.GEOGRAPHIC_HEADS)
        ):
            return f"place:{form}"
        if len(words) > 2 and (last in known.cities() or last in known.countries()):
            return None
        is_given = first in known.given_names() and first not in self.common and not self._country(words[0])
        is_person = (
            len(words) < 4
            and not run.is_a_thing
            and {"of", "and"}.isdisjoint(lowered)
            and self._could_be_a_name(words[1:])
        )
        return (
            f"person:{form}"
            if is_person and (is_given or (run.speaks > 0.5 and first in known.given_names()))
            else None
        )

    def _could_be_a_name(self, words: list[str]) -> bool:
        last = words[-1]
        is_word = last[1:].islower() or last.startswith(("Mc", "Mac", "O'")) or "-" in last
        is_proper = all(word.lower() not in self.common for word in words if len(word) > 2 and word not in known.LINKS)
        return (
            is_word
            and last.replace("-", "").replace("'", "").isalpha()
            and len(last) > 2
            and is_proper
            and words[0][0].isupper()
        )

    def _is_place(self, words: list[str]) -> bool:
        return bool(self._country(" ".join(words)))

    @staticmethod
    def _country(form: str) -> str | None:
        plain = known.plain(form)
        return known.countries().get(plain) if len(plain) > 3 or form.isupper() else None


def _short_forms(found: list[Mentions], rules: _Rules) -> dict[str, str]:
    """Map short forms to their keys, such as "Baker" for James Baker, wherever one owner stands out."""
    owners: dict[str, Counter[str]] = {}
    for key, form, rows in found:
        words, kind = form.split(), type_of(key)
        shorts = []
        if kind == "person" and words[-1].lower() not in known.given_names():
            shorts = [words[-1]]
        elif kind == "organisation" and words[-1].lower() in known.LEGAL_FORMS:
            shorts = [" ".join(words[:-1])]
        elif kind == "organisation" and len(words) > 2:
            shorts = ["".join(word[0] for word in words if word[0].isupper())]
        for short in shorts:
            if len(short) > 2 and not all(word in rules.common for word in short.lower().split()):
                owners.setdefault(short, Counter())[key] += len(rows)
    best = {short: counts.most_common(1)[0] for short, counts in owners.items()}
    return {short: key for short, (key, count) in best.items() if count >= max(2, MOSTLY * owners[short].total())}


def _one_spelling(found: list[Mentions]) -> list[Mentions]:
    """Give a bare surname the key of the full name, if nearly all its uses are of one person."""
    full: dict[str, Counter[str]] = {}
    for key, form, rows in found:
        if type_of(key) == "person" and " " in name_of(key):
            full.setdefault(f"person:{form.split()[-1]}", Counter())[key] += len(rows)
    best = {short: counts.most_common(1)[0] for short, counts in full.items()}
    same = {short: key for short, (key, count) in best.items() if count >= MOSTLY * full[short].total()}
    return [Mentions(same.get(key, key), form, rows) for key, form, rows in found]
