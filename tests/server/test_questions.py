"""A survey with two open questions, from the command line to its filter."""

import json

import numpy as np
import pytest

from pipeline.build.subset import subset
from pipeline.query.statements import quotes, statements_of
from pipeline.store.questions import find_questions
from server.collections import library
from server.links.view import View
from tests.planted import write_csv

LIKED, DISLIKED, FILLER = "What did you like?", "Tell us what to fix", "The guest moved on to the next page"


def answers(numbers):
    return [
        {
            "id": number,
            LIKED: f"Friendly porters carried {number} bags" if number % 4 else FILLER,
            DISLIKED: f"Cold shower in room {number}. Noisy bar until {number} at night." if number % 5 else "n/a",
            "Hotel reply": f"We are sorry to hear about room {number}, and hope to see you with us again before long",
        }
        for number in numbers
    ]


@pytest.fixture
def summary(textonic, tmp_path):
    outcome = textonic("build", "stays", write_csv(tmp_path / "a.csv", answers(range(1, 49))), "--similarity", "words")
    assert outcome.status == 0, outcome.err
    return outcome.err


def opening_words(question):
    view = View.from_pairs(library.get("stays").open(), [("question", question)])
    return [
        quote.split()[0] for quote in quotes(view.collection, np.flatnonzero(view.shown() & view.collection.mapped))
    ]


def test_each_statement_keeps_its_question_through_an_addition(textonic, tmp_path, summary):
    guess = f"The text is the columns “{LIKED}” and “{DISLIKED}”. “Hotel reply” looks like a reply."
    assert guess in summary
    assert guess in json.loads(textonic("inspect", tmp_path / "a.csv", "--json").out)["guesses"]
    assert set(opening_words(DISLIKED)) == {"Cold", "Noisy"}
    assert opening_words(LIKED).count("Friendly") == 36

    later = [{"id": 99, DISLIKED: "Stale porters carried cold bags"}]
    assert textonic("add", "stays", write_csv(tmp_path / "b.csv", later), "--remove", "1").status == 0
    assert set(opening_words(DISLIKED)) == {"Cold", "Noisy", "Stale"}
    assert opening_words(LIKED).count("Friendly") == 35
    assert list(textonic("export", "stays").table[0]).count("Hotel reply") == 1


def test_a_filler_is_no_statement_and_a_subset_has_only_its_own_questions(summary):
    collection = library.get("stays").open()
    assert [each.question for each in statements_of(collection, 0)] == [LIKED, DISLIKED, DISLIKED]
    assert [each.question for each in statements_of(collection, 3)] == [DISLIKED, DISLIKED]
    part = subset(collection, np.arange(len(collection)) == 4)
    assert find_questions(part.corpus, part.statements).names == [LIKED]
