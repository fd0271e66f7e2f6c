"""A schedule from a sheet or from deals, in its place after what was sent before."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from esmp.core.rules.verdict import accepted_part
from esmp.errors import refusal
from esmp.formats.dialects.versions import parse_dialect
from esmp.formats.loading import listed, read_schedule
from esmp.formats.spreadsheets.grid import Grid
from esmp.model.curve import changes
from esmp.model.documents import Dialect, Schedule
from esmp.model.profile import Profile
from esmp.model.series import EXTERNAL_TRADES, Identifier, Series
from esmp.model.time import MINUTE, Interval, local_day, to_tick
from esmp.model.units import convertible
from esmp.support.files import is_folder
from esmp.trader.correspondence import open_mail
from esmp.trader.deals.netting import series_from
from esmp.trader.deals.reading import coarsest_frame, read_deals, usual_day
from esmp.trader.deals.table import DealTable
from esmp.trader.deals.values import identifier, rounded
from esmp.trader.draft import Draft, draft_of
from esmp.trader.energy import as_energy
from esmp.trader.history import History, day_ahead_of
from esmp.trader.reply_matching import histories, same_process
from esmp.trader.sheets.schedule import header_from, series_in_sheet, stated_in
from esmp.trader.sheets.sheet import Sheet
from esmp.trader.versions import Past, checksum, next_version, numbered_names, telling_names

Previous = Past | list[History]
"""One schedule that the caller vouches for, or all that an outbox and an inbox hold."""


def read_previous(previous: Any, profile: Profile) -> Previous:
    if previous is None:
        return []
    sources = list(listed(previous))
    if is_folder(previous) or len(sources) != 1 or sources[0] is not previous:
        return histories(open_mail(sources, profile.time_zone), profile)
    schedule = accepted_part(read_schedule(previous, profile), profile)
    return Past(schedule.id, schedule.version, (schedule,), schedule)


@dataclass(frozen=True)
class Builder:
    profile: Profile
    previous: Previous
    now: datetime
    to: str | None
    arguments: dict[str, Any]
    """Those of `sender`, `receiver`, `day` and `domain` (the area) that were given."""
    version: int | None
    places: int | None
    decimal_mark: str | None

    def from_sheet(self, grid: Grid) -> Draft:
        sheet = Sheet(grid, self.profile)
        header, past = self._header(stated_in(sheet, self.arguments))
        series = [self._rounded(one) for one in series_in_sheet(sheet, grid, header, self.decimal_mark)]
        if self.version:
            series = [replace(one, version=self.version) for one in series]
        schedule = next_version(header, series, past, numbered_names, self.version)
        return self._draft(schedule, past)

    def from_deals(self, table: DealTable) -> Draft:
        stated = {name: self.arguments[name] for name in ("sender", "receiver") if name in self.arguments}
        header, past = self._header(stated | {"interval": self._interval(table)}, for_each_receiver=True)
        area = self.arguments.get("domain") or self._area(header, past)
        _check_keeps_area(past, area)
        header = replace(header, domain=self._domain(header, area))
        deals = read_deals(table, header, area, self.profile, self.decimal_mark, self.places)
        netted = series_from(deals, past.series if past else ())
        series = [replace(self._in_market_unit(one, header), version=header.version) for one in netted]
        schedule = next_version(header, series, past, telling_names, self.version)
        return self._draft(schedule, past)

    def _draft(self, schedule: Schedule, past: Past | None) -> Draft:
        own = History(schedule.receiver, schedule.sender, schedule.party, schedule.interval, schedule.process_type)
        day_ahead = None if isinstance(self.previous, Past) else day_ahead_of(own, self.previous, self.profile)
        return draft_of(schedule, past.in_force if past else None, day_ahead, self.profile)

    def _header(self, stated: dict[str, Any], for_each_receiver: bool = False) -> tuple[Schedule, Past | None]:
        if self.version:
            stated = stated | {"version": self.version}
        if isinstance(self.previous, Past):
            past: Past | None = self.previous
        else:
            first = self._after(None, stated)
            if for_each_receiver:
                # 35 characters do not hold both codes.
                stated = stated | {"id": f"{first.id[:29]}_{checksum(first.party + first.receiver, 5)}"}
            past = self._past_among(self.previous, self._after(None, stated), stated.get("process_type"))
        header = self._after(past.latest if past else None, stated | ({"created": self.now} if past else {}))
        if past and past.latest and self.profile.submitter_of(header) != self.profile.submitter_of(past.latest):
            raise refusal("the previous schedule has another sender, subject, receiver, day or process than this one")
        return header, past

    def _after(self, previous: Schedule | None, stated: dict[str, Any]) -> Schedule:
        dialect = parse_dialect(self.to, "schedule") if self.to else previous.dialect if previous else Dialect("cim")
        return header_from(stated, dialect, self.profile, previous, self.now)

    def _past_among(self, everything: list[History], header: Schedule, process: str | None) -> Past | None:
        """Where no process is stated, the one that was sent last goes on."""
        own = [
            history
            for history in everything
            if (history.operator, history.sender, history.party) == (header.receiver, header.sender, header.party)
            and same_process(history.process, process, self.profile)
            and (history.interval == header.interval if history.interval else history.sendings[0].id == header.id)
        ]
        own.sort(key=lambda history: [schedule.created for schedule in history.schedules[-1:]])
        return own[-1].past(self.profile) if own else None

    def _interval(self, table: DealTable) -> Interval:
        if day := self.arguments.get("day"):
            return local_day(day, self.profile.time_zone)
        before = self.previous.latest if isinstance(self.previous, Past) else None
        return usual_day(table, self.profile.time_zone, before.interval if before else None)

    def _area(self, header: Schedule, past: Past | None) -> Identifier:
        if header.receiver in self.profile.operator_areas:
            return identifier(self.profile.operator_areas[header.receiver])
        if len(self.profile.areas) == 1:
            return identifier(self.profile.areas[0])
        if past and past.latest and (area := _own_area(past.latest)):
            return area
        raise refusal("the area that the schedule is for is not known: give --area")

    def _domain(self, header: Schedule, area: Identifier) -> Identifier | None:
        if header.dialect == Dialect("ess", "2.3"):
            return None
        only = self.profile.domains
        return header.domain or (identifier(only[0]) if len(only) == 1 else area)

    def _in_market_unit(self, series: Series, header: Schedule) -> Series:
        """Some markets take only amounts of energy. Those match only in equal steps, so all use quarter-hours."""
        units = self.profile.units
        energy = [unit for unit in units if convertible(unit, "MWH")]
        if series.unit in units or not energy:
            return series
        first_quarter = to_tick(header.interval.start) + 15 * MINUTE
        frame = coarsest_frame(header, self.profile, [first_quarter, *changes(series.curve, header.interval)])
        return as_energy(series, energy[0], frame.resolution)

    def _rounded(self, series: Series) -> Series:
        if self.places is None:
            return series
        periods = (replace(p, quantities=tuple(rounded(q, self.places) for q in p.quantities)) for p in series.periods)
        return replace(series, periods=tuple(periods))


def _check_keeps_area(past: Past | None, area: Identifier) -> None:
    """A party has one schedule with an operator. Deals for a second area would wipe out those of the first."""
    for series in past.series if past else ():
        key = series.key
        if (
            area not in (key.in_area, key.out_area)
            and (other := key.in_area or key.out_area)
            and not series.curve.is_zero
        ):
            raise refusal(
                f"series {series.id} is in force in {other}, and deals for {area} would set it to zero:"
                " send several areas as one schedule's sheet, or first send a version without it"
            )


def _own_area(schedule: Schedule) -> Identifier | None:
    """None if the schedule leaves a doubt, as a lone trade with oneself across a border does."""
    areas = set()
    for key in (series.key for series in schedule.series):
        if key.business_type not in EXTERNAL_TRADES:
            areas.add(key.in_area or key.out_area)
        elif key.in_party != key.out_party:
            areas.add(key.in_area if key.in_party == schedule.party else key.out_area)
    if not areas and schedule.home_area == schedule.domain:
        return schedule.domain
    return areas.pop() if len(areas) == 1 else None
