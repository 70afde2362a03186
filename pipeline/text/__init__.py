"""Texts in, weighted terms out: language, tokens, stems, phrases and TF-IDF."""
