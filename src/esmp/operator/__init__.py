"""Runs delivery days as the system operator does: receives documents, settles markets, and remembers both."""
