"""`esmp.compose`: each kind of plain value, periods from their steps, and the faults."""

import decimal
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import numpy
import pandas
import pytest

import esmp
from esmp.model import Identifier
from esmp_bindings import codes
from esmp_bindings.cim import reserve_bid_v7_4 as bids
from esmp_bindings.cim import reserve_bid_v7_5, status_request_v4_0
from esmp_bindings.ess import schedule_v2_3
from tests.codegen import own
from tests.kit import ALDER, GRID, HOME, schedule, series

BERLIN = ZoneInfo("Europe/Berlin")
START = datetime(2026, 1, 15, 10, tzinfo=UTC)
QUARTER = timedelta(minutes=15)
GLN = "5790000000005"


def steps(*values):
    return {START + index * QUARTER: value for index, value in enumerate(values)}


def offer(**changes):
    fields = {
        "mrid": "UP-1",
        "business_type": "B74",
        "acquiring_domain_mrid": HOME,
        "connecting_domain_mrid": HOME,
        "quantity_measurement_unit_name": "MAW",
        "divisible": "A02",
        "flow_direction_direction": "A01",
        "period": steps(1, 2),
    }
    return esmp.compose(bids.BidTimeSeries, **fields | changes)


def faults(work, *arguments, **fields):
    with pytest.raises(esmp.DocumentError) as raised:
        work(*arguments, **fields)
    return {problem.element: problem.message for problem in raised.value.problems}


def timing(period):
    (period,) = offer(period=period).period
    start, end = (f"{moment:%Y-%m-%dT%H:%M%z}" for moment in (period.time_interval.start, period.time_interval.end))
    assert [point.position for point in period.point] == list(range(1, len(period.point) + 1))
    return start.removesuffix("+0000"), end.removesuffix("+0000"), str(period.resolution)


def quantities(period):
    return [str(point.quantity_quantity) for point in offer(period=period).period[0].point]


def ess_schedule(**changes):
    fields = {
        "message_identification": "S1",
        "message_version": 2,
        "message_type": "A01",
        "process_type": "A01",
        "schedule_classification_type": "A01",
        "sender_identification": GLN,
        "sender_role": "A08",
        "receiver_identification": {"value": "4711", "coding_scheme": "NSE"},
        "receiver_role": "A04",
        "message_date_time": datetime(2026, 1, 14, 12, 0, 5, 999, tzinfo=BERLIN),
        "schedule_time_interval": (START.astimezone(BERLIN), "2026-01-15T10:30Z"),
    }
    return esmp.compose(schedule_v2_3.ScheduleMessage, **fields | changes)


def test_ess_values_need_no_v():
    written = esmp.write(ess_schedule()).decode()
    assert '<MessageVersion v="2"/>' in written
    assert f'<SenderIdentification v="{GLN}" codingScheme="A10"/>' in written
    assert '<ReceiverIdentification v="4711" codingScheme="NSE"/>' in written
    assert '<MessageDateTime v="2026-01-14T11:00:05Z"/>' in written
    assert '<ScheduleTimeInterval v="2026-01-15T10:00Z/2026-01-15T10:30Z"/>' in written


def test_a_fixed_value_may_be_repeated_but_not_changed():
    assert ess_schedule(dtd_version=2) == ess_schedule()
    assert faults(ess_schedule, dtd_version=3) == {"dtd_version": "it must be 2: leave it out"}


@pytest.mark.parametrize(
    ("given", "code", "scheme"),
    [
        (ALDER, ALDER, "A01"),
        (GLN, GLN, "A10"),
        ({"value": GLN}, GLN, "A10"),
        ({"value": GLN, "coding_scheme": "NDK"}, GLN, "NDK"),
        (Identifier("4711", "NSE"), "4711", "NSE"),
        (bids.PartyIDString(value=GRID, coding_scheme=codes.CodingSchemeType("NNO")), GRID, "NNO"),
    ],
)
def test_coding_schemes(given, code, scheme):
    party = offer(provider_market_participant_mrid=given).provider_market_participant_mrid
    assert (party.value, party.coding_scheme) == (code, scheme)
    assert party.coding_scheme is codes.CodingSchemeType(scheme)


def test_an_optional_coding_scheme_can_be_left_out():
    def scheme_of(value):
        component = esmp.compose(status_request_v4_0.AttributeInstanceComponent, attribute="x", attribute_value=value)
        return component.attribute_value.coding_scheme

    assert list(map(scheme_of, [ALDER, "A08", {"value": ALDER, "coding_scheme": None}])) == ["A01", None, None]


