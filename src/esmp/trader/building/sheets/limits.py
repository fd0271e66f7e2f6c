"""Bounds on a schedule's sheet, far above real use. docs/reference/formats.md states them."""

MAX_HEADER_LENGTH = 500
"""Characters in a header row's value. No schema allows more than 60."""

MAX_PASSED_OVER = 10_000
"""Rows, columns and cells that hold values, and are neither headers nor quantities. Blank rows for times that the
schedule lacks have the same limit.
"""

MAX_WARNINGS = 20
"""The most warnings of notes for one sheet."""
