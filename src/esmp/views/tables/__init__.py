"""Any document as a table: a sheet with a column for each series, or a row for each step."""
