"""Reads and writes the points of a period in bulk. Points are most of a document, and an XML node for each is slow.

A *run* is a series of adjacent points that begin with the same number elements, such as a position and a quantity.
Each point is a *row*, and each number element gives a *column*. Whatever follows a row's numbers, such as a reason,
is its *rest*.

Reading has three steps:

1. Before parsing, `extraction` cuts each run out of the bytes, and leaves one placeholder element in its place.
2. When the reader meets a placeholder, `validation` checks the run against the schema for that place.
3. A valid run is put back into the binding, as objects or as `Columns`.

A run may be invalid, or its placeholder may never be met, for example because it stood in a comment. The whole document
is then parsed and read again without extraction, and the general reader names any fault.

For writing, `writing` formats a whole column at a time, and leaves the rows to the general writer if any value is in
doubt. So the fast path changes only the speed, and never a result or a message.
"""
