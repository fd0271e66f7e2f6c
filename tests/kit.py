"""Writes schedules from string templates, and reads replies with lxml, so that no test trusts the codec."""

import json
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

from click.testing import CliRunner
from lxml import etree

import esmp
from esmp.cli import main

PROJECT = Path(__file__).parent.parent

ALDER, BIRCH, CEDAR, ELM = "99XALDER-WIND--B", "99XBIRCH-TRADE-E", "99XCEDAR-SUPPLYJ", "99XELM-WORKS---4"
GRID, NEIGHBOUR = "99XGRID--------Y", "99XGRID-ABROAD-1"
HOME, ABROAD = "99YHOME--------Q", "99YABROAD------I"

DAY = "2026-01-14T23:00Z/2026-01-15T23:00Z"
SPRING = "2026-03-28T23:00Z/2026-03-29T22:00Z"
AUTUMN = "2026-10-24T22:00Z/2026-10-25T23:00Z"
FAMILIES = ["ess-3.3", "cim-5.2"]
DIALECTS = ["ess-2.3", "ess-3.3", "ess-4.1", "cim-5.0", "cim-5.1", "cim-5.2"]
NOW = datetime(2026, 1, 14, 13, tzinfo=UTC)


def hours(first, last):
    """The interval between two local hours of DAY."""
    start = datetime(2026, 1, 14, 23)
    return "/".join(f"{start + timedelta(hours=hour):%Y-%m-%dT%H:%MZ}" for hour in (first, last))


def period(points, resolution="PT60M", interval=None):
    """`points` is a list of quantities, or of (position, quantity)."""
    return interval, resolution, [p if isinstance(p, tuple) else (n, p) for n, p in enumerate(points, 1)]


def series(id="S1", points=10, *, resolution="PT60M", periods=None, **fields):
    """By default Alder sells Birch 10 MW all day. One number stands for 24 of them."""
    points = points if isinstance(points, list) else [points] * 24
    usual = {"version": 1, "type": "A02", "aggregation": "A01", "in_area": HOME, "out_area": HOME, "unit": "MAW"}
    return {
        "id": id,
        "periods": periods or [period(points, resolution)],
        **usual,
        "buyer": BIRCH,
        "seller": ALDER,
    } | fields


def production(id="P1", points=10, **fields):
    return series(id, points, **{"type": "A01", "out_area": None, "buyer": ALDER, "seller": None} | fields)


def export(id="X1", points=10, **fields):
    return series(id, points, **{"type": "A06", "in_area": ABROAD, "buyer": ALDER} | fields)


# field, CIM's element, ESS's element, whether it has a coding scheme
_SERIES = [
    ("id", "mRID", "SendersTimeSeriesIdentification", False),
    ("version", "version", "SendersTimeSeriesVersion", False),
    ("type", "businessType", "BusinessType", False),
    ("product", "product", "Product", False),
    ("aggregation", "objectAggregation", "ObjectAggregation", False),
    ("in_area", "in_Domain.mRID", "InArea", True),
    ("out_area", "out_Domain.mRID", "OutArea", True),
    ("meter", "marketEvaluationPoint.mRID", "MeteringPointIdentification", True),
    ("buyer", "in_MarketParticipant.mRID", "InParty", True),
    ("seller", "out_MarketParticipant.mRID", "OutParty", True),
    ("contract", "marketAgreement.type", "CapacityContractType", False),
    ("agreement", "marketAgreement.mRID", "CapacityAgreementIdentification", False),
    ("line", "connectingLine_RegisteredResource.mRID", None, True),
    ("unit", "measurement_Unit.name", "MeasurementUnit", False),
    ("curve", "curveType", None, False),
]
_HEADER = [
    ("id", "mRID", "MessageIdentification", False),
    ("version", "revisionNumber", "MessageVersion", False),
    ("type", "type", "MessageType", False),
    ("process", "process.processType", "ProcessType", False),
    ("classification", "process.classificationType", "ScheduleClassificationType", False),
    ("sender", "sender_MarketParticipant.mRID", "SenderIdentification", True),
    ("role", "sender_MarketParticipant.marketRole.type", "SenderRole", False),
    ("receiver", "receiver_MarketParticipant.mRID", "ReceiverIdentification", True),
    ("receiver_role", "receiver_MarketParticipant.marketRole.type", "ReceiverRole", False),
    ("created", "createdDateTime", "MessageDateTime", False),
    ("interval", "schedule_Time_Period.timeInterval", "ScheduleTimeInterval", False),
    ("domain", "domain.mRID", "Domain", True),
    ("subject", "subject_MarketParticipant.mRID", "SubjectParty", True),
    ("matching", "matching_Time_Period.timeInterval", "MatchingPeriod", False),
]


