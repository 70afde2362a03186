"""Parse what is typed into the search box. Any text parses: what makes no sense is passed over."""

import re
from dataclasses import dataclass
from typing import Literal, TypeAlias

_TOKEN = re.compile(r'["“„][^"“”„]*["“”]?|[()]|(?<![^\s(])-(?=\S)|[^\s()"“”„]+')
_DEEPEST = 20


@dataclass(frozen=True)
class Words:
    text: str
    quoted: bool = False


@dataclass(frozen=True)
class Group:
    operator: Literal["AND", "OR", "NOT"]
    parts: tuple["Query", ...]


Query: TypeAlias = Words | Group


def parse_query(text: str) -> Query | None:
    """Parse a search. NOT binds tightest, then AND, then OR. Words side by side are joined by AND."""
    tokens = _TOKEN.findall(text)[::-1]
    parts = []
    while tokens:
        parts.append(_any_of(tokens, 0))
        del tokens[-1:]  # a closing bracket that was never opened
    return _group("AND", parts)


def _any_of(tokens: list[str], depth: int) -> Query | None:
    alternatives: list[list[Query | None]] = [[]]
    negated = False
    while tokens and tokens[-1] != ")":
        token = tokens.pop()
        if token == "OR":
            alternatives.append([])
        elif token in ("NOT", "-"):
            negated = not negated
        elif token != "AND":
            part = _operand(token, tokens, depth)
            alternatives[-1].append(Group("NOT", (part,)) if part and negated else part)
            negated = False
    return _group("OR", [_group("AND", parts) for parts in alternatives])


def _operand(token: str, tokens: list[str], depth: int) -> Query | None:
    if token != "(":
        text = token.strip('"“”„')
        return Words(text, quoted=text != token) if any(map(str.isalnum, text)) else None
    if depth == _DEEPEST:
        return None
    inner = _any_of(tokens, depth + 1)
    del tokens[-1:]
    return inner


def _group(operator: Literal["AND", "OR"], parts: list[Query | None]) -> Query | None:
    present = tuple(filter(None, parts))
    return Group(operator, present) if len(present) > 1 else next(iter(present), None)
