"""A built collection: one SQLite file that never changes. docs/architecture.md describes the format."""
