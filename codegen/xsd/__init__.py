"""Reads XML schemas into flat descriptions of their types. Nothing here knows how the bindings look in Python."""
