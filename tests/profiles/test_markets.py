"""The Nordic markets, the Netherlands, Austria and Estonia, and what the code list says for all."""

from decimal import Decimal

import pytest

import esmp
from tests.kit import ABROAD, ALDER, BIRCH, CEDAR, GRID, HOME, NEIGHBOUR, Replies, hours, period
from tests.profiles.markets import THURSDAY, Market, at, both_sides, confirmations, faults_in, receive

NORDIC = {name: Market(name, fields={"unit": "MWH"}) for name in ("fi", "dk", "no", "se")}
NL = Market("nl", area="10YNL----------L")
AT = Market("at", "10XAT-APG------Z", "10YAT-APG------L")
EE = Market("ee", "10X1001A1001A39W", "10Y1001A1001A39I")
ANY = Market(None)
SWISS = "10YCH-SWISSGRIDZ"


@pytest.fixture(params=NORDIC)
def nordic(request):
    return NORDIC[request.param]


@pytest.mark.parametrize(("name", "closing"), [("fi", "12:00"), ("dk", "11:40"), ("no", "11:15"), ("se", "11:15")])
def test_nordic_trades_close_before_each_period(family, name, closing):
    market = NORDIC[name]
    from_noon = market.schedule(family, market.series(points=[0] * 48 + [1]))
    text = market.closes(from_noon, f"{THURSDAY} {closing}")
    assert f"The gate for {THURSDAY} 12:00 CET closed at {THURSDAY} {closing} CET" in text


@pytest.mark.parametrize(
    ("day", "first_step", "deadline", "closing"),
    [
        ("2026-03-29", 8, "2026-03-29 00:15Z", "03:00 CEST closed at 2026-03-29 01:15 CET"),
        ("2026-10-25", 8, "2026-10-24 23:15Z", "02:00 CEST closed at 2026-10-25 01:15 CEST"),
        ("2026-10-25", 12, "2026-10-25 00:15Z", "02:00 CET closed at 2026-10-25 02:15 CEST"),
    ],
)
def test_minutes_are_real_minutes_when_the_clocks_change(family, day, first_step, deadline, closing):
    market = NORDIC["se"]
    data = market.schedule(family, market.series(points=[0] * first_step + [1], day=day), day=day)
    assert closing in market.closes(data, deadline)


def test_one_late_value_refuses_the_whole_nordic_message(family, nordic):
    def answer(first):
        in_time, other = nordic.series(points=[0] * 48 + [1]), nordic.series("S2", [first, 0], buyer=CEDAR)
        return nordic.answer(nordic.schedule(family, in_time, other), f"{THURSDAY} 06:00")

    assert (answer(0).codes, answer(1).codes, faults_in(answer(1))) == (["A01"], ["A02"], {"A57"})


@pytest.mark.parametrize(("unit", "finest"), [("KWH", "1.001"), ("MWH", "1.000001")])
def test_nordic_decimals_depend_on_the_unit(family, nordic, unit, finest):
    sent = [nordic.schedule(family, nordic.series(points=points, unit=unit)) for points in (finest, finest + "1")]
    assert [nordic.faults(data) for data in sent] == [set(), {"A42"}]


@pytest.mark.parametrize(
    ("sold", "bought", "fields", "holds"),
    [(10, 7, {}, 7), (7, 10, {}, 7), (-10, -7, {"type": "A08"}, -7), (10, -7, {"type": "A08"}, 0)],
)
def test_the_smaller_nordic_magnitude_holds(family, nordic, sold, bought, fields, holds):
    assert both_sides(nordic.trading(family, sold, bought, **fields)) == [[[holds] * 96]] * 2


def test_a_lone_nordic_report_is_used(family, nordic):
    assert both_sides(nordic.trading(family, 10, None), stage="final") == [[[10] * 96]] * 2


@pytest.mark.parametrize("own_side", ["seller", "buyer"])
def test_two_nordic_parties_that_both_sell_or_both_buy_get_zero(family, nordic, own_side):
    operator, other_side = esmp.Operator(nordic.profile), "buyer" if own_side == "seller" else "seller"
    for sender, other in ((ALDER, BIRCH), (BIRCH, ALDER)):
        receive(
            operator, nordic.schedule(family, nordic.series(**{own_side: sender, other_side: other}), sender=sender)
        )
    assert [{q for one in side for q in one} for side in both_sides(operator, stage="final")] == [{0}, {0}]


