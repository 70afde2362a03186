"""Find what differs between two sets of documents. docs/methods.md describes the tests."""
