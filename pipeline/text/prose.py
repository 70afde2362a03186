"""Tell what an author wrote from what came with it: quoted replies, code, logs and markup."""

import re

# Each rule is tried only on a text that holds one of its cues, which is far cheaper than the pattern.
_ASIDES: list[tuple[tuple[str, ...], re.Pattern[str]]] = [
    (cues, re.compile(pattern, re.MULTILINE))
    for cues, pattern in [
        # Jira and Markdown code blocks
        (("{code", "{noformat"), r"\{(code|noformat)[^}\n]{0,80}\}(?s:.*?)(?:\{\1\}|\Z)"),
        (("```",), r"^[ \t]*```(?s:.*?)(?:```|\Z)"),
        # Everything below the header of a quoted or forwarded message, or below a signature mark
        (("---",), r"^-{3,20} ?(?:Original Message|Ursprüngliche Nachricht|Message d'origine)(?s:.*)"),
        (("\nSent: ", "\nGesendet: "), r"^(?:From|Von): .*\n(?:Sent|Gesendet): (?s:.*)"),
        (("\n-- \n",), r"^-- \n(?s:.*)"),
        # Quoted lines, and the line that introduces them
        (("wrote:", "schrieb", "a écrit"), r"^(?:On|Am|Le) .{5,200}(?:wrote|schrieb.{0,100}|a écrit ?):[ \t]*$"),
        ((">",), r"^[ \t]{0,8}>.*"),
        (("Sent from my",), r"^Sent from my .{1,40}$"),
        # One unanswered question among the several that make a document
        (("\n\n",), r"(?i)^(?:n/a|none|no comments?|nothing)\.?$"),
        # Stack traces
        (("\tat ", "  at ", "\n at "), r"^[ \t]{1,16}at [\w$.<>/]+\(.*\).*"),
        # Jira's other markup: colours, panels, headings, mentions and attachments
        (("{",), r"\{(?:color|panel|quote)(?::[^}\n]{0,200})?\}"),
        (("h1.", "h2.", "h3.", "h4.", "h5."), r"^h[1-6]\. "),
        (("[~", "[^"), r"\[[~^][^\]\n]{1,100}\]"),
        ((".png", ".jpg", ".gif"), r"![^\s!|][^!|\n]{0,100}\.(?:png|jpg|gif)(?:\|[^!\n]{0,100})?!"),
        # The target of a Markdown link
        (("](",), r"(?<=\])\([^\s)]{1,500}\)"),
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
    for cues, pattern in _ASIDES:
        if any(cue in prose for cue in cues):
            prose = pattern.sub(set_aside, prose)
    if asides and not any(map(str.isalpha, prose)):
        return text, ""
    return prose, " . ".join(asides)


def is_non_answer(text: str) -> bool:
    return len(text) <= _LONGEST_NON_ANSWER and _NON_ANSWER.fullmatch(text) is not None
