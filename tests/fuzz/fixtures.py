"""The sound inputs that are damaged. They are small, so that a case is cheap, and the same bytes on each run."""

import gzip
from functools import cache
from itertools import count

import esmp
from tests.fuzz.damage import zipped
from tests.kit import (
    ABROAD,
    ALDER,
    AUTUMN,
    BIRCH,
    CEDAR,
    DAY,
    DIALECTS,
    FAMILIES,
    GRID,
    HOME,
    NOW,
    export,
    hours,
    period,
    production,
    schedule,
    series,
    status_request,
)
from tests.trader.building.sheets.sheets import table

_SHORT = {"periods": [period([10, "12.5", 0, 7], interval=hours(8, 12))]}
_BORDER = {"type": "A03", "buyer": BIRCH, "contract": "A01", "agreement": "RIGHT"}

SELLER = schedule("cim-5.2", series(**_SHORT), export(**_SHORT, **_BORDER))
BUYER = schedule("ess-3.3", series(periods=[period([10, 8, 1, 7], interval=hours(8, 12))]), sender=BIRCH)


def _schedules():
    two_periods = [period([1, 2], "PT15M", "2026-01-15T07:00Z/2026-01-15T07:30Z"), period([3], interval=hours(9, 10))]
    yield from (schedule(dialect, series(**_SHORT), version=2) for dialect in DIALECTS)
    yield schedule("cim-5.2", series(points=[(1, 10), (30, 5)], resolution="PT15M", curve="A03"))
    yield schedule("cim-5.1", series(points=[1], curve="A03"), interval=AUTUMN, subject=CEDAR)
    yield schedule("cim-5.2", series(periods=two_periods))
    for family in FAMILIES:
        yield schedule(family, series(**_SHORT), production(**_SHORT), matching=hours(8, 24))
        yield schedule(family, export(**_SHORT, **_BORDER), series(unit="MWH", **_SHORT))
        yield schedule(family, series(points=[5], resolution="P1D"))


def _replies():
    numbers = count()
    for dialect in ("ess-2.3", "ess-4.1", "cim-5.2"):
        sent = schedule(dialect, series(**_SHORT), production(periods=[period([-1], interval=hours(0, 1))]))
        outcome = esmp.confirm([sent, BUYER], final=True, clock=lambda: NOW, new_id=lambda: f"R{next(numbers)}")
        yield from (reply.xml for reply in outcome.replies if reply.recipient == ALDER)


def _span(name, interval=DAY):
    return "<{0}><start>{1}</start><end>{2}</end></{0}>".format(name, *interval.split("/"))


def _party(side, code, role):
    name = f"{side}_MarketParticipant"
    return (
        f'<{name}.mRID codingScheme="A01">{code}</{name}.mRID><{name}.marketRole.type>{role}</{name}.marketRole.type>'
    )


_ADDRESS = f"{_party('sender', GRID, 'A07')}{_party('receiver', ALDER, 'A29')}"
_CREATED = "<createdDateTime>2026-01-14T09:00:00Z</createdDateTime>"
_AREAS = (
    f'<in_Domain.mRID codingScheme="A01">{ABROAD}</in_Domain.mRID>'
    f'<out_Domain.mRID codingScheme="A01">{HOME}</out_Domain.mRID>'
)


def _period(value, name="Period"):
    points = "".join(f"<Point><position>{n}</position><{value}>{n}.5</{value}></Point>" for n in (1, 2))
    return f"<{name}>{_span('timeInterval', hours(8, 10))}<resolution>PT60M</resolution>{points}</{name}>"


RIGHTS = f"""<Rights_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-3:rightsdocument:7:0">
<mRID>R</mRID><revisionNumber>1</revisionNumber><type>A23</type>{_ADDRESS}{_CREATED}{_span("period.timeInterval")}
<domain.mRID codingScheme="A01">{HOME}</domain.mRID><docStatus><value>A02</value></docStatus>
<TimeSeries><mRID>1</mRID><businessType>A33</businessType>{_AREAS}
<holder_Rights_MarketParticipant.mRID codingScheme="A01">{ALDER}</holder_Rights_MarketParticipant.mRID>
<marketAgreement.mRID>RIGHT</marketAgreement.mRID><marketAgreement.type>A01</marketAgreement.type>
<quantity_Measure_Unit.name>MAW</quantity_Measure_Unit.name>{_period("quantity")}</TimeSeries>
</Rights_MarketDocument>""".encode()

_OLDER_RIGHTS = f"""<RightsDocument DtdVersion="4" DtdRelease="0">
<DocumentIdentification v="R"/><DocumentVersion v="2"/><DocumentType v="A23"/>
<SenderIdentification v="{GRID}" codingScheme="A01"/><SenderRole v="A07"/>
<ReceiverIdentification v="{ALDER}" codingScheme="A01"/><ReceiverRole v="A29"/>
<CreationDateTime v="2026-01-14T09:00:00Z"/><ApplicableTimeInterval v="{DAY}"/>
<Domain v="{HOME}" codingScheme="A01"/><DocumentStatus v="A02"/>
<RightsTimeSeries><TimeSeriesIdentification v="1"/><BusinessType v="A33"/>
<InArea v="{ABROAD}" codingScheme="A01"/><OutArea v="{HOME}" codingScheme="A01"/>
<RightsHolder v="{ALDER}" codingScheme="A01"/><ContractIdentification v="RIGHT"/><ContractType v="A01"/>
<MeasureUnitQuantity v="MAW"/><Period><TimeInterval v="{hours(8, 9)}"/><Resolution v="PT60M"/>
<Interval><Pos v="1"/><Qty v="4"/></Interval></Period></RightsTimeSeries></RightsDocument>""".encode()

