import gzip
import http.server
import json
import threading
from urllib.parse import unquote

import pytest

from server.cli import feeds


def rss(numbers, following=None):
    link = f'<atom:link rel="next" href="{following}"/>' if following else ""
    items = "".join(f"<item><guid>{n}</guid><description>Tide report {n}</description></item>" for n in numbers)
    return (
        f'<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom"><channel>{link}{items}</channel></rss>'.encode()
    )


@pytest.fixture
def serve():
    """Publish content with headers at a path, and return its address."""
    published = {}

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            content, headers = published[unquote(self.path)]
            self.send_response(200)
            for name, value in headers.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(content)

    def publish(path, content, headers=None):
        published[path] = content, headers or {}
        return f"http://127.0.0.1:{server.server_port}{path}"

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield publish
        server.shutdown()


def items_at(textonic, address):
    return json.loads(textonic("inspect", address, "--json").out)["records"]


def test_pages_are_followed_and_each_item_is_read_once(textonic, serve, monkeypatch):
    serve("/feed?page=2", rss([3, 4], "/last"))
    serve("/last", rss([5], "/feed"))
    address = serve("/feed", rss([1, 2, 3], "?page=2"))
    assert items_at(textonic, address) == 5
    monkeypatch.setattr(feeds, "MAX_PAGES", 2)
    assert "Stopped after 2 pages" in textonic("inspect", address).err


def test_gzip_and_letters_beyond_ascii(textonic, serve):
    address = serve("/marées du jour?où=Brest", gzip.compress(rss([1, 2])), {"Content-Encoding": "gzip"})
    assert items_at(textonic, address) == 2
    assert feeds.as_ascii("https://bücher.example/ä%20b") == "https://xn--bcher-kva.example/%C3%A4%20b"


WHOLE = rss(range(40))
HALF = WHOLE[: len(WHOLE) // 2]


@pytest.mark.parametrize(
    ("content", "headers"),
    [
        (HALF, {"Content-Length": len(WHOLE)}),
        (HALF, {}),
        (b"%x\r\n%s\r\n" % (len(HALF), HALF), {"Transfer-Encoding": "chunked"}),
        (gzip.compress(WHOLE)[:-40], {"Content-Encoding": "gzip"}),
    ],
    ids=["announced", "unannounced", "chunked", "gzip"],
)
def test_a_download_that_is_cut_off_is_refused(textonic, serve, content, headers):
    result = textonic("inspect", serve("/feed", content, headers))
    assert (result.status, "was cut off" in result.err) == (2, True)


def test_a_saved_feed_that_is_cut_off_has_a_warning(textonic, tmp_path):
    (tmp_path / "feed.xml").write_bytes(HALF)
    assert f"cut off after item {HALF.count(b'</item>')}" in textonic("inspect", tmp_path / "feed.xml").err


def test_an_empty_feed_is_no_error_for_an_addition(textonic, serve, spreadsheet):
    address = serve("/feed", rss([]))
    assert textonic("build", "notes", address).status == 2
    textonic("build", "notes", spreadsheet, "--similarity", "words")
    result = textonic("add", "notes", address)
    assert (result.status, "nothing changed" in result.out) == (0, True)


def test_a_next_page_on_another_host_is_not_fetched(textonic, serve):
    elsewhere = serve("/more", rss([2])).replace("127.0.0.1", "localhost")
    result = textonic("inspect", serve("/feed", rss([1], elsewhere)), "--json")
    assert (json.loads(result.out)["records"], "on another host" in result.err) == (1, True)
