"""XML Schema's simple types: how text, codes, numbers and times are read from XML and written to it."""
