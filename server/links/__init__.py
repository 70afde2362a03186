"""A link's query string is the whole state of the screen. This package parses and writes it."""
