"""Say what happens to the invented business, and so what its customers are likely to bring up on a given day.

There are four things to find. Version 5.0 of the app breaks the checkout for three weeks. Complaints about prices grow
slowly throughout. Meal kits are launched. Deliveries in the north are often late.
"""

import random
from dataclasses import dataclass, replace
from datetime import date, timedelta

FIRST_DAY, LAST_DAY = date(2024, 1, 1), date(2025, 12, 31)
OUTAGE_START, OUTAGE_END = date(2025, 3, 11), date(2025, 4, 1)
MEAL_KITS_LAUNCH = date(2025, 7, 7)
BROKEN_VERSION = "v5.0"
RELEASES = {
    date(2023, 10, 2): "v4.6",
    date(2024, 4, 16): "v4.7",
    date(2024, 10, 8): "v4.8",
    OUTAGE_START: BROKEN_VERSION,
    OUTAGE_END: "v5.1",
    date(2025, 9, 16): "v5.2",
}
DAYS_TO_UPDATE = 2  # the mean wait before a phone has the latest release
REGIONS = {"North": 24, "South": 30, "East": 20, "West": 26}
CHANNELS = {"Phone app": 60, "Tablet app": 15, "Website": 25}
WEEKDAY_VOLUMES = (1.3, 1.1, 0.95, 0.9, 0.85, 0.8, 1.1)  # from Monday, when people review the weekend's order
OUTAGE_VOLUME, GROWTH = 2, 0.3  # reviews double in the outage, and grow by this share over the two years


@dataclass(frozen=True)
class Subject:
    weight: float
    """How often it comes up, against the others."""
    unhappy: float
    """The share of its mentions that are complaints."""
    cost: float
    """The stars that a complaint takes away."""
    gain: float
    """The stars that praise adds."""


SUBJECTS = {
    "punctuality": Subject(12, 0.3, 1.6, 0.3),
    "drivers": Subject(11, 0.15, 1.2, 0.5),
    "freshness": Subject(12, 0.3, 1.3, 0.5),
    "substitutions": Subject(8, 0.6, 0.7, 0.2),
    "prices": Subject(2, 0.3, 0.8, 0.3),
    "packaging": Subject(8, 0.55, 0.1, 0.1),  # often complained of, but it costs next to nothing
    "support": Subject(7, 0.4, 1.5, 0.5),
    "refunds": Subject(5, 0.4, 1.7, 0.3),
    "search": Subject(6, 0.35, 0.4, 0.2),
    "checkout": Subject(4, 0.3, 1.0, 0.2),
    "slots": Subject(7, 0.35, 0.6, 0.3),
}
MEAL_KITS = Subject(14, 0.15, 0.5, 0.5)
LATE_IN_THE_NORTH = replace(SUBJECTS["punctuality"], weight=20, unhappy=0.65)
FINAL_PRICES = replace(SUBJECTS["prices"], weight=24, unhappy=0.8)


def daily_volumes() -> dict[date, float]:
    """Return how likely a review is to be written on each day, against the other days."""
    days = (FIRST_DAY + timedelta(offset) for offset in range((LAST_DAY - FIRST_DAY).days + 1))
    return {
        day: WEEKDAY_VOLUMES[day.weekday()]
        * (1 + GROWTH * _elapsed(day))
        * (OUTAGE_VOLUME if OUTAGE_START <= day < OUTAGE_END else 1)
        for day in days
    }


def app_version(day: date, chance: random.Random) -> str:
    updated = day - timedelta(int(chance.expovariate(1 / DAYS_TO_UPDATE)))
    return RELEASES[max(release for release in RELEASES if release <= updated)]


def subjects_on(day: date, region: str) -> dict[str, Subject]:
    first, elapsed = SUBJECTS["prices"], _elapsed(day)
    subjects = SUBJECTS | {
        "prices": replace(
            first,
            weight=first.weight + elapsed * (FINAL_PRICES.weight - first.weight),
            unhappy=first.unhappy + elapsed * (FINAL_PRICES.unhappy - first.unhappy),
        )
    }
    if region == "North":
        subjects["punctuality"] = LATE_IN_THE_NORTH
    if day >= MEAL_KITS_LAUNCH:
        subjects["meal_kits"] = MEAL_KITS
    return subjects


def _elapsed(day: date) -> float:
    """Return how far through the story a day is, from 0 to 1."""
    return (day - FIRST_DAY) / (LAST_DAY - FIRST_DAY)
