"""Define the schema of a collection file."""

FORMAT_VERSION = 2
APPLICATION_ID = 0x54585443  # "TXTC"
PAGE_SIZE = 16384

SCHEMA = f"""
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {FORMAT_VERSION};
CREATE TABLE IF NOT EXISTS documents (
    row INTEGER PRIMARY KEY,  -- the document's index in every array of documents
    id TEXT NOT NULL UNIQUE,
    title TEXT NOT NULL,
    fields TEXT NOT NULL,     -- JSON: the source's other columns, where they are filled
    text TEXT NOT NULL
);
CREATE TABLE IF NOT EXISTS facts (name TEXT PRIMARY KEY, json TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS arrays (name TEXT PRIMARY KEY, npy BLOB NOT NULL);
"""
