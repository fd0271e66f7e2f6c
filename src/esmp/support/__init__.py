"""General tools that know nothing of scheduling: files, the clock, limits on input, and compact numbers."""
