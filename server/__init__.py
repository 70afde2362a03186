"""Everything between the pipeline and the pages: storage, links, jobs, access control, routes and the command line."""
