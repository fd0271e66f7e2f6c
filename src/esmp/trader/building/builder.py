"""Builds a schedule from a sheet or from deals, as the next version after whatever was sent before.

A "header" is a schedule that has no series yet. `stated` holds the values for a header that the user gave, as arguments
or in a sheet, by the names of the fields of `Schedule`.
"""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from esmp.errors import DocumentError, Problem, refusal
from esmp.formats.dialects.versions import parse_dialect
from esmp.formats.spreadsheets.grid import Grid
from esmp.model.curve import ticks_of_change
from esmp.model.documents import Dialect, Schedule
from esmp.model.profile import Profile
from esmp.model.series import Identifier, Series
from esmp.model.time import MINUTE, Interval, local_day, to_tick
from esmp.model.units import convertible
from esmp.support.limits import MAX_PROBLEMS
from esmp.trader.building.areas import check_no_other_area_in_force, default_area, domain_for
from esmp.trader.building.deals.book import deals_of_day
from esmp.trader.building.deals.netting import net_series
from esmp.trader.building.deals.quantities import DealQuantities, rounded
from esmp.trader.building.deals.reading import Deals, coarsest_frame, read_deals, usual_day
from esmp.trader.building.deals.routing import DealRouter
from esmp.trader.building.deals.table import DealTable
from esmp.trader.building.deals.values import identifier, text_of
from esmp.trader.building.defaults import header_from
from esmp.trader.building.draft import Draft, checked_draft, with_findings
from esmp.trader.building.draft_warnings import uneven_transfers
from esmp.trader.building.series_names import checksum, descriptive_names, numbered_names
from esmp.trader.building.sheets.schedule import series_in_sheet, stated_header_values
from esmp.trader.building.sheets.sheet import Sheet
from esmp.trader.building.versions import next_version
from esmp.trader.energy import in_other_unit
from esmp.trader.history.history import History
from esmp.trader.history.previous import Previous

_MAX_ID_LENGTH = 35
_ID_CHECKSUM_LENGTH = 5
_QUARTER_HOUR = 15 * MINUTE