def _elements(table, values, is_cim):
    lines = []
    for field, cim, ess, coded in table:
        if (value := values.get(field)) is None:
            continue
        scheme = f' codingScheme="{"A10" if str(value).isdigit() else "A01"}"' if coded else ""
        if not is_cim:
            lines.append(f"<{ess} v={quoteattr(str(value))}{scheme}/>")
        elif cim.endswith("timeInterval"):
            lines.append("<{0}><start>{1}</start><end>{2}</end></{0}>".format(cim, *value.split("/")))
        else:
            lines.append(f"<{cim}{scheme}>{escape(str(value))}</{cim}>")
    return lines


def schedule(dialect="cim-5.2", *all_series, **fields):
    """One element on each line. Without series, it holds the default one; `empty=True` leaves that out."""
    is_cim = dialect.startswith("cim")
    header = {
        "version": 1,
        "type": "A01",
        "process": "A01",
        "classification": "A01",
        "sender": ALDER,
        "role": "A08",
        "receiver": GRID,
        "receiver_role": "A04",
        "created": "2026-01-14T11:00:00Z",
        "interval": DAY,
        "id": f"DOC-{fields.get('sender', ALDER)}",
        "domain": None if dialect == "ess-2.3" else HOME,
    } | fields
    lines = _elements(_HEADER, header, is_cim)
    tag = "TimeSeries" if is_cim else "ScheduleTimeSeries"
    point = (
        "<Point><position>{}</position><quantity>{}</quantity></Point>"
        if is_cim
        else '<Interval><Pos v="{}"/><Qty v="{}"/></Interval>'
    )
    frame = [("interval", "timeInterval", "TimeInterval", False), ("resolution", "resolution", "Resolution", False)]
    for one in all_series or ([] if fields.get("empty") else [series()]):
        lines += [f"<{tag}>", *_elements(_SERIES, {"product": "8716867000016"} | one, is_cim)]
        for interval, resolution, points in one["periods"]:
            values = {"interval": interval or header["interval"], "resolution": resolution}
            lines += ["<Period>", *_elements(frame, values, is_cim), *(point.format(*p) for p in points), "</Period>"]
        lines.append(f"</{tag}>")
    body, (major, minor) = "\n".join(lines), dialect[4:].split(".")
    if is_cim:
        root = f'Schedule_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-2:scheduledocument:{major}:{minor}"'
    elif major == "4":
        root = 'ScheduleDocument xmlns="urn:entsoe.eu:wgedi:ess:scheduledocument:4:1"'
        body = body.replace("<MessageDateTime", "<CreationDateTime").replace("<Message", "<Document")
    else:
        root = f'ScheduleMessage DtdVersion="{major}" DtdRelease="{minor}"'
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<{root}>\n{body}\n</{root.split()[0]}>\n'.encode()


def status_request(family, sender=ALDER, interval=DAY, subject=None):
    values = {"id": "ASK", "type": "A59", "sender": sender, "role": "A08", "receiver": GRID, "receiver_role": "A04"}
    values["created"] = "2026-01-14T12:00:00Z"
    if family.startswith("ess"):
        body = "".join(_elements(_HEADER, values | {"process": "A01"}, False))
        body += f'<RequestedTimeInterval v="{interval}"/>'
        return f'<StatusRequest DtdVersion="1" DtdRelease="0">{body}</StatusRequest>'.encode()
    asked = {"schedule_Time_Period.timeInterval": interval, "subject_MarketParticipant.mRID": subject or sender}
    body = "".join(_elements(_HEADER, values, True)) + "".join(
        f"<AttributeInstanceComponent><attribute>{name}</attribute><attributeValue>{value}</attributeValue>"
        "</AttributeInstanceComponent>"
        for name, value in asked.items()
    )
    namespace = "urn:iec62325.351:tc57wg16:451-5:statusrequestdocument:4:0"
    return f'<StatusRequest_MarketDocument xmlns="{namespace}">{body}</StatusRequest_MarketDocument>'.encode()


def swap(data, old, new):
    assert old.encode() in data, old
    return data.replace(old.encode(), new.encode(), 1)


