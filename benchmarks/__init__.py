"""`python -m benchmarks CORPUS` measures Textonic beside a peer. docs/figures.md has the results."""
