"""The next version of a schedule, for a sheet, for deals and for `adopt` alike."""

import base64
import hashlib
import itertools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import astuple, dataclass, replace

from esmp.core.rules.changes import changes_in
from esmp.core.rules.guards import fits_a_reply
from esmp.errors import warn
from esmp.model.curve import Curve
from esmp.model.cutting import zeros
from esmp.model.documents import Schedule
from esmp.model.periods import with_curve
from esmp.model.series import CONSUMPTION, EXTERNAL_TRADES, PRODUCTION, Series, SeriesKey
from esmp.model.time import Interval
from esmp.trader.sheets.schedule import MEGAWATT

Names = Callable[[SeriesKey, str], Iterator[str]]
"""The identifications that a party's new series may take, the best first."""


@dataclass(frozen=True)
class Past:
    """What the next version must follow."""

    id: str
    version: int
    """The highest that was sent."""
    sent: tuple[Schedule, ...] = ()
    """The versions at hand, the oldest first."""
    in_force: Schedule | None = None
    is_certain: bool = True
    """False if a later version was accepted than the one in `in_force`, and is not at hand."""

    @property
    def latest(self) -> Schedule | None:
        return self.in_force or next(reversed(self.sent), None)

    @property
    def series(self) -> tuple[Series, ...]:
        return self.in_force.series if self.in_force else ()


def next_version(
    header: Schedule, all_series: Iterable[Series], past: Past | None, names: Names, version: int | None = None
) -> Schedule:
    """Names the series that have no name. After a `past`, only those that changed take the new version."""
    schedule = replace(header, series=_named(list(all_series), past, header.party, names))
    if past is None:
        return schedule
    schedule = replace(schedule, id=past.id, version=version or past.version + 1)
    earlier = {series.id: series for series in past.series} if past.is_certain else {}

    def versioned(series: Series) -> Series:
        before = earlier.get(series.id)
        if before and (before.unit, before.key) == (series.unit, series.key) and not changes_in(series, before):
            return replace(series, version=before.version)
        return replace(series, version=schedule.version)

    return replace(schedule, series=tuple(map(versioned, (*schedule.series, *_removed(schedule, past)))))


def numbered_names(key: SeriesKey, party: str) -> Iterator[str]:
    return (f"TS{number:03}" for number in itertools.count(1))


def telling_names(key: SeriesKey, party: str) -> Iterator[str]:
    """Made from the key alone, so that they hold from version to version even without the earlier one."""
    if key.business_type in PRODUCTION + CONSUMPTION:
        name = "PRODUCE" if key.business_type in PRODUCTION else "CONSUME"
    else:
        name = f"BUY-{key.out_party or ''}" if key.in_party == party else f"SELL-{key.in_party or ''}"
    if key.business_type in EXTERNAL_TRADES:
        name = "BORDER" if key.in_party == key.out_party else name
        name += "-" + checksum("|".join("" + (part or "") for part in astuple(key)), 8)
    return itertools.chain([name], (f"{name}-{number}" for number in itertools.count(2)))


def checksum(text: str, length: int) -> str:
    return base64.b32encode(hashlib.sha256(text.encode(errors="replace")).digest()).decode()[:length]


def _named(all_series: list[Series], past: Past | None, party: str, names: Names) -> tuple[Series, ...]:
    """A series without an identification or a unit keeps what its key had before, wherever it now stands."""
    sent = [*(series for schedule in past.sent for series in schedule.series), *past.series] if past else []
    # A refused version may have given a name to something else than it stands for.
    by_name = {series.id: series for series in sent}
    earlier = {series.key: series for series in sent if by_name[series.id].key == series.key}
    taken = {series.id for series in (*all_series, *sent)}
    untried: dict[str, Iterator[str]] = {}

    def free_name(key: SeriesKey) -> str:
        """Series that would take the same names go on through one list of them."""
        best = next(names(key, party))
        return next(name for name in untried.setdefault(best, names(key, party)) if name not in taken)

    def completed(series: Series) -> Series:
        before = earlier.get(series.key)
        name = series.id or (before.id if before else free_name(series.key))
        taken.add(name)
        return replace(series, id=name, unit=series.unit or (before.unit if before else MEGAWATT))

    return tuple(map(completed, all_series))


def _removed(schedule: Schedule, past: Past) -> Iterator[Series]:
    present = {series.id for series in schedule.series}
    for series in past.series:
        if series.id not in present:
            if not series.curve.is_zero:
                warn(f"series {series.id} is no longer in the sheet or the deals, so it is sent as zeros")
            yield cancelled(series, schedule.interval)


def cancelled(series: Series, span: Interval) -> Series:
    """Zeros in its own steps, unless it has far more of those than points."""
    return with_curve(series, Curve()) if fits_a_reply(series) else zeros(series, span)
