"""Reads each deal of a list, and names the row of every one that cannot be scheduled."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, tzinfo
from decimal import Decimal
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from esmp.errors import DocumentError, Problem, quoted, refusal
from esmp.formats.spreadsheets.numbers import QuantityReader
from esmp.formats.xml.simple_types.values import LocalCode
from esmp.model.documents import Schedule
from esmp.model.profile import Profile
from esmp.model.series import Identifier, Period, SeriesKey
from esmp.model.time import MINUTE, Interval, Resolution, day_of, from_tick, local, local_day, to_tick
from esmp.support.limits import MAX_PROBLEMS, MAX_STEPS
from esmp.trader.deals.table import DealTable
from esmp.trader.deals.times import days_of, tick_of
from esmp.trader.deals.values import identifier, megawatts, numbers_in, text_of
from esmp.trader.sheets.schedule import USUAL_KEY, business_type_of
from esmp_bindings.codes import ContractType

_USUAL_RESOLUTIONS = tuple(Resolution.fixed(minutes * MINUTE) for minutes in (60, 30, 15, 10, 5))
_ROWS_TO_SAMPLE = 1_000


class Deals(NamedTuple):
    frame: Period
    """The schedule's steps, without quantities."""
    by_key: dict[SeriesKey, list[tuple[int, int, Decimal]]]
    """For what flows, each deal: its first step, the step after its last, and its MW."""


def usual_day(table: DealTable, zone: tzinfo, default: Interval | None) -> Interval:
    """The day on which most deals start, so that a stray one is what the error names."""
    reader, starts = _Reader(table), table.column("start")[:_ROWS_TO_SAMPLE]
    days = table.column("day")[:_ROWS_TO_SAMPLE]
    ticks = reader.each("start", partial(_time, day=None, zone=zone), starts, days, _folds(starts))
    if counts := Counter(local(from_tick(tick), zone).date() for tick in ticks if tick is not None):
        return local_day(counts.most_common(1)[0][0], zone)
    if default is None:
        reader.refuse_faults()
        raise refusal("there is no deal to show the day: give --day")
    return default


def read_deals(
    table: DealTable, header: Schedule, area: Identifier, profile: Profile, decimal_mark: str | None, places: int | None
) -> Deals:
    reader, zone = _Reader(table), profile.time_zone
    about = map(table.column, ("side", "counterpart", "area", "contract_type", "agreement"))
    by_key: dict[SeriesKey, list[tuple[int, int, Decimal]]] = {}
    key = partial(_key, party=header.party, home=area, profile=profile)
    books = reader.each("", lambda *values: by_key.setdefault(key(*values), []), *about)
    time = partial(_time, day=day_of(header.interval, zone), zone=zone)
    starts, ends = (
        reader.each(head, partial(time, is_end=head == "end"), times, table.column("day"), _folds(times))
        for head, times in (("start", table.column("start")), ("end", table.column("end")))
    )
    quantities = reader.quantities(numbers_in(table, decimal_mark), places)
    reader.each("unit", _check_unit, table.columns.get("unit", ()))
    frame = coarsest_frame(header, profile, {*starts, *ends} - {None})
    steps = {frame.edge(step): step for step in range(frame.steps + 1)}
    spans = reader.each("", partial(_steps, frame=frame, steps=steps, zone=zone), starts, ends)
    reader.refuse_faults()
    for book, (first, last), quantity in zip(books, spans, quantities, strict=True):
        book.append((first, last, quantity))
    return Deals(frame, by_key)


class _Reader:
    def __init__(self, table: DealTable) -> None:
        self.table = table
        self.faults: list[tuple[int, str, str]] = []

    def each(self, head: str, read: Callable[..., Any], *columns: Sequence[Any]) -> list[Any]:
        """What `read` makes of each row, or None at a fault. Values repeat, so each is read only once."""
        rows = partial(zip, *columns, strict=True)  # To keep them in a list would cost more than to zip them again.
        try:
            results: dict[tuple[Any, ...], Any] = dict.fromkeys(rows())
        except TypeError:
            return self.each(head, read, *(list(map(_hashable, column)) for column in columns))
        faults = {}
        for values in results:
            try:
                results[values] = read(*values)
            except ValueError as error:
                faults[values] = str(error)
        if faults:
            at_fault = ((row, head, faults[values]) for row, values in enumerate(rows()) if values in faults)
            self.faults += islice(at_fault, MAX_PROBLEMS)
        return list(map(results.__getitem__, rows()))

    def quantities(self, numbers: QuantityReader, places: int | None) -> list[Decimal]:
        """Row by row, since they seldom repeat. The list is whole only if none is at fault."""
        quantities: list[Decimal] = []
        for row, value in enumerate(self.table.column("quantity")):
            try:
                quantities.append(megawatts(value, numbers, places))
            except ValueError as error:
                self.faults.append((row, "quantity", str(error)))
                if row - len(quantities) >= MAX_PROBLEMS:
                    break
        return quantities

    def refuse_faults(self) -> None:
        if self.faults:
            raise DocumentError(
                Problem(message, element=f"{self.table.row_name(row)}, {head}".removesuffix(", "))
                for row, head, message in sorted(self.faults, key=lambda fault: fault[0])[:MAX_PROBLEMS]
            )


