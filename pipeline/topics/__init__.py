"""Positions in, topics out: the terrain's hills, joined into nested regions and named."""
