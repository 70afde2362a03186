"""The filters of a link. Each one's key, its query and its chip text stand together."""
