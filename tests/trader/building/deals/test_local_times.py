"""Local times in deals, with letters, zone names and offsets."""

import pytest

import esmp
from tests.kit import ALDER, BIRCH
from tests.trader.desk import build, day_with, deal, flows


@pytest.mark.parametrize("start", ["02:00A", "02:00B", "02A:00", "02:00 CET", "01:00Z", "03:00 UTC+2"])
def test_spellings_of_two_o_clock_on_a_day_without_a_clock_change(start):
    draft = build([deal(start=start, end="03:00")], day="2026-01-15")
    assert flows(draft) == {(ALDER, BIRCH): day_with(24, h2_3=10)}


def test_a_deal_may_end_in_summer_time_as_the_clock_goes_back():
    draft = build([deal(start="02:00 CEST", end="03:00 CEST")], day="2026-10-25")
    assert flows(draft) == {(ALDER, BIRCH): day_with(25, h2_3=10)}


@pytest.mark.parametrize(("start", "day"), [("02:00A", "2026-03-29"), ("02:00+24:00", "2026-01-15")])
def test_a_start_that_no_clock_shows_is_refused(start, day):
    with pytest.raises(esmp.DocumentError, match=f"row 1.*start.*there is no {day} 02:00"):
        build([deal(start=start, end="05:00")], day=day)


def test_an_end_whose_letter_contradicts_its_zone_is_refused():
    with pytest.raises(esmp.DocumentError, match="end: there is no 2026-10-25 02:00 CEST"):
        build([deal(start="00:00", end="02:00B CEST")], day="2026-10-25")
