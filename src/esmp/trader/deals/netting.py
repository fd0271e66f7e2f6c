"""From deals to series: summed for each counterpart and step, netted, and split by direction."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal, localcontext
from itertools import accumulate, groupby, repeat

from esmp.model.curve import EXACT, ZERO
from esmp.model.series import CONSUMPTION, PRODUCTION, TRADES, Series, SeriesKey
from esmp.trader.deals.reading import Deals
from esmp.trader.sheets.schedule import MEGAWATT


def series_from(deals: Deals, earlier: Iterable[Series]) -> list[Series]:
    """One series for each direction in which something flows, or flowed in the `earlier` series."""
    gross = {key: _summed(listed, deals.frame.steps) for key, listed in deals.by_key.items()}
    nothing = [ZERO] * deals.frame.steps
    # Another program may have chosen other details for the same thing, and a series must not change its key.
    keys = {_essence(series.key): series.key for series in earlier if not series.key.metering_point}
    directions = dict.fromkeys(way for key in gross for way in _directions(key))
    found = []
    for key in directions:
        opposed = gross.get(key.mirror, nothing) if key.business_type in TRADES else nothing
        net = tuple(_netted(gross.get(key, nothing), opposed))
        if any(net) or _essence(key) in keys:
            period = replace(deals.frame, positions=range(1, len(net) + 1), quantities=net)
            found.append(Series(id="", key=keys.get(_essence(key), key), unit=MEGAWATT, periods=(period,)))
    return found


def _summed(deals: Iterable[tuple[int, int, Decimal]], steps: int) -> list[Decimal]:
    """A deal costs the same however long it is: it raises the sum at its start, and lowers it at its end."""
    changes = [ZERO] * (steps + 1)
    with localcontext(EXACT):
        for first, last, quantity in deals:
            changes[first] += quantity
            changes[last] -= quantity
        return list(accumulate(changes[:-1]))


def _netted(own: list[Decimal], opposed: list[Decimal]) -> Iterator[Decimal]:
    """Worked out once for each run of equal steps."""
    for sums, steps in groupby(zip(own, opposed, strict=True)):
        yield from repeat(_tidy(max(EXACT.subtract(*sums), ZERO)), len(list(steps)))


def _directions(key: SeriesKey) -> tuple[SeriesKey, ...]:
    return (key, key.mirror) if key.business_type in TRADES else (key,)


def _essence(key: SeriesKey) -> SeriesKey:
    if key.business_type in PRODUCTION:
        return replace(key.trade, out_area=None, out_party=None)
    if key.business_type in CONSUMPTION:
        return replace(key.trade, in_area=None, in_party=None)
    return key.trade


def _tidy(quantity: Decimal) -> Decimal:
    """Without the trailing zeros that other deals of the day left in the running sum."""
    return Decimal(f"{EXACT.normalize(quantity):f}")
