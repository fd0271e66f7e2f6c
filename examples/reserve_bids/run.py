"""Checks reserve bids with a market's own rule: a divisible bid needs a minimum quantity."""

from pathlib import Path

import esmp
from esmp_bindings.cim.reserve_bid_v7_4 import ReserveBidMarketDocument

DIVISIBLE = "A01"


@esmp.applies_to(ReserveBidMarketDocument)
def minimum_given(document, received_at):
    """A divisible bid lacks its minimum quantity."""
    for bid in document.bid_time_series:
        points = [point for period in bid.period for point in period.point]
        if bid.divisible == DIVISIBLE and any(point.minimum_quantity_quantity is None for point in points):
            yield esmp.Finding("999", "A divisible bid needs a minimum quantity.", series=bid.mrid)


if __name__ == "__main__":
    receipt = esmp.acknowledge(Path(__file__).with_name("bids.xml"), rules=[minimum_given])
    print(receipt.reply.summary, *receipt.findings, sep="\n")
