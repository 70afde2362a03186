"""Find the topics of a map, nest them, and give them ids, keywords and colours."""
