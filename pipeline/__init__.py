"""Documents in, collection out: read → text → layout → topics → store, and `query` to ask of it."""
