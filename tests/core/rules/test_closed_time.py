"""No rule refuses time that a schedule repeats unchanged and can no longer change."""

from datetime import datetime

import pytest

import esmp
from tests.kit import ALDER, BIRCH, NOW, Xml, ack, hours, production, schedule, series

GATE = {"gates": [{"minutes_before": 0}]}


def at(hour):
    return datetime.fromisoformat(hours(hour, hour).split("/")[0])


def points(**by_hour):
    """`h8=5` is 5 from 08:00 to 09:00."""
    return [by_hour.get(f"h{hour}", 0) for hour in range(24)]


def purchase(quantities, version, resolution="PT60M"):
    return series("BUY", quantities, resolution=resolution, version=version, buyer=ALDER, seller=BIRCH)


def send(operator, family, version, hour, *all_series, **fields):
    (reply,) = operator.receive(schedule(family, *all_series, version=version, **fields), at(hour))
    return Xml.of(reply.xml)


def with_both_directions_in_force(family, profile):
    """The sale's cancellation is refused for its decimals, while the purchase that replaces it is accepted."""
    operator = esmp.Operator(profile, clock=lambda: NOW)
    send(operator, family, 1, 1, series("SELL", points(h8=10)))
    partly = send(operator, family, 2, 2, series("SELL", points(h20="0.55"), version=2), purchase(points(h8=4), 2))
    assert (partly.codes, list(partly.rejected)) == (["A03"], ["SELL"])
    return operator


@pytest.mark.parametrize(
    ("settings", "hour", "cut_off", "fields", "code"),
    [
        (GATE, 9, None, {}, "A01"),
        (GATE, 8.5, None, {}, "A01"),
        ({}, 9, 9, {}, "A01"),
        ({}, 9, None, {"matching": hours(9, 24)}, "A01"),
        (GATE, 7, None, {}, "A02"),
        (GATE | {"rules": {"gate": "warn"}}, 9, None, {}, "A02"),
        ({"gates": [{"minutes_before": 0, "business_types": ["A06"]}]}, 9, None, {}, "A02"),
    ],
    ids=["gate", "step has begun", "cut-off", "matching period", "open", "gate only warns", "another series' gate"],
)
def test_both_directions_are_refused_only_while_they_can_be_netted(
    family, profile, settings, hour, cut_off, fields, code
):
    operator = with_both_directions_in_force(family, profile(decimals=1, **settings))
    if cut_off:
        operator.confirm(stage="final", until=at(cut_off))
    later = [series("SELL", points(h8=10, h20=1), version=3), purchase(points(h8=4), 2)]
    assert send(operator, family, 3, hour, *later, **fields).codes[0] == code


def test_the_open_part_of_a_fault_is_still_refused(family, profile):
    operator = with_both_directions_in_force(family, profile(decimals=1, **GATE))
    later = [series("SELL", points(h8=10, h20=1), version=3), purchase(points(h8=4, h20=1), 3)]
    assert send(operator, family, 3, 9, *later).rejected["SELL"].errors == [(hours(20, 21), "A56")]


@pytest.mark.parametrize(("bought", "code"), [([4, 4, 4, 4], "A01"), ([4, 4, 4, 5], "A03")])
def test_a_closed_hour_does_not_block_the_other_directions_open_quarters(family, profile, bought, code):
    def in_quarters(quantities, version):
        return purchase([0] * 32 + quantities + [0] * 60, version, "PT15M")

    operator = esmp.Operator(profile(decimals=1, **GATE), clock=lambda: NOW)
    send(operator, family, 1, 1, series("SELL", points(h8=10)))
    send(operator, family, 2, 2, series("SELL", points(h20="0.55"), version=2), in_quarters([4] * 4, 2))
    later = [series("SELL", points(h8=10, h20=1), version=3), in_quarters(bought, 3)]
    assert send(operator, family, 3, 8.25, *later).codes[0] == code


