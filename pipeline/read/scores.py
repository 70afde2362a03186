"""Guess which column holds the overall rating, from its name and its numbers."""

import re
from collections.abc import Mapping

import numpy as np

from pipeline.core.arrays import Floats
from pipeline.core.spelling import fold
from pipeline.read.numbers import as_numbers


def _words(pattern: str) -> re.Pattern[str]:
    """Compile a list of whole words, in which a final * stands for any ending and a first * for any beginning."""
    return re.compile(r"\b(?:" + "|".join(fold(word).replace("*", r"\w*") for word in pattern.split()) + r")\b")


RATING = _words(
    "rating* rate rated star stars nps ltr csat osat promoter recommend* satisf* "
    "*bewertung sterne *zufrieden* *empfehl* etoile* recommand* calificacion valoracion estrella* recomend* recomiend* "
    "avaliacao estrela* valutazione stelle soddisf* beoordeling waardering sterren *tevreden* betyg ocena hodnoceni "
    "penilaian bintang kepuasan оценка рейтинг تقييم التقييم "
    "*评分* *評分* *星级* *满意* *滿意* *評価* *満足* 평점 별점 *만족*"
)
# These name a rating in a table of reviews, but votes, marks or a model's output elsewhere.
MAYBE_RATING = _words(
    "score grade overall note nota gesamtnote puntuacion puntaje voto punteggio cijfer skor nilai puan"
)
OVERALL = _words(
    "overall general total global* nps ltr csat osat promoter recommend* gesamt* insgesamt *empfehl* generale geral "
    "recommand* recomend* *总体* *综合* *総合*"
)
# A name with no words but these and the above rates the whole, and not one aspect of it.
GENERIC = _words("review reviews customer user guest your my our the out of to value num numeric q")
NOT_RATING = _words(
    "id version count counts number votes upvotes likes thumbs helpful* useful year date time price cost amount "
    "age avg average mean confidence probability sentiment relevance similarity risk credit priority severity "
    "anzahl nombre cantidad"
)
QUESTION_WORDS = 5  # a name this long is a survey's question, which may mention "time" or "price" and still be a rating
SCALE_TOP, PERCENT_TOP = 10, 100
MOST_STEPS = 21  # 0 to 10 in halves
FEWEST_RATED = 0.05  # of the rows; a help desk's survey is answered on few tickets


def guess_score(fields: Mapping[str, list[str]]) -> str | None:
    """Return the name of the column that holds each document's overall rating, or None if there is none."""
    ranks = {name: rank for name, cells in fields.items() if (rank := _rank(name, cells))}
    return max(ranks, key=ranks.__getitem__, default=None)


def _rank(name: str, cells: list[str]) -> tuple[bool, bool, bool, int] | None:
    """Return a key that is greatest for the likeliest overall rating, or None if the column is no rating."""
    words = re.findall(r"[^\W\d_]+", fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)))
    spelled = " ".join(words)
    is_question = len(words) >= QUESTION_WORDS
    # "Rate" is a verb in a question, and otherwise a price or a ratio, unless it stands alone.
    is_sure = any(word != "rate" or is_question or len(words) == 1 for word in RATING.findall(spelled))
    if not (is_sure or MAYBE_RATING.search(spelled)) or (NOT_RATING.search(spelled) and not (is_question and is_sure)):
        return None
    numbers = as_numbers(cells)
    if numbers is None:
        return None
    rated = numbers[np.isfinite(numbers)]
    if len(rated) < FEWEST_RATED * len(cells) or not _is_scale(rated, is_sure):
        return None
    is_plain = all(any(known.match(word) for known in (RATING, MAYBE_RATING, OVERALL, GENERIC)) for word in words)
    is_graded = len(np.unique(rated)) > 2
    is_overall = bool(OVERALL.search(spelled))
    return is_graded and (is_plain or is_overall), is_overall or is_plain, is_sure or is_overall, len(rated)


def _is_scale(rated: Floats, is_sure: bool) -> bool:
    """Say whether the numbers fit a rating scale. A column with a doubtful name must have few, even steps."""
    steps = np.unique(rated)
    if len(steps) < 2:
        return False
    if is_sure:
        return bool(steps[0] >= -SCALE_TOP and steps[-1] <= PERCENT_TOP)
    is_stepped = len(steps) <= MOST_STEPS and not np.any(steps * 2 % 1)
    return bool(is_stepped and steps[0] >= 0 and 2 < steps[-1] <= SCALE_TOP)
