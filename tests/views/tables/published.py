"""Documents of the kinds that operators publish, written from string templates."""

import io
import zipfile
from datetime import datetime

from tests.kit import ALDER, DAY, GRID, HOME

_PARTIES = (
    f'<sender_MarketParticipant.mRID codingScheme="A01">{GRID}</sender_MarketParticipant.mRID>'
    "<sender_MarketParticipant.marketRole.type>A04</sender_MarketParticipant.marketRole.type>"
    f'<receiver_MarketParticipant.mRID codingScheme="A01">{ALDER}</receiver_MarketParticipant.mRID>'
    "<receiver_MarketParticipant.marketRole.type>A08</receiver_MarketParticipant.marketRole.type>"
)
_CREATED = "<createdDateTime>2026-01-13T09:30:00Z</createdDateTime>"
_UNIT = "<quantity_Measure_Unit.name>MAW</quantity_Measure_Unit.name>"


def at(text):
    """A time in UTC. Without a date, it is on 15 January 2026."""
    return datetime.fromisoformat(f"{text}Z" if "T" in text else f"2026-01-15T{text}Z")


def between(start, end):
    return f"{at(start):%Y-%m-%dT%H:%MZ}/{at(end):%Y-%m-%dT%H:%MZ}"


def _interval(name, interval):
    return "<{0}><start>{1}</start><end>{2}</end></{0}>".format(name, *interval.split("/"))


def _area(name):
    return f'<{name}_Domain.mRID codingScheme="A01">{HOME}</{name}_Domain.mRID>'


def _document(root, namespace, id, type, body):
    header = f"<mRID>{id}</mRID><revisionNumber>3</revisionNumber><type>{type}</type>"
    namespace = f"urn:iec62325.351:tc57wg16:{namespace}"
    return f'<{root}_MarketDocument xmlns="{namespace}">\n{header}\n{body}\n</{root}_MarketDocument>\n'.encode()


def period(points, interval=DAY, resolution="PT60M", *, value="quantity", name="Period"):
    """`points` is a list of values, or of (position, value)."""
    points = [point if isinstance(point, tuple) else (n, point) for n, point in enumerate(points, 1)]
    body = "\n".join(f"<Point><position>{n}</position><{value}>{number}</{value}></Point>" for n, number in points)
    return f"<{name}>{_interval('timeInterval', interval)}<resolution>{resolution}</resolution>\n{body}\n</{name}>"


def prices(points, interval=DAY, resolution="PT60M", curve="A03", value="price.amount"):
    series = (
        f"<TimeSeries><mRID>SPOT</mRID><businessType>A62</businessType>{_area('in')}{_area('out')}"
        f"<currency_Unit.name>EUR</currency_Unit.name><curveType>{curve}</curveType>"
        f"{period(points, interval, resolution, value=value)}</TimeSeries>"
    )
    body = _PARTIES + _CREATED + _interval("period.timeInterval", interval) + series
    return _document("Publication", "451-3:publicationdocument:7:3", "PRICES", "A44", body)


def plant(id, *periods, side="in", fuel="B10", curve="A01"):
    return (
        f"<TimeSeries><mRID>{id}</mRID><businessType>A01</businessType><objectAggregation>A08</objectAggregation>"
        f"{_area(side + 'BiddingZone')}{_UNIT}<curveType>{curve}</curveType>"
        f"<MktPSRType><psrType>{fuel}</psrType></MktPSRType>{''.join(periods)}</TimeSeries>"
    )


def generation(*plants):
    body = f"<process.processType>A16</process.processType>{_PARTIES}{_CREATED}"
    body += _interval("time_Period.timeInterval", DAY) + "".join(plants)
    return _document("GL", "451-6:generationloaddocument:3:0", "OUTPUT", "A75", body)


def window(points, interval=DAY, resolution="PT60M", name="Available_Period"):
    return period(points, interval, resolution, name=name)


def outage(*windows, status=None, id="REPAIR", reason="New bearings"):
    days = "".join(
        f"<{end}_DateAndOrTime.date>2026-01-15</{end}_DateAndOrTime.date>"
        f"<{end}_DateAndOrTime.time>{time}</{end}_DateAndOrTime.time>"
        for end, time in (("start", "00:00:00Z"), ("end", "23:00:00Z"))
    )
    body = (
        f"<process.processType>A26</process.processType>{_CREATED}{_PARTIES}"
        + _interval("unavailability_Time_Period.timeInterval", DAY)
        + (f"<docStatus><value>{status}</value></docStatus>" if status else "")
        + f"<TimeSeries><mRID>U1</mRID><businessType>A53</businessType>{days}{_UNIT}<curveType>A03</curveType>"
        + f"<production_RegisteredResource.name>Weir 2</production_RegisteredResource.name>{''.join(windows)}"
        + f"</TimeSeries><Reason><code>B19</code><text>{reason}</text></Reason>"
    )
    return _document("Unavailability", "451-6:outagedocument:3:0", id, "A80", body)


def no_data():
    return (
        '<Acknowledgement_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-1:acknowledgementdocument:7:0">'
        f"<mRID>NONE</mRID>{_CREATED}{_PARTIES}<Reason><code>999</code><text>Nothing for that day</text></Reason>"
        "</Acknowledgement_MarketDocument>"
    ).encode()


def zipped(**documents):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in documents.items():
            archive.writestr(f"{name}.xml", data)
    return buffer.getvalue()
