"""Put a review's remarks into words, from the templates in wording.toml."""

import functools
import random
import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

OPENING_SHARE, LEAD_IN_SHARE, VERDICT_SHARE = 0.07, 0.12, 0.18  # of the reviews
TYPO_SHARE = 0.04  # of the remarks
JOINED_SHARE = 0.45  # of the turns from praise to complaint, or back, are made within one sentence
_INNERMOST_CHOICE = re.compile(r"\{([^{}]*)\}")
_LONG_WORD = re.compile(r"[a-z]{6,}")


@dataclass(frozen=True)
class Remark:
    subject: str
    kind: Literal["praise", "complaints", "outage"]
    stars: float
    """What it does to the rating."""


def write_review(remarks: list[Remark], rating: int, chance: random.Random) -> str:
    """Write a review. With no remarks, it is a bare verdict."""
    templates = _templates()
    verdict = _expand(templates["verdicts"][rating - 1], chance)
    if not remarks:
        return _capitalised(verdict)
    sentences = [_expand(templates["openings"], chance)] if chance.random() < OPENING_SHARE else []
    may_join = False
    for previous, remark in zip([remarks[0], *remarks], remarks, strict=False):
        clause = _expand(templates["subjects"][remark.subject][remark.kind], chance)
        if chance.random() < TYPO_SHARE:
            clause = _with_typo(clause, chance)
        if not sentences and chance.random() < LEAD_IN_SHARE:
            clause = _expand(templates["lead_ins"], chance) + clause
        is_turn = (previous.kind == "praise") != (remark.kind == "praise")
        if may_join and is_turn and chance.random() < JOINED_SHARE:
            sentences[-1] = f"{sentences[-1][:-1]}{chance.choice([', but', ' but', ', although'])} {clause}."
            may_join = False
        else:
            sentences.append(clause + chance.choice(".....!"))
            may_join = True
    if chance.random() < VERDICT_SHARE:
        sentences.append(verdict)
    return " ".join(map(_capitalised, sentences))


@functools.cache
def _templates() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def _expand(templates: list[str], chance: random.Random) -> str:
    """Pick a template, and make each of its choices."""
    text = chance.choice(templates)
    while "{" in text:
        text = _INNERMOST_CHOICE.sub(lambda choices: chance.choice(choices[1].split("|")), text)
    return text


def _with_typo(clause: str, chance: random.Random) -> str:
    """Swap two letters in one long word."""
    if not (words := list(_LONG_WORD.finditer(clause))):
        return clause
    word = chance.choice(words)
    at = chance.randrange(word.start() + 1, word.end() - 1)
    return clause[:at] + clause[at + 1] + clause[at] + clause[at + 2 :]


def _capitalised(sentence: str) -> str:
    return sentence[0].upper() + sentence[1:]
