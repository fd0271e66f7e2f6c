"""Turns deals and sheets into a draft of the next version of a schedule."""
