"""A short way to run a day in a test, in memory or on a ledger."""

from collections import Counter
from datetime import datetime

import esmp
from tests.kit import ABROAD, ALDER, BIRCH, DAY, GRID, HOME, NOW, Replies, Xml, hours, period, schedule, series


def at(hour):
    return datetime.fromisoformat(hours(hour, hour).split("/")[0])


class Day:
    def __init__(self, family, ledger=None, profile=None, **options):
        self.family = family
        self.now = NOW
        self.operator = esmp.Operator(profile, ledger, clock=lambda: self.now, **options)
        self.versions = Counter()

    def send(self, sender, *all_series, **fields):
        """The sender's next version, in which every series is new. Gives the acknowledgement."""
        self.versions[sender] += 1
        version = self.versions[sender]
        listed = [one | {"version": version} for one in all_series]
        data = schedule(self.family, *listed, **{"sender": sender, "version": version} | fields)
        (reply,) = self.operator.receive(data, received_at=NOW)
        return Xml.of(reply.xml)

    def trade(self, sold, bought):
        """Alder sells to Birch. None sends nothing."""
        sides = ((ALDER, "S", sold), (BIRCH, "B", bought))
        return [self.send(party, series(name, points)) for party, name, points in sides if points is not None]

    def confirm(self, stage="intermediate", **options):
        return Replies(self.operator.confirm(stage=stage, **options))

    def both(self, stage="intermediate", **options):
        replies = self.confirm(stage, **options)
        return replies.confirmation[ALDER].confirmed["S"], replies.confirmation[BIRCH].confirmed["B"]

    def settled(self, stage="intermediate", **options):
        sold, bought = self.both(stage, **options)
        assert sold.quantities == bought.quantities
        return sold.quantities


def order(family, points, first, last, version=1, **fields):
    """The operator sets Alder's sale to Birch between two hours. No points lift that."""
    listed = [series("SET", periods=[period(points, interval=hours(first, last))], **fields)] if points else []
    header = {"sender": GRID, "role": "A04", "version": version, "interval": hours(first, last), "empty": True}
    return schedule(family, *listed, **header)


def right(points, holder=ALDER, agreement="AG", interval=DAY, unit="MAW", areas=(ABROAD, HOME), resolution="PT60M"):
    return {"points": points if isinstance(points, list) else [points] * 24} | {
        name: value for name, value in locals().items() if name != "points"
    }


def rights(family, *listed, version=1, status="A02", id="RIGHTS", interval=DAY):
    def span(name, text):
        return "<{0}><start>{1}</start><end>{2}</end></{0}>".format(name, *text.split("/"))

    def coded(name, value):
        return f'<{name} v="{value}" codingScheme="A01"/>' if is_ess else f'<{name} codingScheme="A01">{value}</{name}>'

    is_ess = family.startswith("ess")
    if is_ess:
        body = "".join(
            f'<RightsTimeSeries><TimeSeriesIdentification v="R{n}"/><BusinessType v="A33"/>'
            f"{coded('InArea', r['areas'][0])}{coded('OutArea', r['areas'][1])}{coded('RightsHolder', r['holder'])}"
            f'<ContractIdentification v="{r["agreement"]}"/><ContractType v="A01"/>'
            f'<MeasureUnitQuantity v="{r["unit"]}"/>'
            f'<Period><TimeInterval v="{r["interval"]}"/><Resolution v="{r["resolution"]}"/>'
            + "".join(f'<Interval><Pos v="{p}"/><Qty v="{q}"/></Interval>' for p, q in enumerate(r["points"], 1))
            + "</Period></RightsTimeSeries>"
            for n, r in enumerate(listed)
        )
        return (
            f'<RightsDocument DtdVersion="4" DtdRelease="0"><DocumentIdentification v="{id}"/>'
            f'<DocumentVersion v="{version}"/><DocumentType v="A23"/>{coded("SenderIdentification", GRID)}'
            f'<SenderRole v="A07"/>{coded("ReceiverIdentification", ALDER)}<ReceiverRole v="A29"/>'
            f'<CreationDateTime v="2026-01-14T08:00:00Z"/><ApplicableTimeInterval v="{interval}"/>'
            f'{coded("Domain", HOME)}<DocumentStatus v="{status}"/>{body}</RightsDocument>'
        ).encode()
    minor = 0 if family.endswith("0") else 1
    unit = f"quantity_{'Measurement' if minor else 'Measure'}_Unit.name"
    body = "".join(
        f"<TimeSeries><mRID>R{n}</mRID><businessType>A33</businessType>{coded('in_Domain.mRID', r['areas'][0])}"
        f"{coded('out_Domain.mRID', r['areas'][1])}{coded('holder_Rights_MarketParticipant.mRID', r['holder'])}"
        f"<marketAgreement.mRID>{r['agreement']}</marketAgreement.mRID><marketAgreement.type>A01</marketAgreement.type>"
        f"<{unit}>{r['unit']}</{unit}><Period>{span('timeInterval', r['interval'])}"
        f"<resolution>{r['resolution']}</resolution>"
        + "".join(
            f"<Point><position>{p}</position><quantity>{q}</quantity></Point>" for p, q in enumerate(r["points"], 1)
        )
        + "</Period></TimeSeries>"
        for n, r in enumerate(listed)
    )
    parties = "".join(
        f"{coded(f'{end}_MarketParticipant.mRID', code)}"
        f"<{end}_MarketParticipant.marketRole.type>{role}</{end}_MarketParticipant.marketRole.type>"
        for end, code, role in (("sender", GRID, "A07"), ("receiver", ALDER, "A29"))
    )
    return (
        f'<Rights_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-3:rightsdocument:7:{minor}"><mRID>{id}</mRID>'
        f"<revisionNumber>{version}</revisionNumber><type>A23</type>{parties}"
        f"<createdDateTime>2026-01-14T08:00:00Z</createdDateTime>{span('period.timeInterval', interval)}"
        f"{coded('domain.mRID', HOME)}<docStatus><value>{status}</value></docStatus>{body}</Rights_MarketDocument>"
    ).encode()
