"""Cache an answer that several panels ask for at the same moment."""

import functools
import threading
from collections.abc import Callable, Hashable
from typing import TypeVar

Answer = TypeVar("Answer")
_LOCKS = 64  # different questions seldom share one, and then only wait their turn


def computed_once(maxsize: int) -> Callable[[Callable[..., Answer]], Callable[..., Answer]]:
    """Do as `lru_cache` does, but make a caller wait for an answer that another thread is already working out."""

    def decorate(function: Callable[..., Answer]) -> Callable[..., Answer]:
        cached, locks = functools.lru_cache(maxsize)(function), [threading.Lock() for _ in range(_LOCKS)]

        @functools.wraps(function)
        def answer(*question: Hashable) -> Answer:
            with locks[hash(question) % _LOCKS]:
                return cached(*question)

        return answer

    return decorate
