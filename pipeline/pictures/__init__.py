"""Collections of pictures: what they look like as numbers, and as a mosaic."""
