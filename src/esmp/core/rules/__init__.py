"""The rule book: one short function for each rule. Knows nothing of XML, files or the clock."""

# Importing a module enters its rules in the book, in this order.
from esmp.core.rules import document, series, quantities, timing  # noqa: F401, I001
