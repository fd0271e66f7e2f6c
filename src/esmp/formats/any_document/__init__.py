"""Sees any binding as series, periods and points, by its shape alone. No kind of document has code of its own."""
