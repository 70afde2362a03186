"""Answer questions of a stored collection. Light enough for the web process: nothing here builds."""
