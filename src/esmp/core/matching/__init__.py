"""Pairs the series of a market, and settles their quantities. Knows nothing of XML, files or the clock.

Start at `settle` in `settling.py`. `sides.py` defines what it works on: a `Pair` has two `Side`s, and each side has
a `Claim` for each series in which it states the trade.
"""
