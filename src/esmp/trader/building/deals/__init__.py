"""Reads a list of deals, and nets them into a schedule's series."""
