import pytest

from pipeline.read.columns import choose_columns
from pipeline.read.corpus import distinct_ids
from pipeline.read.table import Columns, Table

CELLS = {
    "key": lambda n: f"K-{n}",
    "count": lambda n: str(2000 + n % 7),
    "short": lambda n: f"Printer fault {n}",
    "long": lambda n: f"The printer on floor {n} jams whenever anybody tries to print on both sides of the page",
    "people": lambda n: "; ".join(f"Author {n} of the paper, Some University" for _ in range(6)),
    "day": lambda n: f"2024-03-{1 + n:02}",
    "unix": lambda n: str(1709649015 + n),
    "kind": lambda n: ["Mr", "Ms"][n % 2],
    "link": lambda n: f"https://example.com/a/long/way/down/to/page/{n}",
}


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        (
            {"Summary": "short", "Issue key": "key", "Updated": "day", "Created": "day", "Description": "long"},
            Columns("Issue key", "Summary", ("Description",), "Created"),
        ),
        (
            {
                "Authors": "people",
                "Title": "short",
                "Year": "count",
                "Link": "link",
                "References": "people",
                "Abstract": "long",
            },
            Columns(None, "Title", ("Abstract",), "Year"),
        ),
        (
            {"reviewerID": "key", "summary": "short", "reviewText": "long", "unixReviewTime": "unix"},
            Columns("reviewerID", "summary", ("reviewText",), "unixReviewTime"),
        ),
        ({"a": "count", "b": "long", "c": "day"}, Columns(None, None, ("b",), "c")),
        (
            {"Title": "kind", "user_id": "key", "price": "count", "Kommentar": "long"},
            Columns(None, None, ("Kommentar",)),
        ),
        ({"Headline": "short", "Inventors": "people"}, Columns(None, "Headline", ("Headline",))),
        ({"What was good?": "long", "What was bad?": "long"}, Columns(text=("What was good?", "What was bad?"))),
    ],
)
def test_guesses(columns, expected):
    table = Table({name: [CELLS[kind](n) for n in range(20)] for name, kind in columns.items()})
    assert choose_columns(table, Columns()).columns == expected


def test_a_choice_overrides_and_an_empty_one_means_none():
    table = Table({"Title": ["A short one"], "Body": ["Some longer words here"], "Date": ["2024-03-05"]})
    assert choose_columns(table, Columns(title="", text=("title", "BODY"), date="")).columns == Columns(
        text=("Title", "Body")
    )


def test_repeated_ids_stay_apart():
    assert distinct_ids(["7", "7", "7#2", "7"]) == ["7", "7#3", "7#2", "7#4"]


def test_made_up_ids_do_not_depend_on_the_row(read):
    assert read("text\nfirst note\nsecond note\n").ids[1] == read("text\nsecond note\n").ids[0]
