"""A trader's deals and folders, for the tests of this part."""

from datetime import timedelta

import esmp
from tests.kit import ALDER, BIRCH, GRID, HOME, NOW, Xml


def deal(side="sell", counterpart=BIRCH, start="08:00", end="10:00", quantity=10, **more):
    return {"side": side, "counterpart": counterpart, "start": start, "end": end, "quantity": quantity} | more


def build(deals, to=None, **options):
    usual = {"sender": ALDER, "receiver": GRID, "day": "2026-01-15", "area": HOME, "clock": lambda: NOW}
    return esmp.build(deals, to, **usual | options)


def flows(draft):
    """The quantities of each series, by its seller and buyer."""
    return {(s.field("seller"), s.field("buyer")): s.quantities for s in Xml.of(draft.xml).series.values()}


def versions(draft):
    document = Xml.of(draft.xml)
    version = document.field("version") or document.get("DocumentVersion")
    return int(version), {name: int(s.field("version")) for name, s in document.series.items()}


def day_with(length=24, **spans):
    """`h8_10=5` is 5 in the steps 8 and 9."""
    values = [0] * length
    for span, quantity in spans.items():
        first, last = map(int, span[1:].split("_"))
        values[first:last] = [quantity] * (last - first)
    return values


def later(minutes):
    return lambda: NOW + timedelta(minutes=minutes)


def replies(*schedules, party=ALDER, minutes=0, **options):
    """What the operator tells one party of these schedules, by kind. A kind that comes twice gives the last."""
    outcome = esmp.confirm([getattr(one, "xml", one) for one in schedules], clock=later(minutes), **options)
    return {reply.kind: reply.xml for reply in outcome.replies if reply.recipient == party}
