"""On whom a series may be imposed, and how its reasons say where it comes from."""

import pytest

from tests.kit import ABROAD, ALDER, BIRCH, confirm, schedule, series
from tests.operator.day import Day, order


@pytest.mark.parametrize("matching", [{"unmatched": "impose"}, {"priority": [ALDER]}])
def test_a_lone_series_against_an_unregistered_party_is_zero(family, profile, matching):
    replies = confirm(schedule(family, series("S")), profile=profile(parties=[ALDER], matching=matching))
    assert {reply.recipient for reply in replies.outcome.replies} == {ALDER}
    own = replies.confirmation[ALDER].confirmed["S"]
    assert (own.quantities, own.codes) == ([0] * 24, ["A63", "A28"])


def test_a_lone_series_is_imposed_on_a_registered_party(family, profile):
    terms = profile(parties=[ALDER, BIRCH], matching={"unmatched": "impose"})
    assert (
        confirm(schedule(family, series("S")), profile=terms).confirmation[BIRCH].imposed["S"].quantities == [10] * 24
    )


def test_an_unregistered_party_is_not_told_of_the_operators_series(family, profile):
    day = Day(family, profile=profile(parties=[ALDER]))
    abroad = {"type": "A06", "in_area": ABROAD}
    day.send(ALDER, series("S", 10, **abroad))
    day.operator.impose(order(family, [4], 0, 1, **abroad))
    confirmations = day.confirm().confirmation
    assert list(confirmations) == [ALDER]
    assert confirmations[ALDER].confirmed["S"].quantities == [4] + [0] * 23


def test_a_series_from_both_the_counterpart_and_the_operator_has_one_code(family):
    day = Day(family, profile="nordic")
    day.trade(10, None)
    day.operator.impose(order(family, [4], 0, 1))
    imposed = day.confirm().confirmation[BIRCH].imposed["S"]
    assert (imposed.quantities, imposed.codes) == ([4] + [10] * 23, ["A30"])
    assert imposed.text == f"Imposed from the series of {ALDER}, except where the system operator has set it"
