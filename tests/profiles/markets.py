"""Schedules for the built-in markets, and the operator's answers to them."""

from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import esmp
from tests.kit import ALDER, BIRCH, GRID, HOME, Replies, Xml, schedule, series

CET = ZoneInfo("Europe/Brussels")
SECOND = timedelta(seconds=1)
THURSDAY = "2026-01-15"


def at(clock):
    """A Central European time, unless it has an offset."""
    moment = datetime.fromisoformat(clock)
    return (moment if moment.tzinfo else moment.replace(tzinfo=CET)).astimezone(UTC)


def edges(day):
    first = date.fromisoformat(day)
    return [datetime.combine(first + timedelta(days=n), time(), CET).astimezone(UTC) for n in (0, 1)]


@dataclass
class Market:
    profile: object
    operator: str = GRID
    area: str = HOME
    process: str = "A01"
    fields: dict = field(default_factory=dict)

    def series(self, id="S1", points=10, day=THURSDAY, **fields):
        """In quarter-hours. The last of a list of quantities holds for the rest of the day."""
        start, end = edges(day)
        points = points if isinstance(points, list) else [points]
        points = points + points[-1:] * ((end - start) // timedelta(minutes=15) - len(points))
        usual = {"in_area": self.area, "out_area": self.area, "resolution": "PT15M"}
        return series(id, points, **usual | self.fields | fields)

    def schedule(self, family, *all_series, day=THURSDAY, **fields):
        interval = "/".join(f"{edge:%Y-%m-%dT%H:%MZ}" for edge in edges(day))
        usual = {"receiver": self.operator, "domain": self.area, "process": self.process, "interval": interval}
        return schedule(family, *all_series or [self.series(day=day)], **usual | fields)

    def answer(self, data, moment="2026-01-14 07:00", after=()):
        """The acknowledgement at a new operator, which has accepted the documents in `after` long before."""
        operator = esmp.Operator(self.profile)
        for earlier in after:
            assert receive(operator, earlier).codes == ["A01"]
        return receive(operator, data, moment)

    def faults(self, data, moment="2026-01-14 07:00", after=()):
        return faults_in(self.answer(data, moment, after))

    def closes(self, data, deadline, after=()):
        """It is in time at the deadline, and late a second later. Gives the refusal's text."""
        assert self.faults(data, at(deadline), after) == set()
        late = self.answer(data, at(deadline) + SECOND, after)
        assert faults_in(late) == {"A57"}
        return text_of(late)

    def opens(self, data, opening):
        assert self.faults(data, at(opening)) == set()
        early = self.answer(data, at(opening) - SECOND)
        assert faults_in(early) == {"A57"}
        return text_of(early)

    def trading(self, family, sold, bought, **fields):
        """An operator that has Alder's and Birch's sides of one trade. None is silence."""
        operator = esmp.Operator(self.profile)
        for sender, points in ((ALDER, sold), (BIRCH, bought)):
            if points is not None:
                data = self.schedule(family, self.series(points=points, **fields), sender=sender)
                assert receive(operator, data).codes == ["A01"]
        return operator


def receive(operator, data, moment="2026-01-14 07:00"):
    (reply,) = operator.receive(data, received_at=at(moment) if isinstance(moment, str) else moment)
    return Xml.of(reply.xml)


def faults_in(reply):
    """The causes of a refusal, without the codes that only say how much is refused."""
    causes = {code for part in (reply, *reply.rejected.values()) for code in part.codes} - {"A01", "A02", "A03", "A20"}
    assert (reply.codes[0] == "A01") == (not causes)
    return causes


def text_of(reply):
    return " ".join(part.text for part in (reply, *reply.rejected.values()))


def confirmations(operator, **options):
    return Replies(operator.confirm(THURSDAY, **options)).confirmation


def both_sides(operator, **options):
    """What Alder and Birch are each confirmed, or imposed, for their one series."""
    told = confirmations(operator, **options)
    return [
        [one.quantities for one in (told[party].confirmed | told[party].imposed).values()] for party in (ALDER, BIRCH)
    ]
