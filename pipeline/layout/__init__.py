"""Place the dots: the base map, each period's frame on it, and its terrain."""
