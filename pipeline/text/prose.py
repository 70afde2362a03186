"""Tell what an author wrote from what came with it: quoted replies, code, logs and markup."""

import re

from pipeline.read.personal_data import MARKS

_UNANSWERED = r"(?i:n/a|none|no comments?|nothing)\.?"
# A rule is tried only on a text that holds its cue, which is far cheaper to look for than the pattern.
_ASIDES = [
    (cue, re.compile(pattern, re.MULTILINE))
    for cue, pattern in [
        # Jira and Markdown code blocks
        ("{", r"\{(code|noformat)[^}\n]{0,80}\}(?s:.*?)(?:\{\1\}|\Z)"),
        ("`", r"^[ \t]*```(?s:.*?)(?:```|\Z)"),
        # Everything below the header of a quoted or forwarded message, or below a signature mark
        ("\n--", r"\n(?:-{3,20} ?(?:Original Message|Ursprüngliche Nachricht|Message d'origine)|-- \n)(?s:.*)"),
        ("\n", r"\n(?:From|Von): .*\n(?:Sent|Gesendet): (?s:.*)"),
        # Quoted lines, and the line that introduces them
        (">", r"^(?:On|Am|Le) .{5,200}(?:wrote|schrieb.{0,100}|a écrit ?):[ \t]*$"),
        (">", r"^[ \t]{0,8}>.*"),
        ("\n", r"\nSent from my .{1,40}$"),
        # One unanswered question among the several that make a document
        ("\n", rf"\n\n{_UNANSWERED}$"),
        ("\n", rf"\A{_UNANSWERED}$"),
        # Stack traces
        ("\n", r"\n[ \t]{0,16}at [\w$<>/]+\.[\w$.<>/]+\(.*\).*"),
        # Jira's other markup: colours, panels, headings, mentions and attachments
        ("{", r"\{(?:color|panel|quote)(?::[^}\n]{0,200})?\}"),
        ("\n", r"h(?<![^\n]h)[1-6]\. "),
        ("[", r"\[[~^][^\]\n]{1,100}\]"),
        ("!", r"![^\s!|][^!|\n]{0,100}\.(?:png|jpg|gif)(?:\|[^!\n]{0,100})?!"),
        # What stands in place of personal data
        ("[", "|".join(map(re.escape, MARKS.values()))),
        # The target of a Markdown link
        ("]", r"\]\([^\s)]{1,500}\)"),
    ]
]

# What people type into a box that they may not leave empty.
_NON_ANSWER = re.compile(
    r"\W*(?:n\W?a|nil|null|nan|none|nope|no|nothing(?: (?:else|to add|really))?|not applicable|"
    r"no (?:further |other )?(?:comments?|answer|response|remarks?|feedback|opinion|idea)|"
    r"(?:i )?don'?t know|idk|\[?no abstract available\]?|kein kommentar|keine angabe|k\.a|"
    r"sin comentarios|ras|rien)\W*",
    re.IGNORECASE,
)
_LONGEST_NON_ANSWER = 40


def split_prose(text: str) -> tuple[str, str]:
    """The author's own words, which shape the map, and the asides, which are only searched."""
    if is_non_answer(text):
        return "", text
    asides: list[str] = []

    def set_aside(match: re.Match[str]) -> str:
        asides.append(match[0])
        return " . "

    prose = text
    for cue, pattern in _ASIDES:
        if cue in prose:
            prose = pattern.sub(set_aside, prose)
    if asides and not any(map(str.isalpha, prose)):
        return text, ""
    return prose, " . ".join(asides)


def blank_asides(text: str) -> str:
    """Return `text` with line breaks in place of its asides, so that the author's own words keep their offsets."""
    if is_non_answer(text):
        return "\n" * len(text)
    prose = text
    for cue, pattern in _ASIDES:
        if cue in prose:
            prose = pattern.sub(lambda aside: "\n" * len(aside[0]), prose)
    return prose if any(map(str.isalpha, prose)) else text


def is_non_answer(text: str) -> bool:
    return len(text) <= _LONGEST_NON_ANSWER and _NON_ANSWER.fullmatch(text) is not None
