"""Turns deals into series. They are summed for each counterpart and step, netted, and split by direction."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal, localcontext
from itertools import accumulate, groupby

from esmp.errors import refusal
from esmp.model.curve import EXACT, ZERO
from esmp.model.series import CONSUMPTION, PRODUCTION, TRADES, Series, SeriesKey
from esmp.trader.building.deals.reading import Deals, DealsByKey, PlacedDeal
from esmp.trader.building.defaults import MEGAWATT


def net_series(deals: Deals, earlier: Iterable[Series]) -> list[Series]:
    """Nets the deals into one series for each direction in which something flows. The series have no ids yet.

    A direction that nets to zero gets a series only if one of the `earlier` series, which were sent before, has it.
    """
    # A flow that was sent before keeps its key, even if another program chose other details, such as the aggregation.
    earlier_keys = {_flow_of(series.key): series.key for series in earlier if not series.key.metering_point}
    all_series = []
    for key, quantities in _net_quantities_of_all_areas(deals).items():
        earlier_key = earlier_keys.get(_flow_of(key))
        if earlier_key is None and not any(quantities):
            continue
        period = replace(deals.frame, positions=range(1, len(quantities) + 1), quantities=quantities)
        all_series.append(Series(id="", key=earlier_key or key, unit=MEGAWATT, periods=(period,)))
    return all_series


def _net_quantities_of_all_areas(deals: Deals) -> dict[SeriesKey, tuple[Decimal, ...]]:
    """The net MW in each step for each key, in all the delivery areas.

    A flow between two of the schedule's areas may be booked in both, as a sale in one and a purchase in the other.
    It is one series and counts once. Two bookings that differ are refused.
    """
    net_by_key: dict[SeriesKey, tuple[Decimal, ...]] = {}
    for area in sorted(deals.by_area):
        for key, quantities in _net_quantities(deals.by_area[area], deals.frame.steps).items():
            if net_by_key.setdefault(key, quantities) != quantities:
                raise refusal(
                    f"the flow from {key.out_party} in {key.out_area} to {key.in_party} in {key.in_area} is booked in"
                    " both areas with different quantities: book it alike in both, or in only one"
                )
    return net_by_key


def _net_quantities(deals: DealsByKey, step_count: int) -> dict[SeriesKey, tuple[Decimal, ...]]:
    """The net MW in each step, for each key that has deals and for the opposite direction of each trade."""
    sums_by_key = {key: _sum_by_step(key_deals, step_count) for key, key_deals in deals.items()}
    zeros = [ZERO] * step_count
    net_by_key = {}
    for key, sums in sums_by_key.items():
        if key in net_by_key:
            continue  # It was netted together with its opposite direction.
        if key.business_type in TRADES:
            opposite_sums = sums_by_key.get(key.mirror, zeros)
            net_by_key[key] = _excess(sums, opposite_sums)
            net_by_key[key.mirror] = _excess(opposite_sums, sums)
        else:
            net_by_key[key] = _excess(sums, zeros)
    return net_by_key


def _sum_by_step(deals: Iterable[PlacedDeal], step_count: int) -> list[Decimal]:
    """The total MW of the deals in each step.

    Each deal raises a running sum at its start and lowers it at its end, so a long deal costs no more than a short one.
    """
    changes = [ZERO] * (step_count + 1)
    with localcontext(EXACT):
        for start_step, end_step, quantity in deals:
            changes[start_step] += quantity
            changes[end_step] -= quantity
        return list(accumulate(changes[:step_count]))


def _excess(sums: list[Decimal], opposite_sums: list[Decimal]) -> tuple[Decimal, ...]:
    """By how much `sums` exceeds `opposite_sums` in each step, or zero where it does not."""
    quantities: list[Decimal] = []
    # The difference is worked out only once for each run of equal steps.
    for (own, opposite), equal_steps in groupby(zip(sums, opposite_sums, strict=True)):
        excess = max(EXACT.subtract(own, opposite), ZERO)
        quantities += [_without_trailing_zeros(excess)] * len(list(equal_steps))
    return tuple(quantities)


def _flow_of(key: SeriesKey) -> SeriesKey:
    """The key without the details in which two programs may differ although they mean the same flow.

    Those are the aggregation, the metering point, the source of production and the destination of consumption.
    """
    if key.business_type in PRODUCTION:
        return replace(key.trade, out_area=None, out_party=None)
    if key.business_type in CONSUMPTION:
        return replace(key.trade, in_area=None, in_party=None)
    return key.trade


def _without_trailing_zeros(quantity: Decimal) -> Decimal:
    """Turns 12.500 into 12.5. Deals at other times of the day leave such zeros in a running sum."""
    return Decimal(f"{EXACT.normalize(quantity):f}")
