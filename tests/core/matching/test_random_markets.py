"""Properties of whole markets, on seeded random ones. The fixture in conftest.py validates every reply."""

import itertools
from dataclasses import dataclass
from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

import esmp
from tests.kit import (
    ABROAD,
    ALDER,
    AUTUMN,
    BIRCH,
    CEDAR,
    DAY,
    DIALECTS,
    ELM,
    HOME,
    NOW,
    SPRING,
    confirm,
    schedule,
    series,
    swap,
)

PARTIES = [ALDER, BIRCH, CEDAR, ELM]
INTERVALS = {DAY: 24, SPRING: 23, AUTUMN: 25}


@dataclass
class Market:
    interval: str
    sent: dict
    dialects: dict
    profile: esmp.Profile

    def files(self, dialect=None):
        return [
            schedule(dialect or self.dialects[party], *listed, sender=party, interval=self.interval)
            for party, listed in self.sent.items()
        ]

    def confirm(self, files=None):
        ids = (f"ID{number}" for number in itertools.count())
        return confirm(*files or self.files(), profile=self.profile, clock=lambda: NOW, new_id=lambda: next(ids))


@st.composite
def markets(draw):
    interval, sent = draw(st.sampled_from(sorted(INTERVALS))), {}
    patterns = st.lists(st.sampled_from(["0", "1", "2.5", "2.50", "7.125"]), min_size=1, max_size=5)
    for number in range(draw(st.integers(1, 6))):
        buyer, seller, outsider, _ = draw(st.permutations(PARTIES))
        kind, agreed = draw(st.sampled_from(["A02", "A02", "A08", "A06"])), draw(patterns)
        senders = draw(st.sampled_from([[buyer, seller]] * 4 + [[buyer], [seller], [buyer, outsider]]))
        for sender in senders:
            minutes = draw(st.sampled_from([15, 30, 60]))
            pattern = draw(st.sampled_from([agreed, agreed, ["-1", "3"]]) | patterns)
            points = list(itertools.islice(itertools.cycle(pattern), INTERVALS[interval] * 60 // minutes))
            ends = [buyer, seller][:: -1 if kind == "A08" and draw(st.booleans()) else 1]
            fields = {"type": kind, "agreement": f"T{number}", "in_area": ABROAD if kind == "A06" else HOME}
            one = series(f"S{number}", points, resolution=f"PT{minutes}M", buyer=ends[0], seller=ends[1], **fields)
            sent.setdefault(sender, []).append(one)
    profile = esmp.Profile(
        mismatch=draw(st.sampled_from(["minimum", "zero", "buyer", "seller"])),
        unmatched=draw(st.sampled_from(["zero", "impose"])),
        priority=tuple(draw(st.lists(st.sampled_from(PARTIES), max_size=2))),
        interval_errors=draw(st.sampled_from(["reject", "zero"])),
    )
    return Market(interval, sent, {party: draw(st.sampled_from(DIALECTS)) for party in sent}, profile)


def held(confirmation, interval):
    """What a party holds of each trade, in one fixed direction."""
    holdings = {}
    for one in (*confirmation.confirmed.values(), *confirmation.imposed.values()):
        if "A20" in one.codes:  # Refused in the only version, so it holds nothing.
            assert not any(one.quantities)
            continue
        ends = one.field("buyer"), one.field("seller")
        trade = (one.field("agreement"), *sorted(ends))
        assert trade not in holdings
        holdings[trade] = [q if ends[0] < ends[1] else -q for q in one.quarters(interval)]
    return holdings


@given(markets())
def test_both_sides_of_every_trade_end_equal(market):
    holdings = {party: held(reply, market.interval) for party, reply in market.confirm().confirmation.items()}
    nothing = [Decimal(0)] * (4 * INTERVALS[market.interval])
    for party, trades in holdings.items():
        for trade, quantities in trades.items():
            other = [end for end in trade[1:] if end != party]
            assert quantities == (nothing if len(other) == 2 else holdings.get(other[0], {}).get(trade, nothing))


@given(markets(), st.randoms())
def test_the_order_of_the_files_changes_nothing(market, random):
    files = market.files()
    files += [swap(data, "11:00:00Z", "10:00:00Z") for data in files[:1]]
    first = market.confirm(files).outcome
    second = market.confirm(random.sample(files, len(files))).outcome
    assert [(r.file_name, r.xml) for r in first.replies] == [(r.file_name, r.xml) for r in second.replies]


@given(markets(), st.sampled_from(DIALECTS[:3]), st.sampled_from(DIALECTS[3:]))
def test_ess_and_cim_give_the_same_verdicts_and_quantities(market, ess, cim):
    def essence(dialect):
        replies = market.confirm(market.files(dialect))
        return (
            [(receipt.code, receipt.findings) for receipt in replies.outcome.receipts],
            {party: (reply.codes, held(reply, market.interval)) for party, reply in replies.confirmation.items()},
            {p: [(by, one.codes, one.quantities) for by, one in r.anomalies] for p, r in replies.anomaly.items()},
        )

    assert essence(ess) == essence(cim)


@given(markets())
def test_nobody_is_shown_another_pairs_trade(market):
    replies = market.confirm()
    for party, report in replies.anomaly.items():
        for sender, one in report.anomalies:
            assert sender == party or {party, sender} == {one.field("buyer"), one.field("seller")}
    for party, confirmation in replies.confirmation.items():
        assert set(confirmation.confirmed) <= {one["id"] for one in market.sent.get(party, [])}
        assert all(party in (one.field("buyer"), one.field("seller")) for one in confirmation.imposed.values())