_PRICES = f"""<Publication_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-3:publicationdocument:7:3">
<mRID>P</mRID><revisionNumber>1</revisionNumber><type>A44</type>{_ADDRESS}{_CREATED}{_span("period.timeInterval")}
<TimeSeries><mRID>1</mRID><businessType>A62</businessType>{_AREAS}<currency_Unit.name>EUR</currency_Unit.name>
<curveType>A03</curveType>{_period("price.amount")}</TimeSeries></Publication_MarketDocument>""".encode()

_OUTAGE = f"""<Unavailability_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-6:outagedocument:3:0">
<mRID>O</mRID><revisionNumber>1</revisionNumber><type>A80</type><process.processType>A26</process.processType>
{_CREATED}{_ADDRESS}{_span("unavailability_Time_Period.timeInterval")}<TimeSeries><mRID>1</mRID>
<businessType>A53</businessType><start_DateAndOrTime.date>2026-01-15</start_DateAndOrTime.date>
<start_DateAndOrTime.time>07:00:00Z</start_DateAndOrTime.time>
<end_DateAndOrTime.date>2026-01-15</end_DateAndOrTime.date><end_DateAndOrTime.time>09:00:00Z</end_DateAndOrTime.time>
<quantity_Measure_Unit.name>MAW</quantity_Measure_Unit.name><curveType>A01</curveType>
{_period("quantity", "Available_Period")}</TimeSeries><Reason><code>B19</code><text>Repair</text></Reason>
</Unavailability_MarketDocument>""".encode()


def _in_envelope(document):
    body = document.partition(b"?>")[2]
    return b'<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>%s</s:Body></s:Envelope>' % body


@cache
def documents():
    return {
        "schedule": [*_schedules(), _in_envelope(SELLER)],
        "reply": list(_replies()),
        "status request": [status_request(family) for family in FAMILIES],
        "rights": [RIGHTS, _OLDER_RIGHTS],
        "other document": [_PRICES, _OUTAGE],
        "archive": [
            gzip.compress(SELLER, mtime=0),
            zipped({"one.xml": SELLER}),
            zipped({"seller.xml": SELLER, "buyer.xml": BUYER, "prices.xml": _PRICES}),
        ],
    }


def _from_and_to():
    header = [[label, "", value] for label, value in table([], [])]
    return [*header, ["From", "To"], *([f"{hour}:00", f"{hour + 1}:00", hour] for hour in range(24))]


SHEETS = [
    table(Resolution="PT60M", Unit="MW", MessageVersion=2, MessageDateTime="2026-01-14T11:00:00Z", Series="S1"),
    table([1, 2], [1.5, 2], ScheduleTimeInterval=DAY, TimeInterval=hours(8, 10), InParty_Scheme="A01"),
    table([1, 2, "3A", "3B", *range(4, 25)], range(25), Day="2026-10-25"),
    table([f"{hour:02}-{hour + 1:02}" for hour in range(24) if hour != 2], range(23), Day="29.03.2026"),
    table([f"{hour:02}:00" for hour in range(1, 25)]),
    table(["2026-01-15 08:00", "2026-01-15 09:00"], ["1,5", "2"], Day=None, ScheduleTimeInterval=hours(8, 10)),
    _from_and_to(),
]

DEALS = [
    ["side", "counterpart", "start", "end", "quantity", "area", "contract_type", "agreement"],
    ["sell", BIRCH, "2026-01-15 08:00", "2026-01-15 12:00", 10, "", "", ""],
    ["buy", BIRCH, "2026-01-15T08:00Z", "2026-01-15T08:15Z", 2.5, "", "", ""],
    ["produce", "", "00:00", "24:00", "12.5", "", "", ""],
    ["sell", CEDAR, "2026-01-15 00:00", "2026-01-16 00:00", 1, ABROAD, "A01", "RIGHT"],
]

PROFILES = [
    {
        "format": 1,
        "extends": "nordic",
        "time_zone": "Europe/Oslo",
        "operators": [GRID],
        "parties": [ALDER, BIRCH],
        "areas": [HOME],
        "business_types": ["A02", "A03", "Z01"],
        "resolutions": ["PT15M", "PT60M"],
        "decimals": 3,
        "partial": True,
        "interval_errors": "zero",
        "local_codes": {"BusinessType": ["Z01"]},
        "replies": {"acknowledgement": "8.1", "confirmation": "5.1"},
        "rules": {"balance": "warn"},
        "matching": {"mismatch": "minimum", "unmatched": "zero", "priority": [BIRCH]},
    },
    {
        "operator_areas": {GRID: HOME},
        "production_party": CEDAR,
        "calendar": {"country": "DE", "regions": ["BY"], "days_off": ["12-24"]},
        "gates": [
            {"opens": {"months": -1, "time": "00:00"}},
            {"business_types": ["A03"], "minutes_before": 45},
            {"working_days": 1, "time": "16:00"},
            {"day": -1, "time": "14:30"},
        ],
    },
]