def _hashable(value: object) -> object:
    try:
        hash(value)
    except TypeError:
        return repr(value)
    return value


def _key(*values: object, party: Identifier, home: Identifier, profile: Profile) -> SeriesKey:
    side, counterpart, area, contract_type, agreement = map(text_of, values)
    side, far = (side or "").lower(), identifier(area) if area else home
    if side not in ("buy", "sell", "produce", "consume"):
        raise ValueError(f"the side is {quoted(values[0]) if side else 'blank'}: write buy, sell, produce or consume")
    if far == home and (contract_type or agreement):
        raise ValueError("a contract type or an agreement belongs to a border: give the area beyond it")
    if side in ("produce", "consume"):
        if far != home:
            raise ValueError(f"a schedule for {home} cannot {side} in {far}: leave the area blank")
        return _production(party, home, profile) if side == "produce" else _consumption(party, home, profile)
    if not counterpart:
        raise ValueError("the counterpart is blank: give its code")
    other = identifier(values[1])
    if other == party and far == home:
        raise ValueError(f"the counterpart is {party} itself: give the other party, or the area beyond a border")
    bought = replace(USUAL_KEY, in_area=home, out_area=far, in_party=party, out_party=other, agreement=agreement)
    key = replace(bought if side == "buy" else bought.mirror, contract_type=_contract_type(contract_type, profile))
    return replace(key, business_type=business_type_of(key, profile) or "")


def _production(party: Identifier, area: Identifier, profile: Profile) -> SeriesKey:
    key = replace(USUAL_KEY, business_type="A01", in_area=area, in_party=party)
    source = profile.production_party
    return replace(key, out_area=area, out_party=identifier(source)) if source else key


def _consumption(party: Identifier, area: Identifier, profile: Profile) -> SeriesKey:
    key = replace(USUAL_KEY, business_type="A04", out_area=area, out_party=party)
    sink = profile.consumption_party
    return replace(key, in_area=area, in_party=identifier(sink)) if sink else key


def _contract_type(text: str | None, profile: Profile) -> str | None:
    if text is None or (ContractType.__name__, text) in profile.local_codes:
        return text and LocalCode(text)
    try:
        return ContractType(text.upper())
    except ValueError:
        raise ValueError(f"{quoted(text)} is not a contract type: give a code such as A01 (daily)") from None


def _folds(times: Sequence[Any]) -> list[int]:
    """The two halves of a repeated hour compare as equal, so this keeps them apart."""
    return [getattr(value, "fold", 0) for value in times]


def _time(value: object, own_day: object, _fold: int, *, day: date | None, zone: tzinfo, is_end: bool = False) -> int:
    if text_of(value) is None:
        raise ValueError("it is blank: give the time")
    with suppress(ValueError):
        return tick_of(value, None, zone, is_end=is_end)
    if text_of(own_day):
        days = days_of(own_day)
        if day not in days:
            day = days[0] if len(days) == 1 else None
    return tick_of(value, day, zone, is_end=is_end)


def _check_unit(value: object) -> None:
    if (text_of(value) or "MW").upper() not in ("MW", "MAW"):
        raise ValueError(f"deals are in MW, not in {quoted(value)}: convert the quantity")


def coarsest_frame(header: Schedule, profile: Profile, ticks: Iterable[int]) -> Period:
    """The coarsest steps that have an edge at each tick of the day, or else the finest."""
    start, end = map(to_tick, header.interval)
    inside = {tick for tick in ticks if start <= tick <= end}
    frames = [Period(header.interval, resolution) for resolution in profile.resolutions or _USUAL_RESOLUTIONS]
    usable = sorted((one for one in frames if one.divides and one.steps <= MAX_STEPS), key=lambda one: one.steps)
    if not usable:
        raise refusal(f"none of the profile's resolutions divides {header.interval}")
    fitting = (frame for frame in usable if inside.issubset(map(frame.edge, range(frame.steps + 1))))
    return next(fitting, usable[-1])


def _steps(
    start: int | None, end: int | None, *, frame: Period, steps: dict[int, int], zone: tzinfo
) -> tuple[int, int] | None:
    if start is None or end is None:
        return None
    if start in steps and end in steps and start < end:
        return steps[start], steps[end]
    span = " to ".join(local(from_tick(tick), zone).isoformat(" ").replace(":00+", "+") for tick in (start, end))
    if end <= start:
        raise ValueError(f"{span} must end after it starts")
    if start < frame.edge(0) or end > frame.edge(frame.steps):
        raise ValueError(f"{span} is outside the day {day_of(frame.interval, zone)}: build each day from its own deals")
    raise ValueError(f"{span} is off the grid of {frame.resolution} steps: correct its start or end")
