"""Rebuild the collection `notes` with one fault after another. It prints how each attempt ended."""

import os
import resource
import signal

import pipeline.build  # noqa: F401 (once, and not in every fork)
from pipeline.core.errors import UserError
from pipeline.core.options import MapOptions
from pipeline.core.progress import Stage
from server.catalog import files
from server.collections.building import build_collection


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def dying_blocks(path):
    yield path.read_bytes()[:1000]
    die()


def attempt(fault):
    if fault == "storing":
        files.blocks_of = dying_blocks
    if fault == "full disk":
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))
    try:
        build_collection("notes", None, MapOptions(), lambda stage, _: stage.name == fault and die())
    except UserError as error:
        print(error, flush=True)
    os._exit(0)


for fault in [Stage.WORDS.name, "NEIGHBOURS", "MAP", "TOPICS", "FRAMES", "SAVE", "storing", "full disk"]:
    child = os.fork() or attempt(fault)
    print(fault, "killed" if os.WIFSIGNALED(os.waitpid(child, 0)[1]) else "ended", flush=True)
