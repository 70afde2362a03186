"""Run experiments on collections that are more than flat text: a large hierarchy, and pictures."""

import csv
import os
import time

import numpy as np

from benchmarks import measures
from benchmarks.bench import TEXTONIC, Bench, Figures, Row
from pipeline.core.tree import ROOT
from pipeline.galaxy import polygons
from pipeline.galaxy.layout import LEAST_SHARE, RIM, lay_out_galaxy
from pipeline.store.collection import Collection

DOCUMENTS, COLLECTIONS = 100_000, 7_000


def galaxy(bench: Bench, rows: list[Row]) -> Figures:
    """Build the corpus, repeated up to 100,000 documents and filed at random in 7,000 very uneven folders."""
    chance, paths = np.random.default_rng(0), [f"c{number}" for number in range(12)]
    while len(paths) < COLLECTIONS:
        paths.append(f"{paths[int(len(paths) * chance.random() ** 2)]}/c{len(paths)}")
    sizes = chance.lognormal(0, 1.2, COLLECTIONS)
    filed = [*paths, *chance.choice(paths, DOCUMENTS - COLLECTIONS, p=sizes / sizes.sum())]
    table = bench.folder / "filed.csv"
    with table.open("w", encoding="utf-8", newline="") as file:
        lines = ([number, rows[number % len(rows)]["text"], path] for number, path in enumerate(filed))
        csv.writer(file).writerows([["id", "text", "path"], *lines])
    cost = bench.cost(TEXTONIC, "build", "filed", str(table), "--text", "text", "--hierarchy", "path")
    collection = bench.only_collection()
    tree = collection.hierarchy
    assert tree
    start = time.perf_counter()
    lay_out_galaxy(tree, collection.positions[tree.rows], chance.normal(size=(len(tree.rows), 50)))
    return {
        "collections": len(tree.keys),
        "whole_build": cost,
        "layout_seconds": time.perf_counter() - start,
    } | _area_errors(collection)


def _area_errors(collection: Collection) -> dict[str, float]:
    """Measure how far the area of each cell above the minimum is from its share of the documents."""
    tree = collection.hierarchy
    assert tree
    cells = [(collection.galaxy.cell(node).astype(float) @ [1, 1j]).tolist() for node in range(len(tree.keys))]
    areas = np.array(list(map(polygons.area, [*cells, RIM])))
    counts = np.append(tree.counts(collection.mapped), collection.mapped.sum())
    siblings = np.array([len(tree.children[parent]) + 1 for parent in tree.parents.tolist()])
    nodes = np.flatnonzero(counts[:-1] > LEAST_SHARE * counts[tree.parents] / siblings)
    density = areas / counts
    return {
        "median_error_in_parent": float(np.median(abs(density[nodes] / density[tree.parents[nodes]] - 1))),
        "median_error_in_whole": float(np.median(abs(density[nodes] / density[ROOT] - 1))),
    }


def pictures(bench: Bench, archive: os.PathLike[str]) -> Figures:
    """Build an archive with a folder for each class. Folders name topics, but play no part in the layout."""
    cost = bench.cost(TEXTONIC, "build", "pictures", os.fspath(archive))
    collection = bench.only_collection()
    classes = [document.fields["folder"] for document in collection.documents.read(range(len(collection)))]
    chance = float(((np.unique(classes, return_counts=True)[1] / len(classes)) ** 2).sum())
    return {
        "pictures": len(classes),
        **cost,
        "agreement": measures.agreement(collection.positions, classes),
        "chance": chance,
    }