def test_numbers_of_every_type():
    given = steps(0.1 * 3, 7, Decimal("1.50"), "2.25", numpy.float32(10.1), numpy.int64(3), -0.0, 1e-7)
    with decimal.localcontext(prec=1):
        assert quantities(given) == ["0.3", "7", "1.50", "2.25", "10.1", "3", "0", "1E-7"]
    assert [offer(priority=value).priority for value in (3, 3.0, "3", Decimal(3))] == [3] * 4


@pytest.mark.parametrize("dtype", ["float32", "float64", "Float32", "Float64"])
def test_a_series_keeps_the_digits_of_its_floats(dtype):
    column = pandas.Series(steps(10.1, 0.3), dtype=dtype)
    assert quantities(column) == ["10.1", "0.3"]


def test_other_short_forms():
    made = offer(
        status="A06",
        business_type=codes.BusinessType("B74"),
        activation_constraint_duration_duration=timedelta(minutes=5),
        reason={"code": "A95"},
        shared_with_market_participant=(party for party in (ALDER, GRID)),
        priority=None,
    )
    assert (made.status.value, str(made.activation_constraint_duration_duration)) == ("A06", "PT5M")
    assert (made.reason, made.priority) == ([bids.Reason(code=codes.ReasonCode("A95"))], None)
    assert [party.mrid.value for party in made.shared_with_market_participant] == [ALDER, GRID]


def test_the_parts_of_a_document_that_was_read_pass(family):
    document = esmp.read(schedule(family, series()))
    fields = {name: getattr(document, name) for name in document.__dataclass_fields__}
    assert esmp.compose(type(document), **fields) == document


@pytest.mark.parametrize(
    ("first", "count", "frequency", "expected"),
    [
        ("2026-03-29", 92, "15min", ("2026-03-28T23:00", "2026-03-29T22:00", "PT15M")),
        ("2026-10-25", 25, "60min", ("2026-10-24T22:00", "2026-10-25T23:00", "PT60M")),
        ("2026-03-28", 3, "D", ("2026-03-27T23:00", "2026-03-30T22:00", "P1D")),
        ("2026-03-29", 2, "D", ("2026-03-28T23:00", "2026-03-30T22:00", "P1D")),
        ("2026-10-24", 2, "D", ("2026-10-23T22:00", "2026-10-25T23:00", "P1D")),
        ("2026-03-23", 2, "W-MON", ("2026-03-22T23:00", "2026-04-05T22:00", "P7D")),
        ("2026-02-01", 2, "MS", ("2026-01-31T23:00", "2026-03-31T22:00", "P1M")),
        ("2026-01-01", 4, "QS", ("2025-12-31T23:00", "2026-12-31T23:00", "P3M")),
        ("2027-01-01", 2, "YS", ("2026-12-31T23:00", "2028-12-31T23:00", "P1Y")),
    ],
)
def test_the_timing_follows_from_the_starts(first, count, frequency, expected):
    starts = pandas.date_range(first, periods=count, freq=frequency, tz="Europe/Berlin")
    assert timing(pandas.Series(1, starts)) == expected
    assert timing({start.astimezone(UTC).to_pydatetime(): 1 for start in reversed(starts)}) == expected
    assert timing({start.isoformat(): 1 for start in starts}) == expected


def test_days_that_start_at_another_hour():
    gas_days = {datetime(2026, 3, day, 6, tzinfo=BERLIN): 1 for day in (27, 28, 29)}
    assert timing(gas_days) == ("2026-03-27T05:00", "2026-03-30T04:00", "P1D")
    every_24_hours = {datetime(2026, 3, day, 23, tzinfo=UTC): 1 for day in (27, 28, 29)}
    assert timing(every_24_hours) == ("2026-03-27T23:00", "2026-03-30T23:00", "PT1440M")


def test_values_stay_with_their_starts():
    assert quantities(dict(reversed(steps(1, 2, 3).items()))) == ["1", "2", "3"]
    first, second = offer(period=[steps(1, 2), {START + 4 * QUARTER: 3, START + 8 * QUARTER: 4}]).period
    assert (str(first.resolution), str(second.resolution)) == ("PT15M", "PT60M")


STATED = '{"time_interval": (start, end), "resolution": "PT15M", "point": [{"position": 1, "quantity_quantity": 5}]}'


