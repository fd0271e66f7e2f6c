"""A day on which Alder trades with Birch and Cedar through one operator, for the tests of late changes and `adopt`."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal

import esmp
from tests.kit import ALDER, BIRCH, CEDAR, DAY, GRID, NOW, Xml, hours, period, schedule, series
from tests.trader.desk import build

MIDNIGHT = datetime(2026, 1, 14, 23, tzinfo=UTC)
QUARTER = timedelta(minutes=15)


def at(hour, minutes=0, seconds=0):
    """A local time of the delivery day."""
    return MIDNIGHT + timedelta(hours=hour, minutes=minutes, seconds=seconds)


def sales(draft):
    """Alder's net sales in MW, by counterpart and by the number of the quarter-hour. Zeros are left out."""
    net = {}
    for one in Xml.of(draft.xml).series.values():
        sign, counterpart = (1, one.field("buyer")) if one.field("seller") == ALDER else (-1, one.field("seller"))
        megawatts = {"MAW": 1, "KWT": Decimal("0.001"), "MWH": Decimal(len(one.quantities)) / 24}[one.field("unit")]
        for quarter, quantity in enumerate(one.quarters(DAY)):
            net[counterpart, quarter] = net.get((counterpart, quarter), 0) + sign * quantity * megawatts
    return {key: quantity for key, quantity in net.items() if quantity}


def selling(first, last, quantity, counterpart=BIRCH):
    """What `sales` gives for one sale between two local hours."""
    return {(counterpart, quarter): quantity for quarter in range(int(first * 4), int(last * 4))}


def warned(draft):
    """Each finding on a series as (code, series, intervals)."""
    return [(one.code, one.series, list(one.intervals)) for one in draft.findings if one.series]


class MarketDay:
    """Keeps all that each party sent and was told. The clock moves on by a second at each reading."""

    def __init__(self, dialect="cim", profile=None):
        self.now, self.dialect, self.profile = NOW, dialect, profile
        self.operator = esmp.Operator(profile, clock=self.clock)
        self.mail = {ALDER: [], BIRCH: [], CEDAR: []}
        self.orders = 0

    def clock(self):
        self.now += timedelta(seconds=1)
        return self.now

    def draft(self, deals, party=ALDER, **options):
        usual = {"sender": party, "previous": self.mail[party], "profile": self.profile, "clock": self.clock}
        return build(deals, self.dialect, **usual | options)

    def send(self, draft, party=ALDER, received_at=None):
        """Sends a draft, and returns the code of its acknowledgement."""
        (reply,) = self.operator.receive(draft.xml, received_at or self.now)
        self.mail[party] += [draft, reply]
        return Xml.of(reply.xml).codes[0]

    def book(self, deals, party=ALDER):
        return self.send(self.draft(deals, party), party)

    def agree(self, *deals):
        """Alder and Birch both send these sales of Alder's."""
        assert self.book(deals) == "A01"
        assert self.book([one | {"side": "buy", "counterpart": ALDER} for one in deals], BIRCH) == "A01"

    def impose(self, quantity=None, first=8, last=10):
        """The operator sets Alder's sale to Birch between two hours. Without a quantity, it lifts its order."""
        self.orders += 1
        header = {"sender": GRID, "role": "A04", "version": self.orders}
        if quantity is None:
            self.operator.impose(schedule("cim-5.2", empty=True, **header))
        else:
            order = series(periods=[period([quantity] * (last - first), interval=hours(first, last))])
            self.operator.impose(schedule("cim-5.2", order, **header))

    def confirm(self, **options):
        for reply in self.operator.confirm("2026-01-15", **options).replies:
            self.mail[reply.recipient].append(reply)

    def status(self, party=ALDER):
        (entry,) = esmp.status(self.mail[party], profile=self.profile)
        return entry

    def adopt(self, **options):
        return self.status().adopt(clock=self.clock, **options)
