"""Reads and writes any binding as XML, and validates it on the way. Nothing here knows of scheduling.

Start at `reader.decode` and `writer.encode`. Both follow a `layout.Layout`, which is compiled from a binding's field
metadata, so no XSD is needed at run time.
"""
