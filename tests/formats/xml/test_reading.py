import base64
import gzip
import io
import re
import zipfile
from datetime import UTC, datetime
from functools import reduce

import pytest

import esmp
from esmp_bindings.cim.confirmation_v5_3 import ConfirmationMarketDocument
from esmp_bindings.cim.schedule_v5_2 import ScheduleMarketDocument
from esmp_bindings.codes import BusinessType
from tests.kit import ALDER, DAY, ack, schedule, series, swap

CIM, ESS = schedule("cim-5.2"), schedule("ess-3.3")
OFFICIAL = "urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2"


def zipped(method=zipfile.ZIP_DEFLATED, **files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def bare(data):
    return data.partition(b"\n")[2]


def soap(body):
    return b'<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>%b</s:Body></s:Envelope>' % body


def iec(body):
    return (
        b'<m:RequestMessage xmlns:m="http://iec.ch/TC57/2011/schema/message"><m:Payload>%b</m:Payload></m:RequestMessage>'
        % body
    )


ALWAYS = {
    "byte-order mark": lambda d: b"\xef\xbb\xbf" + d,
    "UTF-16": lambda d: d.decode().replace("UTF-8", "UTF-16").encode("utf-16"),
    "Windows-1250": lambda d: swap(d, "UTF-8", "windows-1250"),
    "CRLF": lambda d: d.replace(b"\n", b"\r\n"),
    "CR": lambda d: d.replace(b"\n", b"\r"),
    "comments": lambda d: d.replace(b">\n<", b">\n<!-- note --><?note?><"),
    "schemaLocation": lambda d: re.sub(
        rb"(<Schedule\w+)",
        rb'\1 xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:schemaLocation="a b"',
        d,
        count=1,
    ),
    "gzip": gzip.compress,
    "zip": lambda d: zipped(**{"folder/x.bin": d, "__MACOSX/._x.bin": b"junk"}),
    "gzip in zip": lambda d: zipped(x=gzip.compress(d)),
    "SOAP": lambda d: soap(bare(d)),
    "IEC 61968-100 in SOAP": lambda d: soap(iec(bare(d))),
    "compressed payload": lambda d: iec(b"<m:Compressed>%b</m:Compressed>" % base64.b64encode(gzip.compress(d))),
}


@pytest.mark.parametrize("form", ALWAYS)
def test_these_forms_always_read_as_the_clean_file(family, form):
    clean = schedule(family)
    assert esmp.read(ALWAYS[form](clean), strict=True) == esmp.read(clean, strict=True)


@pytest.mark.parametrize(
    ("data", "clean"),
    [
        (re.sub(rb"<(/?)(?=[A-Za-z])", rb"<\1p:", CIM).replace(b"xmlns=", b"xmlns:p="), CIM),
        (swap(ESS, "DtdVersion", 'xmlns="urn:entsoe.eu:wgedi:ess:schedulemessage:3:3" DtdVersion'), ESS),
        (swap(ESS, "2026-01-15T23:00Z", "15T23:00Z"), ESS),
        (swap(ESS, '"PT60M"', '"PT60M "'), ESS),
        (swap(CIM, "<mRID>", '<mRID xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type="ID_String">'), CIM),
    ],
    ids=["prefix", "ENTSO-E's namespace", "reduced interval", "blank after a duration", "its own xsi:type"],
)
def test_so_do_these(data, clean):
    assert esmp.read(data, strict=True) == esmp.read(clean, strict=True)


def test_ess_3_0_is_read_as_3_3():
    assert type(esmp.read(schedule("ess-3.0"), strict=True)) is type(esmp.read(ESS))


def test_a_reduced_interval_ends_on_its_first_day():
    data = schedule("ess-2.3", series(points=[1, 2]), interval="2026-01-14T10:00Z/12:00Z")
    assert esmp.rows(data)[-1].end == datetime(2026, 1, 14, 12, tzinfo=UTC)


TYPE, REVISION = "<type>A01</type>\n", "<revisionNumber>1</revisionNumber>\n"
BENT = {
    "out of order": (CIM, REVISION + TYPE, TYPE + REVISION, "out of order"),
    "extra element": (CIM, TYPE, TYPE + "<remark><by>us</by></remark>", "remark"),
    "extra element in a point": (CIM, "</quantity>", "</quantity><quality>A04</quality>", "quality"),
    "extra attribute": (CIM, "<type>", '<type colour="red">', "colour"),
    "national CIM namespace": (CIM, OFFICIAL, "urn:example:national:schedule:1", "namespace"),
    "no namespace": (CIM, f' xmlns="{OFFICIAL}"', "", "namespace"),
    "child in no namespace": (CIM, "<type>", '<type xmlns="">', "namespace"),
    "national ESS namespace": (ESS, "DtdVersion", 'xmlns="urn:example:ess" DtdVersion', "namespace"),
    "blanks round a party": (CIM, f">{ALDER}<", f">\n  {ALDER}\n<", "sender_MarketParticipant.mRID"),
    "blanks round a version": (CIM, "Number>1<", "Number> 1 <", "revisionNumber"),
    "blanks in an empty element": (ESS, '<Pos v="1"/>', '<Pos v="1"> </Pos>', "Pos"),
    "blank lines first": (CIM, "<?xml", "\r\n\n<?xml", "declaration"),
    "empty optional code": (CIM, "<Period>", "<curveType/><Period>", "curveType"),
    "empty optional ESS party": (
        ESS,
        "<ScheduleTimeSeries>",
        '<SubjectParty v=""/><ScheduleTimeSeries>',
        "SubjectParty",
    ),
    "fractions": (CIM, "11:00:00Z", "11:00:00.000Z", "createdDateTime"),
    "offset": (ESS, "11:00:00Z", "12:00:00+01:00", "MessageDateTime"),
    "seconds": (CIM, "2026-01-14T23:00Z", "2026-01-14T23:00:00Z", "start"),
    "local interval": (ESS, DAY, "2026-01-15T00:00:00+01:00/2026-01-15T24:00+01:00", "ScheduleTimeInterval"),
}


@pytest.mark.parametrize("form", BENT)
def test_bent_documents_read_with_a_warning_but_are_not_valid(form):
    clean, old, new, cause = BENT[form]
    data = swap(clean, old, new)
    with pytest.warns(esmp.EsmpWarning, match=cause):
        assert esmp.read(data) == esmp.read(clean)
    with pytest.raises(esmp.DocumentError, match=cause):
        esmp.read(data, strict=True)
    reply = ack(data)
    assert reply.codes[:2] == ["A02", "A94"]
    assert cause in reply.text


def test_long_identifiers_and_unknown_codes_are_kept_as_they_are():
    with pytest.warns(esmp.EsmpWarning) as warned:
        document = esmp.read(schedule("cim-5.2", series(type="Z99"), id="x" * 70))
    assert (document.mrid, document.time_series[0].business_type) == ("x" * 70, "Z99")
    assert [w.filename for w in warned] == [__file__] * 2


def test_a_national_namespace_takes_the_version_that_fits():
    data = schedule("cim-5.2", series(id="x" * 60, line="LINE")).replace(OFFICIAL.encode(), b"urn:example:5:0")
    with pytest.warns(esmp.EsmpWarning, match="namespace"):
        assert type(esmp.read(data)) is ScheduleMarketDocument


def test_blank_lines_first_keep_the_line_numbers():
    with pytest.raises(esmp.DocumentError) as raised:
        esmp.read(("\n\n" + schedule(version="x").decode().replace("UTF-8", "UTF-16")).encode("utf-16"))
    assert raised.value.problems[0].line == 6


POINT = "<Point><position>1</position><quantity>10</quantity></Point>"
NEVER = {
    "repeated": (swap(CIM, TYPE, TYPE * 2), "repeated"),
    "two quantities": (swap(CIM, "</quantity>", "</quantity><quantity>3</quantity>"), "repeated"),
    "no zone": (swap(CIM, "11:00:00Z", "11:00:00"), "time zone"),
    "no zone in an interval": (swap(ESS, DAY, DAY.replace("Z", "")), "time zone"),
    "half an interval": (swap(ESS, DAY, DAY[:17]), "start/end"),
    "no such day": (swap(CIM, "2026-01-14T11", "2026-02-30T11"), "real date"),
    "no coding scheme": (swap(CIM, ' codingScheme="A01"', ""), "codingScheme"),
    "misspelt point": (swap(CIM, POINT, POINT.replace("Point", "Pointe")), "holds a quantity"),
    "misspelt series": (CIM.replace(b"TimeSeries", b"Timeseries"), "holds a quantity"),
    "point outside a period": (swap(CIM, "</Period>", "</Period>" + POINT), "holds a quantity"),
    "point in another namespace": (swap(CIM, "<Point>", '<Point xmlns="urn:other">'), "another namespace"),
    "quantity as an attribute": (swap(CIM, "<Point>", '<Point quantity="5">'), "may hold a quantity"),
    "misspelt curve type": (swap(CIM, "<Period>", "<CurveType>A03</CurveType><Period>"), "what the quantities mean"),
    "curve type in ESS": (swap(ESS, "<Period>", '<CurveType v="A03"/><Period>'), "what the quantities mean"),
    "text between points": (swap(CIM, POINT, POINT + "5"), "'5'"),
    "text after the last point": (swap(CIM, "</Period>", "5</Period>"), "'5'"),
    "element in a value": (swap(CIM, "10</quantity>", "1<b/>0</quantity>"), "holds a value"),
    "wrong release": (schedule("ess-2.1"), "DtdRelease must be 3"),
    "no version": (swap(ESS, ' DtdVersion="3"', ""), "DtdVersion is missing"),
    "unknown root": (CIM.replace(b"Schedule_Market", b"Shedule_Market"), "did you mean Schedule_MarketDocument"),
    "empty": (b"", "empty"),
    "wrong encoding": (schedule(id="ü").decode().encode("latin-1"), "encoding"),
    "two in a zip": (zipped(a=CIM, b=CIM), "holds 2 files"),
    "bzip2": (zipped(zipfile.ZIP_BZIP2, a=CIM), "deflate"),
    "cut gzip": (gzip.compress(CIM)[:-20], "cannot be unpacked"),
    "endless wrapping": (reduce(lambda data, _: gzip.compress(data), range(7), CIM), "times over"),
    "two in an envelope": (soap(bare(CIM) * 2), "holds 2"),
    "bad base64": (iec(b"<m:Compressed>a</m:Compressed>"), "base64"),
}


@pytest.mark.parametrize("strict", [True, False])
@pytest.mark.parametrize("form", NEVER)
def test_nothing_is_guessed(form, strict):
    data, cause = NEVER[form]
    with pytest.raises(esmp.DocumentError, match=cause):
        esmp.read(data, strict=strict)


@pytest.mark.parametrize(
    "doctype", ['[<!ENTITY x "99XSECRET">]', '[<!ENTITY x SYSTEM "{folder}/secret">]', 'SYSTEM "{folder}/entities.dtd"']
)
def test_no_entity_is_expanded_and_no_dtd_loaded(family, doctype, file):
    file("secret", "99XSECRET")
    folder = file("entities.dtd", '<!ENTITY x "99XSECRET">').parent.as_uri()
    data = schedule(family, id="HERE").replace(b"HERE", b"a&x;")
    data = swap(data, "?>", f"?><!DOCTYPE any {doctype.format(folder=folder)}>")
    with pytest.raises(esmp.DocumentError, match="(?i)entit"):
        esmp.read(data)
    reply = esmp.acknowledge(data).reply.xml
    assert b"A94" in reply
    assert b"SECRET" not in reply


def test_a_source_is_a_path_bytes_or_a_binary_file(file):
    path = file("any name.bin", CIM)
    with path.open("rb") as opened:
        documents = [esmp.read(source) for source in (path, str(path), CIM, bytearray(CIM), io.BytesIO(CIM), opened)]
    assert all(document == documents[0] for document in documents)
    assert documents[0].time_series[0].business_type is BusinessType.A02
    assert documents[0].created_date_time == datetime(2026, 1, 14, 11, tzinfo=UTC)


@pytest.mark.parametrize(
    ("source", "cause"),
    [("missing.xml", "missing.xml"), (CIM.decode(), "as bytes"), (io.StringIO(""), "'rb'"), (5, "int")],
)
def test_other_sources_get_advice(source, cause):
    with pytest.raises(esmp.EsmpError, match=cause):
        esmp.read(source)


def test_the_expected_class_is_enforced(file):
    assert esmp.read(CIM, ScheduleMarketDocument).mrid == f"DOC-{ALDER}"
    with pytest.raises(esmp.DocumentError, match=r"in.xml.*not a .*ConfirmationMarketDocument"):
        esmp.read(file("in.xml", CIM), ConfirmationMarketDocument)
