"""A trader's busy day."""

import io
from datetime import timedelta
from functools import partial
from pathlib import Path
from random import Random

import pandas as pd

import esmp
from benchmarks.timing import row, side_by_side

_DEALS = 100_000
_COUNTERPARTS = 200


def _frame() -> pd.DataFrame:
    """Quarter-hours, hours and blocks, nearly each with its own quantity."""
    random, midnight = Random(0), pd.Timestamp("2026-01-15")
    spans = [(random.randrange(96), random.choice((1, 1, 4, 16))) for _ in range(_DEALS)]
    return pd.DataFrame(
        {
            "side": random.choices(("buy", "sell"), k=_DEALS),
            "counterpart": [f"99XPARTY-{random.randrange(_COUNTERPARTS):07}" for _ in range(_DEALS)],
            "start": [midnight + timedelta(minutes=15 * first) for first, _ in spans],
            "end": [midnight + timedelta(minutes=15 * min(first + length, 96)) for first, length in spans],
            "quantity": [random.randrange(1, 500_000) / 1000 for _ in range(_DEALS)],
        }
    )


def _build(table: pd.DataFrame) -> bytes:
    return esmp.build(table, sender="99XALDER-WIND--B", receiver="99XGRID--------Y", area="99YHOME--------Q").xml


def _through_csv(frame: pd.DataFrame) -> pd.DataFrame:
    return pd.read_csv(io.StringIO(frame.to_csv(index=False)))


def deals(scratch: Path) -> None:
    naive = _frame()
    aware = naive.assign(**{end: naive[end].dt.tz_localize("Europe/Brussels") for end in ("start", "end")})
    for kind, frame in (("aware times", aware), ("local times", naive), ("times as text", _through_csv(naive))):
        times = side_by_side(partial(_build, frame), partial(_through_csv, frame), 3)
        row(f"100,000 deals in a frame with {kind}, beside pandas writing and reading CSV", *times, within=5)


BENCHMARKS = (deals,)
