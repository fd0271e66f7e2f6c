"""A trader's busy day."""

import io
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

import pandas as pd

import esmp
from benchmarks.timing import row, side_by_side

_DEALS = 100_000
_COUNTERPARTS = 200
_DAYS = 40
_VERSIONS_OF_A_DAY = 4
_COUNTERPARTS_OF_A_DAY = 20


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


def _draft(table: Any, **options: Any) -> esmp.Draft:
    return esmp.build(table, sender="99XALDER-WIND--B", receiver="99XGRID--------Y", area="99YHOME--------Q", **options)


def _build(table: Any, **options: Any) -> bytes:
    return _draft(table, **options).xml


def _through_csv(frame: pd.DataFrame) -> pd.DataFrame:
    return pd.read_csv(io.StringIO(frame.to_csv(index=False)))


def deals(scratch: Path) -> None:
    naive = _frame()
    aware = naive.assign(**{end: naive[end].dt.tz_localize("Europe/Brussels") for end in ("start", "end")})
    for kind, frame in (("aware times", aware), ("local times", naive), ("times as text", _through_csv(naive))):
        times = side_by_side(partial(_build, frame), partial(_through_csv, frame), 3)
        row(f"100,000 deals in a frame with {kind}, beside pandas writing and reading CSV", *times, within=5)


def deals_from_csv(scratch: Path) -> None:
    frame, path = _frame(), scratch / "deals.csv"
    frame.to_csv(path, index=False)
    times = side_by_side(partial(_build, path), partial(_through_csv, frame), 3)
    row("100,000 deals from a CSV file, beside pandas writing and reading it", *times, within=5)


def _days_deals(version: int) -> list[dict[str, Any]]:
    """A quarter-hour's purchase from each counterpart, with a quantity that differs in each version."""
    return [
        {"counterpart": f"99XPARTY-{number:07}", "start": "08:00", "end": "08:15", "bought": version + number}
        for number in range(_COUNTERPARTS_OF_A_DAY)
    ]


def _save_days_mail(day: date, folder: Path) -> None:
    """Saves each version of the day's schedule, with its acknowledgement and its reports."""
    for version in range(1, _VERSIONS_OF_A_DAY + 1):
        draft = _draft(_days_deals(version), day=day, version=version)
        draft.save(folder)
        for reply in esmp.confirm([draft]).replies:
            reply.save(folder)


def many_days_in_previous(scratch: Path) -> None:
    today = date(2026, 1, 15)
    _save_days_mail(today, scratch / "one")
    for days_before in range(_DAYS):
        _save_days_mail(today - timedelta(days=days_before), scratch / "many")
    build = partial(_build, _days_deals(_VERSIONS_OF_A_DAY + 1), day=today)
    times = side_by_side(partial(build, previous=scratch / "many"), partial(build, previous=scratch / "one"))
    row("`build` with 40 days of schedules and replies in `previous`, beside the same with one day", *times, within=5)


BENCHMARKS = (deals, deals_from_csv, many_days_in_previous)
