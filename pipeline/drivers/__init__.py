"""Explain a collection's score by its topics, and compare the topics across a column."""
