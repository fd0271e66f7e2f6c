"""Shows where each schedule stands: as text for a terminal, as JSON for a program, and as HTML for a browser."""
