"""Check and make the names that identify collections in links and on the command line."""

import re

from pipeline.core.errors import UserError
from pipeline.core.spelling import fold

LONGEST_NAME = 64
SEPARATOR = "~"
"""It joins a collection's name to that of a map of its selection. No name that a user gives can contain it."""


def check_name(name: str) -> None:
    if not re.fullmatch(rf"\w[\w.-]{{0,{LONGEST_NAME - 1}}}", name):
        raise UserError(
            f"“{name}” cannot name a collection. Use up to {LONGEST_NAME} letters, digits, hyphens and dots, "
            f"such as “{name_for(name)}”."
        )


def name_for(title: str) -> str:
    """Make a valid collection name from a title."""
    return "-".join(re.findall(r"[^\W_]+", fold(title)))[: LONGEST_NAME - 8].strip("-") or "documents"
