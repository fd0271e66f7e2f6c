from decimal import Decimal, localcontext

import pytest

import esmp
from tests.kit import (
    ABROAD,
    ALDER,
    BIRCH,
    CEDAR,
    DIALECTS,
    ELM,
    GRID,
    HOME,
    NEIGHBOUR,
    confirm,
    export,
    hours,
    period,
    production,
    schedule,
    series,
    status_request,
)

without_neighbours = pytest.mark.filterwarnings("ignore:.*neighbours")

SOLD, BOUGHT = [10, 10, 10] + [5] * 21, [10, 12, 7] + [5] * 21


def pair(family, sold=SOLD, bought=BOUGHT, **fields):
    return schedule(family, series("S", sold, **fields)), schedule(family, series("B", bought, **fields), sender=BIRCH)


def both(replies):
    return replies.confirmation[ALDER].confirmed["S"], replies.confirmation[BIRCH].confirmed["B"]


def by_operator(family, *all_series, **fields):
    return schedule(family, *all_series, **{"sender": GRID, "role": "A04"} | fields)


@pytest.mark.parametrize("theirs", DIALECTS)
@pytest.mark.parametrize("ours", DIALECTS)
def test_a_mismatch_between_any_two_dialects(ours, theirs):
    replies = confirm(pair(ours)[0], pair(theirs)[1])
    for party, dialect in ((ALDER, ours), (BIRCH, theirs)):
        report = replies.anomaly[party]
        shown = {sender: (one.quantities, one.codes) for sender, one in report.anomalies}
        assert shown == {ALDER: (SOLD, ["A09"]), BIRCH: (BOUGHT, ["A09"])}
        assert replies.confirmation[party].codes == ["A07"]
        assert report.name == ("AnomalyReport_MarketDocument" if "cim" in dialect else "AnomalyReport")
    sold, bought = both(replies)
    assert sold.quantities == bought.quantities == [10, 10, 7] + [5] * 21
    assert sold.codes == bought.codes == ["A63", "A09"]
    assert [point.codes for point in sold.points] == [[], [], ["A44"]] + [[]] * 21


@pytest.mark.parametrize(("final", "kind"), [(True, "A08"), (False, "A07")])
def test_a_match_is_confirmed_without_reasons(family, final, kind):
    replies = confirm(*pair(family, "10.50", "10.5"), final=final)
    confirmation = replies.confirmation[ALDER]
    assert (replies.anomaly, confirmation.codes, confirmation.get("type", "MessageType")) == ({}, ["A06"], kind)
    assert confirmation.get("confirmed_MarketDocument.mRID", "ConfirmedMessageIdentification") == f"DOC-{ALDER}"
    assert [(one.codes, str(one.quantities[0])) for one in both(replies)] == [([], "10.50"), ([], "10.5")]


@pytest.mark.parametrize(
    ("matching", "settled"),
    [
        ({"mismatch": "minimum"}, [10, 10, 7]),
        ({"mismatch": "zero"}, [10, 0, 0]),
        ({"mismatch": "buyer"}, [10, 12, 7]),
        ({"mismatch": "seller"}, [10, 10, 10]),
        ({"mismatch": "zero", "priority": [CEDAR, BIRCH]}, [10, 12, 7]),
        ({"mismatch": "buyer", "priority": [ALDER, BIRCH]}, [10, 10, 10]),
    ],
)
def test_policies(family, profile, matching, settled):
    sold, bought = both(confirm(*pair(family), profile=profile(matching=matching)))
    assert sold.quantities == bought.quantities == settled + [5] * 21
    assert sold.points[1].codes == {0: ["A44"], 10: [], 12: ["A43"]}[settled[1]]
    assert bool(sold.codes) == (settled != SOLD[:3])


def test_a_users_policy_is_a_function(family):
    asked = []

    def halfway(mismatch):
        asked.append((str(mismatch.interval), mismatch.key.in_party))
        return (mismatch.buyer + mismatch.seller) / 2

    sold, bought = both(confirm(*pair(family), policy=halfway))
    assert sold.quantities[:3] == bought.quantities[:3] == [10, 11, Decimal("8.5")]
    assert asked == [(hours(1, 2), BIRCH), (hours(2, 3), BIRCH)]
    with pytest.raises(esmp.EsmpError, match="finite Decimal"):
        confirm(*pair(family), policy=lambda mismatch: 0.5)


