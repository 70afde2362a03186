"""Code statements by a list of topics that users own, and learn from their corrections."""

METHOD_VERSION = 1
"""Raise it with any change that may give a statement other topics or another sentiment. Cached results go by it."""
