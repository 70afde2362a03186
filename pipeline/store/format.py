"""The collection file's schema."""

from enum import IntEnum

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
INSERT INTO search (search, rank) VALUES ('hashsize', 16000000), ('automerge', 16);  -- few, large merges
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
