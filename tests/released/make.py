"""Make the files in this folder with release 0.1.0, which is commit 9c36331.

    git clone . /tmp/release && git -C /tmp/release checkout 9c36331 && /tmp/release/run install-dev
    /tmp/release/.venv/bin/python tests/released/make.py

It imports that commit's modules, so its imports do not follow when modules move.
"""

import gzip
import json
import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from invented import SUBJECTS, reviews, tickets, write_csv
from pipeline.query.view import View
from surface import access_settings, api_of, download, ids_behind, rows_of, signed_in

from pipeline.entities.edits import EntityEdits
from pipeline.topics.edits import TopicEdits
from server import jobs, library, parts, saved_views, stash
from server.access import limits
from server.settings import ROOT
from tests.server.provider import provider

HERE = Path(__file__).resolve().parent
RELEASE = "9c36331"
YEARS = [2021, 2022, 2023]


def textonic(*arguments):
    command = [sys.executable, "-m", "server.cli", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout.decode()


def build(folder):
    """Build one collection by words and one by meaning, and add to both."""
    first = reviews(range(200), list(SUBJECTS)[:-1], YEARS)
    first[0] |= {"title": "", "text": ""}
    first[1] |= {"date": ""}
    first[2] |= {"title": "=1+1, a “café” 😀"}
    columns = ["--title", "title", "--text", "text", "--hierarchy", "branch"]
    textonic("build", "hotels", write_csv(folder / "hotels.csv", first), *columns, "--period", "year")
    later = reviews(range(200, 220), list(SUBJECTS), [2024]) + reviews(range(220, 245), ["Wifi"], [2024])
    textonic("add", "hotels", write_csv(folder / "later.csv", later), "--remove", "r5")

    first = write_csv(folder / "tickets.csv", tickets(range(100), YEARS))
    textonic("build", "tickets", first, "--similarity", "meaning", "--period", "year", "--window", "2")
    textonic("add", "tickets", write_csv(folder / "later.csv", tickets(range(100, 115), [2024])))


def edit(name):
    """Rename one topic, merge two and hide a fourth. Return their ids."""
    header, *rows = rows_of(textonic("export", name))
    topics = sorted({int(row[header.index("topic")]) for row in rows if row[header.index("topic")]})
    renamed, merged, into, hidden = topics[:4]
    library.edit(
        name,
        "topics",
        TopicEdits,
        lambda edits: edits.renaming(renamed, "Named by an editor").merging(merged, into).hiding(hidden),
    )
    return renamed, merged, into, hidden


def group(number, parent, name, rows):
    shape = {"box": [-0.5, -0.5, 0.5, 0.5], "closed": False, "tab": "documents"}
    return {"id": number, "parent": parent, "name": name, "note": f"About {name}", "rows": rows} | shape


def annotate(client):
    """Store everything that people can, and return the links that each kind of visitor will try."""
    topics = {name: edit(name) for name in ("hotels", "tickets")}
    library.edit(
        "hotels",
        "entities",
        EntityEdits,
        lambda edits: edits.renaming("person:Tom Baker", "person:Thomas Baker").marking("place:sauna"),
    )
    groups = [group(1, 0, "Follow up", [10, 11, 12]), group(2, 1, "Urgent", [20, 21])]
    board = {"places": [[10, 0.1, 0.2]], "groups": groups}
    board = client.post(f"{api_of(client, '/c/hotels')}/boards", json=board).json
    selection = stash.put("hotels", "selection", sorted(f"r{number}" for number in range(10, 240, 4)))
    limits.set_limits(library.get("hotels"), "/south: managers")
    limits.set_limits(library.get("tickets"), "/: managers")

    entry = library.get("hotels")
    part, job = parts.order_map(entry, View.parse(entry.open(), f"sel={selection}"), [])
    assert jobs.run(job).status == "done"

    saved = saved_views.save("hotels", "Unhappy guests", "For the Monday meeting", "max.rating=2&q=breakfast OR bed")
    public = saved_views.save("hotels", "The pool in Oslo", "", "is.city=Oslo&q=pool")
    saved_views.set_public("hotels", public.slug, True)
    public_link = saved_views.find(public.slug).public_link

    filters = [
        *("period=2022", "period=none", "from=2022-06-01&to=2023-03-31", "during=2021-01-01..2021-06-30", "when=Mar"),
        *("q=parking", 'q="swimming pool"', "q=breakfast -coffee", "q=pillows", "re=stale|burnt", "like=r30"),
        *("entity=person:Thomas Baker", "entity=place:sauna", "named=Lindqvist", "unmapped=empty"),
        *("is.city=Oslo&is.city=Madrid", "has.city=lis", "min.rating=2&max.rating=3", "view=galaxy&in=/north/harbour"),
        *(f"group={board}.1", f"group={board}.2", f"only={selection}", f"sel={selection}", f"sel={selection}&word=bed"),
        *("word=pool&word=sauna", "word=bed&word=garage&match=any", "period=2024&sort=-title", "q=wifi&sort=date"),
        *(f"topic={topic}" for topic in topics["hotels"]),
        *(f"{key}={topics['hotels'][2]}" for key in ("peak", "in")),
        "v=1&period=2023&view=flat&land=change&dots=topic&hl1=q:pool&cam=0,0,1,0,0&doc=r30",
    ]
    # 8-bit models round differently from one another, so no ticket may score near the cut-off for this question.
    by_meaning = ["about=late shipment", "like=t7", "period=2023", "q=parcel", "is.queue=login"]
    by_meaning += [f"topic={topic}" for topic in topics["tickets"]]
    whole = ["/c/hotels", "/c/tickets", f"/c/{part}", saved.link, public_link]
    return part, {
        "managers": [
            *whole,
            *(f"/c/hotels?{each}" for each in filters),
            *(f"/c/tickets?{each}" for each in by_meaning),
        ],
        "staff": [*whole, *(f"/c/hotels?{each}" for each in ("q=parking", "period=2022", f"sel={selection}"))],
        "anonymous": whole,
    }


def record(server, part, links):
    """Return what this release answers: the exports, the downloads, and the ids behind each link."""
    exports = [["hotels"], ["hotels", "--period", "2022"], ["tickets"], ["tickets", "--period", "2024"], [part]]
    expected = {"exports": {" ".join(each): rows_of(textonic("export", *each)) for each in exports}}
    claims = {}
    with provider(claims) as issuer:
        os.environ.update(access_settings(issuer))
        clients = {who: signed_in(server, claims, who) for who in links}
    expected["links"] = {who: {link: ids_behind(clients[who], link) for link in links[who]} for who in links}
    subsets = {"staff": "/c/hotels", "anonymous": links["anonymous"][-1]}
    expected["subsets"] = {who: [link, download(clients[who], link)] for who, link in subsets.items()}
    return expected


def main():
    commit = subprocess.run(["git", "rev-parse", "HEAD"], cwd=ROOT, check=True, capture_output=True, text=True).stdout
    if not commit.startswith(RELEASE):
        sys.exit(f"Run this with the Python of a checkout of {RELEASE}. This one imports Textonic from {ROOT}.")
    with tempfile.TemporaryDirectory() as scratch:
        data = Path(scratch, "data")
        os.environ.update(TEXTONIC_DATA=str(data), TEXTONIC_NO_DEMO="1", DATABASE_URL="", REDIS_URL="")
        from app import server  # importing it opens the data folder

        build(Path(scratch))
        part, links = annotate(server.test_client())
        expected = record(server, part, links)
        (HERE / "expected.json.gz").write_bytes(gzip.compress(json.dumps(expected).encode(), mtime=0))
        textonic("backup", HERE / "backup.zip")
        with zipfile.ZipFile(HERE / "data.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for path in sorted(data.rglob("*")):
                archive.write(path, path.relative_to(data))


if __name__ == "__main__":
    main()
