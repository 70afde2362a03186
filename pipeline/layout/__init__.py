"""Terms in, positions out: vectors, neighbours, the base map and each period's frame on it."""
