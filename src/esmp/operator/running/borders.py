"""Compares the trades across a border with what the neighbouring operator has confirmed. It changes no quantity."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from esmp.core.matching.settlement import Settlement
from esmp.core.matching.sides import by_matching_key
from esmp.core.rules.book import local_listing
from esmp.model.curve import Curve, spliced, total
from esmp.model.documents import Schedule
from esmp.model.series import Series, border_of, is_external
from esmp.model.time import HOUR, Interval, time_in_both, to_tick
from esmp.model.units import measure_of, rates, rounded_down, size_of
from esmp.operator.receiving.neighbours import with_time_in_effect
from esmp.operator.running.markets import MarketOverview
from esmp.operator.running.warnings import trade_in_words

_DECIMALS_OF_ENERGY = 6


def border_differences(
    overview: MarketOverview, settlements: Sequence[Settlement], confirmations: Sequence[Schedule]
) -> Iterator[str]:
    """Yields a warning for each trade that the latest confirmations of the neighbours give other quantities."""
    for confirmation, in_effect in with_time_in_effect(confirmations):
        compared = time_in_both([in_effect], [overview.market.interval])
        ours = by_matching_key(_our_series(settlements, confirmation), overview.profile)
        theirs = by_matching_key(confirmation.series, overview.profile)
        for trade in ours | theirs:
            all_series = ours[trade] + theirs[trade]
            curves, scale = rates(all_series)
            our_curve, their_curve = total(curves[: len(ours[trade])]), total(curves[len(ours[trade]) :])
            gap = total([our_curve, -their_curve])
            # Units that measure different things never agree, whatever their numbers are.
            is_comparable = len({measure_of(series.unit) for series in all_series}) == 1
            if differing := time_in_both(gap.where(bool), compared) if is_comparable else compared:
                amounts = [
                    _energy(curve, differing, scale, all_series[0].unit) for curve in (our_curve, their_curve, gap)
                ]
                yield (
                    f"{confirmation.sender} has confirmed other quantities for {trade_in_words(trade)},"
                    f" in {local_listing(differing, overview.profile.time_zone)}:"
                    f" we have {amounts[0]} and it has {amounts[1]}, and they differ by {amounts[2]}"
                )


def _our_series(settlements: Iterable[Settlement], confirmation: Schedule) -> Iterator[Series]:
    """Yields our quantities for the trades that a confirmation should list.

    Those cross one of its borders, or are sent by its neighbour. If it has a subject, they also name that party.
    """
    borders = {border_of(series.key) for series in confirmation.series}
    for settlement in settlements:
        key = settlement.pair.key
        senders = {claim.schedule.sender for claim in settlement.pair.claims}
        is_at_border = is_external(key) and (border_of(key) in borders or confirmation.sender in senders)
        if is_at_border and confirmation.subject in (None, key.in_party, key.out_party):
            yield from settlement.parts


def _energy(curve: Curve, intervals: Sequence[Interval], scale: Fraction, unit: str) -> str:
    """Returns words for the energy in some intervals of a curve, whatever its sign, given its scale from `rates`."""
    hours_times = Fraction(0)
    for (start, end), quantity in spliced(Curve(), curve, intervals):
        hours_times += abs(Fraction(quantity)) * Fraction(to_tick(end) - to_tick(start), HOUR)
    size = size_of(unit)
    amount = rounded_down(hours_times * scale * Fraction(size or 1), _DECIMALS_OF_ENERGY)
    return f"{amount:f} MWh" if size else f"{amount:f} {unit} hours"
