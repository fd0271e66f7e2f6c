"""XML Schema's simple values: text, codes, numbers and times."""