def test_nordic_periods_become_final_one_by_one(family, nordic):
    operator = nordic.trading(family, 10, 7)
    first = confirmations(operator, stage="final", until=at(f"{THURSDAY} 00:15"))[ALDER]
    covered = first.get("schedule_Period.timeInterval", "ScheduleTimeInterval")
    assert (first.field("type"), covered, first.confirmed["S1"].quantities) == ("A08", hours(0, 0.25), [7])

    def change(points):
        data = nordic.schedule(family, nordic.series(points=points, version=2), sender=BIRCH, version=2)
        return faults_in(receive(operator, data))

    assert (change([10]), change([7, 10])) == ({"A57"}, set())
    assert both_sides(operator, stage="final", until=at(f"{THURSDAY} 00:30")) == [[[7, 10]]] * 2


def test_the_dutch_area_is_fixed_and_its_operator_is_not(family):
    with_glns = NL.series(buyer="9900000000004", seller="9900000000011")
    assert NL.faults(NL.schedule(family, with_glns, sender="9900000000011", receiver="9900000000028")) == set()
    assert NL.faults(NL.schedule(family, NL.series(in_area=HOME, out_area=HOME))) == {"A23"}


@pytest.mark.parametrize(
    ("day", "due", "last"),
    [
        (THURSDAY, "2026-01-14 14:30 CET", "2026-01-16 10:00 CET"),
        ("2026-03-29", "2026-03-28 14:30 CET", "2026-03-30 10:00 CEST"),
        ("2026-10-25", "2026-10-24 14:30 CEST", "2026-10-26 10:00 CET"),
    ],
)
def test_the_dutch_programme_is_due_the_day_before_and_changes_until_the_day_after(family, day, due, last):
    programme = NL.schedule(family, day=day)
    change = NL.schedule(family, NL.series(points=11, day=day, version=2), day=day, version=2)
    assert f"closed at {due}" in NL.closes(programme, due[:16])
    assert f"closed at {last}" in NL.closes(change, last[:16], after=[programme])


def test_a_late_dutch_programme_of_zeros_does_not_open_the_way_for_changes(family):
    zeros = NL.schedule(family, NL.series(points=0))
    assert receive(esmp.Operator("nl"), zeros, "2026-01-14 14:30").codes == ["A01"]
    assert receive(esmp.Operator("nl"), zeros, "2026-01-14 14:31").codes == ["A02", "A57"]


def test_a_dutch_mismatch_or_silence_is_zero(family):
    assert both_sides(NL.trading(family, 10, [10, "9.999", 10])) == [[[10, 0] + [10] * 94]] * 2
    assert confirmations(NL.trading(family, 10, None))[ALDER].confirmed["S1"].quantities == [0] * 96


def test_a_later_dutch_change_needs_both_sides(family):
    operator = NL.trading(family, 50, 50)
    assert both_sides(operator, stage="firm") == [[[50] * 96]] * 2
    for sender, holds in ((ALDER, 50), (BIRCH, 20)):
        change = NL.schedule(family, NL.series(points=20, version=2), sender=sender, version=2)
        assert receive(operator, change, "2026-01-14 18:00").codes == ["A01"]
        assert both_sides(operator) == [[[holds] * 96]] * 2


def across(contract, other_area=SWISS, side="in_area", **fields):
    return AT.series(type="A03", buyer=ALDER, contract=contract, agreement="R1", **{side: other_area} | fields)


def test_austrias_operator_area_and_resolution():
    def faults(*all_series, **fields):
        return AT.faults(AT.schedule("ess-2.3", *all_series, domain=None, **fields))

    assert faults() == set()
    assert faults(receiver=GRID) == {"A53"}
    assert faults(AT.series(in_area=HOME, out_area=HOME)) == {"A23"}
    assert faults(AT.series(periods=[period([1] * 24)])) == {"A41"}


def test_a_matched_austrian_series_carries_a88(family):
    def codes(market, bought):
        return confirmations(market.trading(family, 10, bought))[ALDER].confirmed["S1"].codes

    assert (codes(AT, 10), codes(ANY, 10)) == (["A88"], [])
    assert "A88" not in codes(AT, 9)


def test_an_austrian_mismatch_follows_the_default(family):
    assert both_sides(AT.trading(family, 10, 7)) == [[[7] * 96]] * 2


