"""A day as one party sees it: what it sends, and what it was told."""
