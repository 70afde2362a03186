"""Lay out the galaxy, which has nested cells for a tree and a star for each dot."""
