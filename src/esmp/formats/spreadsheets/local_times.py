"""Turns a local time into the instants that it can mean.

Instants are ticks: microseconds since 1970 in UTC. A `local_time` is the date and time that a clock shows, without
a zone. It means no instant in the hour that the clock skips in spring, and two in the hour that it repeats in autumn.
"""

from datetime import datetime, timedelta, tzinfo

from esmp.formats.spreadsheets.dates import ClockTime, zone_with_offset
from esmp.model.time import to_tick

_ONE_TICK = timedelta(microseconds=1)


def ticks_at(local_time: datetime, clock: ClockTime, zone: tzinfo) -> set[int]:
    """The instants at which the zone's clock shows `local_time`: none, one or two.

    `clock` has what else the cell says. If it states UTC or an offset, that is used in place of `zone`. If it names a
    zone such as CEST, only instants at which `zone` has that name count. Its letter A or B picks the first or the
    second time in a repeated hour, and is ignored in other hours.
    """
    if stated_zone := zone_with_offset(clock.zone):
        return {to_tick(local_time.replace(tzinfo=stated_zone))}
    if is_skipped(local_time, zone):
        return set()
    folds = (0, 1) if clock.fold is None else (clock.fold,)
    moments = [local_time.replace(tzinfo=zone, fold=fold) for fold in folds]
    return {to_tick(moment) for moment in moments if clock.zone in ("", moment.tzname())}


def ticks_on_reaching(local_time: datetime, clock: ClockTime, zone: tzinfo) -> set[int]:
    """The instants at which the zone's clock reaches `local_time`, even if it is changed at that very instant.

    They differ from `ticks_at` only at a clock change. People write an end at the change in the time that held before
    it. In Brussels in spring they write 02:00, although the clock jumps to 03:00 at that instant.
    """
    if local_time == datetime.min:  # noqa: DTZ901 (a local time has no zone)
        return set()
    return {tick + 1 for tick in ticks_at(local_time - _ONE_TICK, clock, zone)}


def is_skipped(local_time: datetime, zone: tzinfo) -> bool:
    """Whether the zone's clock never shows this date and time."""
    return to_tick(local_time.replace(tzinfo=zone, fold=0)) > to_tick(local_time.replace(tzinfo=zone, fold=1))
