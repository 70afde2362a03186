"""Turn texts into terms: detect the language, and find tokens, stems, phrases and TF-IDF weights."""
