"""Nobody speaks for another."""

import os

import pytest

import esmp
from tests.kit import (
    ABROAD,
    ALDER,
    BIRCH,
    CEDAR,
    GRID,
    HOME,
    NEIGHBOUR,
    confirm,
    export,
    hours,
    production,
    schedule,
    series,
)
from tests.operator.day import at

LATER = "2026-01-14T12:00:00Z"


def senders_shown(replies, party):
    return {sender for sender, _ in replies.anomaly[party].anomalies}


def test_a_partys_own_schedule_outranks_an_agents(day):
    day.trade(10, 10)
    day.send(CEDAR, series("S", 0), series("T", 3, agreement="X"), subject=ALDER, created=LATER)
    day.send(NEIGHBOUR, series("S", 1), subject=ALDER, role="A04", created=LATER)
    with pytest.warns(esmp.EsmpWarning, match="mandates") as caught:
        replies = day.confirm()
    assert replies.confirmation[BIRCH].confirmed["B"].quantities == [10] * 24
    assert (senders_shown(replies, CEDAR), senders_shown(replies, NEIGHBOUR), len(caught)) == ({CEDAR}, {NEIGHBOUR}, 1)


@pytest.mark.parametrize("role", ["A04", "A49"])
def test_the_first_operator_keeps_the_far_side_on_later_days_too(day, role):
    day.send(NEIGHBOUR, export("N"), role=role)
    tomorrow = {"interval": hours(24, 48)}
    day.send(CEDAR, export("C", 1), role=role, **tomorrow)
    day.send(ALDER, export(), **tomorrow)
    with pytest.warns(esmp.EsmpWarning, match="neighbours") as caught:
        replies = day.confirm()
    assert (senders_shown(replies, CEDAR), senders_shown(replies, ALDER), len(caught)) == ({CEDAR}, {ALDER}, 1)


def test_in_one_batch_the_earlier_operator_has_the_far_side(family):
    impostor = schedule(family, export("C", 1), sender=CEDAR, role="A04", created=LATER)
    with pytest.warns(esmp.EsmpWarning, match="neighbours"):
        replies = confirm(
            impostor, schedule(family, export()), schedule(family, export(), sender=NEIGHBOUR, role="A04")
        )
    assert (replies.confirmation[ALDER].codes, senders_shown(replies, CEDAR)) == (["A06"], {CEDAR})


def test_with_the_keys_the_others_are_refused(start):
    day = start(parties=[ALDER, BIRCH, CEDAR], neighbours=[NEIGHBOUR], mandates={CEDAR: [BIRCH]})
    assert (
        day.send(CEDAR, series(), subject=ALDER).codes == day.send(BIRCH, export(), role="A04").codes == ["A02", "A78"]
    )
    day.send(ALDER, series("S"), export())
    day.send(CEDAR, series("B"), subject=BIRCH)
    day.send(NEIGHBOUR, export(), role="A04", domain=ABROAD)
    codes = {party: reply.codes for party, reply in day.confirm().confirmation.items()}
    assert codes == {ALDER: ["A06"], CEDAR: ["A06"], NEIGHBOUR: ["A06"]}


def test_a_neighbour_cannot_act_as_an_agent(start):
    day = start(neighbours=[NEIGHBOUR], mandates={})
    day.trade(None, 10)
    day.send(NEIGHBOUR, series("S", 9), role="A04", subject=ALDER)
    replies = day.confirm()
    assert (senders_shown(replies, NEIGHBOUR), senders_shown(replies, BIRCH)) == ({NEIGHBOUR}, {BIRCH})


def test_listing_the_neighbours_unseats_an_impostor(ledger, profile):
    for sender in (CEDAR, NEIGHBOUR):
        esmp.acknowledge(schedule("cim-5.2", export(), sender=sender, role="A04"), ledger=ledger)
    replies = confirm(schedule("cim-5.2", export()), ledger=ledger, profile=profile(neighbours=[NEIGHBOUR]))
    assert [reply.codes for reply in replies.confirmation.values()] == [["A06"], ["A08"], ["A06"]]