@pytest.mark.parametrize(
    ("period", "words"),
    [
        (steps(1), STATED),
        ({}, STATED),
        (steps(1, 2) | {START + 3 * QUARTER: 3}, "the one at 2026-01-15T10:15Z lasts PT30M, and another PT15M"),
        (steps(1, 2) | {START + 3 * QUARTER: 3}, STATED),
        ({datetime(2026, 10, 25, hour, tzinfo=BERLIN): 1 for hour in range(24)}, "the clock repeats an hour"),
        ({datetime(2026, 3, 29, hour, tzinfo=BERLIN): 1 for hour in range(24)}, "two steps start at 2026-03-29T01:00Z"),
        ({START.replace(tzinfo=None): 1}, "has no time zone"),
        (pandas.Series([1, 2]), "'0' is an int: give an aware datetime"),
        (pandas.Series([1, 2], [START, pandas.NaT]), "NaT"),
        (steps(1, None), "the step at 2026-01-15T10:15Z is blank"),
        (steps(1, {"position": 7}), "is number 2: leave out its position"),
        (5, "give a dict of the fields of SeriesPeriod"),
    ],
)
def test_steps_that_make_no_period(period, words):
    assert words in faults(offer, period=period)["period"]


def test_every_fault_is_listed_with_its_path():
    found = faults(
        offer,
        mrid=7,
        divisible=None,
        busines_type="B74",
        flow_direction_direction="up",
        provider_market_participant_mrid="4711",
        priority=1.5,
        validity_period_time_interval=START,
        reason=[bids.Reason(code="A95", text="x" * 513), reserve_bid_v7_5.Reason(code="A95")],
        period=[steps(True, float("nan"), {"quantity_quantity": 1, "price": 2}), steps("x"), {"point": []}],
    )
    expected = {
        "mrid": "give a str",
        "divisible": "it is missing",
        "busines_type": "did you mean business_type?",
        "flow_direction_direction": "not in the code list",
        "provider_market_participant_mrid.coding_scheme": "only an EIC or a GLN",
        "priority": "not a whole number",
        "validity_period_time_interval": "give a pair",
        "reason[0].text": "at most 512",
        "reason[1]": "another class",
        "period[0].point[2026-01-15T10:00Z].quantity_quantity": "is a bool",
        "period[0].point[2026-01-15T10:15Z].quantity_quantity": "NaN",
        "period[0].point[2026-01-15T10:30Z].price": "did you mean price_amount?",
        "period[1]": "two steps",
        "period[1].point[2026-01-15T10:00Z].quantity_quantity": "not a number",
        "period[2].time_interval": "it is missing",
        "period[2].resolution": "it is missing",
        "period[2].point": "at least 1",
    }
    assert found.keys() == expected.keys()
    assert [path for path, words in expected.items() if words not in found[path]] == []


def test_the_list_of_faults_is_bounded():
    assert faults(offer, period=steps(*["x"] * 1005))[None] == "5 more faults are not listed"


@pytest.mark.parametrize("binding", [dict, "ScheduleMarketDocument", bids.Reason(code="A95")])
def test_only_a_generated_class_is_composed(binding):
    with pytest.raises(esmp.EsmpError, match="expected a generated class"):
        esmp.compose(binding)


def element(name, content, occurs=""):
    if content.startswith("xs:"):
        return f'<xs:element name="{name}" type="{content}" {occurs}/>'
    complex_type = f"<xs:complexType><xs:sequence>{content}</xs:sequence></xs:complexType>"
    return f'<xs:element name="{name}" {occurs}>{complex_type}</xs:element>'


def test_a_plain_timestamp_field_takes_every_form_of_a_time(tmp_path):
    body = own.root("Reading", f"<xs:sequence>{element('at', 'xs:dateTime')}</xs:sequence>")
    schemas = own.save(tmp_path / "xsd", {"reading.xsd": own.schema("urn:example:reading", body)})
    with own.installed(schemas, "composed_readings", tmp_path / "out"):
        expected = esmp.read(b'<Reading xmlns="urn:example:reading"><at>2026-01-15T10:00:00Z</at></Reading>')
        reading = type(expected)
        for given in (START, "2026-01-15T10:00Z", "2026-01-15T11:00+01:00", "2026-01-15 11:00:00+01:00"):
            assert esmp.compose(reading, at=given) == expected
        assert b"<at>2026-01-15T10:00:00</at>" in esmp.write(esmp.compose(reading, at="2026-01-15T10:00:00"))
        assert "has no time zone" in faults(esmp.compose, reading, at="2026-01-15T10:00")["at"]
        assert "not a real date" in faults(esmp.compose, reading, at="2026-02-30T10:00Z")["at"]


