import json

import pytest

SAID = "The lid leaks badly\nIt is loud"


def node(kind, *content):
    return {"type": kind, "content": list(content)}


def leaf(text):
    return {"type": "text", "text": text}


@pytest.mark.parametrize(
    "value",
    [
        node("doc", node("paragraph", leaf("The lid "), leaf("leaks badly")), node("paragraph", leaf("It is loud"))),
        {"ops": [{"insert": "The lid "}, {"insert": "leaks", "attributes": {}}, {"insert": " badly\nIt is loud\n"}]},
        {"blocks": [{"text": line, "type": "unstyled", "depth": 0} for line in SAID.split("\n")], "entityMap": {}},
        {"blocks": [{"type": "paragraph", "data": {"text": line}} for line in SAID.split("\n")]},
        [{"type": "paragraph", "children": [{"text": line}]} for line in SAID.split("\n")],
        ["The ", {"type": "bold", "text": "lid"}, " leaks badly\nIt is loud"],
    ],
)
@pytest.mark.parametrize("stored", [lambda value: value, json.dumps], ids=["nested", "as a string"])
def test_formatted_text_reads_as_it_shows(read, value, stored):
    records = [{"id": number, "description": stored(value)} for number in range(2)]
    assert read(json.dumps(records), "issues.json").texts == [SAID, SAID]


def test_other_json_in_a_text_stays(read):
    assert read('text\n"{""error"": ""no lid""}"\n').texts == ['{"error": "no lid"}']


@pytest.mark.parametrize(
    ("name", "content"),
    [
        (
            "call.vtt",
            "WEBVTT\n\nNOTE made by a recorder\n\nc-1\n00:01.000 --> 00:02.000 align:start\n<v Caller>The lid</v>\n\n"
            "c-2\n00:02.000 --> 00:03.000\n<v Caller>leaks <b>badly</b></v>\n\n"
            "00:03.000 --> 00:04.000\n<v Desk>It is loud",
        ),
        (
            "call.srt",
            "1\n00:00:01,000 --> 00:00:02,000\nCaller: {\\an8}The lid\n<i>leaks badly</i>\n\n"
            "2\n00:00:03,000 --> 00:00:04,000\nDesk: It is loud\n",
        ),
        ("call.sbv", "0:00:01.000,0:00:02.000\nThe lid leaks badly\n\n0:00:03.000,0:00:04.000\n- It is loud\n"),
    ],
)
def test_subtitles_read_as_what_was_said(read, name, content):
    assert read(content, name).texts == [SAID]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [("Très déçu 😡", "cp1252"), ("Příliš hlučné", "cp1250"), ("Очень шумно", "cp1251"), ("Très déçu", "cp437")],
)
def test_double_encoding_is_repaired_in_every_column(read, text, encoding):
    garbled = text.encode().decode(encoding)
    corpus = read(f"text,city\n{garbled},{garbled}\n")
    assert (corpus.texts, corpus.fields["city"]) == ([text], [text])
