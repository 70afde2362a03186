"""Files that hold many documents: chats, archives, news downloads and lists."""

import json

import docx
import pytest

from pipeline.read.inputs import read_corpus
from pipeline.read.options import ReadOptions
from tests.pipeline.read.samples import HEADER, ROWS, is_the_sample, saved, zipped
from tests.pipeline.read.test_tables import delimited

SAID = ["The café ran out of oat milk", "Queue to the door: again"]
SENT = ["2024-03-15T09:30:00", "2024-03-16T21:05:00"]
SECONDS = [1710495000, 1710623100]


def is_the_chat(corpus, senders=("Barista", "Guest")):
    assert (corpus.texts, corpus.dates.astype(str).tolist()) == (SAID, SENT)
    assert not any(corpus.titles)
    return senders is None or corpus.fields["from"] == list(senders)


@pytest.mark.parametrize(
    ("morning", "evening"),
    [
        ("15/03/2024, 09:30 - ", "16/03/2024, 21:05 - "),
        ("3/15/24, 9:30\u202fAM - ", "3/16/24, 9:05\u202fPM - "),
        ("15/3/24 9:30 a. m. - ", "16/3/24 9:05 p. m. - "),
        ("15.3.2024 klo 9.30 - ", "16.3.2024 klo 21.05 - "),
        ("2024/3/15 上午9:30 - ", "2024/3/16 下午9:05 - "),
        ("[15.03.24, 09:30:00] ", "\u200e[16.03.24, 21:05:00] "),
        ("[09:30, 15/03/2024] ", "[21:05, 16/03/2024] "),
    ],
)
def test_whatsapp(read, morning, evening):
    lines = [
        f"{morning}Messages are end-to-end encrypted.",
        f"{morning}Barista: {SAID[0]}",
        f"{morning}Guest: <Medien ausgeschlossen>",
        f"{evening}Guest: \u200eimage omitted",
        f"{evening}Guest: {SAID[1]} <This message was edited>",
    ]
    corpus = read("\r\n".join(lines), "_chat.txt")
    assert is_the_chat(corpus)
    assert "notices or attachments without words: 3" in corpus.warnings[0]
    assert read("\n".join([*lines[:4], f"{evening}Guest: Two", "lines"]), "chat.txt").texts[1] == "Two\nlines"


def test_telegram(read):
    def chat(number, text, sender):
        joined = {"id": 1, "type": "service", "date": SENT[0], "text": ""}
        said = {"id": 2, "type": "message", "date": SENT[number], "from": sender, "text": text}
        return {"id": number + 1, "name": f"Shop {number}", "messages": [joined, said]}

    chats = [chat(0, ["The ", {"type": "bold", "text": "café"}, SAID[0][8:]], "Barista"), chat(1, SAID[1], "Guest")]
    account = read(json.dumps({"contacts": {"list": [{"name": "Guest"}]}, "chats": {"list": chats}}), "result.json")
    assert is_the_chat(account)
    assert account.ids[1:] == read(json.dumps(chats[1]), "result.json").ids != account.ids[:1]


def test_telegram_as_a_page(read):
    messages = "".join(
        f'<div class="message default clearfix"><div class="body"><div class="pull_right date details" title="{date} '
        f'UTC+01:00">now</div>{sender}<div class="text">{text}</div></div></div>'
        for date, sender, text in [
            ("15.03.2024 09:30:00", '<div class="from_name">Guest</div>', SAID[0]),
            ("16.03.2024 21:05:00", "", SAID[1]),
        ]
    )
    assert is_the_chat(read(f'<html><div class="history">{messages}</div></html>', "messages.html"), ["Guest"] * 2)


def test_slack(read):
    def message(number, **more):
        return {"type": "message", "user": f"U0{number}", "ts": f"{SECONDS[number]}.000100", **more}

    preview = [{"from_url": "https://example.com", "text": "A page about oats and all that is made of them"}]
    users = [{"id": f"U0{number}", "real_name": name} for number, name in enumerate(["Barista", "Guest"])]
    files = {
        "users.json": users,
        "channels.json": [{"id": "C01", "purpose": {"value": "Where we talk about the shop"}}],
        "shop/2024-03-14.json": [message(0, subtype="channel_join", text="<@U00> has joined the channel")],
        "shop/2024-03-15.json": [
            message(0, text="The café ran out of <https://example.com|oat milk>", attachments=preview)
        ],
        "shop/2024-03-16.json": [message(1, text="", attachments=[{"text": SAID[1]}])],
    }
    corpus = read(zipped({name: json.dumps(content) for name, content in files.items()}), "slack.zip")
    assert is_the_chat(corpus)
    assert corpus.fields["chat"] == ["shop", "shop"]


def test_messenger(read):
    messages = [
        {"sender_name": sender, "timestamp_ms": seconds * 1000, "content": text.encode().decode("latin-1")}
        for sender, seconds, text in zip(["Barista", "Guest"], SECONDS, SAID, strict=True)
    ]
    photo = {"sender_name": "Guest", "timestamp_ms": 1, "photos": [{"uri": "photos/1.jpg"}]}
    assert is_the_chat(read(json.dumps({"participants": [], "messages": [*messages, photo]}), "message_1.json"))


