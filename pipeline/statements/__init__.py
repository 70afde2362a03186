"""Cut documents into statements, the dots of a map of feedback."""
