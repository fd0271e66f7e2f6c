"""Reads a schedule's sheet: one column for each series, and one row for each step."""
