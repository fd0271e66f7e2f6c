"""Bytes to and from any binding, validating on the way. Knows nothing of scheduling."""
