import numpy as np

from pipeline.naming.quotes import typical_quotes

LATE, DAMAGED, LOST = [1, 0.3, 0, 0], [1, 0, 0.3, 0], [1, 0, 0, 0.3]
ROWS = [
    ("Parcel", [1, 0.1, 0.1, 0.1]),
    ("The parcel came four days after it was promised.", LATE),
    ("The parcel came five days after it was promised.", LATE),
    ("THE PARCEL WAS SQUASHED FLAT!!! #### @@@ !!!!!!!!", DAMAGED),
    ("My box was crushed and everything in it had broken.", DAMAGED),
    ("Nobody at the depot can tell me where my order is.", LOST),
    ("My aunt keeps bees at the bottom of her long garden.", [0, -1, 0, 0]),
    ("This one belongs to another topic, however well it fits.", [1, 0.1, 0.1, 0.1]),
]


def quotes(rows, members, count=3):
    texts = [text for text, _ in rows]
    return [texts[row] for row in typical_quotes(texts, np.array(members, int), np.array([v for _, v in rows]), count)]


def test_quotes_are_typical_readable_and_unlike_each_other():
    chosen = quotes(ROWS, range(7))
    assert sorted(text[:9] for text in chosen) == ["My box wa", "Nobody at", "The parce"]


def test_the_order_of_rows_does_not_matter():
    assert quotes(ROWS[::-1], range(1, 8)) == quotes(ROWS, range(7))


def test_a_topic_with_little_to_say_has_fewer_quotes():
    assert quotes([("👍", [0, 0])] * 4 + [(" ", [0, 0])], range(5)) == ["👍"]
    assert quotes(ROWS, []) == []
