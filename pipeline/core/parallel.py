"""Spread array work over the cores. NumPy and SciPy release the interpreter while they compute."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

# A container on a large host sees all of the host's cores, but may use few.
CORES = min(4, len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)


def in_blocks(work: Callable[[slice], Result], count: int, size: int) -> list[Result]:
    """`work` on each run of `size` items, in order. The runs do not depend on the cores, so nor do results."""
    blocks = [slice(start, min(count, start + size)) for start in range(0, count, size)]
    return list(map(work, blocks) if len(blocks) < 2 else in_order(work, blocks))


def in_order(work: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
    """`work` on each item. Nothing starts until the first result is asked for."""
    pool = ThreadPoolExecutor(CORES)
    try:
        yield from pool.map(work, items)
    finally:
        pool.shutdown(cancel_futures=True)
