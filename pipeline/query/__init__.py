"""Answer questions about a stored collection, given masks and plain values. Nothing here builds, or knows a link."""