def test_the_x_archive(read):
    def part(name, records):
        return f"window.YTD.{name}.part0 = {json.dumps(records, indent=2)}"

    post = {"id_str": "7", "created_at": "Fri Mar 15 09:30:00 +0000 2024", "full_text": SAID[0]}
    sent = {"messageCreate": {"id": "8", "createdAt": f"{SENT[1]}.000Z", "text": SAID[1]}}
    files = {
        "Your archive.html": "<html><body>Open this page to see your archive</body></html>",
        "assets/js/main.js": "function show() { return 1 }",
        "data/like.js": part("like", [{"like": {"tweetId": "1", "fullText": "What somebody else once wrote"}}]),
        "data/tweets.js": part("tweets", [{"tweet": post}]),
        "data/z-messages.js": part("direct_messages", [{"dmConversation": {"messages": [sent]}}]),
    }
    assert is_the_chat(read(zipped(files), "x.zip"), senders=None)


def test_lookup_files_are_not_documents(read):
    files = {
        "README.txt": "This export was made for you.",
        "products.csv": "id,name,description\n1,Seat,A wide seat with room for your legs",
        "rates.csv": "code,rate\nEUR,1.1",
        "customers.csv": delimited([HEADER, *ROWS[:2]]),
        "reviews.csv": delimited([HEADER, *ROWS[2:]]),
    }
    corpus = read(zipped(files), "export.zip")
    assert is_the_sample(corpus)
    assert sum("holds no documents" in warning for warning in corpus.warnings) == 3


ARTICLES = [
    ("Ferry fares rise", 5, "Fares go up in May."),
    ("Storm of May 3, 2023 recalled", 6, "IN MAY the pier still leans."),
]
NEWS = {
    "Nexis": "{0}\nThe Quay Post\nMarch {1}, 2024 Tuesday\nCopyright 2024 Quay\nLength: 5 words\nBody\n{2}\n"
    "Classification\nLanguage: ENGLISH\nLoad-Date: April 1, 2024\nEnd of Document",
    "older Nexis": "{1} of 9 DOCUMENTS\nThe Quay Post\nMarch {1}, 2024 Tuesday\nEdition 1;\nCoast\n{0}\n"
    "SECTION: NEWS\nLENGTH: 5 words\n"
    "{2}\nLOAD-DATE: April 1, 2024",
    "Factiva": "News\n{0}\nBy the harbour correspondent of the paper\n5 words\n{1} March 2024\n09:30\nThe Quay Post\n"
    "QUAY\nEnglish\n© 2024 Quay\n{2}\nDocument QUAY00002024030{1}ek3500001",
    "tagged Factiva": "HD {0}\nWC 5 words\nPD {1} March 2024\nSN The Quay Post\nLP\n{2}\nRE uk : United Kingdom\n"
    "AN Document QUAY00002024030{1}ek3500001",
}


def as_word(lines):
    document = docx.Document()
    for line in lines:
        document.add_paragraph(line)
    return saved(document.save)


SAVED_AS = {
    "a.txt": "\n\n".join,
    "a.docx": as_word,
    "a.rtf": lambda lines: r"{\rtf1\ansi " + r"\par ".join(lines).replace("©", r"\'a9") + "}",
    "a.html": lambda lines: "<html>" + "".join(f"<div>{line}</div>" for line in lines),
}


@pytest.mark.parametrize("name", SAVED_AS)
@pytest.mark.parametrize("service", NEWS)
def test_news_downloads(read, service, name):
    corpus = read(SAVED_AS[name]("\n".join(NEWS[service].format(*each) for each in ARTICLES).split("\n")), name)
    days = [int(str(date)[8:10]) for date in corpus.dates]
    assert list(zip(corpus.titles, days, corpus.texts, strict=True)) == ARTICLES
    assert corpus.fields["publication"] == ["The Quay Post"] * 2


def test_a_cover_page_is_no_article_and_a_download_can_stay_whole(read):
    cover = "Download Request: Selected Items: 1-2\nTime Of Request: Friday, March 8, 2024\nSource: The Quay Post"
    download = "\n".join([cover, *(NEWS["older Nexis"].format(*each) for each in ARTICLES)])
    corpus = read(download, "a.txt")
    assert (len(corpus), "no article: “Download Request" in corpus.warnings[0]) == (2, True)
    assert len(read(download, "a.txt", lines=False)) == 1


@pytest.mark.parametrize("record", [{"tweet": SAID[0]}, {"type": "message", "ts": SENT[0], "text": SAID[0]}])
def test_json_that_only_resembles_a_chat(read, record):
    assert read(json.dumps([record, record]), "a.json").texts == [SAID[0]] * 2


COMMENTS = ["Too loud", "The soup was cold, and so was I", "lovely view", "No table for an hour", "Fine", "Will return"]


def test_a_comment_a_line(read):
    assert read("\n".join(COMMENTS), "a.txt").texts == COMMENTS
    assert read("\n".join(["Comments", *(f"- {comment}" for comment in COMMENTS)]), "a.txt").texts == COMMENTS
    assert len(read("\n".join(COMMENTS), "a.txt", lines=False)) == 1
    two_files = zipped({"a.txt": "\n".join(COMMENTS[:3]), "b.txt": "\n".join(COMMENTS[3:])})
    assert (len(read(two_files, "a.zip")), read(two_files, "a.zip", lines=True).texts) == (2, COMMENTS)


def test_a_wrapped_text_is_one_document(read):
    letter = (
        "The tide came in over the flats, and the boats\n" + "that lay there rose one after another on it, and\n" * 9
    )
    assert len(read(letter, "a.txt")) == 1


@pytest.mark.parametrize(("lines", "documents"), [(True, 6), (False, 1)])
def test_a_text_is_added_as_the_collection_was_read(read, tmp_path, lines, documents):
    earlier = read("One thing\nAnother thing", "a.txt", lines=lines)
    (tmp_path / "b.txt").write_text("\n".join(COMMENTS), encoding="utf-8")
    assert len(read_corpus([tmp_path / "b.txt"], ReadOptions(), earlier.read_with)) == documents
