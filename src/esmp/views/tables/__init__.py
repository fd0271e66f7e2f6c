"""Schedules as spreadsheets: one column for each series, under labelled rows, and one row for each step."""
