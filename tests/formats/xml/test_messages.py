"""What a sender is told: the true place, each cause once, and what to write instead."""

import base64
import gzip
import re
import subprocess
import sys
from decimal import Decimal

import pytest

import esmp
from tests.formats.xml.test_reading import bare, iec, soap
from tests.kit import ALDER, ack, schedule, series, swap


def problems(data, **options):
    with pytest.raises(esmp.DocumentError) as raised:
        esmp.read(data, **options)
    return raised.value.problems


def line_of(data, text):
    return data[: data.index(text)].count(b"\n") + 1


@pytest.mark.parametrize("encoding", ["UTF-8", "UTF-16"])
def test_a_fault_past_line_65535_has_its_true_line(family, encoding):
    data = schedule(family, series(points=[1] * 70_000), series("S2", [1, "x", 1], unit="???"))
    data = swap(data, "<Period>", "<!-- <a>\n --><?a <b>\n?><![CDATA[\n]]>\n\n<Period>")
    found = problems(data.decode().replace("UTF-8", encoding).encode(encoding))
    wrong = (b"???", b">x<" if family == "cim-5.2" else b'"x"')
    assert [problem.line for problem in found] == [line_of(data, text) for text in wrong]


def test_a_decimal_comma_on_every_point_is_one_problem(family):
    data = schedule(family, *(series(f"S{n}", [f"{n},{step}" for step in range(24)]) for n in range(50)))
    (only,) = problems(data)
    assert (only.line, "'0,0'" in only.message, "first of 1,200" in only.message) == (line_of(data, b"0,0"), True, True)
    assert ack(data).codes == ["A02", "A94"]


def test_different_causes_stay_apart(family):
    found = problems(schedule(family, series(points=[(0, 1), (0, "1,5"), (1_000_000, "2,5")])))
    assert [re.search("lowest|highest|not a number", problem.message)[0] for problem in found] == [
        "lowest",
        "not a number",
        "highest",
    ]


def test_the_causes_that_are_listed_have_a_limit():
    data = swap(schedule(), "<Period>", "".join(f"<a{n}/>" for n in range(1_500)) + "<Period>")
    found = problems(data, strict=True)
    assert (len(found), "first of 500" in found[-1].message) == (1_001, True)
    with pytest.warns(esmp.EsmpWarning) as warned:
        esmp.read(data)
    assert (len(warned), "first of 500" in str(warned[-1].message)) == (1_001, True)


def test_one_cause_on_every_point_is_one_problem_in_writing_too():
    document = esmp.read(schedule())
    for point in document.time_series[0].period[0].point:
        point.quantity = point.position / 10
    with pytest.raises(
        esmp.DocumentError, match=r"^TimeSeries\[1]/Period\[1]/Point\[1]/quantity: .*first of 24 like it\)$"
    ):
        esmp.write(document)


def reply(content):
    return soap(b'<m:ResponseMessage xmlns:m="http://iec.ch/TC57/2011/schema/message">%b</m:ResponseMessage>' % content)


SAID = {
    "SOAP 1.1": (
        soap(b"<s:Fault><faultcode>s:Client</faultcode><faultstring>Unknown\n  user</faultstring></s:Fault>"),
        "SOAP fault.*s:Client; Unknown user",
    ),
    "SOAP 1.2": (
        soap(b"<s:Fault><s:Reason><s:Text>Busy</s:Text></s:Reason><s:Detail><x>Try at 14:00</x></s:Detail></s:Fault>"),
        "SOAP fault.*Busy; Try at 14:00",
    ),
    "not OK": (
        reply(b"<m:Reply><m:Result>FAILED</m:Result><m:Error><m:details>Too late</m:details></m:Error></m:Reply>"),
        "no known document.*FAILED; Too late",
    ),
    "another kind of answer": (soap(b"<Answer><Text>Too late</Text></Answer>"), "no known document.*Too late"),
    "a fault that quotes a point": (
        soap(b"<Fault><detail><Point><position>3</position><quantity>55</quantity></Point></detail></Fault>"),
        "It says: '3; 55'",
    ),
    "OK, and nothing else": (reply(b"<m:Reply><m:Result>OK</m:Result></m:Reply>"), "holds no known document.*'OK'"),
}


@pytest.mark.parametrize("rest", [b"", b"<Body>Busy</Body>", b"<Answer>Busy</Answer>"])
def test_the_header_of_an_envelope_is_never_quoted(rest):
    [problem] = problems(b"<Envelope><Header><Password>secret</Password></Header>%b</Envelope>" % rest)
    assert ("secret" in problem.message, "Busy" in problem.message) == (False, bool(rest))


