"""The length of a step never decides a result, and splitting one neither makes nor loses energy."""

from copy import deepcopy
from decimal import Decimal
from random import Random

import pytest
from lxml import etree

from tests.kit import ALDER, AUTUMN, BIRCH, DIALECTS, GRID, SPRING, Xml, confirm, hours, period, schedule, series
from tests.operator.day import Day, at, order

QUARTER = Decimal("2.5")


def hourly(points=10, name="S", unit="MWH"):
    return series(name, points, unit=unit)


def quarterly(points, unit="MWH"):
    return series("B", points, resolution="PT15M", unit=unit)


def settled(family, sold, bought, **header):
    replies = confirm(schedule(family, sold, **header), schedule(family, bought, sender=BIRCH, **header))
    return replies.confirmation[ALDER].confirmed["S"], replies.confirmation[BIRCH].confirmed["B"]


@pytest.mark.parametrize(("interval", "length"), [(hours(0, 24), 24), (SPRING, 23), (AUTUMN, 25)])
def test_an_hour_of_energy_matches_its_quarters(family, interval, length):
    sold, bought = settled(family, hourly([10] * length), quarterly([2500] * 4 * length, "KWH"), interval=interval)
    assert (sold.quantities, sold.codes) == ([10] * length, [])
    assert (bought.quantities, bought.codes) == ([2500] * 4 * length, [])


def test_an_hourly_series_keeps_its_steps_if_each_hour_is_level(family):
    sold, bought = settled(family, hourly(), quarterly([2] * 4 + [3] * 92))
    assert (sold.quantities, sold.resolutions) == ([8] + [10] * 23, ["PT60M"])
    assert [point.codes for point in sold.points[:2]] == [["A44"], []]
    assert bought.quantities == [2] * 4 + [QUARTER] * 92


def test_an_hourly_series_is_split_if_its_quarters_settle_differently(family):
    sold, bought = settled(family, hourly(), quarterly([1, 4, QUARTER, QUARTER] + [QUARTER] * 92))
    assert sold.quantities == bought.quantities == [1] + [QUARTER] * 95
    assert [point.codes for point in sold.points[:2]] == [["A44"], []]


def test_a_day_of_energy_matches_its_hours():
    sold, bought = settled("cim-5.2", series("S", [240], resolution="P1D", unit="MWH"), hourly(name="B"))
    assert (sold.quantities, sold.codes, bought.codes) == ([240], [], [])


def test_thirds_add_up_to_the_amount(family):
    sold, bought = settled(family, hourly(), series("B", [4] * 72, resolution="PT20M", unit="MWH"))
    assert sold.quantities == [10] * 24
    assert bought.quantities == [Decimal("3.333333333"), Decimal("3.333333333"), Decimal("3.333333334")] * 24


def test_the_operator_may_set_energy_in_other_steps(family):
    day = Day(family)
    day.send(ALDER, hourly())
    day.send(BIRCH, quarterly([QUARTER] * 96))
    day.operator.impose(order(family, [4], 0, 1, unit="MWH"))
    sold, bought = day.both()
    assert (sold.quantities, bought.quantities) == ([4] + [10] * 23, [1] * 4 + [QUARTER] * 92)


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize(("unit", "in_a_quarter"), [("MAW", 10), ("MWH", QUARTER)])
def test_a_cut_off_splits_a_step(dialect, unit, in_a_quarter):
    day = Day(dialect)
    day.send(ALDER, hourly(unit=unit))
    day.send(BIRCH, hourly(name="B", unit=unit))
    for one in day.both("final", until=at(1.25)):
        assert (one.quantities, one.resolutions, one.codes) == ([in_a_quarter] * 5, ["PT15M"], [])
        assert one.all("Period")[0].get("timeInterval", "TimeInterval") == hours(0, 1.25)
    assert day.settled() == [10] * 24
    rest = [in_a_quarter] * 5 + [1] * 91
    for party, name in ((ALDER, "S"), (BIRCH, "B")):
        assert day.send(party, series(name, rest, resolution="PT15M", unit=unit)).codes == ["A01"]
    assert day.settled("final") == rest


