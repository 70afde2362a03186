"""Name each topic with a phrase from its own texts, and choose quotes that are typical of it."""