def test_no_quantity_is_rounded_by_the_decimal_context(family):
    long = "1." + "0" * 40
    with localcontext(prec=3):
        sold, bought = both(confirm(*pair(family, f"-{long}2", f"-{long}1", type="A08")))
    assert sold.quantities == bought.quantities == [Decimal(f"-{long}1")] * 24


def test_a_series_without_counterpart_is_zeroed(family):
    replies = confirm(schedule(family), schedule(family, production(buyer=BIRCH), sender=BIRCH))
    zeroed = replies.confirmation[ALDER].confirmed["S1"]
    assert (replies.confirmation[ALDER].codes, zeroed.codes, zeroed.quantities) == (["A08"], ["A63", "A28"], [0] * 24)
    for party in (ALDER, BIRCH):
        assert [(sender, one.codes) for sender, one in replies.anomaly[party].anomalies] == [(ALDER, ["A28"])]
    assert (replies.confirmation[BIRCH].codes, replies.confirmation[BIRCH].imposed) == (["A06"], {})
    assert list(confirm(schedule(family)).anomaly) == list(confirm(schedule(family)).confirmation) == [ALDER]


def test_zeros_without_counterpart_are_no_anomaly(family):
    replies = confirm(schedule(family, series(points=0)), profile="nordic")
    assert (replies.anomaly, list(replies.confirmation), replies.confirmation[ALDER].codes) == ({}, [ALDER], ["A06"])


@pytest.mark.parametrize("matching", [{"unmatched": "impose"}, {"priority": [ALDER]}])
def test_imposing_on_a_party_that_sent_nothing(family, profile, matching):
    replies = confirm(schedule(family), profile=profile(matching=matching))
    own, silent = replies.confirmation[ALDER], replies.confirmation[BIRCH]
    assert (own.codes, own.confirmed["S1"].quantities, list(replies.anomaly)) == (["A06"], [10] * 24, [ALDER])
    assert (silent.name, silent.codes, silent.confirmed) == (own.name, ["A07"], {})
    assert silent.get("confirmed_MarketDocument.mRID", "ConfirmedMessageIdentification") is None
    assert (silent.imposed["S1"].codes, silent.imposed["S1"].quantities) == (["A30"], [10] * 24)
    assert ALDER in silent.imposed["S1"].text


def test_nothing_is_imposed_on_a_priority_party(family, profile):
    replies = confirm(schedule(family), profile=profile(matching={"unmatched": "impose", "priority": [BIRCH]}))
    assert (list(replies.confirmation), replies.confirmation[ALDER].codes) == ([ALDER], ["A08"])


def test_an_imposed_series_is_adapted_and_named_apart():
    odd = [period([(1, 4), (3, 8)], "PT15M", hours(0, 1)), period([(1, 6)], "PT60M", hours(22, 24))]
    sent = schedule("cim-5.2", series("S1", periods=odd, curve="A03", line="L"), series("x" * 60, agreement="y" * 60))
    replies = confirm(sent, schedule("ess-2.3", production("S1", buyer=BIRCH), sender=BIRCH), profile="nordic")
    imposed = replies.confirmation[BIRCH].imposed
    assert imposed["S1-2"].quantities == [4, 4, 8, 8] + [0] * 84 + [6] * 8
    assert [one.quarters() for _, one in replies.anomaly[BIRCH].anomalies] == [imposed["S1-2"].quarters(), [10] * 96]


def test_a_party_whose_schedule_was_refused_is_still_answered_in_its_own_dialect():
    replies = confirm(schedule("cim-5.2"), schedule("ess-2.3", series(points=-1), sender=BIRCH), profile="nordic")
    assert replies.confirmation[BIRCH].name == "ConfirmationReport"


def test_the_finer_resolution_is_used_only_where_needed(family):
    def settle(quarters):
        finer = schedule(family, series("B", quarters, resolution="PT15M"), sender=BIRCH)
        return both(confirm(schedule(family, series("S")), finer))[0]

    varied = settle([10, 10, 4, 4] + [10] * 92)
    assert (varied.resolutions, varied.quantities) == (["PT15M"], [10, 10, 4, 4] + [10] * 92)
    level = settle([4] * 4 + [11, 12] * 46)
    assert (level.resolutions, level.quantities) == (["PT60M"], [4] + [10] * 23)


