"""Describe what a build would read, for a user to check first."""

from typing import Any

import numpy as np

from pipeline.build.method import score_of, unit_of
from pipeline.core.options import MapOptions
from pipeline.core.periods import find_strays
from pipeline.read.columns import describe_guess
from pipeline.read.corpus import Corpus
from pipeline.read.numbers import as_numbers, worded_scale
from pipeline.read.scores import score_candidates
from pipeline.text.language import detect_language

SAMPLE_DOCUMENTS = 5
FEW_DOCUMENTS, LONG_CHARACTERS = 200, 10_000


def preview(corpus: Corpus) -> dict[str, Any]:
    """Return the object that `textonic inspect --json` prints."""
    columns, dated = corpus.read_with.columns, corpus.dates[~np.isnat(corpus.dates)].astype("M8[D]")
    return {
        "records": len(corpus),
        "columns": {
            "id": columns.id,
            "title": columns.title,
            "text": list(columns.text),
            "date": columns.date or None,
            "score": score_of(corpus, MapOptions()),
        },
        "dated": len(dated),
        "first_date": str(dated.min()) if len(dated) else None,
        "last_date": str(dated.max()) if len(dated) else None,
        "language": detect_language(corpus.texts).codes[0],
        "unit": unit_of(corpus, MapOptions()),
        "numbers": [name for name in corpus.filters if as_numbers(corpus.fields[name]) is not None],
        "personal_data": corpus.personal_data.counts,
        "masked": corpus.personal_data.is_masked,
        "guesses": all_guesses(corpus),
        "warnings": all_warnings(corpus),
        "sample": [_document(corpus, row) for row in range(min(SAMPLE_DOCUMENTS, len(corpus)))],
    }


def all_guesses(corpus: Corpus, score: str | None = None) -> list[str]:
    """Return a sentence for each guess about the columns. `score` is the user's choice of that column, if any."""
    guesses, fields = list(corpus.guesses), {name: corpus.fields[name] for name in corpus.filters}
    if score is None and (candidates := score_candidates(fields)):
        guesses.append(describe_guess("score", candidates[:1], dict.fromkeys(candidates[1:], "came close")))
        score = candidates[0]
    if score in fields and (scale := worded_scale(fields[score])):
        steps = ", ".join(f"“{wording}” as {number:g}" for wording, number in scale.items())
        guesses.append(f"The scores are words, and are read so: {steps}.")
    return guesses


def all_warnings(corpus: Corpus) -> list[str]:
    """Return the reader's warnings, and those about stray dates, empty rows and long documents."""
    warnings = list(corpus.warnings)
    if len(strays := corpus.dates[find_strays(corpus.dates)]):
        warnings.append(
            f"Dates far from all the others: {len(strays):,}, such as {strays[0].astype('M8[D]')}. "
            "Those documents are on the map, beside the timeline."
        )
    if empty := sum(not (title or text) for title, text in zip(corpus.titles, corpus.texts, strict=True)):
        warnings.append(f"Rows with no text: {empty:,}. They are listed, but not on the map.")
    if len(corpus) < FEW_DOCUMENTS and sum(map(len, corpus.texts)) > LONG_CHARACTERS * len(corpus):
        warnings.append("These are few and long documents. Cut into passages, they would make a clearer map.")
    return warnings


def _document(corpus: Corpus, row: int) -> dict[str, str | None]:
    date = None if np.isnat(corpus.dates[row]) else str(corpus.dates[row]).removesuffix("T00:00:00")
    return {"id": corpus.ids[row], "title": corpus.titles[row], "text": corpus.texts[row], "date": date}
