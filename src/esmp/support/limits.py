"""Limits on input, far above real use. The manual states them. Those on steps are in `esmp.model.step_limits`."""

MAX_BYTES = 500_000_000
"""The size of one input, before and after decompression."""

MAX_DEPTH = 64
"""How deep elements may nest. No schema goes past 10."""

MAX_ATTRIBUTES = 256
"""Attributes and namespace declarations on one element. No schema has more than a handful."""

MAX_TEXT = 100_000_000
"""Bytes from one tag to the next. A compressed payload in an envelope is the longest text in use."""

MAX_PROLOGUE = 100_000
"""Bytes before the root element. The time to parse a DTD there grows with the square of its length."""

MAX_MEMBERS = 10_000
"""Files in one zip, or parts of one gzip."""

MAX_DIGITS = 200
"""Digits of one quantity that is scheduled or summed, when it is written out."""

MAX_PROBLEMS = 1_000
"""Different causes that are listed for one document. Any further ones are counted together."""

MAX_FAULTS = 100_000
"""Elements and attributes that are at fault or unknown, whatever the cause. Reading stops there."""

MAX_FAULTS_FOR_EACH_VALUE = 10
"""Further faults that a tolerant read passes over for each value read. A national variant may add to every point."""

MAX_CELLS = 10_000_000
"""Cells in one sheet."""

MAX_TABLE_CELLS = 48_000_000
"""Cells in a long table, which has a row for each step, beyond `CELLS_FOR_A_POINT` for each point that was sent."""

CELLS_FOR_A_POINT = 200

MAX_TABLE_TEXT = 1_000_000_000
"""Characters in a long table that is written to a file."""
