import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from pipeline.core.errors import UserError
from pipeline.read.markup import plain_text
from pipeline.read.passages import WHOLE, passages
from tests.pipeline.read import samples

PAGE = """<!DOCTYPE html><title>Tides</title><meta name="date" content="2024-03-05"><script>track()</script>
<nav>Home</nav><p>High water
at <b>noon</b>.</p><p>Fish &amp; chips.</p>"""
DOCUMENTS = {
    "txt": (
        "Dear all, the tide is high.\nBring boots, and a coat.\n",
        None,
        "Dear all, the tide is high.\nBring boots, and a coat.",
    ),
    "html": (PAGE, "Tides", "High water at noon.\n\nFish & chips."),
    "pdf": (samples.pdf("High water at noon"), None, "High water at noon"),
    "docx": (samples.word("High water at noon", "In a table"), None, "High water at noon\n\nIn a table"),
    "pptx": (samples.slides("Tides", "High water", "A note"), "Tides", "Tides\nHigh water\nA note"),
    "eml": (samples.mail("Marée", "Très haute", charset="iso-8859-1"), "Marée", "Très haute"),
}


@pytest.mark.parametrize("suffix", DOCUMENTS)
def test_each_format_by_name_and_by_content(read, suffix):
    content, title, text = DOCUMENTS[suffix]
    for name in (f"tide_notes.{suffix}", "tide_notes"):
        corpus = read(content, name)
        assert (corpus.titles, corpus.texts) == ([title or "tide notes"], [text])


def test_markdown(read):
    corpus = read("---\ndate: 2024-03-05\n---\n# Tides\n\nSee **the** [table](https://example.com).\n", "a.md")
    assert (corpus.titles, corpus.texts, str(corpus.dates[0])[:10]) == (["Tides"], ["See the table."], "2024-03-05")


def test_a_mailbox(read):
    messages = [samples.mail("One", "Plain"), samples.mail("Two", "<p>Rich <i>text</i></p>", subtype="html")]
    corpus = read(b"".join(b"From x@example.com Tue Mar  5 09:30:00 2024\n" + raw + b"\n" for raw in messages), "inbox")
    assert (corpus.titles, corpus.texts) == (["One", "Two"], ["Plain", "Rich text"])
    assert (str(corpus.dates[1]), corpus.fields["from"][0]) == ("2024-03-05T09:30:00", "sales@example.com")


def test_a_scan_is_reported_as_having_no_text(read):
    scan = samples.saved(lambda buffer: Image.new("L", (50, 50)).save(buffer, "PDF"))
    with pytest.raises(UserError, match=r"scan\.pdf: It has no text"):
        read(scan, "scan.pdf")


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        (b"\xd0\xcf\x11\xe0" + bytes(600), "old.doc", "Save it as .docx"),
        (b"\x89PNG\r\n\x1a\n" + bytes(600), "photo.png", "looks like a picture, but is damaged"),
        (b"%PDF-1.4 and no more", "cut.pdf", "damaged"),
        (b"", "empty.csv", "empty"),
        (b"id,text\n", "bare.csv", "no rows"),
    ],
)
def test_refusals_name_the_cause(read, content, name, cause):
    with pytest.raises(UserError, match=cause):
        read(content, name)


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ("<p>One<br>two &amp; <b>three</b></p><script>x()</script>", "One\ntwo & three"),
        ("<p>Use List<String> if x<y, says <me@example.com></p>", "Use List<String> if x<y, says <me@example.com>"),
        ("It runs <script>alert(1)</script> and <img src=x", "It runs <script>alert(1)</script> and <img src=x"),
        ("R&D &gt; sales &copy=1", "R&D > sales &copy=1"),
    ],
)
def test_html_in_a_cell(cell, text):
    assert plain_text(cell) == text


def test_passages(read):
    paragraphs = [f"Paragraph {number} " + "word " * 18 + "end." for number in range(3)]
    corpus = read("\n\n".join(paragraphs), "long.txt", passages=20)
    assert corpus.texts == paragraphs
    assert (corpus.ids[2], corpus.fields[WHOLE][2]) == ("long.txt#p3", "long.txt")


@given(st.lists(st.sampled_from(["word ", "end. ", "line\n", "\n\n", "好。"]), max_size=300), st.integers(10, 60))
def test_passages_lose_nothing_and_stay_near_their_length(pieces, words):
    found = passages("".join(pieces), words)
    assert "".join("".join(found).split()) == "".join("".join(pieces).split())
    assert max(len(passage.split()) for passage in found) <= 2.5 * words