def test_a_claim_to_the_party_abroad_does_not_displace_the_neighbour(start):
    day = start(neighbours=[NEIGHBOUR])
    day.send(ALDER, export(buyer=BIRCH))
    day.send(NEIGHBOUR, export(buyer=BIRCH), role="A04")
    day.send(CEDAR, export(points=1, buyer=BIRCH), subject=BIRCH, created=LATER)
    with pytest.warns(esmp.EsmpWarning, match="mandates"):
        replies = day.confirm()
    assert (replies.confirmation[ALDER].codes, senders_shown(replies, CEDAR)) == (["A06"], {CEDAR})


def test_only_who_may_hold_a_side_can_repeat_its_final_quantities(start):
    day = start(neighbours=[NEIGHBOUR], matching={"unmatched": "impose"})
    day.send(ALDER, series("S"), export(buyer=BIRCH))
    day.confirm("final", until=at(2))
    assert day.send(NEIGHBOUR, export(buyer=BIRCH), role="A04").codes == ["A01"]
    assert day.send(BIRCH, series("B")).codes == ["A01"]
    assert day.send(CEDAR, series("S"), subject=ALDER).rejected["S"].codes == ["A20", "A57"]


def test_an_agent_without_a_mandate_adds_no_trade_to_a_party_that_sends_itself(day):
    day.send(ALDER, empty=True)
    day.trade(None, 37)
    day.send(CEDAR, series("S", 37), subject=ALDER)
    with pytest.warns(esmp.EsmpWarning, match="mandates"):
        replies = day.confirm()
    assert (replies.confirmation[BIRCH].codes, senders_shown(replies, CEDAR)) == (["A08"], {CEDAR})


def test_backdating_does_not_win_the_far_side(file, tmp_path):
    for hour, (sender, created) in enumerate([(NEIGHBOUR, LATER), (CEDAR, "2026-01-01T00:00:00Z"), (ALDER, LATER)]):
        data = schedule("cim-5.2", export(), sender=sender, created=created, role="A08" if sender == ALDER else "A04")
        os.utime(file(f"in/{hour}.xml", data), (at(hour).timestamp(),) * 2)
    with pytest.warns(esmp.EsmpWarning, match="neighbours"):
        assert list(confirm(tmp_path / "in", received_at="file").anomaly) == [CEDAR]


@pytest.mark.parametrize(("stage", "sent", "held"), [("intermediate", 10, 10), ("firm", 7, 10)])
def test_a_trade_that_names_no_party_stays_with_its_holder(start, stage, sent, held):
    def nameless(name, points):
        return export(name, points, buyer=None, seller=None)

    day = start(neighbours=[NEIGHBOUR], mandates={}, areas=[HOME])
    day.send(ALDER, nameless("A", 10))
    day.send(NEIGHBOUR, nameless("N", 10), role="A04")
    day.confirm(stage)
    day.send(ALDER, nameless("A", sent))
    day.send(CEDAR, nameless("C", 1), created=LATER)
    replies = day.confirm()
    confirmed = [replies.confirmation[party].confirmed[name].quantities for party, name in ((ALDER, "A"), (CEDAR, "C"))]
    assert (confirmed, senders_shown(replies, CEDAR)) == ([[held] * 24, [0] * 24], {CEDAR})


@pytest.mark.parametrize(("other", "subject", "held"), [(0, None, [4, 0]), (6, CEDAR, [10, 4]), (6, None, [4, 4])])
def test_a_cut_of_a_unit_that_several_senders_name(day, other, subject, held):
    unit = {"buyer": "99WUNIT--------1"}
    day.send(ALDER, production("P", 10, **unit))
    day.send(CEDAR, production("P", other, **unit))
    cut = schedule("cim-5.2", production("CUT", 4, **unit), sender=GRID, role="A04", subject=subject)
    day.operator.impose(cut)
    replies = day.confirm()
    assert [replies.confirmation[party].confirmed["P"].quantities[0] for party in (ALDER, CEDAR)] == held
