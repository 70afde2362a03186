import json

import pytest

from pipeline.core.errors import UserError
from pipeline.read.answers import answer_spans
from pipeline.read.columns import choose_columns
from pipeline.read.inputs import read_corpus
from pipeline.read.options import ReadOptions
from pipeline.read.table import ANSWERS, Columns, Table

CELLS = {
    "own": lambda n: f"Kettle {n} leaks from the lid",
    "other": lambda n: f"Delivery took {n} days longer than promised",
    "long": lambda n: f"Thank you for your note about order {n}, " + "which we shall look into at once " * 6,
    "wordy": lambda n: f"Case {n} was looked into " + "and then passed to the next desk " * 12,
    "repeated": lambda n: f"A {['steel', 'glass'][n % 2]} kettle " + "with a wide spout and a quiet boil " * 6,
    "log": lambda n: f"0{1 + n % 9}/Feb/24 9:05 AM;a81f{n};" + "Asked the supplier about this once more " * 5,
    "closed": lambda n: ["Several times a week or more", "About once in a month", "Hardly ever at all"][n % 3],
    "ticked": lambda n: ", ".join(
        word for bit, word in enumerate(["Low price", "Fast boil", "Good looks", "Brand", "Size"]) if n >> bit & 1
    ),
    "person": lambda n: f"Guest {chr(65 + n % 26)}{chr(97 + n // 26)}",
    "even": lambda n: "" if n % 2 else f"Kettle {n} boils very fast",
    "odd": lambda n: f"Kettle {n} is far too loud" if n % 2 else "",
    "rare": lambda n: "" if n % 10 else f"Sell a travel size for trip {n}",
    "cleaned": lambda n: f"kettle {n} leaks lid from",
    "empty": lambda _: "",
}


def choose(columns):
    return choose_columns(Table({name: list(map(CELLS[kind], range(40))) for name, kind in columns.items()}), Columns())


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("Owner reply", "wordy"),
        ("Response from the owner", "wordy"),
        ("replyContent", "wordy"),
        ("Business Response", "wordy"),
        ("Response", "wordy"),
        ("Antwort", "wordy"),
        ("Response from the hotel to the guest", "wordy"),
        ("Our message", "wordy"),
        ("Management feedback", "long"),
        ("Produktbeschreibung", "wordy"),
        ("What is your address?", "other"),
        ("Resolution notes", "wordy"),
        ("product_description", "wordy"),
        ("user.description", "wordy"),
        ("attachments.text", "wordy"),
        ("description", "repeated"),
        ("blurb", "repeated"),
        ("Comment", "log"),
        ("clean_text", "cleaned"),
        ("How often do you use it?", "closed"),
        ("Why did you choose it?", "ticked"),
        ("What is your name?", "person"),
    ],
)
@pytest.mark.parametrize("own", ["Review", "content", "What do you think of it?"])
def test_only_the_authors_words_are_the_text(name, kind, own):
    assert choose({name: kind, own: "own"}).columns.text == (own,)


@pytest.mark.parametrize(
    "columns",
    [
        {"Tell us what you liked.": "own", "Anything else (optional)": "other"},
        {"Pros": "own", "Cons": "other", "Advice to Management": "rare"},
        {"review_text": "wordy", "pros": "own", "cons": "other"},
        {"Positive_Review": "own", "Negative_Review": "other"},
        {"Q4": "own", "Q7_TEXT": "other"},
        {"Food comments": "own", "Service comments": "other"},
        {"Food": "own", "Service": "other"},
        {"nps_high_text": "even", "nps_low_text": "odd"},
        {"Why?": "own", "Comments": "rare"},
        {"What could your manager do better?": "own", "Was hat Ihnen gefallen": "other"},
        {"Answer 1": "own", "Answer 2": "other"},
        {"Feedback": "own", "Suggestions": "other"},
    ],
)
def test_every_open_question_is_read(columns):
    assert choose({"How often?": "closed"} | columns).columns.text == tuple(columns)


def test_a_name_outweighs_length_unless_its_column_is_mostly_empty():
    assert choose({"Complaint": "own", "Outcome": "wordy"}).columns.text == ("Complaint",)
    assert "Erlebnis" in choose({"Comments": "rare", "Erlebnis": "wordy"}).columns.text


def test_a_tickets_description_comes_before_its_thread():
    assert choose({"Description": "own", "Comment": "wordy", "Comment 2": "wordy"}).columns.text == ("Description",)


@pytest.mark.parametrize("rest", [{"Frequency": "closed"}, {"Owner reply": "long"}, {"Guest": "person"}, {}])
def test_an_empty_text_column_is_named(rest):
    with pytest.raises(UserError, match="“Comment” should hold the text, but it is empty"):
        choose({"Comment": "empty"} | rest)


def test_titles_stand_in_for_an_empty_text_with_a_warning():
    choice = choose({"Subject": "own", "Description": "empty", "Frequency": "closed"})
    assert choice.columns.text == ("Subject",)
    assert "“Description”" in choice.warnings[0]


def test_a_guess_names_what_was_passed_over_and_a_choice_is_no_guess(read):
    assert choose({"body": "own", "message": "other", "Owner reply": "long"}).guesses == [
        "The text is the column “message”. “body” came close. “Owner reply” looks like a reply."
    ]
    assert read("note\nthe lid leaks\n", columns=Columns(text=("note",))).guesses == []


def test_each_answer_can_be_found_again_in_the_repaired_text(read):
    corpus = read("pros,cons\n<b>cafÃ©</b> was very good,the lid leaks badly\n,far too loud at night\n")
    cells = zip(corpus.fields[ANSWERS], corpus.texts, strict=True)
    assert [{name: text[start:end] for name, start, end in answer_spans(cell, text)} for cell, text in cells] == [
        {"pros": "café was very good", "cons": "the lid leaks badly"},
        {"cons": "far too loud at night"},
    ]
    assert corpus.filters == []


def test_the_text_is_chosen_once_for_all_files(tmp_path):
    days = {"a": [{"text": CELLS["own"](n)} for n in range(9)], "b": [{"text": "Look", "card": CELLS["long"](1)}] * 2}
    for name, messages in days.items():
        (tmp_path / f"{name}.json").write_text(json.dumps(messages))
    assert read_corpus([tmp_path], ReadOptions()).texts[-1] == "Look"


def test_an_addition_is_read_as_its_collection_was(read, tmp_path):
    usual = read("pros,cons,date\nboils very fast,the lid leaks,2024-03-05\n", columns=Columns(date="")).read_with
    path = tmp_path / "more.csv"
    path.write_text("cons,date,message\ntoo loud,2024-04-05,a far longer text than the answer is\n")
    added = read_corpus([path], ReadOptions(), usual)
    assert (added.texts, str(added.dates[0])) == (["too loud"], "NaT")
    assert [*answer_spans(added.fields[ANSWERS][0], added.texts[0])] == [("cons", 0, 8)]
