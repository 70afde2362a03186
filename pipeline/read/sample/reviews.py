"""Draw the sample's reviews from its story. They are the same every time."""

import random
from dataclasses import dataclass
from datetime import date

import numpy as np

from pipeline.read.corpus import Corpus
from pipeline.read.options import ReadOptions
from pipeline.read.sample import story
from pipeline.read.sample.wording import Remark, write_review
from pipeline.read.table import Columns

REVIEWS, SEED = 4000, 1
SUBJECT_COUNTS = {0: 9, 1: 24, 2: 35, 3: 23, 4: 9}  # the percentage of reviews that raise this many subjects
USUAL_STARS, STARS_SPREAD = 4.4, 0.5  # for a review that raises no subject
OUTAGE_SHARE, OUTAGE_COST = 0.8, 2.8  # of those with the broken version complain of it, and take off this many stars
MOOD_SPREAD = 0.15  # a customer who complains of one thing is a little likelier to complain of the next
SILENT_UNHAPPY_SHARE, SILENT_COST = 0.15, 2.8  # of bare verdicts are unhappy, for reasons that they do not give


@dataclass(frozen=True)
class Review:
    """The fields are the spreadsheet's columns."""

    id: str
    date: date
    rating: int
    review: str
    region: str
    channel: str
    app_version: str


def sample_reviews() -> list[Review]:
    chance, volumes = random.Random(SEED), story.daily_volumes()
    days = sorted(chance.choices(list(volumes), list(volumes.values()), k=REVIEWS))
    return [_review(f"R{number:04}", day, chance) for number, day in enumerate(days, 1)]


def sample_corpus() -> Corpus:
    reviews = sample_reviews()
    others = ("rating", "region", "channel", "app_version")
    return Corpus(
        [each.id for each in reviews],
        [""] * len(reviews),
        [each.review for each in reviews],
        np.array([each.date for each in reviews], "datetime64[s]"),
        {name: [str(getattr(each, name)) for each in reviews] for name in others},
        ReadOptions(Columns(id="id", date="date", text=("review",))),
    )


def _review(review_id: str, day: date, chance: random.Random) -> Review:
    [region], [channel] = (chance.choices(list(each), list(each.values())) for each in (story.REGIONS, story.CHANNELS))
    version = "" if channel == "Website" else story.app_version(day, chance)
    remarks = _remarks(story.subjects_on(day, region), chance)
    if version == story.BROKEN_VERSION and chance.random() < OUTAGE_SHARE:
        others = [remark for remark in remarks[1:] if remark.subject != "checkout"]
        remarks = [Remark("checkout", "outage", -OUTAGE_COST), *others]
    stars = chance.gauss(USUAL_STARS, STARS_SPREAD) + sum(remark.stars for remark in remarks)
    if not remarks and chance.random() < SILENT_UNHAPPY_SHARE:
        stars -= SILENT_COST
    rating = min(5, max(1, round(stars)))
    return Review(review_id, day, rating, write_review(remarks, rating, chance), region, channel, version)


def _remarks(subjects: dict[str, story.Subject], chance: random.Random) -> list[Remark]:
    [count] = chance.choices(list(SUBJECT_COUNTS), list(SUBJECT_COUNTS.values()))
    mood, left, remarks = chance.gauss(0, MOOD_SPREAD), dict(subjects), []
    for _ in range(count):
        [name] = chance.choices(list(left), [subject.weight for subject in left.values()])
        subject = left.pop(name)
        is_unhappy = chance.random() + mood < subject.unhappy
        remarks.append(
            Remark(name, "complaints", -subject.cost) if is_unhappy else Remark(name, "praise", subject.gain)
        )
    return remarks
