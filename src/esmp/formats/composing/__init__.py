"""Makes any binding from plain values. Only the field metadata is used, so no document has code of its own."""
