"""Log to standard output, and never what documents or searches say."""

import logging
import sys
import traceback
from typing import Any


class _WithoutMessages(logging.Formatter):
    def formatException(self, failure: Any) -> str:
        """Format only the exception's type and stack, because its message may quote a document."""
        kind, _, stack = failure
        return "".join(traceback.format_tb(stack)) + kind.__name__


def start_logging() -> None:
    handler = logging.StreamHandler(sys.stdout)
    handler.setFormatter(_WithoutMessages("%(levelname)s %(name)s: %(message)s"))
    logging.basicConfig(handlers=[handler])
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    logging.getLogger("textonic").setLevel(logging.INFO)