@dataclass(frozen=True)
class DraftBuilder:
    """Holds the arguments of one call of `esmp.build` or `esmp.build_all`, and makes drafts from a sheet or deals."""

    profile: Profile
    previous: Previous
    now: datetime
    to: str | None
    """The name of the dialect to write, if the user gave one."""
    arguments: dict[str, Any]
    """Those of `sender`, `receiver`, `day` and `domain` (the area) that the user gave."""
    version: int | None
    """The version that the user asked for, in place of the next."""
    round_to: int | None
    """The number of decimals to round each deal or cell to. None rounds nothing."""
    decimal_mark: str | None
    hold_late: bool
    """Whether steps that can no longer change keep what is in force."""

    def from_sheet(self, grid: Grid) -> Draft:
        """Builds the schedule that a sheet describes, with one series for each of its columns."""
        sheet = Sheet(grid, self.profile)
        header, history = self._header_and_history(stated_header_values(sheet, self.arguments))
        all_series = series_in_sheet(sheet, grid, header, self.decimal_mark)
        if self.round_to is not None:
            all_series = [_with_rounded_quantities(series, self.round_to) for series in all_series]
        schedule = next_version(header, all_series, history, numbered_names, self.version)
        return checked_draft(schedule, history, hold_late=self.hold_late)

    def from_deals(self, table: DealTable) -> Draft:
        """Builds a schedule from one day's deals with one operator, by summing and netting them into series."""
        table.refuse_unusable_cells()
        day = self._delivery_day(table)
        receiver = self.arguments.get("receiver")
        if "delivery_area" in table.columns:
            receiver = self._router().only_operator(table)
        header, history = self._header_for_deals(receiver, day)
        quantities = DealQuantities.for_table(table, self.decimal_mark, self.round_to)
        deals = self._read_deals(table, header, history, quantities)
        if not deals.by_area:  # A list without deals is still about one area.
            deals.by_area[self._default_area(header, history)] = {}
        check_no_other_area_in_force(history.series_in_force, deals.by_area)
        return checked_draft(self._schedule_of_deals(deals, header, history), history, hold_late=self.hold_late)

    def from_book(self, book: DealTable) -> list[Draft]:
        """Builds the day's schedule for each operator that has deals in the book, or a schedule in force.

        A book is a list of deals that may span many days and operators. The drafts are in the order of the operators'
        codes. One DocumentError names the faulty rows for all the operators.
        """
        zone = self.profile.time_zone
        day = local_day(self.arguments["day"], zone)
        router = self._router()
        tables = router.split(deals_of_day(book, self.arguments["day"], zone))
        quantities = DealQuantities.for_table(book, self.decimal_mark, self.round_to)
        operators = set(tables)
        for history in self.previous.histories_for(day):
            if history.sender == self.arguments["sender"] and router.may_send_to(history.operator):
                operators.add(identifier(history.operator))
        operator_of_area: dict[str | None, str] = {area: code for code, area in self.profile.operator_areas.items()}
        schedules: dict[str, Schedule] = {}
        drafts: dict[History, Draft] = {}
        problems: list[Problem] = []
        for operator in sorted(operators):
            try:
                header, history = self._header_for_deals(operator, day)
                if operator not in tables and not history.in_force and not history.may_still_arrive:
                    continue
                deals = self._read_deals(tables.get(operator, book.selection([])), header, history, quantities)
                operator_of_area |= dict.fromkeys(deals.by_area, operator)
                schedules[operator] = self._schedule_of_deals(deals, header, history)
                drafts[history] = checked_draft(schedules[operator], history, hold_late=self.hold_late)
            except DocumentError as error:
                problems += error.problems
        if problems:
            raise DocumentError(problems[:MAX_PROBLEMS])
        return [
            with_findings(draft, uneven_transfers(history, schedules, operator_of_area))
            for history, draft in drafts.items()
        ]

    def _read_deals(self, table: DealTable, header: Schedule, history: History, quantities: DealQuantities) -> Deals:
        """Reads one operator's deals. The default area is looked up only if some deal names no delivery area."""
        all_name_their_area = all(map(text_of, table.column("delivery_area")))
        area = None if all_name_their_area else self._default_area(header, history)
        return read_deals(table, header, area, self.profile, quantities)

    def _schedule_of_deals(self, deals: Deals, header: Schedule, history: History) -> Schedule:
        """Nets the deals into series, and makes them the next version of the schedule."""
        header = replace(header, domain=domain_for(header, deals.by_area, self.profile))
        netted = net_series(deals, history.series_in_force)
        all_series = [_in_allowed_unit(series, header, self.profile) for series in netted]
        return next_version(header, all_series, history, descriptive_names, self.version)

    def _router(self) -> DealRouter:
        """The router for the receiver and the area that the user gave.

        If the user gave no receiver, and `previous` is a single schedule, that schedule's receiver is used.
        """
        receiver = self.arguments.get("receiver")
        if receiver is None and self.previous.single:
            receiver = self.previous.single.receiver
        return DealRouter(self.profile, receiver, self.arguments.get("domain"))

    def _default_area(self, header: Schedule, history: History) -> Identifier:
        """The area of the deals that name no delivery area."""
        return self.arguments.get("domain") or default_area(header.receiver, self.profile, history.latest)

    def _header_for_deals(self, receiver: Identifier | None, day: Interval) -> tuple[Schedule, History]:
        """The header of a schedule from deals, and the history of that schedule.

        A new schedule's identification gets a suffix, so that it differs from receiver to receiver.
        """
        given = {"sender": self.arguments.get("sender"), "receiver": receiver, "interval": day}
        stated = {name: value for name, value in given.items() if value}
        # No identification is made up after a single previous schedule, because the new version keeps that one's.
        if not self.previous.single:
            stated["id"] = _id_for_this_receiver(self._new_header(stated, previous=None))
        return self._header_and_history(stated)

    def _delivery_day(self, table: DealTable) -> Interval:
        """The day that the user gave, or else the day of most deals, or else that of a single previous schedule."""
        zone = self.profile.time_zone
        if day := self.arguments.get("day"):
            return local_day(day, zone)
        single = self.previous.single
        return usual_day(table, zone, single.interval if single else None)

    def _header_and_history(self, stated: dict[str, Any]) -> tuple[Schedule, History]:
        """Makes the new schedule's header, and finds the history of that schedule.

        Refuses a previous schedule of which the new one cannot be a version.
        """
        header = self._new_header(stated, self.previous.single)
        history = self.previous.history_before(header, stated.get("process_type"))
        history.warn_if_uncertain()
        if not history.id and not history.final_time:
            return header, history
        # The creation time is always now, because a sheet may still state that of the version it was made from.
        header = self._new_header(stated | {"created": self.now}, history.latest)
        if history.latest and self.profile.submitter_of(header) != self.profile.submitter_of(history.latest):
            raise refusal("the previous schedule has another sender, subject, receiver, day or process than this one")
        return header, history

    def _new_header(self, stated: dict[str, Any], previous: Schedule | None) -> Schedule:
        """A header with the stated values. The rest, and the dialect, come from `previous` or are the defaults."""
        if self.to:
            dialect = parse_dialect(self.to, "schedule")
        elif previous:
            dialect = previous.dialect
        else:
            dialect = Dialect("cim")
        return header_from(stated, dialect, self.profile, previous, self.now)


def _id_for_this_receiver(header: Schedule) -> str:
    """The header's identification with a suffix that differs for each pair of party and receiver.

    An identification is too short to hold both codes in full, so the suffix is a checksum of them.
    """
    suffix = "_" + checksum(header.party + header.receiver, _ID_CHECKSUM_LENGTH)
    return header.id[: _MAX_ID_LENGTH - len(suffix)] + suffix


def _in_allowed_unit(series: Series, header: Schedule, profile: Profile) -> Series:
    """Turns a series of power into amounts of energy, if the profile allows a unit of energy but not the series' own.

    Amounts match only in equal steps, so every party uses quarter-hours unless its series needs finer steps.
    """
    energy_units = [unit for unit in profile.units if convertible(unit, "MWH")]
    if series.unit in profile.units or not energy_units:
        return series
    end_of_first_quarter = to_tick(header.interval.start) + _QUARTER_HOUR
    required_edges = [end_of_first_quarter, *ticks_of_change(series.curve, header.interval)]
    frame = coarsest_frame(header, profile, required_edges)
    return in_other_unit(series, energy_units[0], frame.resolution)


def _with_rounded_quantities(series: Series, decimals: int) -> Series:
    """The series with each quantity rounded to so many decimals, half away from zero."""
    periods = []
    for period in series.periods:
        quantities = tuple(rounded(quantity, decimals) for quantity in period.quantities)
        periods.append(replace(period, quantities=quantities))
    return replace(series, periods=tuple(periods))
