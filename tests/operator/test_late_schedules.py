"""Nothing that a party sends after its gate has closed changes the settled value of that time."""

from datetime import timedelta

import pytest

import esmp
from tests.kit import ALDER, BIRCH, CEDAR, NOW, Replies, Xml, hours, period, production, schedule, series
from tests.operator.day import at

pytestmark = pytest.mark.filterwarnings("ignore::esmp.EsmpWarning")

LONE_REPORTS_HOLD = {"matching": {"unmatched": "impose"}, "gates": [{"minutes_before": 0}]}
AFTER_DELIVERY = at(30)


def send(operator, family, sender, *all_series, received_at=NOW, version=1, **header):
    listed = [one | {"version": version} for one in all_series]
    created = f"{received_at:%Y-%m-%dT%H:%M:%SZ}"
    data = schedule(family, *listed, sender=sender, version=version, created=created, **header)
    (reply,) = operator.receive(data, received_at)
    assert Xml.of(reply.xml).codes == ["A01"]


@pytest.fixture
def lone_report(start):
    """Gives a function that starts a day on which Alder alone has reported 50, and one that sends on that day."""

    def begin(**settings):
        day = start(**LONE_REPORTS_HOLD | settings)
        send(day.operator, day.family, ALDER, series("S", 50))
        return day, lambda *arguments, **options: send(day.operator, day.family, *arguments, **options)

    return begin


def sold(day):
    return day.confirm("final").confirmation[ALDER].confirmed["S"].quantities


def test_zeros_after_delivery_count_as_silence_in_finland(family):
    operator = esmp.Operator("fi")
    send(operator, family, ALDER, series("S", [50] * 96, resolution="PT15M", unit="MWH"))
    send(operator, family, BIRCH, series("B", [0] * 96, resolution="PT15M", unit="MWH"), received_at=AFTER_DELIVERY)
    confirmations = Replies(operator.confirm(stage="final")).confirmation
    of_seller, of_buyer = confirmations[ALDER].confirmed["S"], confirmations[BIRCH].confirmed["B"]
    assert (of_seller.quantities, of_seller.codes) == ([50] * 96, [])
    assert (of_buyer.quantities, of_buyer.codes) == ([50] * 96, ["A63", "A57"])


def test_zeros_count_from_the_first_step_that_was_still_open(lone_report):
    day, send = lone_report()
    send(BIRCH, series("B", 0), received_at=at(9.5) + timedelta(seconds=7))
    assert day.settled("final") == [50] * 10 + [0] * 14


def test_a_new_series_of_a_later_version_is_silent_in_closed_time(lone_report):
    day, send = lone_report()
    send(BIRCH, production(buyer=BIRCH))
    send(BIRCH, production(buyer=BIRCH), series("B", [0] * 12 + [20] * 12), version=2, received_at=at(12))
    send(BIRCH, production(buyer=BIRCH), series("B", [0] * 12 + [20] * 6 + [30] * 6), version=3, received_at=at(15))
    assert day.settled("final") == [50] * 12 + [20] * 6 + [30] * 6


def test_zeros_that_came_in_time_stay_an_objection(lone_report):
    day, send = lone_report()
    send(BIRCH, series("B", 0))
    send(BIRCH, series("B", [0] * 12 + [50] * 12), version=2, received_at=at(12))
    assert day.settled("final") == [0] * 12 + [50] * 12


def test_late_zeros_do_not_let_the_sellers_value_hold(lone_report):
    day, send = lone_report(matching={"mismatch": "seller"})
    send(BIRCH, series("B", 0), received_at=at(12))
    assert day.settled("final") == [0] * 12 + [50] * 12


def test_a_late_series_in_the_opposite_direction_objects_only_in_open_time(lone_report):
    day, send = lone_report()
    send(BIRCH, series("BACK", [0] * 23 + [5], buyer=ALDER, seller=BIRCH), received_at=at(12))
    assert sold(day) == [50] * 12 + [0] * 12


def test_a_late_series_in_another_unit_spoils_only_open_time(lone_report):
    day, send = lone_report()
    send(BIRCH, series("B", periods=[period([5], interval=hours(23, 24))], unit="MWH"), received_at=at(12))
    assert sold(day) == [50] * 12 + [0] * 12


def test_late_zeros_may_split_a_step_of_energy(start):
    day = start(**LONE_REPORTS_HOLD)
    send(day.operator, day.family, ALDER, series("S", 10, unit="MWH"))
    send(day.operator, day.family, BIRCH, series("B", [0] * 96, resolution="PT15M", unit="MWH"), received_at=at(1.2))
    assert day.settled("final") == [2.5] * 5 + [0] * 91


