"""What the app needs around the pipeline: command line, settings, catalog, jobs and binary routes."""
