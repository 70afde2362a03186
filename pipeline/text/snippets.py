"""Shorten a document to one line, for a list or a tooltip."""

import re

_HEADING = re.compile(r"^h[1-6]\. ", re.MULTILINE)
_BLOCK_MARKS = [
    re.compile(r"```(?:\w+(?=\r?\n))?"),
    *(
        re.compile(rf"\{{{name}(?::[^}}\n]{{0,200}})?\}}(?!\}})")
        for name in ("code", "noformat", "color", "panel", "quote")
    ),
]


def one_line(text: str, characters: int) -> str:
    """Return a text's first characters, without the marks of Jira's and Markdown's blocks.

    Those come in pairs. One that stands alone, as in "Your code is {code}", is the author's own word.
    """
    start = _HEADING.sub("", text[:characters])
    for mark in _BLOCK_MARKS:
        if mark.search(start) and len(mark.findall(text)) > 1:
            start = mark.sub(" ", start)
    return " ".join(start.split())


def opening(text: str, characters: int) -> str:
    """Return a text's start on one line, with an ellipsis if it goes on."""
    line = one_line(text, 4 * characters)
    return line if len(line) <= characters else f"{line[:characters].rstrip()}…"