@pytest.mark.parametrize("case", SAID)
def test_an_envelope_without_a_document_gives_its_own_words(case):
    data, words = SAID[case]
    assert re.search(words, problems(data)[0].message)


def test_a_reply_that_is_not_ok_still_gives_its_document():
    refusal = esmp.acknowledge(schedule(version="x")).reply.xml
    data = reply(b"<m:Reply><m:Result>FAILED</m:Result></m:Reply><m:Payload>%b</m:Payload>" % bare(refusal))
    assert esmp.read(data) == esmp.read(refusal)


@pytest.mark.parametrize(
    ("text", "advice"),
    [("A & B", "&amp;"), ("A&B", "&amp;"), ("A&#B", "&amp;"), ("A&nbsp;B", "itself"), ("A < B", "&lt;")],
)
def test_a_bare_character_is_told_how_to_be_written(family, text, advice):
    data = swap(schedule(family, series("HERE")), "HERE", text)
    assert re.search(f"line {line_of(data, text.encode())}: .*{advice}", ack(data).text)


@pytest.mark.parametrize("declared", ["UTF-16", "utf-16le", "Unicode", "UTF-32", "UTF-7", "no-such"])
def test_utf_8_that_declares_another_encoding_is_answered_with_what_to_write(family, declared):
    answer = ack(swap(schedule(family), "UTF-8", declared))
    assert re.search(f'{declared}.*write encoding="UTF-8"', answer.text)
    assert answer.field("receiver") == ALDER


def test_a_broken_document_in_a_compressed_payload_is_answered(family):
    payload = base64.b64encode(gzip.compress(schedule(family)[:-40]))
    assert "not well-formed" in ack(iec(b"<m:Compressed>%b</m:Compressed>" % payload)).text


def test_a_reply_names_a_broken_document_rightly_or_not_at_all(family):
    named = ("received_MarketDocument.mRID", "ReceivingDocumentIdentification")
    assert ack(swap(schedule(family, id="HERE"), "HERE", "A&B")).get(*named) == "A&B"
    assert ack(swap(schedule("cim-5.2", id="HERE"), "HERE", "A&x;B")).get(*named) is None


@pytest.mark.parametrize("after", ["</start>", "<end>", "</Period>"])
def test_an_unknown_entity_anywhere_is_answered(after):
    data = swap(schedule(), after, after + "&x;")
    for broken in (data, data[: data.index(b"&x;") + 3]):
        assert ack(broken).codes == ["A02", "A94"]


def test_broken_utf_16_is_answered(family):
    data = schedule(family).decode().replace("UTF-8", "UTF-16").encode("utf-16")
    assert "it begins as UTF-16" in ack(data[:-1]).text


@pytest.mark.parametrize("zero", ["-0.0", "-0", "-0E-8"])
def test_zero_is_written_without_a_minus(family, zero):
    document = esmp.read(schedule(family, series(points=["-0.5", "-0.00", 1])))
    if family == "cim-5.2":
        document.time_series[0].period[0].point[2].quantity = Decimal(zero)
    else:
        document.schedule_time_series[0].period.interval[2].qty.v = Decimal(zero)
    written = re.findall(r'(?:<quantity>|<Qty v=")([^"<]*)', esmp.write(document).decode())
    assert written == ["-0.5", "0.00", {"-0.0": "0.0", "-0": "0", "-0E-8": "0.00000000"}[zero]]


@pytest.mark.skipif(sys.platform != "linux", reason="these names are Linux's")
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"])
def test_output_to_a_name_for_stdout_appends_to_a_log(file, name):
    log = file("log", "before\n")
    with log.open("ab") as appending:
        command = [sys.executable, "-m", "esmp", "ack", file("in.xml", schedule()), "-o", name]
        subprocess.run(command, stdout=appending, check=True)
    assert log.read_text().startswith("before\n<?xml")


def test_the_advised_form_of_a_time_has_seconds_where_the_schema_wants_them(family):
    (problem,) = problems(schedule(family, created="14.01.2026 11:00"), strict=True)
    assert "write YYYY-MM-DDThh:mm:ssZ" in problem.message


@pytest.mark.parametrize("reference", ["&#xD800;", "&#55296;", "&#xFFFE;", "&#x110000;", "&#0;", "&#00000000056000;"])
def test_a_reference_to_no_character_is_answered(family, reference):
    receipt = esmp.acknowledge(schedule(family).replace(b"DOC-", reference.encode()))
    assert (receipt.code, receipt.findings[0].code) == ("A02", "A94")
