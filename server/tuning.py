"""Set up a process's memory, priority and open files, so that the server stays lean, quick and alive beside a job."""

import contextlib
import ctypes
import os
import platform
from pathlib import Path

from threadpoolctl import threadpool_limits

from pipeline.core.parallel import collect_garbage_seldom

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8  # from glibc's malloc.h
_LARGE_ARRAY, _SPARE_HEAP = 2**23, 2**26  # bytes; such an array has pages of its own, and leaves no hole in the heap
OPEN_FILES = 8192
JOB_NICENESS = 5  # on a busy core this gets a third of the time that a request does, so a busy site still builds


def _share_one_heap() -> None:
    """Limit glibc to one malloc arena. Otherwise each thread has its own, which never shrinks."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def tune_for_serving() -> None:
    """Set up a web process. Its threads are the requests, and those of linear algebra would only spin beside them."""
    _share_one_heap()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # for SciPy's copy, which is loaded later
    threadpool_limits(1, "blas")


def tune_for_building() -> None:
    """Set up a process that does nothing but build, so that it gives memory back and seldom collects garbage."""
    _share_one_heap()
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_MMAP_THRESHOLD, _LARGE_ARRAY)
        ctypes.CDLL(None).mallopt(_M_TRIM_THRESHOLD, _SPARE_HEAP)
    collect_garbage_seldom()


def lower_priority() -> None:
    """Let requests go ahead of this process, and of the threads and workers that it starts from now on."""
    with contextlib.suppress(AttributeError, OSError):  # on Windows, a job's priority is set as it is started
        os.nice(max(0, JOB_NICENESS - os.nice(0)))


def be_killed_first() -> None:
    """If memory runs out, have Linux kill this process, and not the server that can say what happened."""
    with contextlib.suppress(OSError), Path("/proc/self/oom_score_adj").open("r+") as score:
        score.write("1000")


def allow_many_open_files() -> None:
    """Raise this process's own limit, which is 256 on macOS. A large collection is over a hundred files."""
    with contextlib.suppress(ImportError, ValueError, OSError):  # Windows has no such limit
        import resource

        allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= allowed < OPEN_FILES:
            resource.setrlimit(resource.RLIMIT_NOFILE, (OPEN_FILES if most < 0 else min(OPEN_FILES, most), most))
