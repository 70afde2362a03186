"""Turn documents into a collection, and answer questions about it. Each folder is a stage; see docs/architecture.md."""
