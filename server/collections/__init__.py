"""Find, open, build, edit, delete and back up the stored collections. Rights are checked in `server.access`."""
