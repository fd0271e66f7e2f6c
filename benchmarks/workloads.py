"""Seeded schedules of 96 distinct three-decimal quantities in each series."""

from collections.abc import Iterable
from pathlib import Path
from random import Random

from stdnum.eu import eic

_OPERATOR, _AREA = "99XGRID--------Y", "99YHOME--------Q"
_DAY = "<start>2026-01-14T23:00Z</start><end>2026-01-15T23:00Z</end>"
_HEADER = """<?xml version="1.0" encoding="UTF-8"?>
<Schedule_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2">
  <mRID>{sender}</mRID>
  <revisionNumber>1</revisionNumber>
  <type>A01</type>
  <process.processType>A01</process.processType>
  <process.classificationType>A01</process.classificationType>
  <sender_MarketParticipant.mRID codingScheme="A01">{sender}</sender_MarketParticipant.mRID>
  <sender_MarketParticipant.marketRole.type>A08</sender_MarketParticipant.marketRole.type>
  <receiver_MarketParticipant.mRID codingScheme="A01">{operator}</receiver_MarketParticipant.mRID>
  <receiver_MarketParticipant.marketRole.type>A04</receiver_MarketParticipant.marketRole.type>
  <createdDateTime>2026-01-14T11:00:00Z</createdDateTime>
  <schedule_Time_Period.timeInterval>{day}</schedule_Time_Period.timeInterval>
  <domain.mRID codingScheme="A01">{area}</domain.mRID>
"""
_SERIES = """  <TimeSeries>
    <mRID>TS{number}</mRID>
    <version>1</version>
    <businessType>A02</businessType>
    <product>8716867000016</product>
    <objectAggregation>A01</objectAggregation>
    <in_Domain.mRID codingScheme="A01">{area}</in_Domain.mRID>
    <out_Domain.mRID codingScheme="A01">{area}</out_Domain.mRID>
    <in_MarketParticipant.mRID codingScheme="A01">{buyer}</in_MarketParticipant.mRID>
    <out_MarketParticipant.mRID codingScheme="A01">{seller}</out_MarketParticipant.mRID>
    <measurement_Unit.name>MAW</measurement_Unit.name>
    <Period>
      <timeInterval>{day}</timeInterval>
      <resolution>PT15M</resolution>
{points}    </Period>
  </TimeSeries>
"""
_POINT = "      <Point><position>{}</position><quantity>{}.{:03}</quantity></Point>\n"

EVERY_RULE = f"""
operators = ["{_OPERATOR}"]
areas = ["{_AREA}"]
domains = ["{_AREA}"]
sender_roles = ["A08"]
process_types = ["A01"]
business_types = ["A02"]
resolutions = ["PT15M"]
units = ["MAW"]
decimals = 3
gates = [{{minutes_before = 15}}]
rules = {{delivery-day = "reject", coverage = "reject", balance = "warn"}}
"""
"""A profile that switches on the rules that are off, or idle, by default."""


def party(number: int) -> str:
    codes = (code + eic.calc_check_digit(code) for code in (f"99X{number:011}{filler}" for filler in "AB"))
    return next(code for code in codes if not code.endswith("-"))


def _schedule(sender: int, trades: Iterable[tuple[int, int, str]]) -> bytes:
    """Each trade is (buyer, seller, the seed of its quantities)."""
    parts = [_HEADER.format(sender=party(sender), operator=_OPERATOR, day=_DAY, area=_AREA)]
    for number, (buyer, seller, seed) in enumerate(trades):
        quantities = Random(seed).sample(range(1, 1_000_000), 96)
        points = "".join(_POINT.format(position, *divmod(q, 1000)) for position, q in enumerate(quantities, 1))
        names = {"buyer": party(buyer), "seller": party(seller), "area": _AREA}
        parts.append(_SERIES.format(number=number, day=_DAY, points=points, **names))
    return "".join([*parts, "</Schedule_MarketDocument>\n"]).encode()


def one_schedule(series: int) -> bytes:
    return _schedule(0, ((buyer, 0, str(buyer)) for buyer in range(1, series + 1)))


def counterparts(series: int) -> list[bytes]:
    """The schedules of the buyers in `one_schedule`."""
    return [_schedule(buyer, [(buyer, 0, str(buyer))]) for buyer in range(1, series + 1)]


def large_day(folder: Path, parties: int = 1000, mismatch_every: int = 20) -> list[Path]:
    """Each party sells to the next 20 and buys from the 20 before. Some buyers differ in every step."""
    folder.mkdir()
    for own in range(parties):
        sales = [((own + n) % parties, own, f"{own}+{n}") for n in range(1, 21)]
        sellers = [(n, (own - n) % parties) for n in range(1, 21)]
        purchases = [(own, seller, f"{seller}{'+' if n % mismatch_every else '!'}{n}") for n, seller in sellers]
        (folder / f"{own}.xml").write_bytes(_schedule(own, sales + purchases))
    return sorted(folder.iterdir())