def test_a_class_from_a_users_package(tmp_path):
    point = element("Point", element("position", "xs:int") + element("price", "xs:decimal"), 'maxOccurs="3"')
    period = element("timeInterval", "xs:string") + element("resolution", "xs:duration") + element("PointList", point)
    choice = f"<xs:choice>{element('made', 'xs:string')}{element('day', 'xs:date')}</xs:choice>"
    body = own.root("Tariff", f"<xs:sequence>{choice}{element('Period', period)}</xs:sequence>")
    schemas = own.save(tmp_path / "xsd", {"tariff.xsd": own.schema("urn:example:tariff", body)})
    with own.installed(schemas, "composed_tariffs", tmp_path / "out"):
        data = (
            '<Tariff xmlns="urn:example:tariff"><made>2026-01-15T10:00Z</made><Period>'
            "<timeInterval>2026-01-15T10:00Z/2026-01-15T10:30Z</timeInterval><resolution>PT15M</resolution><PointList>"
            "<Point><position>1</position><price>4</price></Point><Point><position>2</position><price>5</price></Point>"
            "</PointList></Period></Tariff>"
        )
        expected = esmp.read(data.encode(), strict=True)
        tariff = type(expected)
        assert esmp.compose(tariff, made=START, period=steps({"price": 4}, {"price": 5})) == expected
        assert faults(esmp.compose, tariff, period=steps(4, 5)) == {
            None: "it needs made, or day: add one",
            "period": "its points have no quantity: give each step a dict of price",
        }
        too_many = faults(esmp.compose, tariff, day="2026-01-15", period=steps(*[{"price": 4}] * 4))
        assert too_many == {"period.point_list.point": "there are 4: at most 3 fit"}
        single = faults(esmp.compose, tariff, made="x", period=steps({"price": 4}))
        assert '"point_list": {"point": [{"position": 1, ...}]}' in single["period"]


def test_what_the_schema_fixes_is_filled_in(tmp_path):
    def holder(name, content, text=""):
        content = f'<xs:simpleContent><xs:extension base="xs:string">{content}</xs:extension></xs:simpleContent>'
        return f'<xs:element name="{name}" {text}><xs:complexType>{content}</xs:complexType></xs:element>'

    scheme = f'<xs:attribute name="codingScheme" use="required" fixed="NDE">{own.restriction("xs:token", "NDE", "A10")}'
    elements = [
        holder("Party", scheme + "</xs:attribute>"),
        own.root("Unit", '<xs:attribute name="v" type="xs:string" use="required" fixed="MAW"/>'),
        element("Kind", "xs:string", 'fixed="0013"'),
        element("Factor", "xs:decimal", 'fixed="1.50" minOccurs="2" maxOccurs="3"'),
        element("Terms", element("Day", "xs:date", 'fixed="2026-01-15"') + element("n", "xs:int", 'minOccurs="0"')),
        holder("Area", '<xs:attribute name="note" type="xs:string"/>', 'fixed="HOME"'),
        element("Optional", "xs:string", 'fixed="x" minOccurs="0"'),
        element("Usual", "xs:string", 'default="y"'),
    ]
    body = own.root("Order", f"<xs:sequence>{''.join(elements)}</xs:sequence>")
    schemas = own.save(tmp_path / "xsd", {"order.xsd": own.schema("urn:example:order", body)})
    with own.installed(schemas, "composed_orders", tmp_path / "out"):
        data = (
            f'<Order xmlns="urn:example:order"><Party codingScheme="NDE">{GLN}</Party><Unit v="MAW"/><Kind>0013</Kind>'
            "<Factor>1.50</Factor><Factor>1.50</Factor><Terms><Day>2026-01-15</Day></Terms><Area>HOME</Area>"
            "<Usual>z</Usual></Order>"
        )
        expected = esmp.read(data.encode(), strict=True)
        order = type(expected)
        assert esmp.compose(order, party=GLN, usual="z") == expected
        assert esmp.compose(order, party=GLN, usual="z", unit="MAW", kind="0013") == expected
        assert faults(esmp.compose, order, unit="KWT", kind="13") == {
            "party": "it is missing: add it",
            "unit": "it must be MAW: leave it out",
            "kind": "'13' is not allowed: it must be 0013",
            "usual": "it is missing: add it",
        }
