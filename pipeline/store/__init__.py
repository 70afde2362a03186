"""Store a built collection as one SQLite file that never changes. docs/architecture.md describes the format."""
