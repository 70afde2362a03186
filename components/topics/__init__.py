"""Make the parts of the Topics page, where editors keep their own list of topics and teach it."""
