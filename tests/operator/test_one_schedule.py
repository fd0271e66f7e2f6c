"""One schedule through the day, and a confirmation that lists all of it."""

import pytest

import esmp
from tests.kit import ALDER, BIRCH, Xml, ack, hours, production, schedule, series, status_request, swap
from tests.operator.day import at


def test_versions_rise_across_process_types(start):
    day = start(same_schedule=["A01", "A18", "A13"])
    day.trade(50, 50)
    day.confirm("firm")
    assert day.send(ALDER, series("S", 0), process="A18", version=1).codes[:2] == ["A02", "A51"]
    assert day.send(ALDER, series("S", 0), process="A18").codes == ["A01"]
    replies = day.confirm(process="A13")
    assert [reply.field("process") for reply in replies.confirmation.values()] == ["A18", "A01"]
    assert replies.confirmation[ALDER].confirmed["S"].quantities == [50] * 24
    for process, kind in (("A13", "confirmation"), ("A17", "confirmation"), ("A02", "acknowledgement")):
        request = swap(status_request("ess"), 'ProcessType v="A01"', f'ProcessType v="{process}"')
        assert day.operator.receive(request)[-1].kind == kind


def test_a_first_intraday_total_is_compared_with_the_day_ahead(family, profile):
    def check(*listed):
        total = schedule(family, *listed, process="A18", id="TOTAL")
        options = {"profile": profile(gates=[{"minutes_before": 0}]), "received_at": at(12)}
        return ack(total, previous=schedule(family, series("S"), production()), **options)

    assert check(series("T", [10] * 12 + [4] * 12), production()).codes == ["A01"]
    assert check(series("T", [10] * 11 + [4] * 13), production()).rejected["T"].errors == [(hours(11, 12), "A57")]
    assert check(series("T")).codes == ["A02", "A57"]


def test_an_identification_keeps_its_interval(day):
    day.trade(10, None)
    assert day.send(ALDER, series("S", [10] * 12), interval=hours(12, 24)).codes == ["A02", "A51"]
    assert day.send(ALDER, series("S"), interval=hours(24, 48)).codes == ["A01"]


@pytest.mark.parametrize("other", [{"process": "A02"}, {"interval": hours(12, 36)}])
def test_a_counterpart_in_an_overlapping_market_is_named(day, other):
    day.trade(10, None)
    day.send(BIRCH, series("B"), **other)
    with pytest.warns(esmp.EsmpWarning, match="do not pair") as caught:
        day.confirm()
    assert any(f"S of {ALDER} with B of {BIRCH}" in str(warning.message) for warning in caught)


def test_a_refused_series_is_listed_with_what_is_in_force(day):
    day.trade(10, 10)
    day.send(ALDER, production("NEW", [1] * 23), series("S", -1), production("FINE", meter="M"))
    confirmation = day.confirm().confirmation[ALDER]
    listed = [(name, one.codes, one.quantities) for name, one in confirmation.confirmed.items()]
    assert listed == [("NEW", ["A20", "A26"], [0] * 24), ("S", ["A20", "A26"], [10] * 24), ("FINE", [], [10] * 24)]
    assert (confirmation.codes, "A46" in confirmation.confirmed["S"].text) == (["A07"], True)
    day.send(ALDER, series("S"), production("FINE", meter="M"))
    assert day.confirm().confirmation[ALDER].codes == ["A06"]


def test_where_both_sell_both_get_zero(family):
    files = [schedule(family), schedule(family, series("BACK", 4, buyer=ALDER, seller=BIRCH), sender=BIRCH)]
    for reply in esmp.confirm(files, profile="nordic").replies:
        if reply.kind == "confirmation":
            told = Xml.of(reply.xml)
            assert ([one.quantities for one in told.confirmed.values()], told.imposed) == ([[0] * 24], {})


def test_a_series_that_is_refused_in_a_first_intraday_total_keeps_its_day_ahead_position(start):
    day = start(gates=[{"minutes_before": 0}])
    day.send(ALDER, series("S", 50), production())
    day.send(BIRCH, series("B", 50))
    for sender, first_hour in ((ALDER, 49), (BIRCH, 50)):
        listed = [series("T", [first_hour] + [50] * 23), *([production()] if sender == ALDER else [])]
        day.operator.receive(schedule(day.family, *listed, sender=sender, process="A18", id="TOTAL"), at(12))
    replies = day.confirm(process="A18")
    kept, theirs = (replies.confirmation[party].confirmed["T"] for party in (ALDER, BIRCH))
    assert (kept.quantities, theirs.quantities, kept.codes) == ([50] * 24, [50] * 24, ["A20", "A26"])


@pytest.mark.parametrize("place", range(24))
def test_a_quantity_of_201_digits_is_refused_wherever_it_stands(place):
    quantities = ["1234.567"] * 24
    quantities[place] = "9" * 201
    receipt = esmp.acknowledge(schedule("cim-5.2", series(points=quantities)))
    assert [finding.code for finding in receipt.findings] == ["A42"]
