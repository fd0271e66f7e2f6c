"""A day as the operator runs it: one path over one store."""
