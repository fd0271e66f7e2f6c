"""A short market with a border: its trades, their curves as documents, and the replies as curves again."""

from tests.kit import ABROAD, ALDER, BIRCH, CEDAR, ELM, GRID, HOME, NEIGHBOUR, hours, period, schedule, series
from tests.operator.model import HOURS, ZEROS, Trade

FIR = "99XFIR-POWER---X"
SENDERS = [ALDER, BIRCH, CEDAR, NEIGHBOUR]
TRADES = [
    Trade(ALDER, BIRCH, ALDER, BIRCH),
    Trade(BIRCH, ALDER, BIRCH, ALDER),
    Trade(BIRCH, CEDAR, BIRCH, CEDAR),
    Trade(ALDER, ELM, ALDER, NEIGHBOUR, "EXPORT"),
    Trade(ALDER, FIR, ALDER, NEIGHBOUR, "EXPORT"),
    Trade(ELM, BIRCH, NEIGHBOUR, BIRCH, "IMPORT"),
    Trade(ELM, CEDAR, NEIGHBOUR, CEDAR, "IMPORT"),
]
HOLDERS = {"EXPORT": ALDER, "IMPORT": ELM}
AREAS = {"EXPORT": (ABROAD, HOME), "IMPORT": (HOME, ABROAD)}


def hours_of(day, first=0, last=HOURS):
    """An interval of the market that lies so many days after the first. By default it is the whole market."""
    return hours(24 * day + first, 24 * day + last)


