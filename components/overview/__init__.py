"""Show the panels of the Overview page."""
