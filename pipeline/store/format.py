"""The collection file's schema, and how values are packed into it."""

import io
from enum import IntEnum

import numpy as np

FORMAT_VERSION = 1
APPLICATION_ID = 0x54585443  # "TXTC"

SCHEMA = f"""
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {FORMAT_VERSION};
CREATE TABLE documents (
    row INTEGER PRIMARY KEY,  -- the document's index in every array
    id TEXT NOT NULL UNIQUE,
    title TEXT NOT NULL,
    fields TEXT NOT NULL,     -- JSON: the source's other columns, where they are filled
    text TEXT NOT NULL
);
CREATE VIRTUAL TABLE search USING fts5(title, prose, asides, content='', tokenize='ascii');
CREATE TABLE facts (name TEXT PRIMARY KEY, json TEXT NOT NULL);
CREATE TABLE arrays (name TEXT PRIMARY KEY, npy BLOB NOT NULL);
"""


class Placement(IntEnum):
    """Whether a document is on the map, and if not, why."""

    MAPPED = 0
    EMPTY = 1
    NO_ANSWER = 2
    NO_SHARED_WORDS = 3

    @property
    def reason(self) -> str:
        return ("", "No text", "No real answer", "No words to place it by")[self]


def pack_array(array: np.ndarray) -> memoryview:
    buffer = io.BytesIO()
    np.save(buffer, array, allow_pickle=False)
    return buffer.getbuffer()
