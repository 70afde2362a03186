"""Apply a collection's list of topics once for each version, and keep the result on disk for every process."""

import io
import json
import zipfile
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from pipeline import coding
from pipeline.coding.limit import size_problem
from pipeline.store.annotations import Coded
from pipeline.store.codec import decode, encode
from pipeline.store.collection import Collection
from pipeline.store.npy import read_array
from server.catalog import files
from server.saved import topic_lists

_NAME = "coded"


def coded_whole(name: str, version: str, list_version: str, built: Collection) -> Coded | None:
    def make() -> Coded:
        from pipeline.coding.applying import apply_list  # it brings SciPy

        return apply_list(built, topic_lists.load(name, list_version))

    return _cached(f"{version}-{list_version}", make) if list_version and not size_problem(built) else None


def coded_part(name: str, rows_version: str, list_version: str, whole: Collection, part: Collection) -> Coded | None:
    def make() -> Coded:
        from pipeline.coding.applying import restrict

        return restrict(whole, part, topic_lists.load(name, list_version))

    return _cached(f"{rows_version}-{list_version}", make) if whole.annotations.coded else None


def _cached(key: str, make: Callable[[], Coded]) -> Coded | None:
    def write(path: Path) -> None:
        fact, arrays = encode(_NAME, make())
        with path.open("wb") as file:
            np.savez(file, allow_pickle=False, fact=np.frombuffer(json.dumps(fact).encode(), np.uint8), **arrays)

    with zipfile.ZipFile(files.cached(f"{key}-method{coding.METHOD_VERSION}", write)) as archive:
        stored = {name.removesuffix(".npy"): read_array(io.BytesIO(archive.read(name))) for name in archive.namelist()}
    fact = json.loads(stored["fact"].tobytes())
    return decode(Coded, _NAME, SimpleNamespace(fact=lambda _name: fact, array=stored.get))
