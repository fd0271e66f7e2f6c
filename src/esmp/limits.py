"""Bounds on input, far above real use. docs/formats.md states them."""

MAX_BYTES = 500_000_000
"""The size of one input, before and after decompression."""

MAX_DEPTH = 64
"""How deep elements may nest. No schema goes past 10."""

MAX_STEPS = 999_999
"""Steps in one period: the highest position that the formats allow."""

MAX_DIGITS = 200
"""Digits of one quantity that is scheduled or summed, when it is written out."""

MAX_ADDED_STEPS = 110_000
"""Steps that a reply may list for one trade, beyond the points that were sent. A day of seconds fits."""

MAX_ADDED_STEPS_IN_ALL = 1_000_000
"""The same for all the trades of one schedule."""

MAX_PROBLEMS = 1_000
"""Reading stops after this many problems."""

MAX_CELLS = 10_000_000
"""Cells in one sheet."""

MAX_LISTED_STEPS = 5_000_000
"""Steps that are listed one by one in place of variable blocks: for ESS, a sheet, or rows."""
