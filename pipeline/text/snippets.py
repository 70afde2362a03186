"""Shorten a document to one line, for a list or a tooltip."""

import re

LONGEST_WORD = 20  # characters; a longer run is an address, or a script without spaces
_HEADING = re.compile(r"^h[1-6]\. ", re.MULTILINE)
_BLOCK_MARKS = [
    re.compile(r"```(?:\w+(?=\r?\n))?"),
    *(
        re.compile(rf"\{{{name}(?::[^}}\n]{{0,200}})?\}}(?!\}})")
        for name in ("code", "noformat", "color", "panel", "quote")
    ),
]
_INLINE_MARKS = [
    (re.compile(pattern), shown)
    for pattern, shown in [
        (r"\{\{(?:\{\})?([^{}\n]{1,300})(?:\{\})?\}\}", r"\1"),  # {{monospace}}
        (r"\{([*_])\}([^{}\n]{1,300})\{\1\}", r"\2"),  # {*}bold{*} and {_}italic{_}
        (r"\[([^\[\]|\n]{1,300})\|https?://[^\]\s]{1,500}\]", r"\1"),  # [words|address]
        (r"\[([^\[\]\n]{1,300})\]\(https?://[^)\s]{1,500}\)", r"\1"),  # [words](address)
        (r"\[(https?://[^\]\s]{1,500})\]", r"\1"),
        (r"\[~([^\]\n]{1,100})\]", r"@\1"),
        (r"![^\s!|]{1,100}\.(?:png|jpg|gif)(?:\|[^!\n]{0,100})?!", "(picture)"),
    ]
]


def one_line(text: str, characters: int) -> str:
    """Return a text's first characters, without Jira's and Markdown's markup.

    The marks of a block come in pairs. One that stands alone, as in "Your code is {code}", is the author's own word.
    """
    start = _HEADING.sub("", text[:characters])
    for mark in _BLOCK_MARKS:
        if mark.search(start) and len(mark.findall(text)) > 1:
            start = mark.sub(" ", start)
    return " ".join(without_inline_marks(start).split())


def without_inline_marks(text: str) -> str:
    """Return a text with only the words of its links, mentions and styled phrases."""
    for mark, shown in _INLINE_MARKS:
        text = mark.sub(shown, text)
    return text


def opening(text: str, characters: int) -> str:
    """Return a text's start on one line, with an ellipsis if it goes on. It ends with a whole word if one is near."""
    line = one_line(text, 4 * characters)
    if len(line) <= characters:
        return line
    space = line.rfind(" ", max(characters // 2, characters - LONGEST_WORD), characters + 1)
    return f"{line[: space if space > 0 else characters].rstrip(' ,.;:')}…"
