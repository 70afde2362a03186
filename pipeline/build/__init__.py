"""Run the stages for a first build, an addition or a subset, each of which gives the contents of a collection."""
