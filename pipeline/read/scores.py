"""Guess which column holds the overall rating, from its name and its numbers."""

import re
from collections.abc import Mapping

import numpy as np

from pipeline.core.arrays import Floats
from pipeline.core.spelling import fold
from pipeline.read.numbers import as_numbers
from pipeline.read.profiles import words_of
from pipeline.read.scales import are_verdicts


def _words(pattern: str) -> re.Pattern[str]:
    """Compile a list of whole words, in which a final * stands for any ending and a first * for any beginning."""
    return re.compile(r"\b(?:" + "|".join(fold(word).replace("*", r"\w*") for word in pattern.split()) + r")\b")


RATING = _words(
    "rating* rate rated star stars nps enps tnps rnps ltr csat osat promoter recommend* satisf* "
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
RECOMMENDING = _words(
    "nps enps tnps rnps ltr promoter recommend* *empfehl* recommand* recomend* recomiend* raccomand* consiglier* "
    "aanbevel* rekommend* rekomend* *рекоменд* *推荐* *推薦* *推奨* *추천*"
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
SHORT_SCALE_TOP = 7  # answers that go no higher are likelier to be out of 5 or 7 than out of 10
MOST_STEPS = 21  # 0 to 10 in halves
FEWEST_RATED = 0.05  # of the rows; a help desk's survey is answered on few tickets


def guess_score(fields: Mapping[str, list[str]]) -> str | None:
    """Return the name of the column that holds each document's overall rating, or None if there is none."""
    return next(iter(score_candidates(fields)), None)


def score_candidates(fields: Mapping[str, list[str]]) -> list[str]:
    """Return the likeliest column of overall ratings, and after it any that is as likely by its name."""
    named = {name: as_numbers(cells) for name, cells in fields.items() if is_rating_name(name)}
    ranks = {name: rank for name, numbers in named.items() if numbers is not None and (rank := _rank(name, numbers))}
    if not ranks:  # "How was your stay?" names no rating, but "Very satisfied" is one
        return [name for name, cells in fields.items() if are_verdicts(set(cells) - {""})][:2]
    ranked = sorted(ranks, key=ranks.__getitem__, reverse=True)
    return [name for name in ranked[:2] if ranks[name][:2] == ranks[ranked[0]][:2]]


def is_rating_name(name: str) -> bool:
    """Say whether a column of this name could hold a rating."""
    words = words_of(name)
    spelled, is_sure = " ".join(words), _is_surely_rating(words)
    if is_sure and len(words) >= QUESTION_WORDS:
        return True
    return (is_sure or bool(MAYBE_RATING.search(spelled))) and not NOT_RATING.search(spelled)


def likeliest_score(columns: Mapping[str, Floats]) -> str | None:
    """Choose the overall rating among columns of numbers that pass `is_rating_name`."""
    ranks = {name: rank for name, numbers in columns.items() if (rank := _rank(name, numbers))}
    return max(ranks, key=ranks.__getitem__, default=None)


def is_likelihood_to_recommend(name: str, numbers: Floats) -> bool:
    """Say whether a column answers the Net Promoter question: it is named for it, and has whole numbers to 10."""
    steps = np.unique(numbers[np.isfinite(numbers)])
    is_out_of_ten = len(steps) and steps[0] >= 0 and SHORT_SCALE_TOP < steps[-1] <= SCALE_TOP and not np.any(steps % 1)
    return bool(is_out_of_ten and RECOMMENDING.search(" ".join(words_of(name))))


def _is_surely_rating(words: list[str]) -> bool:
    # "Rate" is a verb in a question, and otherwise a price or a ratio, unless it stands alone.
    is_rate_a_rating = len(words) >= QUESTION_WORDS or len(words) == 1
    return any(word != "rate" or is_rate_a_rating for word in RATING.findall(" ".join(words)))


def _rank(name: str, numbers: Floats) -> tuple[bool, bool, bool, int] | None:
    """Return a key that is greatest for the likeliest overall rating, or None if the column is no rating."""
    words = words_of(name)
    spelled, is_sure = " ".join(words), _is_surely_rating(words)
    rated = numbers[np.isfinite(numbers)]
    if len(rated) < FEWEST_RATED * len(numbers) or not _is_scale(rated, is_sure):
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
