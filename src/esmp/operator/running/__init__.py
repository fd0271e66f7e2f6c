"""Runs a stage: chooses the markets, settles them, and reports to each party."""
