"""Each setting, as a user's own file gives it."""

from datetime import date, timedelta

import pytest

import esmp
from tests.kit import ABROAD, ALDER, NEIGHBOUR, Xml, hours, status_request, swap
from tests.profiles.markets import THURSDAY, Market, at, both_sides, confirmations, faults_in, receive

ANY = Market(None)
EXPORT = {"type": "A03", "in_area": ABROAD, "buyer": ALDER, "contract": "A01", "agreement": "R1"}
RELAYED = {"sender": NEIGHBOUR, "role": "A04"}


@pytest.mark.parametrize(
    ("condition", "covered", "other_series", "other_header"),
    [
        ({"business_types": ["A03"]}, {}, {"type": "A06"}, {}),
        ({"process_types": ["A01"]}, {}, {}, {"process": "A02"}),
        ({"contract_types": ["A01"]}, {}, {"contract": "A07"}, {}),
        ({"other_areas": [ABROAD]}, {}, {"in_area": "99YELSEWHERE---X"}, {}),
        ({"units": ["MAW"]}, {}, {"unit": "KWT"}, {}),
        ({"sender_roles": ["A04"]}, RELAYED, {}, {}),
        ({"except_sender_roles": ["A04"]}, {}, {}, RELAYED),
        ({"process_types": ["A01"], "contract_types": ["A01"]}, {}, {"contract": "A07"}, {}),
    ],
)
def test_a_condition_narrows_a_gate_or_a_precision(family, profile, condition, covered, other_series, other_header):
    inside = ANY.schedule(family, ANY.series(points="1.25", **EXPORT), **covered)
    outside = ANY.schedule(family, ANY.series(points="1.25", **EXPORT | other_series), **other_header)
    gated = Market(profile(gates=[condition | {"day": -1, "time": "14:30"}]))
    gated.closes(inside, "2026-01-14 14:30")
    assert gated.faults(outside, "2026-01-14 14:31") == set()
    precise = Market(profile(decimals=2, precisions=[condition | {"decimals": 1}]))
    assert (precise.faults(inside), precise.faults(outside)) == ({"A42"}, set())


def test_the_first_precision_that_applies_holds(family, profile):
    market = Market(profile(decimals=0, precisions=[{"units": ["MAW"], "decimals": 2}, {"decimals": 1}]))
    sent = [ANY.schedule(family, ANY.series(points="1.25", unit=unit)) for unit in ("MAW", "KWT")]
    assert [market.faults(data) for data in sent] == [set(), {"A42"}]


@pytest.mark.parametrize("condition", [{}, {"business_types": ["A02"]}])
def test_a_gate_that_opens_minutes_ahead_opens_for_whole_steps(family, profile, condition):
    market = Market(profile(gates=[condition | {"opens": {"minutes_before": 120}}]))
    first_hour = ANY.schedule(family, ANY.series(points=[1, 1, 1, 1, 0]))
    assert f"{THURSDAY} 00:45 CET opens at 2026-01-14 22:45 CET" in market.opens(first_hour, "2026-01-14 22:45")
    assert market.answer(first_hour, "2026-01-14 22:20").rejected["S1"].errors == [(hours(0.5, 1), "A57")]


@pytest.mark.parametrize(
    ("calendar", "count", "closing"),
    [
        ({}, 2, "2026-01-19"),
        ({}, -4, "2026-01-09"),
        ({}, 0, THURSDAY),
        ({}, 30, "2026-02-26"),
        ({"days_off": ["01-16", "2026-01-19", "2027-01-20"]}, 1, "2026-01-20"),
        ({"days_off": [str(date(2026, 1, 16) + timedelta(days=n)) for n in range(60)]}, 1, "2026-03-17"),
        ({"country": "DE"}, -7, "2026-01-06"),
        ({"country": "DE", "regions": ["HH", "BY"]}, -7, "2026-01-05"),
    ],
)
def test_a_gate_counts_working_days(family, profile, calendar, count, closing):
    market = Market(profile(calendar=calendar, gates=[{"working_days": count, "time": "09:00"}]))
    assert f"closed at {closing} 09:00" in market.closes(ANY.schedule(family), f"{closing} 09:00")


def test_another_country_does_not_inherit_the_regions(profile):
    settings = profile(extends="de", calendar={"country": "NL"}, gates=[{"working_days": 1, "time": "09:00"}])
    market = Market(settings, "10XDE-EON-NETZ-C", "10YDE-EON------1", "A17")
    market.closes(market.schedule("cim-5.2", day="2026-04-24"), "2026-04-28 09:00")  # King's Day is the 27th.


@pytest.mark.parametrize(("months", "closing"), [(1, "2026-02-28"), (-2, "2025-11-30"), (120, "2036-01-31")])
def test_a_gate_counts_months(family, profile, months, closing):
    market = Market(profile(gates=[{"months": months, "time": "09:00"}]))
    market.closes(ANY.schedule(family, day="2026-01-31"), f"{closing} 09:00")


def test_a_first_version_gate_lets_changes_pass(family, profile):
    market = Market(profile(gates=[{"first_version": True, "day": -1, "time": "09:00"}]))
    change = ANY.schedule(family, ANY.series(points=11, version=2), version=2)
    market.closes(change, "2026-01-14 09:00")
    assert market.faults(change, f"{THURSDAY} 12:00", after=[ANY.schedule(family)]) == set()


def test_a_profile_adds_trade_types(family, profile):
    market = Market(profile(trade_types=["A85"]))
    assert both_sides(market.trading(family, 10, 7, type="A85")) == [[[7] * 96]] * 2
    assert both_sides(market.trading(family, 10, 7)) == [[[7] * 96]] * 2
    assert both_sides(ANY.trading(family, 10, 7, type="A85")) == [[[10] * 96], [[7] * 96]]


def test_a_profile_marks_matched_series_and_names_the_firm_type(family, profile):
    operator = Market(profile(replies={"mark_matched": True, "firm_type": "A09"})).trading(family, 10, 10)
    told = confirmations(operator, stage="firm")[ALDER]
    assert (told.field("type"), told.codes, told.confirmed["S1"].codes) == ("A09", ["A06"], ["A88"])


def test_versions_rise_across_the_process_types_of_one_schedule(family, profile):
    operator = esmp.Operator(profile(same_schedule=["A02", "A13"]))

    def send(process, version):
        data = ANY.schedule(family, ANY.series(points=version, version=version), process=process, version=version)
        return faults_in(receive(operator, data))

    assert [send("A02", 2), send("A13", 1) - {"A50"}, send("A13", 3)] == [set(), {"A51"}, set()]
    if family.startswith("ess"):
        request = swap(status_request(family), 'ProcessType v="A01"', 'ProcessType v="A17"')
    else:
        named = "<attribute>process.processType</attribute><attributeValue>A17</attributeValue>"
        end = "</StatusRequest_MarketDocument>"
        request = swap(
            status_request(family), end, f"<AttributeInstanceComponent>{named}</AttributeInstanceComponent>{end}"
        )
    replies = operator.receive(request, received_at=at("2026-01-14 08:00"))
    (told,) = (Xml.of(reply.xml) for reply in replies if reply.kind == "confirmation")
    assert told.confirmed["S1"].field("version") == "3"
