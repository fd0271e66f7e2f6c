"""What an accepted schedule replaced in one trade, and how to get back the schedules of an earlier moment.

The schedules in force are not enough to settle a trade. A standing value moves when the sides agree, even if they
differ again before the next run. And time whose gate has closed is settled from what was sent before it closed.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

from esmp.core.matching.sides import matching_key_of
from esmp.model.documents import Schedule
from esmp.model.profile import Profile
from esmp.model.series import Series, SeriesKey, one_way
from esmp.model.time import Interval

SenderAndParty = tuple[str, str]

TradeSchedules = Mapping[SenderAndParty, Schedule | None]
"""The schedule that each sender has for each party, with the series of one trade only. None stands for no schedule."""


@dataclass(frozen=True, kw_only=True)
class Replacement:
    """A record that an accepted schedule took the place of another in one trade, in either of its directions."""

    source: SenderAndParty
    """Whose schedule was replaced."""
    received_at: datetime
    """The time that gives it its place among the trade's other replacements."""
    before: Schedule | None
    """What was in force until then, with the series of this trade only. It is None for a first schedule."""
    open_from: datetime
    """The delivery time from which the schedule counts. For earlier time, the *closed time*, the gate had closed."""
    bears_on_closed_time: bool = False
    """Whether this schedule could change how the closed time settles, so that matching must ignore it there."""
    repeats_day_ahead: bool = False
    """Whether it brings the trade into an intraday total, and so repeats the day-ahead quantities in closed time."""
    is_pending: bool = False
    """Whether it may move a standing value: it came in a firm market, and after the last firm or final run."""


def either_way(key: SeriesKey) -> SeriesKey:
    """One key for a trade and its opposite direction. They share their replacements, as each can affect the other."""
    in_side = (key.in_party or "", key.in_area or "")
    out_side = (key.out_party or "", key.out_area or "")
    return key.mirror if in_side > out_side else key


def both_directions(key: SeriesKey) -> list[SeriesKey]:
    """The keys under which a trade and its opposite direction are matched. A signed trade has one for both."""
    return list(dict.fromkeys([one_way(key), one_way(key.mirror)]))


def split_by_trade(schedule: Schedule | None, profile: Profile) -> defaultdict[SeriesKey, list[Series]]:
    """The schedule's series for the two directions of each trade. There are none without a schedule."""
    series_by_trade = defaultdict(list)
    for series in schedule.series if schedule else ():
        if profile.is_trade(series.key):
            series_by_trade[either_way(matching_key_of(series, profile))].append(series)
    return series_by_trade


def undone(schedules: TradeSchedules, replacements: Iterable[Replacement]) -> TradeSchedules:
    """The schedules as they were before the replacements. Each sender's must be given with the oldest first."""
    earliest: dict[SenderAndParty, Schedule | None] = {}
    for replacement in replacements:
        earliest.setdefault(replacement.source, replacement.before)
    return {**schedules, **earliest}


def divided_by_gates(
    span: Interval, replacements: Iterable[Replacement]
) -> Iterator[tuple[Interval, list[Replacement]]]:
    """Divides a span of delivery time at the `open_from` of each replacement that came too late for some of it.

    Yields each interval, with the replacements that came after its gate had closed and so must be undone in it.
    """
    late = [each for each in replacements if each.bears_on_closed_time and each.open_from > span.start]
    for start, end in pairwise(sorted({*span, *(replacement.open_from for replacement in late)})):
        yield Interval(start, end), [replacement for replacement in late if replacement.open_from > start]


def in_order_of_receipt(replacements: Iterable[Replacement]) -> list[Replacement]:
    """Sorts replacements, which come in the order in which they were accepted, by their time of receipt.

    The versions of one schedule keep their order, whatever times were given for them.
    """
    latest_time: dict[SenderAndParty, datetime] = {}
    timed = []
    for replacement in replacements:
        time = max(replacement.received_at, latest_time.get(replacement.source, replacement.received_at))
        latest_time[replacement.source] = time
        timed.append((time, replacement))
    timed.sort(key=lambda time_and_replacement: time_and_replacement[0])
    return [replacement for _, replacement in timed]