def as_period(day, curve, random):
    """The time that the curve covers, in hours if its values allow that and chance has it so."""
    covered = [quarter for quarter, quantity in enumerate(curve) if quantity is not None]
    first, end = covered[0], covered[-1] + 1
    values, interval = curve[first:end], hours_of(day, first // 4, end // 4)
    is_hourly = values == [value for value in values[::4] for _ in range(4)]
    if is_hourly and random.random() < 0.7:
        return period(values[::4], "PT60M", interval)
    return period(values, "PT15M", interval)


def id_of(trade):
    return f"T{TRADES.index(trade)}"


def as_series(day, trade, curve, version, random):
    fields = {"version": version, "seller": trade.seller, "buyer": trade.buyer}
    if trade.agreement:
        in_area, out_area = AREAS[trade.agreement]
        fields |= {"type": "A03", "in_area": in_area, "out_area": out_area}
        fields |= {"contract": "A01", "agreement": trade.agreement}
    return series(id_of(trade), periods=[as_period(day, curve, random)], **fields)


def as_schedule(day, dialect, sender, version, curves, random, **header):
    listed = [as_series(day, trade, curve, version, random) for trade, curve in curves.items()]
    role = "A04" if sender in (GRID, NEIGHBOUR) else "A08"
    header = {"sender": sender, "role": role, "version": version, "interval": hours_of(day), "empty": True} | header
    return schedule(dialect, *listed, **header)


def trade_of(listed):
    return next(one for one in TRADES if (one.seller, one.buyer) == (listed.field("seller"), listed.field("buyer")))


def curves_of(day, confirmation):
    """A refused series may stand beside an imposed one for the same trade, so they are added up."""
    curves = {}
    for listed in (*confirmation.confirmed.values(), *confirmation.imposed.values()):
        trade = trade_of(listed)
        curves[trade] = [a + b for a, b in zip(curves.get(trade, ZEROS), listed.quarters(hours_of(day)), strict=True)]
    return curves


_CIM_RIGHTS = """<Rights_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-3:rightsdocument:7:{minor}">
<mRID>{id}</mRID><revisionNumber>{version}</revisionNumber><type>A23</type>
<sender_MarketParticipant.mRID codingScheme="A01">{sender}</sender_MarketParticipant.mRID>
<sender_MarketParticipant.marketRole.type>A07</sender_MarketParticipant.marketRole.type>
<receiver_MarketParticipant.mRID codingScheme="A01">{receiver}</receiver_MarketParticipant.mRID>
<receiver_MarketParticipant.marketRole.type>A04</receiver_MarketParticipant.marketRole.type>
<createdDateTime>2026-01-14T09:00:00Z</createdDateTime>
<period.timeInterval><start>{start}</start><end>{end}</end></period.timeInterval>
<domain.mRID codingScheme="A01">{domain}</domain.mRID><docStatus><value>{status}</value></docStatus>
{series}</Rights_MarketDocument>"""
_CIM_RIGHT = """<TimeSeries><mRID>R{number}</mRID><businessType>A33</businessType>
<in_Domain.mRID codingScheme="A01">{in_area}</in_Domain.mRID>
<out_Domain.mRID codingScheme="A01">{out_area}</out_Domain.mRID>
<holder_Rights_MarketParticipant.mRID codingScheme="A01">{holder}</holder_Rights_MarketParticipant.mRID>
<marketAgreement.mRID>{agreement}</marketAgreement.mRID><marketAgreement.type>A01</marketAgreement.type>
<{unit}>MAW</{unit}><Period><timeInterval><start>{start}</start><end>{end}</end></timeInterval>
<resolution>{resolution}</resolution>{points}</Period></TimeSeries>"""
_CIM_POINT = "<Point><position>{}</position><quantity>{}</quantity></Point>"
_ESS_RIGHTS = """<RightsDocument DtdVersion="4" DtdRelease="0">
<DocumentIdentification v="{id}"/><DocumentVersion v="{version}"/><DocumentType v="A23"/>
<SenderIdentification v="{sender}" codingScheme="A01"/><SenderRole v="A07"/>
<ReceiverIdentification v="{receiver}" codingScheme="A01"/><ReceiverRole v="A04"/>
<CreationDateTime v="2026-01-14T09:00:00Z"/><ApplicableTimeInterval v="{start}/{end}"/>
<Domain v="{domain}" codingScheme="A01"/><DocumentStatus v="{status}"/>
{series}</RightsDocument>"""
_ESS_RIGHT = """<RightsTimeSeries><TimeSeriesIdentification v="R{number}"/><BusinessType v="A33"/>
<InArea v="{in_area}" codingScheme="A01"/><OutArea v="{out_area}" codingScheme="A01"/>
<RightsHolder v="{holder}" codingScheme="A01"/><ContractIdentification v="{agreement}"/><ContractType v="A01"/>
<MeasureUnitQuantity v="MAW"/><Period><TimeInterval v="{start}/{end}"/>
<Resolution v="{resolution}"/>{points}</Period></RightsTimeSeries>"""
_ESS_POINT = '<Interval><Pos v="{}"/><Qty v="{}"/></Interval>'
RIGHTS_DIALECTS = {
    "cim-7.0": (_CIM_RIGHTS, _CIM_RIGHT, _CIM_POINT, "quantity_Measure_Unit.name"),
    "cim-7.1": (_CIM_RIGHTS, _CIM_RIGHT, _CIM_POINT, "quantity_Measurement_Unit.name"),
    "ess-4.0": (_ESS_RIGHTS, _ESS_RIGHT, _ESS_POINT, None),
}


def as_rights(day, dialect, id, version, status, rights, random):
    document, entry, point, unit = RIGHTS_DIALECTS[dialect]
    listed = []
    for number, right in enumerate(rights):
        interval, resolution, points = as_period(day, right.curve, random)
        fields = dict(zip(("in_area", "out_area"), AREAS[right.agreement], strict=True))
        fields |= _ends(interval) | {"resolution": resolution, "points": "".join(point.format(*p) for p in points)}
        listed.append(entry.format(number=number, unit=unit, **right._asdict(), **fields))
    header = {"id": id, "version": version, "status": status, "sender": NEIGHBOUR, "receiver": GRID, "domain": HOME}
    return document.format(minor=dialect[-1], series="".join(listed), **header, **_ends(hours_of(day))).encode()


def _ends(interval):
    return dict(zip(("start", "end"), interval.split("/"), strict=True))
