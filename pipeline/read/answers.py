"""Join a row's answers to several questions into one text, and remember where each of them starts."""

import json
from collections.abc import Iterator, Mapping
from itertools import pairwise

_BETWEEN = "\n\n"


def join_answers(answers: Mapping[str, str]) -> tuple[str, str]:
    """Return the text, and the document's cell in the `ANSWERS` column. `answers` maps questions to what was said."""
    given = {question: answer for question, answer in answers.items() if answer}
    starts, start = {}, 0
    for question, answer in given.items():
        starts[question], start = start, start + len(answer) + len(_BETWEEN)
    return _BETWEEN.join(given.values()), json.dumps(starts, ensure_ascii=False) if starts else ""


def answer_spans(cell: str, text: str) -> Iterator[tuple[str, int, int]]:
    """Yield each question that a document answers, and where in its text the answer starts and ends."""
    starts = json.loads(cell) if cell else {}
    bounds = pairwise([*starts.values(), len(text) + len(_BETWEEN)])
    for question, (start, following) in zip(starts, bounds, strict=True):
        yield question, start, following - len(_BETWEEN)
