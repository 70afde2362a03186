"""Generated documents with a known truth: each is about one subject, and subjects come and go."""

import contextlib
import csv
import itertools
import random
import statistics
from dataclasses import replace
from unittest import mock

import numpy as np
import pytest

from pipeline.build import batches, sampling
from pipeline.build.add import write_addition
from pipeline.build.fit import build
from pipeline.build.from_scratch import write_build
from pipeline.build.revision import revise
from pipeline.build.workers import in_this_process
from pipeline.core.options import MapOptions
from pipeline.core.progress import ignore_progress
from pipeline.read.corpus import Corpus
from pipeline.read.inputs import read_corpus
from pipeline.read.options import ReadOptions
from pipeline.read.table import Columns
from pipeline.store.collection import Collection
from pipeline.store.fields import Column
from pipeline.store.writer import write
from server.collections.building import build_collection

SUBJECTS = {
    "baggage": "baggage suitcase carousel luggage handle zipper tag belt trolley wheels strap locker",
    "pensions": "social_security pension retirement annuity savings seniors payroll widow trustee fund contribution",
    "batteries": "battery batteries charger voltage lithium cable socket drain overheating adapter plug cell",
    "gardens": "garden tulip compost seedling hedge lawn greenhouse mulch rake orchard weeds soil",
    "sailing": "sailing harbour mast anchor regatta keel rudder tide skipper buoy hull dinghy",
    "astronomy": "telescope comet galaxy orbit nebula eclipse planet meteor quasar crater lens star",
}
COMMON = "customer company office report morning letter meeting friend window street market kitchen table paper".split()
# Sailing fades and batteries grow. Astronomy is in no year, so that it can arrive as a new subject.
YEARS = {
    2020: {"sailing": 70, "gardens": 30, "pensions": 30, "baggage": 20},
    2021: {"sailing": 30, "gardens": 30, "pensions": 30, "baggage": 30, "batteries": 30},
    2022: {"gardens": 30, "pensions": 30, "baggage": 20, "batteries": 70},
}


def text_about(subject, chance):
    own = SUBJECTS[subject].split()
    words = chance.choices(own, weights=[4, 3, *[1] * (len(own) - 2)], k=9) + chance.sample(COMMON, 4)
    chance.shuffle(words)
    glue = ["and the", "with a", "for our", "by this", "on my", "to that", "in its"]
    return " ".join(f"{word} {chance.choice(glue)}" for word in words).replace("_", " ").capitalize() + " rest."


def planted_rows(years=YEARS, prefix="d", seed=0):
    chance = random.Random(seed)
    plan = [
        (year, subject) for year, counts in years.items() for subject, count in counts.items() for _ in range(count)
    ]
    return [
        {
            "id": f"{prefix}{number}",
            "title": f"Note {number}",
            "text": text_about(subject, chance),
            "date": f"{year}-{chance.randint(1, 12):02}-{chance.randint(1, 28):02}",
            "subject": subject,
            "stars": str(1 + number % 5),
        }
        for number, (year, subject) in enumerate(plan)
    ]


def eventful_rows():
    """Two even years, but for a recall of batteries from 10 to 23 May 2022, which brings low stars."""
    rows = planted_rows(
        {year: dict.fromkeys(["sailing", "gardens", "pensions", "batteries"], 60) for year in (2021, 2022)}
    )
    recall = planted_rows({2022: {"batteries": 84}}, "recall", seed=1)
    for number, row in enumerate(recall):
        row |= {"date": f"2022-05-{10 + number % 14}", "text": f"{row['text']} Recall.", "stars": "1"}
    return [row | {"title": ""} for row in rows + recall]


def write_csv(path, rows, **dialect):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), **dialect)
        writer.writeheader()
        writer.writerows(rows)
    return path


def as_categories(cells, is_path=False):
    return Column.of(cells).categories(is_path)


def corpus_of(rows):
    """`rows` are texts, or dictionaries like those of `planted_rows`."""
    rows = [{"text": row} if isinstance(row, str) else row for row in rows]
    others = [name for name in rows[0] if name not in ("id", "title", "text", "date")]
    return Corpus(
        [row.get("id", str(number)) for number, row in enumerate(rows)],
        [row.get("title", "") for row in rows],
        [row["text"] for row in rows],
        np.array([row.get("date") or "NaT" for row in rows], "datetime64[s]"),
        {name: [row[name] for row in rows] for name in others},
    )


