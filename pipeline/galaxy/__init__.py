"""The galaxy: nested cells for a tree of collections, and a star for each document. It needs only NumPy."""
