"""The HTML report of a run of `confirm`: one page, with no script and nothing to fetch."""

from collections.abc import Mapping, Sequence
from datetime import tzinfo
from decimal import Decimal
from functools import partial
from typing import NamedTuple, TypeAlias

from esmp.core.matching.settlement import Authority, Disagreement, Settlement
from esmp.model.curve import EXACT, Curve, combine, differences, differing_intervals
from esmp.model.documents import Market
from esmp.model.time import Interval, day_of, merged
from esmp.views.reports import words
from esmp.views.reports.chart import Chart, step_chart
from esmp.views.reports.summaries import RepliesByParty
from esmp.views.reports.templates import MOST_CHARTS, template_environment

SettlementsByMarket: TypeAlias = Mapping[Market, Sequence[Settlement] | str]
"""How each trade of each market was settled. A text says why a market's trades cannot be shown."""


class _ReportedTrade(NamedTuple):
    """A trade that the page lists, because its sides do not match or a capacity right cut it."""

    market: Market
    settlement: Settlement


def render(replies_by_party: RepliesByParty, errors: Sequence[str], markets: SettlementsByMarket, zone: tzinfo) -> str:
    """Returns the page of a run: its mismatches, its trades without a counterpart, its replies and its errors."""
    mismatches = []
    without_counterpart = []
    for trade in _trades_to_report(markets):
        if trade.settlement.disagreement is Disagreement.NO_COUNTERPART:
            without_counterpart.append(trade)
        else:
            mismatches.append(trade)

    environment = template_environment()
    environment.filters.update(
        interval=partial(words.interval_text, zone=zone),
        day=partial(day_of, zone=zone),
        marked_intervals=_marked_intervals,
        cut_by_capacity=_intervals_cut_by_capacity,
        table_rows=_table_rows,
    )
    return environment.get_template("page.html.jinja").render(
        replies_by_party=replies_by_party,
        errors=errors,
        markets=markets,
        zone=zone,
        mismatches=mismatches,
        without_counterpart=without_counterpart,
        # The mismatches get their charts first. The keys are the ids of the page's sections.
        charts_allowed={"mismatches": MOST_CHARTS, "alone": max(MOST_CHARTS - len(mismatches), 0)},
        incomparable=Disagreement.INCOMPARABLE,
        chart_of=partial(_chart_of, zone=zone),
    )


def _trades_to_report(markets: SettlementsByMarket) -> list[_ReportedTrade]:
    """Returns the trades whose sides disagree or that a capacity right cut, with the largest difference first."""
    trades = []
    for market, settlements in markets.items():
        for settlement in () if isinstance(settlements, str) else settlements:
            if settlement.disagreement or _intervals_cut_by_capacity(settlement):
                trades.append(_ReportedTrade(market, settlement))
    return sorted(trades, key=lambda trade: _size_of_difference(trade.settlement), reverse=True)


def _size_of_difference(settlement: Settlement) -> Decimal:
    """Returns the difference between buyer and seller, without its sign, times the hours that it lasts."""

    def gap(bought: Decimal, sold: Decimal) -> Decimal:
        return EXACT.subtract(bought, sold).copy_abs()

    return words.hours_times(combine(gap, settlement.pair.buyer.curve, settlement.pair.seller.curve))


def _intervals_cut_by_capacity(settlement: Settlement) -> list[Interval]:
    """Returns the intervals in which the trade was lowered to fit a capacity right."""
    return settlement.ruled_by(Authority.CAPACITY)


def _marked_intervals(settlement: Settlement) -> tuple[Interval, ...]:
    """Returns the intervals in which buyer and seller differ, or a capacity right cut the trade."""
    sides_differ = differences(settlement.pair.buyer.curve, settlement.pair.seller.curve)
    return merged([*sides_differ, *_intervals_cut_by_capacity(settlement)])


def _curves_of(settlement: Settlement) -> list[Curve]:
    """Returns the buyer's, the seller's and the settled quantities, in the order that the template expects."""
    return [settlement.pair.buyer.curve, settlement.pair.seller.curve, settlement.curve]


def _chart_of(market: Market, settlement: Settlement, zone: tzinfo) -> Chart:
    """Lays out the chart of one trade, over the whole time of its market."""
    return step_chart(_curves_of(settlement), _marked_intervals(settlement), market.interval, zone)


def _table_rows(settlement: Settlement) -> list[tuple[Interval, tuple[Decimal, ...]]]:
    """Returns each interval in which the buyer's, the seller's and the settled quantities are not all equal."""
    return list(differing_intervals(_curves_of(settlement)))