@pytest.mark.parametrize(
    ("other_area", "points", "faults"), [(SWISS, "1.001", set()), (SWISS, "1.0001", {"A42"}), (ABROAD, "1.0001", set())]
)
def test_the_swiss_border_has_three_decimals(family, other_area, points, faults):
    assert AT.faults(AT.schedule(family, across("A01", other_area, points=points))) == faults


@pytest.mark.parametrize("side", ["in_area", "out_area"])
@pytest.mark.parametrize(
    ("contract", "closing"), [("A04", "08:00"), ("A03", "08:00"), ("A01", "14:30"), ("A07", "23:15")]
)
def test_the_swiss_border_closes_by_contract_type(family, side, contract, closing):
    text = AT.closes(AT.schedule(family, across(contract, side=side)), f"2026-01-14 {closing}")
    assert f"closed at 2026-01-14 {closing} CET" in text
    assert AT.faults(AT.schedule(family, across(contract, ABROAD, side)), f"{THURSDAY} 12:00") == set()


@pytest.mark.parametrize(
    ("day", "opening"), [(THURSDAY, "2026-01-14 22:00 CET"), ("2026-03-30", "2026-03-29 22:00 CEST")]
)
def test_intraday_on_the_swiss_border_opens_the_evening_before(family, day, opening):
    assert f"opens at {opening}" in AT.opens(AT.schedule(family, across("A07", day=day), day=day), opening[:16])


def test_an_unchanged_austrian_series_keeps_its_version(family):
    def answer(version):
        changed, unchanged = AT.series(points=11, version=2), AT.series("S2", buyer=CEDAR, version=version)
        first = AT.schedule(family, AT.series(), AT.series("S2", buyer=CEDAR))
        return AT.answer(AT.schedule(family, changed, unchanged, version=2), after=[first]).codes

    assert (answer(1), answer(2)) == (["A01"], ["A02", "A50"])


@pytest.mark.filterwarnings("ignore:.*`?neighbours")
def test_estonia_confirms_external_trades(family):
    operator, export = esmp.Operator("ee"), EE.series(type="A06", in_area=ABROAD, buyer=ALDER)
    receive(operator, EE.schedule(family, export))
    receive(operator, EE.schedule(family, export, sender=NEIGHBOUR, role="A04"))
    assert confirmations(operator)[ALDER].confirmed["S1"].quantities == [10] * 96
    assert EE.faults(EE.schedule(family, export | {"type": "A03", "contract": "A01", "agreement": "R1"})) == {"A62"}


def test_an_imposed_cut_goes_to_the_sender_and_not_to_the_generating_unit(family):
    operator, unit = esmp.Operator("ee"), {"type": "A01", "buyer": "99WUNIT--------1", "seller": None, "out_area": None}
    receive(operator, EE.schedule(family, EE.series("P1", 10, **unit)))
    operator.impose(EE.schedule(family, EE.series("CUT", "2.5", **unit), sender=EE.operator, role="A04"))
    outcome = operator.confirm(THURSDAY)
    assert {reply.recipient for reply in outcome.replies} == {ALDER}
    told = Replies(outcome).confirmation[ALDER]
    assert [one.quantities for one in (told.confirmed | told.imposed).values()] == [[Decimal("2.5")] * 96]


@pytest.mark.parametrize(("kind", "holds"), [("A30", 0), ("B03", 0), ("C10", 0), ("A85", 10)])
def test_the_code_lists_other_trades_need_a_counterpart(family, kind, holds):
    assert confirmations(ANY.trading(family, 10, None, type=kind))[ALDER].confirmed["S1"].quantities == [holds] * 96
    assert both_sides(ANY.trading(family, 10, 10, type=kind)) == [[[10] * 96]] * 2


@pytest.mark.parametrize(("produced", "faults"), [([10, -4], set()), ([10, 4], {"A54"})])
def test_signed_production_counts_in_the_balance(family, profile, produced, faults):
    signed = ANY.series("P1", produced, type="A07", buyer=ALDER)
    sale, purchase = ANY.series(points=[10, 0]), ANY.series("S2", [0, 4], buyer=ALDER, seller=BIRCH)
    assert Market(profile(rules={"balance": "reject"})).faults(ANY.schedule(family, signed, sale, purchase)) == faults
