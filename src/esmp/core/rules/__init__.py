"""Decides whether a schedule is accepted. Knows nothing of XML, files or the clock.

A rule is one short function, which yields a `Finding` for each fault. Its docstring says when the rule is broken, and
`esmp rules` prints it. `book.py` says what a rule is, and `judge` in `verdict.py` runs them all.
"""

# Importing a module enters its rules in the book. They run in this order.
from esmp.core.rules import document, identifiers, series, periods, quantities, timing  # noqa: F401, I001
