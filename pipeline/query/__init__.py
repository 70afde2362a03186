"""Answer questions about a stored collection, given masks and plain values. Nothing here builds, or knows a link.

A mask named `statements` has a row for each dot, and one named `documents` for each document. Counts are of documents.
"""
