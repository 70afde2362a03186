import numpy as np
import pytest

from pipeline.core.errors import UserError
from pipeline.entities.edits import EntityEdits
from pipeline.entities.entity import Entities, Mentions
from pipeline.entities.given import parse_names
from pipeline.entities.model import recognised
from pipeline.query import patterns
from pipeline.query.entities import annotated, keys_in
from pipeline.query.search import search
from pipeline.text.counting import count_terms
from pipeline.text.language import Language
from pipeline.text.tokens import tokenise
from pipeline.vectors.by_entities import TIE_BREAK, by_entities
from pipeline.vectors.neighbours import find_neighbours
from server.collections import editing, library
from server.links.view import View
from tests.planted import CAST, agreement, built, case_rows, write_csv

SENTENCES = {
    "Yesterday Maria Lindqvist flew to Japan's capital.": ["person:Maria Lindqvist", "place:Japan"],
    "U.S. Treasury Secretary James Okafor spoke in the U.S. today.": ["person:James Okafor", "place:United States"],
    "Later Mr. Okafor met us, and Okafor left.": ["person:James Okafor"],
    "We sued Norvik Shipping Ltd and the Bank of Ruritania.": [
        "organisation:Bank of Ruritania",
        "organisation:Norvik Shipping Ltd",
    ],
    "The Securities and Exchange Commission fined John F. Brandt.": [
        "organisation:Securities and Exchange Commission",
        "person:John F. Brandt",
    ],
    "It cost $1.5 million, or 20 mln euros, by 5 March 2021 or June 3rd.": [
        "date:5 March 2021",
        "date:June 3rd",
        "money:$1.5 million",
        "money:20 mln euros",
    ],
    "The French Government may march. May we set $2^n$ as yesterday?": [],
}


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    return built(tmp_path_factory.mktemp("cases"), case_rows(), unit="document")


def test_the_built_in_extractor(tmp_path):
    collection = built(tmp_path, [*SENTENCES, "So James Okafor said, yesterday, of securities."])
    assert {text: sorted(keys_in(collection, row)) for row, text in enumerate(SENTENCES)} == SENTENCES


def test_own_columns_and_lists(textonic, tmp_path):
    rows = [
        {"text": f"The zork plan for the {thing}.", "Country": "japan; Peru", "who": "K9"}
        for thing in ("Japan trip", "van")
    ]
    (names := tmp_path / "names.csv").write_text("name,type\nZork Plan,organization\n")
    textonic("build", "own", write_csv(tmp_path / "own.csv", rows), "--entity", "who=person", "--names", names)
    expected = ["organisation:Zork Plan", "person:K9", "place:Japan", "place:Peru"]
    assert [sorted(row["entities"].split("; ")) for row in textonic("export", "own").table] == [expected] * 2
    assert "no column “what”" in textonic("build", "own", tmp_path / "own.csv", "--entity", "what=place").err
    with pytest.raises(UserError, match="Line 2"):
        parse_names("person: Ada\nGrace")


def test_a_models_findings_become_entities():
    found = [("LOC", 0, 4, 0.9), ("PER", 9, 12, 0.9), ("MISC", 13, 17, 0.9), ("ORG", 13, 17, 0.3)]
    answers = [dict(zip(("entity_group", "start", "end", "score"), each, strict=True)) for each in found]
    mentions = recognised(lambda _: answers, ["U.S. and Ada Tart"], [0], lambda _: None)
    assert [each.key for each in mentions] == ["place:United States", "person:Ada"]


def test_edits_hold_everywhere_and_last_through_an_addition(textonic, tmp_path):
    rows = case_rows()
    textonic("build", "cases", write_csv(tmp_path / "first.csv", rows[::2]))

    def change(edits):
        edits = edits.renaming(f"person:{CAST[1][0]}", f"person:{CAST[0][0]}").renaming(f"place:{CAST[0][2]}", "")
        return edits.renaming(f"place:{CAST[1][2]}", f"organisation:{CAST[1][2]}").marking("organisation:the syndicate")

    editing.edit("cases", "entities", EntityEdits, change)
    textonic("add", "cases", write_csv(tmp_path / "second.csv", rows[1::2]))
    collection = library.get("cases").open()

    def having(key):
        return View.from_pairs(collection, [("entity", key)]).shown().sum()

    assert having(f"person:{CAST[0][0]}") == having(f"person:{CAST[1][0]}") == 40
    assert having(f"organisation:{CAST[1][2]}") == 20
    assert having("organisation:the syndicate") == sum("the syndicate" in row["text"] for row in rows)
    assert f"place:{CAST[0][2]}" not in textonic("export", "cases").out
    second = next(each for each in collection.documents.read(range(len(rows))) if CAST[1][0] in each.text)
    assert (CAST[1][0], False, f"person:{CAST[0][0]}") in annotated(collection, second, 999)
    editing.edit("cases", "entities", EntityEdits, lambda edits: edits.undoing(f"person:{CAST[1][0]}"))
    assert View.from_pairs(library.get("cases").open(), [("entity", f"person:{CAST[0][0]}")]).shown().sum() == 20


def test_marks_and_entities_lose_no_text(cases):
    document = cases.documents[0]
    pieces = annotated(cases, document, 999, search(cases, CAST[0][0].split()[1]).wanted)
    assert "".join(piece.text for piece in pieces) == document.text
    assert (CAST[0][0].split()[1], True, f"person:{CAST[0][0]}") in pieces


def test_the_weight_is_the_shared_entities_over_the_larger_set():
    held = {"a": [0], "b": [0, 1], "c": [0, 1], "d": [1], "e": [1]}
    entities = Entities.gather(Mentions(f"person:{name}", name, rows) for name, rows in held.items())
    terms = count_terms(tokenise(["", ""], ["apples", "pears"], Language()), Language())
    vectors, _ = by_entities(entities, ["person"], np.arange(2), terms)
    assert find_neighbours(vectors).similarity[0, 0] == pytest.approx(0.5, abs=TIE_BREAK / 2)


def test_a_map_by_entities_follows_them_and_is_named_by_them(tmp_path):
    rows = case_rows()
    collection = built(tmp_path, rows, similarity="entities", entity_types=("person",))
    assert agreement(collection.positions, [row["ring"] for row in rows]) > 0.95
    assert {topic.name for topic in collection.topics.opening} == {person for person, *_ in CAST}


@pytest.mark.parametrize(
    ("query", "keeps"),
    [
        ("named=lindq", lambda row: "Lindqvist" in row["text"]),
        (r"re=\$1\d\d\b", lambda row: "$1" in row["text"]),
        ("when=Mon&when=Tue", lambda row: row["date"][-2:] in ("01", "02", "08", "09", "15", "16")),
        ("when=2020s&during=..2024-01-03", lambda row: row["date"] <= "2024-01-03"),
    ],
)
def test_ways_to_search(cases, query, keeps):
    shown = View.parse(cases, query).shown()
    assert shown.tolist() == list(map(keeps, case_rows()))
    assert 0 < shown.sum() < len(cases)


@pytest.mark.parametrize(
    ("pattern", "said"),
    [("(", "not valid"), ("(a{999}){999}", "too large"), (r"(.*)(.*)(.*)(.*)\1\2\3\4[~^]", "longer than")],
)
def test_a_bad_pattern_is_refused_with_its_reason(cases, monkeypatch, pattern, said):
    monkeypatch.setattr(patterns, "SECONDS", 0.2)
    assert said in View.from_pairs(cases, [("hl1", f"re:{pattern}")]).dropped[0]
