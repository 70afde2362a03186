"""Write documents, findings and pictures of the map as files."""
