import random

from pipeline.statements.unit import choose_unit
from tests.planted import planted_rows

REMARKS = [
    ["The bed was soft", "Our mattress sagged badly", "Lovely firm pillows"],
    ["Breakfast was cold", "The coffee tasted burnt", "Fresh bread every morning"],
    ["Parking costs extra", "The garage was full", "Free spaces outside"],
    ["Reception was kind", "The porter ignored us", "Helpful night manager"],
    ["The pool was closed", "Tiny crowded gym", "The sauna felt new"],
]


def reviews(count):
    chance = random.Random(0)
    return [". ".join(chance.choice(remarks) for remarks in chance.sample(REMARKS, 3)) for _ in range(count)]


def stories(count):
    """Each story comes back to a few words of its own, among words that any story may use."""
    chance = random.Random(0)
    words = ["".join(chance.choices("bdfgklmnprstaeiou", k=6)) for _ in range(3000)]

    def story(own):
        return " ".join(" ".join([chance.choice(own), *chance.sample(words, 7)]) + "." for _ in range(8))

    return [story(chance.sample(words, 3)) for _ in range(count)]


def test_reviews_are_cut_in_any_order():
    assert choose_unit(reviews(900)) == choose_unit(sorted(reviews(900))) == "statement"


def test_stories_on_one_subject_each_stay_whole():
    assert choose_unit(stories(200)) == "document"
    assert choose_unit([row["text"] for row in planted_rows()]) == "document"


def test_one_line_texts_stay_whole():
    assert (
        choose_unit([f"{remark} on day {day}" for day in range(9) for remark in REMARKS[0] + REMARKS[1]]) == "document"
    )


def test_too_few_texts_to_measure_stay_whole():
    assert choose_unit(reviews(5)) == choose_unit([]) == choose_unit(["", "👍"] * 50) == "document"
