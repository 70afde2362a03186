"""Generated reviews with a known truth: each makes a few remarks, and each remark has one subject and one tone."""

import random

REMARKS = {
    "delivery": (
        [
            "The delivery was fast",
            "My parcel arrived early",
            "The courier delivered right on time",
            "Shipping was quick",
        ],
        ["The delivery was very late", "My parcel never arrived", "The courier lost my parcel", "Shipping took weeks"],
    ),
    "staff": (
        ["The staff were friendly", "A helpful assistant served me", "The employees were polite", "Staff were so kind"],
        ["The staff were rude", "An unhelpful assistant ignored me", "The employees were impolite", "Staff were surly"],
    ),
    "price": (
        ["The price is very fair", "Prices are pleasantly low", "It is good value for money", "The cost was a bargain"],
        ["The price is too high", "Prices are outrageous", "It is poor value for money", "The cost was excessive"],
    ),
    "login": (
        ["The login works smoothly", "Resetting my password was easy", "Signing in to my account is simple"],
        ["The login keeps failing", "I cannot reset my password", "I cannot sign in to my account"],
    ),
    "coffee": (
        ["The coffee tastes delicious", "Their espresso is rich and fresh", "The cappuccino was hot and creamy"],
        ["The coffee tastes burnt", "Their espresso is weak and stale", "The cappuccino was cold and watery"],
    ),
    "parking": (
        ["Parking was easy to find", "The car park has plenty of spaces", "The parking garage is well lit"],
        ["Parking was impossible to find", "The car park has no spaces", "The parking garage is dark and unsafe"],
    ),
}
USUAL = ("delivery", "staff", "price", "login", "coffee")
"""Parking is left out, so that it can arrive as a new subject."""
VERDICTS = (
    ["Great!", "I love it", "Excellent", "Highly recommended"],
    ["Terrible", "Worst ever", "Awful!", "I hate it"],
)
ENDINGS = ["", "", " again", " this time", " today", " as usual", " on Monday", " last week"]


def reviews(count=240, subjects=USUAL, years=(2022, 2023, 2024), prefix="r", seed=0):
    """Every eighth review is a verdict with no subject. `truth` lists the subjects, as in "staff+; price-"."""
    chance, rows = random.Random(seed), []
    for number in range(count):
        chosen = [] if number % 8 == 7 else chance.sample(subjects, min(len(subjects), chance.randint(2, 3)))
        unhappy = [chance.random() < 0.45 for _ in chosen or [None]]
        remarks = [
            f"{chance.choice(REMARKS[subject][is_unhappy])}{chance.choice(ENDINGS)}."
            for subject, is_unhappy in zip(chosen, unhappy, strict=False)
        ]
        rows.append(
            {
                "id": f"{prefix}{number}",
                "text": " ".join(remarks) or chance.choice(VERDICTS[unhappy[0]]),
                "date": f"{chance.choice(years)}-{chance.randint(1, 12):02}-{chance.randint(1, 28):02}",
                "stars": str(round(5 - 4 * sum(unhappy) / len(unhappy))),
                "shop": chance.choice(["north/leeds", "north/york", "south/bath"]),
                "truth": "; ".join(
                    f"{name}{'+-'[bad]}" for name, bad in zip(chosen or ["general"], unhappy, strict=True)
                ),
            }
        )
    return rows


def truth_of_statements(rows):
    """The subject and the sign of each statement, in order, if each remark becomes one."""
    remarks = [remark for row in rows for remark in row["truth"].split("; ")]
    return [remark[:-1] for remark in remarks], [1 if remark[-1] == "+" else -1 for remark in remarks]


def rated_reviews():
    """A complaint about delivery costs three stars. There are many more in 2024, and most of those are in the north."""
    late = [row for row in reviews(300, ("delivery", "staff"), [2024], "late", seed=1) if "delivery-" in row["truth"]]
    rows = [row | {"shop": row["shop"].partition("/")[0]} for row in reviews(300)]
    rows += [row | {"shop": "north"} for row in late]
    return [row | {"stars": str(5 - 3 * ("delivery-" in row["truth"]) - ("price-" in row["truth"]))} for row in rows]
