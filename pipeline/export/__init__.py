"""Documents and findings as files to take away."""
