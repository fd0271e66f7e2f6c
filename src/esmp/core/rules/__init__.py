"""Decides whether a document is accepted. Knows nothing of XML, files or the clock.

A rule is one short function, which yields a `Finding` for each fault. Its docstring says when the rule is broken, and
`esmp rules` prints it. `book.py` says what a rule is, and `verdict.py` runs them. Those in `other_documents.py` are for
every document that is no schedule, and all the others for schedules.
"""

# Importing a module enters its rules in the book. They run in this order.
from esmp.core.rules import document, identifiers, series, periods, quantities, timing, other_documents  # noqa: F401, I001
