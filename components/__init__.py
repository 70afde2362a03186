"""Each file here is one panel, with its layout and its callbacks."""
