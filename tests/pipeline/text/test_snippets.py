import pytest

from pipeline.query.changes.sentences import example
from pipeline.query.highlight import snippet
from pipeline.store.documents import Document
from pipeline.text.snippets import opening


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("It fails:\n{code:java}\nrun();\n{code}\nWhy?", "It fails: run(); Why?"),
        ("h2. Steps\n{color:red}Stop{color} {noformat}a  b{noformat}", "Steps Stop a b"),
        ("See\r\n```python\r\nrun()\r\n```", "See run()"),
        ("```run``` fails", "run fails"),
        ("Your code is {code}", "Your code is {code}"),
        ("Use {{code}} or {{{}run(){}}}", "Use code or run()"),
        ("{*}Fix{*} [it|https://a.example] [~bo]", "Fix it @bo"),
        ("[See](https://a.example) !a.png|thumbnail!", "See (picture)"),
        ("Wow! [sic] {a: {b: 1}} a[1|2]", "Wow! [sic] {a: {b: 1}} a[1|2]"),
        ("We got to room h2. It was shut", "We got to room h2. It was shut"),
        ("{code}" + "word " * 500 + "{code}", "word word word word word word word word…"),
        ("The transmission of this, exponentially many words", "The transmission of this, exponentially…"),
        ("The transmission of all this, exponentially many", "The transmission of all this…"),
        ("See " + "字" * 50, "See " + "字" * 36 + "…"),
    ],
)
def test_an_opening_is_one_line_without_markup(text, shown):
    assert opening(text, 40) == shown


def test_headings_snippets_and_examples_agree(collection):
    document = Document(0, "a", "", "h1. Crash\n{quote}It broke{quote}", {})
    [piece] = snippet(document.text, (), collection.language)
    assert document.heading == piece.text == example(document) == "Crash It broke"
    assert example(Document(0, "a", "Bug", document.text, {})) == "Bug — Crash It broke"
