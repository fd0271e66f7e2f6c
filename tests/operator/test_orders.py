"""An order that may be a mistake is refused, or causes a warning. Any warning that no test expects is an error."""

import pytest

import esmp
from tests.kit import ABROAD, ALDER, BIRCH, CEDAR, ELM, GRID, production, schedule, series
from tests.operator.day import at, order

GATES = [{"minutes_before": 60}]


class TestAnOrderForANewTrade:
    def test_warns_even_if_the_replies_cannot_be_sent(self, day):
        def send(replies):
            raise ConnectionError

        day.trade(50, 50)
        day.operator.impose(order(day.family, [20] * 24, 0, 24, buyer=CEDAR))
        with pytest.warns(esmp.EsmpWarning, match="neither party has sent"), pytest.raises(ConnectionError):
            day.confirm(send=send)

    def test_is_refused_for_a_party_that_the_register_lacks(self, start):
        day = start(parties=[ALDER, BIRCH])
        day.trade(50, 50)
        with pytest.raises(esmp.DocumentError, match=f"SET is a trade with {CEDAR}"):
            day.operator.impose(order(day.family, [20] * 24, 0, 24, buyer=CEDAR))
        confirmation = day.confirm("final").confirmation[ALDER]
        assert (confirmation.confirmed["S"].quantities, confirmation.imposed) == ([50] * 24, {})

    @pytest.mark.parametrize("receiver", [GRID, ALDER])
    def test_is_refused_under_the_profile_that_the_ledger_remembers(self, ledger, profile, receiver):
        esmp.confirm(schedule(), ledger=ledger, profile=profile(parties=[ALDER, BIRCH]))
        mistyped = schedule("cim-5.2", series(buyer=CEDAR), sender=GRID, role="A04", receiver=receiver)
        with pytest.raises(esmp.DocumentError, match=CEDAR):
            esmp.Operator(ledger=ledger).impose(mistyped)

    @pytest.mark.parametrize(
        ("fields", "settings"),
        [
            ({"buyer": CEDAR}, {"mandates": {ELM: [CEDAR]}}),
            ({"buyer": ELM}, {"mandates": {ELM: [CEDAR]}}),
            ({"buyer": CEDAR}, {"neighbours": [CEDAR]}),
            ({"buyer": GRID}, {"operators": [GRID]}),
            ({"buyer": CEDAR, "type": "A06", "in_area": ABROAD}, {}),
            ({"buyer": ALDER, "seller": BIRCH}, {}),
        ],
    )
    def test_is_otherwise_applied_with_one_warning(self, start, fields, settings):
        day = start(parties=[ALDER, BIRCH], **settings)
        day.trade(50, 50)
        day.operator.impose(order(day.family, [20] * 24, 0, 24, **fields))
        with pytest.warns(esmp.EsmpWarning, match="neither party has sent.*series SET") as caught:
            day.confirm(changes_only=True)
        assert len(caught) == 1
        assert day.confirm("final").confirmation[ALDER].imposed["SET"].quantities == [20] * 24

    def test_warns_again_of_a_new_version(self, day):
        day.trade(50, 50)
        for version in (1, 2):
            day.operator.impose(order(day.family, [0], 3, 4, version=version, buyer=ALDER, seller=BIRCH))
            with pytest.warns(esmp.EsmpWarning, match=f"from {BIRCH} in .* to {ALDER} in"):
                day.confirm()

    def test_is_not_one_that_a_party_has_sent_or_that_is_no_trade(self, day):
        day.trade(50, None)
        day.operator.impose(schedule(day.family, series(points=20), production(), sender=GRID, role="A04"))
        assert day.confirm().confirmation[ALDER].confirmed["S"].quantities == [20] * 24


class TestANewVersionOfAnOrder:
    def running(self, start, quantity=5, **settings):
        """It is 16:00, and an order holds from 10:00 to 20:00."""
        day = start(**settings)
        day.trade(50, 50)
        day.confirm("firm")
        day.operator.impose(order(day.family, [quantity] * 10, 10, 20))
        day.now = at(16)
        return day

    @pytest.mark.parametrize("quantity", [5, 0])
    @pytest.mark.parametrize(("settings", "end"), [({"gates": GATES}, "17:00"), ({}, "16:00")])
    def test_warns_if_it_lifts_closed_time(self, start, settings, end, quantity):
        day = self.running(start, quantity, **settings)
        with pytest.warns(esmp.EsmpWarning, match=f"changes 2026-01-15 10:00 CET to 2026-01-15 {end} CET, whose gate"):
            day.operator.impose(order(day.family, [], 10, 20, version=2))
        assert day.settled("final") == [50] * 24

    def test_names_only_the_closed_time_that_changes(self, start):
        day = self.running(start, gates=GATES)
        with pytest.warns(esmp.EsmpWarning, match="changes 2026-01-15 11:00 CET to 2026-01-15 12:00 CET, whose"):
            day.operator.impose(order(day.family, [5, 6, 5, 5, 5, 5, 5, 9], 10, 18, version=2))

    def test_is_silent_if_it_repeats_the_closed_time(self, start):
        day = self.running(start, gates=GATES)
        day.operator.impose(order(day.family, [5] * 7, 10, 17, version=2))
        assert day.settled("final") == [50] * 10 + [5] * 7 + [50] * 7

    def test_is_silent_if_the_closed_time_is_final(self, start):
        day = self.running(start, gates=GATES)
        day.confirm("final", until=at(17))
        day.operator.impose(order(day.family, [], 10, 20, version=2))
        assert day.settled("final") == [50] * 10 + [5] * 7 + [50] * 7


class TestBalance:
    def balanced_as_sent(self, start, **settings):
        """Birch buys 40 of Alder's 50. Cedar and Elm agree."""
        day = start(**settings)
        for seller, buyer, sold, bought in [(ALDER, BIRCH, 50, 40), (CEDAR, ELM, 7, 7)]:
            trade = {"seller": seller, "buyer": buyer}
            day.send(seller, production(points=sold, buyer=seller), series("S", sold, **trade))
            used = series("C", bought, type="A04", in_area=None, buyer=None, seller=buyer)
            day.send(buyer, used, series("B", bought, **trade))
        return day

    @pytest.mark.parametrize("severity", ["warn", "reject"])
    @pytest.mark.parametrize("stage", ["firm", "final"])
    def test_a_binding_run_names_the_parties_that_matching_left_unbalanced(self, start, stage, severity):
        day = self.balanced_as_sent(start, rules={"balance": severity})
        day.confirm()
        with pytest.warns(esmp.EsmpWarning) as caught:
            day.confirm(stage)
        assert [str(one.message) for one in caught] == [
            f"matching leaves these parties unbalanced on 2026-01-15: {ALDER}"
        ]

    def test_nothing_is_said_if_the_rule_is_off(self, start):
        assert self.balanced_as_sent(start).settled("final") == [40] * 24


def test_a_new_version_for_other_hours_warns_of_the_closed_time_that_it_lifts(day):
    day.trade(50, 50)
    day.operator.impose(order(day.family, [20] * 4, 10, 14))
    day.now = at(16)
    with pytest.warns(esmp.EsmpWarning, match="changes 2026-01-15 10:00 CET to 2026-01-15 14:00 CET"):
        day.operator.impose(order(day.family, [20] * 2, 20, 22, version=2))
