import functools
import http.server
import threading

import pytest

from server.collections import library
from tests.planted import write_csv


def test_add_replace_remove_and_add_again(textonic, spreadsheet, rows, tmp_path):
    textonic("build", "notes", write_csv(tmp_path / "first.csv", rows[:400]), "--period", "year")
    assert "50 added, 0 replaced, 0 removed. It has 450" in textonic("add", "notes", spreadsheet).out
    version = library.get("notes").version
    assert "nothing changed" in textonic("add", "notes", spreadsheet).out
    assert library.get("notes").version == version

    removal = textonic("add", "notes", "--remove", "d449", "--remove", "absent", "--keep", "1")
    assert "301 removed" in removal.out
    assert "absent" in removal.err
    assert [out["id"] for out in textonic("export", "notes").table] == [row["id"] for row in rows[300:449]]
    assert textonic("add", "notes").status == textonic("add", "other", spreadsheet).status == 2


def test_an_addition_is_read_as_the_collection_was(textonic, tmp_path):
    def export(name, day):
        return write_csv(
            tmp_path / name,
            [{"remark": f"Parcel late {day}", "log": "a far longer column of plain words " * 3, "when": day}],
        )

    textonic("build", "notes", export("a.csv", "25/03/2024"), "--text", "remark")
    for _ in range(2):
        textonic("add", "notes", export("b.csv", "02/04/2024"))
    table = textonic("export", "notes").table
    assert [(out["text"], out["date"]) for out in table[1:]] == [("Parcel late 02/04/2024", "2024-04-02")]


def test_an_addition_whose_headers_differ_in_case_fills_the_same_columns(textonic, tmp_path):
    first = {"remark": "Parcel late", "log": "a far longer column of plain words " * 3, "stars": "2"}
    later = {name.upper(): cell for name, cell in (first | {"remark": "Parcel lost", "stars": "1"}).items()}
    textonic("build", "notes", write_csv(tmp_path / "a.csv", [first]), "--text", "remark", "--similarity", "words")
    textonic("add", "notes", write_csv(tmp_path / "b.csv", [later]))
    table = textonic("export", "notes").table
    assert [(out["text"], out["stars"]) for out in table] == [("Parcel late", "2"), ("Parcel lost", "1")]
    assert "STARS" not in table[0]


@pytest.fixture
def web(tmp_path):
    """The address of a server for the files in `tmp_path`."""
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_a_feed_keeps_a_collection_current(textonic, web, rows, tmp_path):
    def publish(items):
        item = "<item><guid>{id}</guid><description>{text}</description><pubDate>{date}</pubDate></item>"
        (tmp_path / "feed").write_text(
            f"<rss version='2.0'><channel>{''.join(map(item.format_map, items))}</channel></rss>"
        )

    publish(rows[:20])
    assert textonic("build", "news", f"{web}/feed").status == 0
    publish(rows[15:30])
    assert "10 added, 0 replaced" in textonic("add", "news", f"{web}/feed").out
    assert "nothing changed" in textonic("add", "news", f"{web}/feed").out
    assert "answered 404" in textonic("add", "news", f"{web}/gone").err
    assert "not an RSS or Atom feed" in textonic("add", "news", web).err
