"""Invented hotel reviews and support tickets, which the stored collections are built from."""

import csv
import random

# For each subject: what a review is about, praise, and complaints.
SUBJECTS = {
    "Breakfast": (
        ["The breakfast buffet", "The breakfast coffee", "The omelette at breakfast", "The bread on the buffet"],
        ["was fresh and tasty", "came hot from the kitchen", "tasted homemade"],
        ["was cold and stale", "ran out before nine", "tasted burnt"],
    ),
    "Bedroom": (
        ["The bed in our bedroom", "The mattress on the bed", "Each pillow on the bed", "The bedroom duvet"],
        ["was soft and comfortable", "let us sleep deeply", "had crisp linen"],
        ["was lumpy and hard", "kept us from sleep", "had stained linen"],
    ),
    "Parking": (
        ["The parking garage", "The car park barrier", "Valet parking for the car", "The garage ramp"],
        ["was easy to drive through", "had wide spaces", "cost nothing extra"],
        ["scratched our car", "had narrow spaces", "cost $40 a night"],
    ),
    "Pool": (
        ["The swimming pool", "The sauna by the pool", "The pool water", "The spa pool"],
        ["was heated and clear", "was lovely for a swim", "had dry towels"],
        ["smelled of chlorine", "was too crowded for a swim", "had damp towels"],
    ),
    "Reception": (
        ["The receptionist Maria Lindqvist", "The reception desk", "The concierge Tom Baker", "The reception staff"],
        ["greeted us politely", "handed over the key quickly", "answered every question"],
        ["ignored the long queue", "lost our booking", "was rude about the key"],
    ),
    "Wifi": (
        ["The wifi signal", "The internet connection", "The wifi router", "The wifi network"],
        ["streamed video smoothly", "was fast on my laptop", "connected at once"],
        ["dropped every video call", "was slow on my laptop", "refused the password"],
    ),
}
BRANCHES = ["north/harbour", "north/station", "south/beach", "south/old town"]
CITIES = ["Lisbon", "Oslo", "Madrid"]

TICKETS = {
    "billing": ["I was charged twice", "The invoice is wrong", "Please refund my payment", "My card was declined"],
    "login": ["I cannot sign in", "My password is rejected", "The account is locked", "No reset code arrives"],
    "delivery": ["The parcel is late", "The courier never came", "My package was lost", "Shipping takes too long"],
    "crashes": ["The app crashes", "The screen freezes", "The program shuts down", "An error closes the window"],
}
WHEN = ["today", "again", "since Monday", "after the update", "for the third time", "this morning", "every week"]


def reviews(numbers, subjects, years):
    """Return a review for each number: three sentences on its own subject, and sometimes one on another."""
    rows = []
    for number in numbers:
        pick = random.Random(number)
        subject, rating = pick.choice(subjects), pick.randint(1, 5)
        topics = [subject] * 3 + pick.sample(subjects, pick.randint(0, 1))
        sentences = [
            f"{pick.choice(SUBJECTS[topic][0])} {pick.choice(SUBJECTS[topic][1 if rating > 2 else 2])}."
            for topic in topics
        ]
        rows.append(
            {
                "id": f"r{number}",
                "title": f"{subject} on stay {number}",
                "text": " ".join(sentences),
                "date": f"{pick.choice(years)}-{pick.randint(1, 12):02}-{pick.randint(1, 28):02}",
                "rating": rating,
                "branch": pick.choice(BRANCHES),
                "city": pick.choice(CITIES),
            }
        )
    return rows


def tickets(numbers, years):
    rows = []
    for number in numbers:
        pick = random.Random(number)
        queue = pick.choice(list(TICKETS))
        first, second = pick.sample(TICKETS[queue], 2)
        rows.append(
            {
                "id": f"t{number}",
                "text": f"{first} {pick.choice(WHEN)}. {second}.",
                "date": f"{pick.choice(years)}-{pick.randint(1, 12):02}-15",
                "queue": queue,
            }
        )
    return rows


def write_csv(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return path
