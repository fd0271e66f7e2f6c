"""Single values: what is said of a wrong one, and that none is lost or costly."""

import json
from datetime import UTC
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest
from xsdata.models.datatype import XmlDate, XmlDateTime, XmlDuration, XmlTime

import esmp
from esmp.formats.any_document.timings import any_document_of
from esmp.formats.xml.catalogue import is_unsupported
from esmp.formats.xml.simple_types.times import DateOrTime, Duration, IntervalText, Timestamp
from esmp.formats.xml.simple_types.values import Boolean, CodeValue, InvalidValueError, Number, Text
from esmp_bindings.codes import RoleType
from tests.kit import Xml, schedule, swap


@pytest.mark.parametrize("ending", ["Z[UTC]", "+01:00[Europe/Berlin]", " UTC", " CEST", "z"])
def test_a_zone_in_another_notation_says_what_to_write(family, ending):
    for moment in ("2026-01-14T11:00:00", "2026-01-15T23:00"):
        with pytest.raises(esmp.DocumentError, match="write YYYY-MM-DDThh:mm(:ss)?Z, in UTC"):
            esmp.read(swap(schedule(family), f"{moment}Z", moment + ending))


@pytest.mark.parametrize(
    ("usual", "sent"),
    [("2026-01-14T23:00Z", "2026-01-14T23:00:30Z"), ("2026-01-14T11:00:00Z", "2026-01-14T11:00:00.250000Z")],
)
def test_a_tolerated_time_survives_to_json(family, usual, sent):
    with pytest.warns(esmp.EsmpWarning):
        converted = esmp.convert(swap(schedule(family), usual, sent), "json")
    assert sent in json.dumps(json.loads(converted))


def test_an_early_year_keeps_its_zeros_in_json(family):
    assert b'"0001-01-01T00:00:00Z"' in esmp.convert(schedule(family, created="0001-01-01T00:00:00Z"), "json")


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (b'<Meter_MarketDocument xmlns="urn:example:meter:0:1"/>', "urn:example:meter:0:1"),
        (b'<ReserveBidDocument DtdVersion="4"/>', "no namespace"),
        (swap(schedule("cim-5.2"), "document:5:2", "document:9:9"), "scheduledocument:9:9"),
        (swap(schedule("ess-3.3"), 'DtdVersion="3"', 'DtdVersion="9"'), "DtdVersion '9'"),
    ],
)
def test_a_family_without_a_binding_is_not_supported(data, named):
    with pytest.raises(esmp.DocumentError, match=f"{named}.* not supported.*esmp generate") as caught:
        esmp.read(data)
    assert is_unsupported(caught.value.problems[0])


def test_a_misspelt_root_is_invalid(family):
    with pytest.raises(esmp.DocumentError, match="did you mean Schedule") as caught:
        esmp.read(schedule(family).replace(b"Schedule_M", b"Shedule_M").replace(b"ScheduleMessage", b"SheduleMessage"))
    assert not is_unsupported(caught.value.problems[0])


@pytest.mark.parametrize(("given", "written"), [("-0.0", "0.0"), ("-0", "0"), ("-0E+2", "0"), ("-0.10", "-0.10")])
def test_zero_is_written_without_a_sign(family, given, written):
    document = esmp.read(schedule(family))
    if family.startswith("cim"):
        document.time_series[0].period[0].point[0].quantity = Decimal(given)
    else:
        document.schedule_time_series[0].period.interval[0].qty.v = Decimal(given)
    assert Xml.of(esmp.write(document)).series["S1"].points[0].get("quantity", "Qty") == written


def test_a_wrong_type_is_named_in_plain_english():
    document = esmp.read(schedule("cim-5.2"))
    document.mrid, document.time_series[0].period[0].resolution = 5, 60
    with pytest.raises(esmp.DocumentError, match=r"(?s)is an int: give a str.*give an XmlDuration"):
        esmp.write(document)


KINDS = [
    Text(str, {"max_length": 35, "pattern": "[A-Z]*"}),
    CodeValue(RoleType, {}),
    Boolean(bool, {}),
    Number(int, {}),
    Number(Decimal, {"total_digits": 17}),
    Number(Decimal, {"xsd_base": "float", "pattern": r"([0-9]*\.?[0-9]*)"}),
    Number(Decimal, {"xsd_base": "float", "min_inclusive": 0}),
    Timestamp(object, {"format": "%S"}),
    IntervalText(str, {}),
    Duration(XmlDuration, {}),
    *(DateOrTime(python_type, {}) for python_type in (XmlDate, XmlTime, XmlDateTime)),
]
FORMS = ["#", "#x", "#e5", "0.#", "1e#", "1e999999999", "NaN", "P#D", "PT0.#S", "#-01-01", "#-01-01T00:00:00Z"]
FORMS += ["2026-01-01T00:00:00.#Z", "9999-12-31T24:00:00-14:00", "0001-01-01T00:00+14:00/#", "10:00:00.#"]


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: type(kind).__name__)
def test_a_huge_value_is_read_or_refused(kind):
    """At this length, a step that grows with the square would not end."""
    texts = [form.replace("#", "1" * 1_000_000) for form in FORMS]
    values = [
        1 << 4_000_000,
        Decimal("1E+999999999"),
        Decimal("1E-999999999"),
        Decimal("sNaN"),
        XmlDate(10**5000, 1, 1),
    ]
    refused = 0
    for step, inputs in ((kind.repair, texts), (kind.render, values)):
        for given in inputs:
            try:
                step(given)
            except InvalidValueError as error:
                refused += 1
                assert len(str(error)) < 300
    assert refused > 0


def test_a_long_quantity_that_was_read_can_be_written():
    text = "0." + "1" * 10_001
    assert Number(Decimal, {}).render(Decimal(text)) == text


def test_the_timings_of_a_binding_made_by_hand_are_in_utc():
    document = esmp.read(schedule("cim-5.2"))
    intervals = document.schedule_time_period_time_interval, document.time_series[0].period[0].time_interval
    for interval in intervals:
        interval.start = interval.start.astimezone(ZoneInfo("Europe/Berlin"))
    reduced = any_document_of(document, None, UTC)
    ((times,),) = reduced.series[0].periods_by_kind
    assert {str(interval.start) for interval in (*reduced.intervals, times.period.interval)} == {
        "2026-01-14 23:00:00+00:00"
    }
