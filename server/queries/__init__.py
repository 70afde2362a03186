"""Answer questions about a view, by turning it into masks and plain values for `pipeline.query`."""