@pytest.mark.parametrize(("created", "code"), [("2026-01-15T08:00:00Z", "A01"), ("2026-01-15T06:00:00Z", "A03")])
def test_a_single_previous_schedule_keeps_a_fault_in_time_that_had_closed(family, profile, created, code):
    def version(number, evening):
        both = [series("SELL", points(h8=10, h20=evening), version=number), purchase(points(h8=4), 2)]
        return schedule(family, *both, production(points=0), version=number, created=created)

    reply = ack(version(4, 2), previous=version(3, 1), profile=profile(**GATE), received_at=at(10))
    assert reply.codes[0] == code


def at_most_five(submission):
    for one in submission.schedule.series:
        if too_high := one.curve.where(lambda quantity: quantity > 5):
            yield esmp.Finding("A42", "Send 5 MW at most.", one.id, too_high)


@pytest.mark.parametrize(
    ("quantity", "earlier", "stricter", "own_rules"),
    [
        ("1.55", {}, {"decimals": 1}, []),
        (-1, {"sign": "off"}, {}, []),
        (10, {}, {"rules": {"balance": "reject"}}, []),
        (10, {}, {}, [at_most_five]),
    ],
    ids=["decimals", "sign", "balance", "a user's rule"],
)
def test_terms_that_grow_stricter_do_not_reach_into_closed_time(
    tmp_path, profile, quantity, earlier, stricter, own_rules
):
    ledger = tmp_path / "day.db"
    send(esmp.Operator(profile(rules=earlier), ledger), "cim-5.2", 1, 1, series("SELL", points(h8=quantity)))
    operator = esmp.Operator(esmp.load_profile(profile(**GATE, **stricter), rules=own_rules), ledger)
    later = [series("SELL", points(h8=quantity, h20=1), version=2), production(points=points(h20=1), version=2)]
    assert send(operator, "cim-5.2", 2, 7, *later).codes[0] != "A01"
    later = [one | {"version": 3} for one in later]
    assert send(operator, "cim-5.2", 3, 9, *later).codes == ["A01"]


def test_a_missing_position_is_refused_in_closed_time_too(profile):
    lacking = series(points=[(position, 0) for position in range(2, 25)])
    assert "A49" in ack(schedule("cim-5.2", lacking), profile=profile(**GATE), received_at=at(9)).rejected["S1"].codes


@pytest.mark.parametrize(("produced", "words"), [(310, "a surplus of 300 MAW"), (4, "a deficit of 6 MAW")])
def test_balance_names_the_first_imbalance_that_can_be_mended(profile, produced, words):
    operator = esmp.Operator(profile(**GATE, rules={"balance": "reject"}), clock=lambda: NOW)
    send(operator, "cim-5.2", 1, 1, series(points=points(h8=10)), production(points=points(h8=10)))
    # The sale is refused for its version, so that 12 MW are produced and 10 MW sold.
    partly = send(operator, "cim-5.2", 2, 2, series(points=points(h8=12)), production(points=points(h8=12), version=2))
    assert partly.codes == ["A03"]
    later = [series(points=points(h8=10, h20=10)), production(points=points(h8=12, h20=produced))]
    refusal = send(operator, "cim-5.2", 3, 9, *(one | {"version": 3} for one in later))
    assert f"{words}, from 2026-01-15 20:00 CET to 2026-01-15 21:00 CET." in refusal.text
    assert refusal.errors == [(hours(20, 21), "A54")]


def test_an_imbalance_of_power_is_named_for_as_long_as_it_lasts(profile):
    data = schedule("cim-5.2", series(), production(points=[10] * 8 + [12] * 4 + [13] + [10] * 11))
    (finding,) = esmp.acknowledge(data, profile=profile(rules={"balance": "reject"})).findings
    assert "a surplus of 2 MAW, from 2026-01-15 08:00 CET to 2026-01-15 12:00 CET" in finding.text
