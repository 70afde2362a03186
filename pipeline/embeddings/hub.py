"""Download a model's files from huggingface.co, or from the mirror that `HF_ENDPOINT` names."""

import io
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import huggingface_hub
from huggingface_hub import constants
from huggingface_hub.errors import EntryNotFoundError, HfHubHTTPError
from huggingface_hub.utils.tqdm import tqdm

# How long a closed network may hold up a build. The client's own waits and retries come to minutes.
PATIENCE_SECONDS = 5.0
_GATEWAY_ERRORS = (502, 503, 504)


def cached_file(name: str, revision: str | None, file: str) -> Path | None:
    """Return the file if it has been downloaded before. This needs no network."""
    found = huggingface_hub.try_to_load_from_cache(name, file, revision=revision)
    return Path(found) if isinstance(found, str) else None


def download_file(name: str, revision: str | None, file: str, on_step: Callable[[float], None]) -> Path | None:
    """Return the file, or None if the hub lacks or refuses it. Raise ConnectionError if the network fails."""
    if found := cached_file(name, revision, file):
        return found
    if not _hub_answers():
        raise ConnectionError(f"{constants.ENDPOINT} cannot be reached")
    try:
        return Path(huggingface_hub.hf_hub_download(name, file, revision=revision, tqdm_class=_reporting_to(on_step)))
    except (EntryNotFoundError, HfHubHTTPError):
        return None
    except Exception as error:  # the client passes on the errors of whichever transport it uses
        raise ConnectionError(f"its download failed ({error})") from None


def _hub_answers() -> bool:
    answered = threading.Event()

    def ask() -> None:
        with suppress(Exception):
            session = huggingface_hub.get_session()
            response = session.head(constants.ENDPOINT, timeout=PATIENCE_SECONDS, follow_redirects=False)
            if response.status_code not in _GATEWAY_ERRORS:
                answered.set()

    # In a thread, because no timeout of the client's covers the look-up of the host's name.
    thread = threading.Thread(target=ask, daemon=True)
    thread.start()
    thread.join(PATIENCE_SECONDS)
    return answered.is_set()


def _reporting_to(on_step: Callable[[float], None]) -> Any:
    """Return a class of progress bar that draws nothing, and calls `on_step` with the share that is done."""
    furthest = 0.0  # a download may have two bars, one for the network and one for the disk

    class Bar(tqdm):
        def __init__(self, **settings: Any) -> None:
            super().__init__(**settings | {"file": io.StringIO(), "disable": False})  # type: ignore[no-untyped-call]

        def update(self, n: float = 1) -> None:
            nonlocal furthest
            super().update(n)
            if self.total:
                furthest = min(1.0, max(furthest, self.n / self.total))
                on_step(furthest)

    return Bar