def built(folder, rows, earlier=None, **options):
    path = folder / f"collection-{len(list(folder.iterdir()))}.sqlite"
    write(build(corpus_of(rows), MapOptions(**options), earlier=earlier), path)
    return Collection(path)


@contextlib.contextmanager
def small_batches(sample, documents=120):
    with mock.patch.object(sampling, "SAMPLE_DOTS", sample), mock.patch.object(batches, "MOST_DOCUMENTS", documents):
        yield


def built_in_batches(folder, rows, sample, workers=in_this_process, progress=ignore_progress, hierarchy="", **options):
    """Build as a large collection is built, with a sample of about so many statements."""
    path, corpus = folder / f"collection-{len(list(folder.iterdir()))}.sqlite", corpus_of(rows)
    if hierarchy:
        corpus = replace(corpus, read_with=ReadOptions(Columns(hierarchy=(hierarchy,))))
    with small_batches(sample):
        write_build(corpus, MapOptions(**options), path, progress, workers=workers)
    return Collection(path)


def revised(earlier, rows=None, **changes):
    """The next version, with `rows` added."""
    folder, revision = earlier.file.path.parent, revise(earlier, rows and corpus_of(rows), **changes)
    path = folder / f"collection-{len(list(folder.iterdir()))}.sqlite"
    write_addition(revision, path, workers=in_this_process)
    return Collection(path)


def data_folder_with(name, rows, hierarchy, options, tmp_path_factory):
    """Build a collection in a data folder of its own, for each test of a module to copy."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TEXTONIC_DATA", str(folder := tmp_path_factory.mktemp(name)))
        patch.delenv("DATABASE_URL", raising=False)
        table = write_csv(tmp_path_factory.mktemp("inputs") / f"{name}.csv", rows)
        corpus = read_corpus([table], ReadOptions(Columns(title="", text=("text",), hierarchy=(hierarchy,))))
        build_collection(name, corpus, options, ignore_progress)
    return folder


def stored_bytes(collection):
    return b"".join(path.read_bytes() for path in collection.paths)


def agreement(positions, labels):
    """The share of each document's five nearest neighbours on the map that have its label."""
    labels = np.array(labels)
    nearest = np.argsort(np.linalg.norm(positions[:, None] - positions, axis=2), axis=1)[:, 1:6]
    return (labels[nearest] == labels[:, None]).mean()


def subject_of(collection, topic):
    """The planted subject of most of a topic's documents."""
    rows = np.flatnonzero(collection.topics.members(topic)).tolist()
    return statistics.mode(document.fields["subject"] for document in collection.documents.read(rows))


def nested_rows(each=14):
    """Four fields of four branches of three twigs, with made-up words at each level."""
    chance, rows = random.Random(0), []

    def words(path):
        own = random.Random(path)
        return ["".join(own.choice("bdfgklmnprtvz") + own.choice("aou") for _ in range(3)) for _ in range(8)]

    for field, branch, twig in itertools.product("abcd", "efgh", "ijk"):
        levels = [field, f"{field}/{branch}", f"{field}/{branch}/{twig}"]
        for _ in range(each):
            text = ", ".join(word for level in levels for word in chance.sample(words(level), 4))
            rows.append({"id": f"n{len(rows)}", "title": f"Leaf {len(rows)}", "text": text, "path": levels[-1]})
    return rows


CAST = [
    ("Maria Lindqvist", "Norvik Shipping Ltd", "Peru"),
    ("James Okafor", "Harlow Foods Inc", "Kenya"),
    ("Helen Brandt", "Penfield Mining Corp", "Norway"),
]


def case_rows():
    """Reports on three rings of twenty. A report's subject says nothing about its ring."""
    chance, rows = random.Random(0), []
    for number in range(60):
        person, company, place = CAST[number % 3]
        who = "the syndicate" if number % 4 == 0 else "a friend"
        text = f"{text_about(list(SUBJECTS)[number // 15], chance)} We saw {person}, {chance.choice(COMMON)}, "
        text += f"{company}, {chance.choice(COMMON)}, in {place}, with {who} and ${100 * (1 + number % 2) + number}."
        date = f"2024-01-{1 + number % 20:02}"
        rows.append({"id": f"r{number}", "title": f"Report {number}", "text": text, "date": date, "ring": person})
    return rows
