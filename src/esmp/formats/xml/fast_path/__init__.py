"""Reads long runs of plain points straight from the bytes, without an XML node for each."""
