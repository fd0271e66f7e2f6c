"""Pairs series and settles their quantities. Knows nothing of XML, files or the clock."""
