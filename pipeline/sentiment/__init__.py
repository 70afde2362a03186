"""Give each statement a sentiment from -1 to 1, in collections that hold opinions."""