def test_an_agent_takes_over_only_the_open_time(lone_report):
    day, send = lone_report(mandates={CEDAR: [BIRCH]})
    send(BIRCH, series("B", 40))
    send(CEDAR, series("A", [0] * 12 + [30] * 12), subject=BIRCH, received_at=at(12))
    confirmations = day.confirm("final").confirmation
    assert confirmations[ALDER].confirmed["S"].quantities == [40] * 12 + [30] * 12
    assert confirmations[CEDAR].confirmed["A"].quantities == [40] * 12 + [30] * 12
    assert confirmations[BIRCH].confirmed["B"].quantities == [0] * 24


def test_a_version_that_is_sent_again_late_ranks_first_only_in_open_time(lone_report):
    day, send = lone_report(mandates={CEDAR: [BIRCH]})
    send(BIRCH, series("B", 40))
    send(CEDAR, series("A", 30), subject=BIRCH, received_at=NOW + timedelta(hours=1))
    send(BIRCH, series("B", 40), version=2, received_at=at(12))
    assert day.settled("final") == [30] * 12 + [40] * 12


@pytest.mark.parametrize(("own", "later"), [(series("B", 0), 0), (production(points=0, buyer=BIRCH), 50)])
def test_a_partys_own_late_schedule_outranks_its_agent_only_in_open_time(lone_report, own, later):
    day, send = lone_report()
    send(CEDAR, series("A", 30), subject=BIRCH)
    send(BIRCH, own, received_at=at(12))
    assert sold(day) == [30] * 12 + [later] * 12


def test_an_agents_lone_report_outlasts_the_partys_late_schedule(start):
    day = start(**LONE_REPORTS_HOLD)
    send(day.operator, day.family, CEDAR, series("A", 30), subject=BIRCH)
    send(day.operator, day.family, BIRCH, production(points=0, buyer=BIRCH), received_at=at(12))
    confirmations = day.confirm("final").confirmation
    for party in (ALDER, BIRCH):
        assert confirmations[party].imposed["A"].quantities == [30] * 12 + [0] * 12


def test_late_zeros_are_no_agreement_to_undo_a_firm_trade(lone_report):
    day, send = lone_report()
    day.confirm("firm")
    send(ALDER, series("S", 0), version=2)
    send(BIRCH, series("B", 0), received_at=at(12))
    assert day.settled("firm") == [50] * 12 + [0] * 12
    assert day.settled("final") == [50] * 12 + [0] * 12


def test_late_zeros_count_where_the_gate_only_warns(lone_report):
    day, send = lone_report(rules={"gate": "warn"})
    send(BIRCH, series("B", 0), received_at=AFTER_DELIVERY)
    assert day.settled("final") == [0] * 24


def test_the_gate_counts_as_it_was_when_the_schedule_came(family, ledger, profile):
    strict = esmp.Operator(profile(**LONE_REPORTS_HOLD), ledger)
    send(strict, family, ALDER, series("S", 50))
    send(strict, family, BIRCH, series("B", 0), received_at=at(12))
    lax = esmp.Operator(profile(matching={"unmatched": "impose"}), ledger)
    assert Replies(lax.confirm()).confirmation[ALDER].confirmed["S"].quantities == [50] * 12 + [0] * 12
    send(lax, family, BIRCH, series("B", 20), version=2, received_at=at(13))
    assert Replies(lax.confirm()).confirmation[ALDER].confirmed["S"].quantities == [20] * 24


def test_an_intraday_total_that_repeats_the_day_ahead_position_is_not_late(start):
    day = start(gates=[{"minutes_before": 0}])
    for party, name in ((ALDER, "S"), (BIRCH, "B")):
        send(day.operator, day.family, party, series(name, 50))
        total = series(name, [50] * 12 + [60] * 12)
        send(day.operator, day.family, party, total, process="A18", id=f"TOTAL-{name}", received_at=at(12))
    assert day.settled("final", process="A18") == [50] * 12 + [60] * 12


def test_a_late_intraday_total_does_not_undo_what_was_imposed(lone_report):
    day, send = lone_report()
    send(BIRCH, series("B", 50))
    send(ALDER, series("S", [50] * 6 + [80] * 18), process="A18", id="TOTAL-S", received_at=at(6))
    send(BIRCH, series("B", 50), process="A18", id="TOTAL-B", received_at=at(12))
    assert day.settled("final", process="A18") == [50] * 6 + [80] * 6 + [50] * 12


def test_a_change_to_longer_steps_counts_from_where_the_gate_let_it_pass(lone_report):
    day, send = lone_report()
    send(BIRCH, series("B", [40] * 42 + [30] * 54, resolution="PT15M"))
    send(BIRCH, series("B", 40), version=2, received_at=at(10.4))
    assert day.settled("final") == [40] * 24
