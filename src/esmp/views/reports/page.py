"""The HTML report of a run of `confirm`: one page, with no script and nothing to fetch."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import tzinfo
from decimal import Decimal
from functools import partial
from itertools import groupby

from esmp.core.matching.settlement import Authority, Fault, Settlement
from esmp.core.rules.book import Finding
from esmp.model.curve import EXACT, Curve, align, combine, differences
from esmp.model.documents import Market
from esmp.model.time import Interval, between, day_of, merged
from esmp.views.reports import chart, words
from esmp.views.reports.templates import CHARTS, environment

Verdicts = Mapping[str, Sequence[tuple[str, Sequence[Finding]]]]


def render(
    verdicts: Verdicts, errors: Sequence[str], markets: Mapping[Market, Sequence[Settlement] | None], zone: tzinfo
) -> str:
    faults = [
        (market, one) for market, settled in markets.items() for one in settled or () if one.fault or _cut_to_right(one)
    ]
    faults.sort(key=lambda fault: _size(fault[1]), reverse=True)
    mismatches = [fault for fault in faults if fault[1].fault is not Fault.NO_COUNTERPART]
    alone = [fault for fault in faults if fault[1].fault is Fault.NO_COUNTERPART]
    templates = environment()
    templates.filters.update(
        interval=partial(words.interval_text, zone=zone),
        spans=_spans,
        cut_to_right=_cut_to_right,
        day=partial(day_of, zone=zone),
        differing=lambda settlement: list(_differing(settlement)),
    )
    return templates.get_template("page.html.jinja").render(
        verdicts=verdicts,
        errors=errors,
        markets=markets,
        zone=zone,
        mismatches=mismatches,
        alone=alone,
        charts={"mismatches": CHARTS, "alone": max(CHARTS - len(mismatches), 0)},
        incomparable=Fault.INCOMPARABLE,
        draw=partial(_draw, zone=zone),
    )


def _curves(settlement: Settlement) -> list[Curve]:
    return [settlement.pair.buyer.curve, settlement.pair.seller.curve, settlement.curve]


def _size(settlement: Settlement) -> Decimal:
    return words.hours_times(combine(lambda a, b: EXACT.subtract(a, b).copy_abs(), *_curves(settlement)[:2]))


def _spans(settlement: Settlement) -> tuple[Interval, ...]:
    return merged([*differences(settlement.pair.buyer.curve, settlement.pair.seller.curve), *_cut_to_right(settlement)])


def _cut_to_right(settlement: Settlement) -> list[Interval]:
    return settlement.ruled_by(Authority.CAPACITY)


def _draw(market: Market, settlement: Settlement, zone: tzinfo) -> chart.Chart:
    return chart.step_chart(_curves(settlement), _spans(settlement), market.interval, zone)


def _differing(settlement: Settlement) -> Iterator[tuple[Interval, tuple[Decimal, ...]]]:
    """Where the sides differ from each other or from the settled values. Equal neighbours are joined."""
    edges, columns = align(_curves(settlement))
    start = 0
    for quantities, run in groupby(zip(*columns, strict=True)):
        end = start + sum(1 for _ in run)
        if len(set(quantities)) > 1:
            yield between(edges[start], edges[end]), quantities
        start = end
