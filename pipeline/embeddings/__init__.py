"""Sentence embeddings: get a model, run it, and search its vectors."""
