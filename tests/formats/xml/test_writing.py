import pickle
from datetime import UTC, datetime, timedelta, timezone
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from xsdata.formats.dataclass.parsers import JsonParser, XmlParser
from xsdata.formats.dataclass.serializers import XmlSerializer

import esmp
from esmp_bindings.cim import schedule_v5_0
from esmp_bindings.codes import ReasonCode
from tests.kit import DIALECTS, HOME, Xml, schedule, series


@pytest.mark.parametrize("dialect", DIALECTS)
def test_xsdatas_own_tools_and_pickle_work_on_the_bindings(dialect):
    data = schedule(dialect, series(points="0.100"))
    document = esmp.read(data)
    assert XmlParser().from_bytes(data, type(document)) == document
    assert esmp.read(XmlSerializer().render(document).encode(), strict=True) == document
    assert JsonParser().from_bytes(esmp.convert(data, "json"), type(document)) == document
    assert pickle.loads(pickle.dumps(document)) == document


def test_a_code_is_its_text_and_has_a_label():
    assert (ReasonCode.A49, ReasonCode("A49").label) == ("A49", "Position inconsistency")


def test_ess_2_3_is_written_with_its_doctype():
    doctype = b'<!DOCTYPE ScheduleMessage SYSTEM "../scheduleV2r3/dtd/schedule-xml.dtd">'
    assert doctype in esmp.write(esmp.read(schedule("ess-2.3")))
    assert b"DOCTYPE" not in esmp.write(esmp.read(schedule("ess-3.3")))


@given(
    text=st.text("<>&\"' \t\r\n]aü€\U0001f600", min_size=1, max_size=35),
    quantity=st.decimals(allow_nan=False, allow_infinity=False),
)
def test_any_text_and_quantity_survive(text, quantity):
    cim, ess = esmp.read(schedule("cim-5.2")), esmp.read(schedule("ess-2.3"))
    cim.mrid = ess.message_identification.v = text
    cim.time_series[0].period[0].point[0].quantity = ess.schedule_time_series[0].period.interval[0].qty.v = quantity
    for document, series_id in ((cim, "mRID"), (ess, "MessageIdentification")):
        written = Xml.of(esmp.write(document))
        assert (written.get(series_id), written.series["S1"].quantities[0]) == (text, quantity)


POINT = "TimeSeries[1]/Period[1]/Point[3]"


@pytest.mark.parametrize(
    ("target", "field", "value", "place", "cause"),
    [
        ("document", "mrid", "x" * 61, "mRID", "at most 60"),
        ("document", "mrid", None, "mRID", "missing"),
        ("document", "mrid", "a\x00", "mRID", "cannot hold"),
        ("document", "revision_number", 1, "revisionNumber", "give a str"),
        ("document", "type", "Z99", "type", "code list"),
        ("document", "domain_mrid", HOME, "domain.mRID", "AreaIDString"),
        ("document", "domain_mrid", schedule_v5_0.AreaIDString(value="a", coding_scheme="A01"), "domain.mRID", "v5_2"),
        ("document", "time_series", None, "TimeSeries", "give a list"),
        (
            "document",
            "created_date_time",
            datetime.min.replace(tzinfo=timezone(timedelta(hours=1))),
            "createdDateTime",
            "years",
        ),
        (
            "interval",
            "start",
            datetime(2026, 1, 14, 23, 0, 30, tzinfo=UTC),
            "schedule_Time_Period.timeInterval/start",
            "form",
        ),
        ("period", "point", [], "TimeSeries[1]/Period[1]/Point", "at least 1"),
        ("period", "point", ["x"], "TimeSeries[1]/Period[1]/Point[1]", "give a"),
        ("point", "quantity", 0.1, f"{POINT}/quantity", "float"),
        ("point", "quantity", Decimal("NaN"), f"{POINT}/quantity", "not a number"),
        ("point", "quantity", Decimal("sNaN"), f"{POINT}/quantity", "not a number"),
        ("point", "quantity", Decimal("Infinity"), f"{POINT}/quantity", "not a number"),
        ("point", "quantity", Decimal("1E+999999"), f"{POINT}/quantity", "too long"),
        ("point", "position", 0, f"{POINT}/position", "lowest"),
        ("point", "position", True, f"{POINT}/position", "bool"),
    ],
)
def test_what_the_schema_would_refuse_is_not_written(target, field, value, place, cause):
    document = esmp.read(schedule())
    one = document.time_series[0].period[0]
    parts = {"interval": document.schedule_time_period_time_interval, "period": one, "point": one.point[2]}
    setattr(parts.get(target, document), field, value)
    with pytest.raises(esmp.DocumentError, match=cause) as raised:
        esmp.write(document)
    assert [problem.element for problem in raised.value.problems] == [place]
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def test_an_ess_value_needs_its_wrapper():
    document = esmp.read(schedule("ess-2.3"))
    document.schedule_time_series[0].period.interval[0].qty = Decimal(1)
    with pytest.raises(esmp.DocumentError, match="Quantity"):
        esmp.write(document)


def test_only_documents_are_written():
    with pytest.raises(esmp.EsmpError, match="TimeSeries"):
        esmp.write(esmp.read(schedule()).time_series[0])