def test_a_series_grows_to_hold_quantities_outside_its_periods(family, profile):
    short = schedule(family, series("S", periods=[period([10] * 2, interval=hours(5, 7))]))
    sold, bought = both(confirm(short, pair(family)[1], profile=profile(matching={"mismatch": "buyer"})))
    assert sold.quarters() == bought.quarters()


def test_signed_trades(family):
    sold, bought = both(confirm(*pair(family, [-5, 5, -5] * 8, [-3, -5, -9] * 8, type="A08")))
    assert sold.quantities == bought.quantities == [-3, 0, -5] * 8


@pytest.mark.parametrize(("policy", "settled"), [("minimum", [5, 3, -2, 0]), ("buyer", [5, 3, -7, 0])])
def test_a_signed_trade_pairs_with_its_mirror(family, profile, policy, settled):
    mirror = schedule(family, series("B", [-5, -3, 2, 1] * 6, type="A08", buyer=ALDER, seller=BIRCH), sender=BIRCH)
    own = schedule(family, series("S", [5, 4, -7, 1] * 6, type="A08"))
    sold, bought = both(confirm(own, mirror, profile=profile(matching={"mismatch": policy})))
    assert (sold.quantities, bought.quantities) == (settled * 6, [-quantity for quantity in settled] * 6)


@pytest.mark.parametrize("role", ["A08", "A04"])
def test_a_third_party_never_settles_an_internal_trade(family, profile, role):
    settings = profile(matching={"priority": [CEDAR]})
    replies = confirm(schedule(family), schedule(family, sender=CEDAR, role=role), profile=settings)
    for party in (ALDER, CEDAR):
        assert replies.confirmation[party].confirmed["S1"].codes == ["A63", "A28"]
        assert [sender for sender, _ in replies.anomaly[party].anomalies] == [party]
    assert BIRCH not in replies.confirmation


def test_an_agent_speaks_for_its_subject_and_the_later_schedule_counts(family, profile):
    agent = schedule(family, series("S", 7), sender=CEDAR, subject=ALDER, created="2026-01-14T12:00:00Z")
    replies = confirm(agent, *pair(family, 9, 7), profile=profile(mandates={CEDAR: [ALDER]}))
    assert (replies.confirmation[CEDAR].codes, replies.confirmation[CEDAR].field("subject")) == (["A06"], ALDER)
    assert (replies.confirmation[BIRCH].codes, replies.confirmation[ALDER].codes) == (["A06"], ["A08"])


@pytest.mark.parametrize("buyer", [ALDER, BIRCH, None])
@pytest.mark.parametrize("areas", [[], [HOME]])
@without_neighbours
def test_the_neighbouring_operator_gives_the_other_half(family, profile, buyer, areas):
    abroad = schedule(family, export("N", 8, buyer=buyer), sender=NEIGHBOUR, role="A04", domain=ABROAD)
    own = schedule(family, export(buyer=buyer))
    replies = confirm(own, abroad, profile=profile(areas=areas, matching={"mismatch": "buyer"}))
    assert replies.confirmation[ALDER].confirmed["X1"].quantities == [8] * 24
    assert replies.confirmation[NEIGHBOUR].codes == ["A06"]


def test_an_external_trade_with_nobody_to_impose_on_is_zeroed(family):
    assert confirm(schedule(family, export()), profile="nordic").confirmation[ALDER].codes == ["A08"]
    stranger = confirm(schedule(family, export(buyer=None)), schedule(family, export(buyer=None), sender=CEDAR))
    assert [sender for sender, _ in stranger.anomaly[CEDAR].anomalies] == [CEDAR]


def test_a_trade_with_oneself_stands(family):
    assert confirm(schedule(family, series(buyer=ALDER))).confirmation[ALDER].codes == ["A06"]


