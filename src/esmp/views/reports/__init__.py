"""Documents and results for a person to read: as text for a terminal, and as one HTML page."""
