"""The layer on the bindings: a document goes in, and its reply comes out. It stores and remembers nothing.

`acknowledging.py`, `confirming.py` and `anomalies.py` each make one kind of reply from a caller's own decisions.
`judging.py` lets the rules decide instead. The operator calls the same code, with what it remembers of the day.
"""
