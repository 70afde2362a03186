"""Ask an optional language model for names and summaries, and check what it says. See docs/language-model.md."""