@pytest.mark.parametrize("other", [{"process": "A02"}, {"receiver": NEIGHBOUR}, {"interval": hours(24, 48)}])
@pytest.mark.filterwarnings("ignore:.*do not pair")
@pytest.mark.filterwarnings("ignore:no day was named")
def test_other_markets_do_not_pair(family, other):
    replies = confirm(schedule(family), schedule(family, sender=BIRCH, **other))
    assert replies.confirmation[ALDER].codes == replies.confirmation[BIRCH].codes == ["A08"]


@pytest.mark.parametrize(
    ("sold", "bought"),
    [
        (series("S"), series("B", unit="KWT")),
        (series("S"), series("B", periods=[period([1] * 1200, "PT0.05S", "2026-01-15T10:00Z/2026-01-15T10:01Z")])),
    ],
    ids=["units", "too many steps together"],
)
def test_what_cannot_be_compared_is_reported_and_zeroed(family, sold, bought):
    replies = confirm(schedule(family, sold), schedule(family, bought, sender=BIRCH), profile="nordic")
    assert [(set(one.quantities), one.codes) for one in both(replies)] == [({0}, ["A63", "A09"])] * 2
    assert "cannot be compared" in replies.anomaly[ALDER].anomalies[0][1].text


def test_energy_in_mixed_steps_reaches_ess_period_by_period():
    mixed = [period([1] * 4, "PT15M", hours(0, 1)), period([4], "PT60M", hours(1, 2))]
    silent = schedule("ess-2.3", sender=BIRCH, empty=True)
    replies = confirm(schedule("cim-5.2", series(periods=mixed, unit="MWH")), silent, profile="nordic")
    assert [one.quantities for _, one in replies.anomaly[BIRCH].anomalies] == [[1] * 4, [4]]
    assert [one.quantities for one in replies.confirmation[BIRCH].imposed.values()] == [[1] * 4, [4]]


@pytest.mark.parametrize(
    ("bought", "expected"),
    [
        ([series("B", 10)], [6, 4]),
        ([series("B", 7)], [6, 1]),
        ([series("B", 3, meter="M1"), series("B2", 4, meter="M2")], [3, 4]),
    ],
)
def test_a_trade_split_by_metering_point(family, bought, expected):
    split = schedule(family, series("S", 6, meter="M1"), series("S2", 4, meter="M2"))
    confirmed = confirm(split, schedule(family, *bought, sender=BIRCH)).confirmation[ALDER].confirmed
    assert [one.quantities[0] for one in confirmed.values()] == expected


@pytest.mark.parametrize("receiver", [GRID, ALDER])
def test_the_operator_sets_a_trade_for_both_parties(family, receiver):
    orders = by_operator(family, series("SET", 3), receiver=receiver)
    replies = confirm(pair(family)[0], impose=orders)
    own, imposed = replies.confirmation[ALDER].confirmed["S"], replies.confirmation[BIRCH].imposed["SET"]
    assert (own.codes, imposed.codes) == (["A63", "A26"], ["A26"])
    assert own.quantities == imposed.quantities == [3] * 24
    assert replies.confirmation[BIRCH].field("sender") == GRID


def test_the_operator_sets_production_and_other_units(family):
    orders = by_operator(
        family, production("SET", 3, seller=ELM), production("NEW", 2, buyer=CEDAR), series(unit="KWT")
    )
    replies = confirm(schedule(family, production(seller=ELM), series("S")), impose=orders)
    own = replies.confirmation[ALDER]
    assert [one.quantities[0] for one in (*own.confirmed.values(), *own.imposed.values())] == [3, 0, 10]
    assert sorted(replies.confirmation) == [ALDER, BIRCH, CEDAR]


@pytest.mark.filterwarnings("ignore:.*neither party has sent")
def test_imposing_needs_no_schedule_but_warns_of_another_market(family):
    assert sorted(confirm(impose=by_operator(family)).confirmation) == [ALDER, BIRCH]
    with pytest.warns(esmp.EsmpWarning, match="process type"):
        confirm(schedule(family), impose=by_operator(family, process="A02"))


@pytest.mark.parametrize(
    ("orders", "cause"),
    [(by_operator("cim-5.2", series(points=[1])), "A49"), (b"<", "well-formed"), (status_request("cim"), "needed")],
)
def test_a_fault_in_the_operators_own_series_stops_the_run(orders, cause):
    with pytest.raises(esmp.DocumentError, match=cause):
        confirm(schedule(), impose=orders)


