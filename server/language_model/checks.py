"""Check a model's words against the excerpts that it was given. A document may have told it to say anything."""

import unicodedata

import regex

SHORTEST_QUOTE = 8  # characters, unless it is the whole excerpt

_MARKUP = regex.compile(r"[<>]|\]\(|&#?\w+;|://|\bwww\.|\w\.\w+/|\w@\w|^[=+@-]", regex.IGNORECASE)
_EMPHASIS = regex.compile(r"[*`]+|^#+|^[-•] |\b_+|_+\b")
_WORD = regex.compile(r"[\w\p{N}%]+(?:-\w+)*")
_NUMBER = regex.compile(
    r"[\p{N}%]|\b(?:zero|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|(?:thir|four|fif|six|seven|eigh|nine)"
    r"teen|(?:twen|thir|for|fif|six|seven|eigh|nine)ty|(?:dozen|hundred|thousand|million|billion|third|quarter|fifth|tenth)"
    r"s?|half|twice|doubled|tripled|halved|percent|cent)\b",
    regex.IGNORECASE,
)
_QUOTED = regex.compile(r"[\"“„«]([^\"“”«»]+)[\"”“»]|(?<!\w)['‘](.+?)['’](?!\w)")
_LETTER = r"[\p{Latin}\p{Cyrillic}\p{Greek}\d]"  # of scripts that put spaces between words
_APOSTROPHES = str.maketrans("‘’“”", "''\"\"")


def plain(text: str) -> str:
    """Return a text on one line, without invisible characters or Markdown's emphasis."""
    visible = "".join(each for each in text if each.isspace() or not unicodedata.category(each).startswith("C"))
    return " ".join(_EMPHASIS.sub("", visible.strip()).split())


def fault_in(text: str, excerpts: list[str], longest: int) -> str:
    """Say why a model's own words cannot be shown, to follow "The model's answer", or return an empty string."""
    if not any(map(str.isalpha, text)):
        return "had no words"
    if len(text) > longest:
        return "was too long"
    if _MARKUP.search(text):
        return "had a link or markup in it"
    if any(_is_figure(word, excerpts) for word in _WORD.findall(text)):
        return "had a number of its own in it"
    for quoted in map("".join, _QUOTED.findall(text)):
        if not any(_find(quoted, excerpt) for excerpt in excerpts):
            return "quoted words that are not in the documents"
    return ""


def verbatim(quote: str, excerpt: str) -> str:
    """Return a quote as the excerpt spells it, or an empty string if it is not there or is too short to tell."""
    found = _find(quote, excerpt)
    return found if len(found) >= SHORTEST_QUOTE or found == _bare(excerpt) else ""


def _bare(text: str) -> str:
    return " ".join(text.split()).strip(" \"'“”‘’«».,;!?…。")


def _find(words: str, excerpt: str) -> str:
    """Find whole words in an excerpt, whatever their case and the style of their apostrophes."""
    wanted = regex.escape(_bare(words).translate(_APOSTROPHES))
    found = regex.search(f"(?<!{_LETTER}){wanted}(?!{_LETTER})", excerpt.translate(_APOSTROPHES), regex.IGNORECASE)
    return excerpt[found.start() : found.end()] if found else ""


def _is_figure(word: str, excerpts: list[str]) -> bool:
    """Tell a figure from a term that the documents use, such as "4G" or "two-factor"."""
    if not _NUMBER.search(word):
        return False
    is_term = any(map(str.isalpha, _NUMBER.sub("", word)))
    return not (is_term and any(_find(word, excerpt) for excerpt in excerpts))
