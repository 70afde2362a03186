"""Give each statement a sentiment from -1 to 1, in collections that hold opinions."""

NEUTRAL = 0.2  # a sentiment nearer to 0 than this is neither positive nor negative