@dataclass
class Xml:
    """An element of a reply in either family. Names are given as alternatives."""

    node: etree._Element

    @classmethod
    def of(cls, data):
        return cls(etree.fromstring(data))

    @property
    def name(self):
        return etree.QName(self.node).localname

    @property
    def namespace(self):
        return etree.QName(self.node).namespace

    @property
    def value(self):
        if len(self.node) == 2 and self.all("start"):
            return f"{self.get('start')}/{self.get('end')}"
        return self.node.get("v", self.node.text)

    def all(self, *names):
        return [Xml(child) for child in self.node.iterchildren(*(f"{{*}}{name}" for name in names))]

    def get(self, *names):
        return next((child.value for child in self.all(*names)), None)

    def field(self, name):
        spellings = [element for row in _SERIES + _HEADER if row[0] == name for element in row[1:3]]
        return self.get(*spellings, *["ImposedTimeSeriesIdentification"] * (name == "id"))

    @property
    def codes(self):
        return [reason.get("code", "ReasonCode") for reason in self.all("Reason")]

    @property
    def text(self):
        return " ".join(reason.get("text", "ReasonText") or "" for reason in self.all("Reason"))

    @property
    def errors(self):
        listed = self.all("InError_Period", "TimeIntervalError")
        return [(error.get("timeInterval", "QuantityTimeInterval"), *error.codes) for error in listed]

    def _by_id(self, *names):
        return {one.field("id"): one for one in self.all(*names)}

    @property
    def rejected(self):
        return self._by_id("Rejected_TimeSeries", "TimeSeriesRejection")

    @property
    def confirmed(self):
        return self._by_id("Confirmed_TimeSeries", "TimeSeriesConfirmation")

    @property
    def imposed(self):
        return self._by_id("Imposed_TimeSeries", "ImposedTimeSeries")

    @property
    def series(self):
        return self._by_id("TimeSeries", "ScheduleTimeSeries")

    @property
    def anomalies(self):
        """(sender, series) for each entry."""
        senders = ("marketParticipant.mRID", "MessageSenderIdentification", "DocumentSenderIdentification")
        listed = self.all("Anomaly_MarketDocument", "TimeSeriesAnomaly")
        return [(entry.get(*senders), next(iter(entry.all("TimeSeries")), entry)) for entry in listed]

    @property
    def points(self):
        return [point for period in self.all("Period") for point in period.all("Point", "Interval")]

    @property
    def quantities(self):
        return [Decimal(point.get("quantity", "Qty")) for point in self.points]

    @property
    def resolutions(self):
        return [period.get("resolution", "Resolution") for period in self.all("Period")]

    def quarters(self, interval=DAY):
        """The quantity in each quarter-hour, worked out apart from the library. Needs PTnM resolutions."""
        start, end = map(datetime.fromisoformat, interval.split("/"))
        quarter = timedelta(minutes=15)
        values = [Decimal(0)] * ((end - start) // quarter)
        for period in self.all("Period"):
            span = period.get("timeInterval", "TimeInterval").split("/")
            first, last = ((datetime.fromisoformat(moment) - start) // quarter for moment in span)
            width = int(period.get("resolution", "Resolution")[2:-1]) // 15
            points = {int(p.get("position", "Pos")): p.get("quantity", "Qty") for p in period.all("Point", "Interval")}
            for position in sorted(points):
                begin = first + (position - 1) * width
                until = last if self.get("curveType") == "A03" else begin + width
                values[begin:until] = [Decimal(points[position])] * (until - begin)
        return values


def ack(source, **options):
    return Xml.of(esmp.acknowledge(source, **options).reply.xml)


class Replies:
    """The anomaly reports and confirmations of a run, by recipient."""

    def __init__(self, outcome):
        self.outcome = outcome
        self.anomaly, self.confirmation = (
            {reply.recipient: Xml.of(reply.xml) for reply in outcome.replies if reply.kind == kind}
            for kind in ("anomaly_report", "confirmation")
        )


def confirm(*sources, **options):
    return Replies(esmp.confirm(sources, **{"final": True} | options))


def run(*arguments, input=None):
    return CliRunner().invoke(main, [str(argument) for argument in arguments], input=input, catch_exceptions=False)


def toml(**settings):
    def value(item):
        if isinstance(item, dict):
            return "{" + ", ".join(f"{key} = {value(inner)}" for key, inner in item.items()) + "}"
        return f"[{', '.join(map(value, item))}]" if isinstance(item, list) else json.dumps(item)

    return "".join(f"{key} = {value(item)}\n" for key, item in settings.items())
