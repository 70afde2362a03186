"""Take entities from the documents' columns, and from the user's list of names."""

import csv
import re
from collections.abc import Iterator, Sequence

import numpy as np

from pipeline.core.arrays import Mask
from pipeline.core.entity_types import TYPES
from pipeline.core.errors import UserError
from pipeline.entities.entity import LONGEST_NAME, Mentions, key_of, name_of
from pipeline.read.corpus import Corpus
from pipeline.text.language import Language
from pipeline.text.tokens import BREAK, Tokens

_COLUMN_NAMES = {
    "person": "person persons people author authors inventor inventors speaker president",
    "organisation": "organisation organisations organization organizations org orgs company companies applicants",
    "place": "place places location locations country countries city",
}


def from_columns(corpus: Corpus, chosen: Sequence[str], wanted: Mask) -> Iterator[Mentions]:
    """Yield the entities in columns that are `chosen`, as `COLUMN=TYPE`, or that have a name such as "author"."""
    guessed = {
        name: kind for name in corpus.filters for kind, names in _COLUMN_NAMES.items() if name.lower() in names.split()
    }
    for name, kind in (guessed | dict(choice.rpartition("=")[::2] for choice in chosen)).items():
        if name not in corpus.fields:
            raise UserError(f"There is no column “{name}” to take entities from. Write it as COLUMN=TYPE.")
        rows_of: dict[str, list[int]] = {}
        for row in np.flatnonzero(wanted).tolist():
            rows_of.setdefault(corpus.fields[name][row], []).append(row)
        for cell, rows in rows_of.items():
            for value in re.split(r"[;|]", cell):
                if any(map(str.isalpha, value)) or (value.strip() and name not in guessed):
                    key = key_of(kind, value[:LONGEST_NAME])
                    yield Mentions(key, name_of(key), rows)


def parse_names(text: str) -> tuple[str, ...]:
    """Read entity keys from lines such as `person: Ada Lovelace` or `Ada Lovelace,person`."""
    keys = []
    for number, line in enumerate(text.splitlines(), 1):
        kind, _, name = line.partition(":")
        if kind.strip().lower().replace("z", "s") not in TYPES:
            *names, kind = next(csv.reader([line.replace("\t", ",")]), None) or [""]
            name = ",".join(names)
        try:
            keys += [key_of(kind, name)] if line.strip() and (number > 1 or kind.strip().lower() != "type") else []
        except UserError as error:
            raise UserError(f"Line {number} of the names should read like “person: Ada Lovelace”. {error}") from None
    return tuple(dict.fromkeys(keys))


def from_lists(keys: Sequence[str], tokens: Tokens, language: Language, wanted: Mask) -> Iterator[Mentions]:
    """Yield the mentions of the listed entities, matching their names as a search would."""
    starting: dict[str, list[tuple[str, str]]] = {}
    for key in keys:
        spelled = " ".join(language.search_keys(name_of(key)))
        starting.setdefault(spelled.partition(" ")[0], []).append((key, f"{spelled} "))
    if not starting:
        return
    stream = tokens.stream
    places = np.flatnonzero(
        np.array([bool(stem) and stem.partition(" ")[0] in starting for stem in tokens.stems])[stream]
    )
    rows = np.searchsorted(tokens.starts, places, "right") - 1
    for place, row in zip(places[wanted[rows]].tolist(), rows[wanted[rows]].tolist(), strict=True):
        ahead = stream[place : min(place + 16, tokens.starts[row + 1])].tolist()
        text = "".join(f"{tokens.stems[word]} " for word in ahead if word != BREAK)
        for key, spelled in starting[text.partition(" ")[0]]:
            if text.startswith(spelled):
                yield Mentions(key, name_of(key), [row])