def test_blank_identifiers_that_cim_allows_do_not_break_an_ess_reply():
    replies = confirm(schedule("cim-5.2", series(""), id=""), schedule("ess-2.3", series(points=7), sender=BIRCH))
    assert [one.field("id") for _, one in replies.anomaly[BIRCH].anomalies] == ["S1", "UNKNOWN"]


def test_an_ess_confirmation_names_no_domain_that_the_sender_did_not():
    assert confirm(schedule("ess-3.3", domain=None)).confirmation[ALDER].field("domain") is None


@without_neighbours
def test_traders_who_name_no_parties_never_pair_with_each_other(family):
    nameless = {"buyer": None, "seller": None}
    own, other = (schedule(family, export(**nameless), sender=sender) for sender in (ALDER, BIRCH))
    replies = confirm(own, other)
    assert [[sender for sender, _ in replies.anomaly[party].anomalies] for party in (ALDER, BIRCH)] == [
        [ALDER],
        [BIRCH],
    ]
    assert not confirm(own, schedule(family, export(**nameless), sender=NEIGHBOUR, role="A04")).anomaly


@pytest.mark.parametrize("dialect", ["ess-2.3", "cim-5.2"])
@pytest.mark.parametrize("subject", [None, ALDER])
@without_neighbours
def test_the_home_side_of_a_border_is_found_in_any_dialect(dialect, subject, profile):
    abroad = schedule("cim-5.2", export(points=7), sender=NEIGHBOUR, role="A04", domain=ABROAD, subject=subject)
    replies = confirm(schedule(dialect, export()), abroad, profile=profile(matching={"mismatch": "seller"}))
    assert replies.confirmation[NEIGHBOUR].confirmed["X1"].quantities == [10] * 24


@without_neighbours
def test_the_neighbour_cannot_stand_in_for_a_party_that_is_here():
    bought = export(in_area=HOME, out_area=ABROAD, seller=ELM)
    files = [schedule("ess-2.3", production()), schedule("ess-2.3", bought, sender=NEIGHBOUR, role="A04")]
    assert list(confirm(*files, profile="nordic").confirmation[ALDER].imposed) == ["X1"]
    assert ALDER in confirm(*files, schedule("ess-2.3", bought, sender=ELM)).anomaly


def test_the_operator_sets_one_metering_point_only(family):
    own = schedule(family, production("P1", 10, meter="M1"), production("P2", 20, meter="M2"))
    confirmed = confirm(own, impose=by_operator(family, production("SET", 5, meter="M2"))).confirmation[ALDER].confirmed
    assert [one.quantities[0] for one in confirmed.values()] == [10, 5]


def test_a_silent_party_gets_its_counterparts_dialect_also_from_the_operator():
    assert confirm(schedule("ess-2.3"), impose=by_operator("cim-5.2")).confirmation[BIRCH].name == "ConfirmationReport"


@pytest.mark.parametrize(
    ("other", "sold", "bought"),
    [
        ([period([10], "PT15M", hours(0, 2))], [10], [Decimal("2.5")]),
        ([period([10], "PT2H", hours(0, 2))], [5], [10]),
        ([period([10], "PT60M", "2026-01-14T23:30Z/2026-01-15T01:30Z")], [0, 5, 5, 5], [5, 5, 5, 0]),
    ],
)
def test_equal_blocks_of_energy_in_other_steps_settle_at_the_lower_rate(other, sold, bought):
    sides = [("S", ALDER, [period([10], "PT60M", hours(0, 2))]), ("B", BIRCH, other)]
    files = (schedule("cim-5.2", series(n, periods=p, curve="A03", unit="MWH"), sender=by) for n, by, p in sides)
    assert [one.quantities for one in both(confirm(*files))] == [sold, bought]


def test_what_is_imposed_goes_to_the_party_rather_than_its_agent(family):
    agent = schedule(family, sender=CEDAR, subject=ALDER, created="2026-01-14T12:00:00Z", empty=True)
    replies = confirm(schedule(family, production()), schedule(family, sender=BIRCH), agent, profile="nordic")
    assert (list(replies.confirmation[ALDER].imposed), replies.confirmation[CEDAR].imposed) == (["S1"], {})
