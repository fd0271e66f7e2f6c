from datetime import date, timedelta

import pytest

import esmp
from tests.kit import ABROAD, ALDER, BIRCH, CEDAR, NEIGHBOUR
from tests.profiles.markets import Market, at, confirmations

AREAS = {
    "10XDE-VE-TRANSMK": "10YDE-VE-------2",
    "10XDE-RWENET---W": "10YDE-RWENET---I",
    "10XDE-EON-NETZ-C": "10YDE-EON------1",
    "10XDE-ENBW--TNGX": "10YDE-ENBW-----N",
}
EASTER = {2026: date(2026, 4, 5), 2027: date(2027, 3, 28)}
PROFILE = esmp.load_profile("de")
DE = Market(PROFILE, "10XDE-EON-NETZ-C", "10YDE-EON------1", "A17")


@pytest.mark.parametrize(
    ("day", "closing"),
    [
        ("2026-01-13", "2026-01-14 16:00 CET"),  # Tuesday
        ("2026-01-16", "2026-01-19 16:00 CET"),  # Friday
        ("2026-01-17", "2026-01-19 16:00 CET"),
        ("2026-01-18", "2026-01-19 16:00 CET"),
        ("2026-01-05", "2026-01-07 16:00 CET"),  # before Epiphany
        ("2026-04-02", "2026-04-05 16:00 CEST"),  # before Good Friday: the third day comes first
        ("2026-04-04", "2026-04-07 16:00 CEST"),
        ("2026-12-23", "2026-12-26 16:00 CET"),
        ("2026-12-30", "2027-01-02 16:00 CET"),
        ("2026-03-27", "2026-03-30 16:00 CEST"),  # over the clock changes, and on them
        ("2026-03-29", "2026-03-30 16:00 CEST"),
        ("2026-10-23", "2026-10-26 16:00 CET"),
        ("2026-10-25", "2026-10-26 16:00 CET"),
        ("2028-08-07", "2028-08-08 16:00 CEST"),  # one town's holiday, on a Tuesday
        ("2028-08-14", "2028-08-16 16:00 CEST"),  # 15 August and 31 October, on weekdays
        ("2028-10-30", "2028-11-02 16:00 CET"),
        ("2028-10-02", "2028-10-04 16:00 CEST"),
        ("2028-04-30", "2028-05-02 16:00 CEST"),
    ],
)
def test_internal_trades_close_on_the_next_working_day_or_else_the_third(family, day, closing):
    assert f"closed at {closing}" in DE.closes(DE.schedule(family, day=day), closing[:16])


def days_off(year):
    fixed = [(1, 1), (1, 6), (3, 8), (5, 1), (8, 15), (9, 20), (10, 3), (10, 31), (11, 1)]
    fixed += [(12, 24), (12, 25), (12, 26), (12, 31)]
    # Good Friday, Easter Monday, Ascension, Whit Monday and Corpus Christi
    moving = [EASTER[year] + timedelta(days=n) for n in (-2, 1, 39, 50, 60)]
    repentance = next(day for n in range(16, 23) if (day := date(year, 11, n)).strftime("%w") == "3")
    return {*(date(year, *day) for day in fixed), *moving, repentance}


@pytest.mark.parametrize("year", [2026, 2027])
def test_the_calendar(year):
    """Each weekday's gate shuts the day before it, unless that weekday is off."""
    found = set()
    weekdays = [day for n in range(365) if (day := date(year, 1, 1) + timedelta(days=n)).weekday() < 5]
    for day in weekdays:
        data = DE.schedule("cim-5.2", day=str(day - timedelta(days=1)))
        if esmp.acknowledge(data, profile=PROFILE, received_at=at(f"{day} 16:01")).accepted:
            found.add(day)
    assert found == days_off(year) & set(weekdays)


@pytest.mark.parametrize(
    ("day", "opening"),
    [
        ("2026-01-15", "2025-12-15 00:00 CET"),
        ("2026-03-31", "2026-02-28 00:00 CET"),
        ("2026-04-15", "2026-03-15 00:00 CET"),
        ("2026-11-10", "2026-10-10 00:00 CEST"),
    ],
)
def test_a_schedule_is_sent_at_most_a_month_ahead(family, day, opening):
    assert f"opens at {opening}" in DE.opens(DE.schedule(family, day=day), opening[:16])
    DE.opens(DE.schedule(family, DE.series(points=0, day=day), day=day), opening[:16])


def test_external_trades_close_a_quarter_hour_ahead_but_an_operator_relays_later(family):
    export = DE.series(type="A06", in_area=ABROAD, buyer=ALDER)
    assert "closed at 2026-01-14 23:45 CET" in DE.closes(DE.schedule(family, export), "2026-01-14 23:45")
    DE.closes(DE.schedule(family, export, role="A04"), "2026-01-14 23:45")
    DE.closes(DE.schedule(family, export, sender=NEIGHBOUR, role="A04"), "2026-01-18 16:00")


@pytest.mark.parametrize(
    ("other_area", "buyer", "faults"),
    [("10YDE-VE-------2", ALDER, set()), ("10YDE-VE-------2", BIRCH, {"A58"}), (ABROAD, BIRCH, set())],
)
def test_between_german_areas_a_party_trades_only_with_itself(family, other_area, buyer, faults):
    assert DE.faults(DE.schedule(family, DE.series(type="A06", in_area=other_area, buyer=buyer))) == faults


@pytest.mark.parametrize("operator", AREAS)
def test_an_internal_trade_lies_in_the_receivers_area(family, operator):
    for area in AREAS.values():
        trade = DE.series(in_area=area, out_area=area)
        data = DE.schedule(family, trade, receiver=operator, domain=AREAS[operator])
        assert DE.faults(data) == (set() if area == AREAS[operator] else {"A23"})


@pytest.mark.filterwarnings("ignore:matching leaves")
def test_the_day_ahead_confirmation_has_type_a09(family):
    operator = DE.trading(family, 10, 10)
    stages = ("intermediate", "firm", "final")
    assert [confirmations(operator, stage=stage)[ALDER].field("type") for stage in stages] == ["A07", "A09", "A08"]


def test_no_part_of_a_faulty_schedule_is_accepted(family):
    assert DE.faults(DE.schedule(family, DE.series(points="1.001"))) == set()
    reply = DE.answer(DE.schedule(family, DE.series(), DE.series("S2", "1.0001", buyer=CEDAR)))
    assert (reply.codes, reply.rejected["S2"].codes) == (["A02"], ["A20", "A42"])