def test_the_final_share_of_a_step_stays_when_the_rest_is_overruled(family, tmp_path):
    day = Day(family, tmp_path / "day.db")
    day.send(ALDER, hourly())
    day.send(BIRCH, hourly(10000, "B", "KWH"))
    twenty_past = at(0).replace(minute=20)
    assert [one.quantities for one in day.both("final", until=twenty_past)] == [
        [Decimal("3.333333333")],
        [Decimal("3333.333333")],
    ]
    day.operator.impose(order(family, [3], 0, 1, unit="MWH"))
    sold, _ = day.both("final")
    assert sold.quantities[:3] == [Decimal("3.333333333"), 1, 1]
    assert sum(sold.quantities[3:]) == 230


def test_an_imposed_series_is_split_only_where_it_is_cut_off(family):
    day = Day(family, profile="nordic")
    day.send(ALDER, series("S", periods=[period([10, 10], interval=hours(0, 2))], unit="MWH"))
    assert day.confirm("final", until=at(0.5)).confirmation[BIRCH].imposed["S"].quantities == [5]
    assert day.confirm("final").confirmation[BIRCH].imposed["S"].quantities == [10, 10]


def as_energy(name, megawatts, random):
    """Quarter-hours of power as a series of energy, in any unit and in any steps that can hold them."""
    widths = [width for width in (1, 2, 4, 8) if megawatts == [one for one in megawatts[::width] for _ in range(width)]]
    width, (unit, factor) = random.choice(widths), random.choice([("MWH", 1), ("KWH", 1000)])
    amounts = [Decimal(one) * width * factor / 4 for one in megawatts[::width]]
    return series(name, periods=[period(amounts, f"PT{15 * width}M", hours(0, 4))], unit=unit)


def megawatts_in(confirmation):
    """The power in each quarter-hour, added up over all the series of a confirmation."""
    sums = [0] * 16
    for one in (*confirmation.confirmed.values(), *confirmation.imposed.values()):
        for each_period, resolution in zip(one.all("Period"), one.resolutions, strict=True):
            per_hour = Decimal(60) / int(resolution[2:-1])
            factor = {"MAW": 1, "MWH": per_hour, "KWH": per_hour / 1000}[one.field("unit")]
            alone = Xml(etree.Element("TimeSeries"))
            alone.node.append(deepcopy(each_period.node))
            quantities = alone.quarters(hours(0, 4))
            sums = [before + round(quantity * factor, 6) for before, quantity in zip(sums, quantities, strict=True)]
    return sums


@pytest.mark.filterwarnings("ignore::esmp.EsmpWarning")
@pytest.mark.parametrize("seed", range(12))
def test_a_day_in_energy_and_any_steps_settles_as_it_does_in_power(seed):
    random = Random(seed)
    in_power, in_energy = (Day(random.choice(DIALECTS), profile="nordic") for _ in range(2))
    sent, final_quarters = {}, 0
    for version in range(1, 12):
        party, width = random.choice([ALDER, BIRCH, ALDER, BIRCH, GRID]), random.choice([1, 2, 4, 8, 8])
        megawatts = [one for one in random.choices([0, 8, 20], k=16 // width) for _ in range(width)]
        megawatts[:final_quarters] = sent.get(party, [0] * 16)[:final_quarters]
        sent[party] = megawatts
        power = series("S", periods=[period(megawatts, "PT15M", hours(0, 4))])
        for day, listed in ((in_power, power), (in_energy, as_energy("S", megawatts, random))):
            if party == GRID:
                orders = [listed] if version % 2 else []
                day.operator.impose(schedule(day.family, *orders, sender=GRID, role="A04", version=version, empty=True))
            else:
                assert day.send(party, listed).codes == ["A01"]
        stage, until = random.choice(["intermediate", "firm", "final"]), None
        if stage == "final":
            final_quarters = min(final_quarters + random.randint(1, 3), 16)
            until = at(final_quarters / 4)
        if set(sent) != {GRID}:
            results = [day.confirm(stage, until=until).confirmation for day in (in_power, in_energy)]
            expected, settled = ({party: megawatts_in(one) for party, one in each.items()} for each in results)
            assert settled == expected
