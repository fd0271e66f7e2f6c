"""CSV files and workbooks as cells, numbers and dates. Knows nothing of scheduling."""
