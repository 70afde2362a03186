"""Code statements by a list of topics that users own, and learn from their corrections."""
