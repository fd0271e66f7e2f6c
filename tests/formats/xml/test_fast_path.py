"""Runs of points are extracted from the bytes where that is safe, and it never shows in a result."""

import gc
import gzip
import re
from dataclasses import replace
from datetime import UTC
from decimal import Decimal

import pytest
from lxml import etree

import esmp
from esmp.formats.dialects.reading import to_model
from esmp.formats.dialects.writing import to_binding, to_xml
from esmp.formats.xml.fast_path.extraction import PointExtractor
from esmp.formats.xml.reader import decode
from esmp.formats.xml.writer import encode
from esmp.model.documents import Dialect
from esmp.model.series import Reason
from esmp.support.packed import Packed
from tests.conformance.disguises import without_plain_points
from tests.formats.xml.test_reading import bare, soap
from tests.kit import BIRCH, DIALECTS, Xml, schedule, series, swap

NUMBERS = ["1.50", "-2", "007", "-0.0", "0"]


def model_of(data):
    return to_model(decode(data, strict=True, as_columns=True)[0], UTC)


def slowly(data):
    return esmp.read(without_plain_points(data.decode()).encode(), strict=True)


FORMS = {
    "as it is": lambda d: d,
    "on one line": lambda d: d.replace(b"\n", b""),
    "indented": lambda d: re.sub(rb"(</\w+>|/>|<Point>|<Interval>)<", rb"\1\r\n\t<", d),
    "with end tags": lambda d: re.sub(rb'<(Pos|Qty)( v="[^"]*")/>', rb"<\1\2></\1>", d),
    "UTF-16": lambda d: d.decode().replace("UTF-8", "UTF-16").encode("utf-16"),
    "gzip": gzip.compress,
    "SOAP": lambda d: soap(bare(d)),
    "a comment among the points": lambda d: re.sub(rb"(</Point>|</Interval>)", rb"\1<!-- -->", d, count=2),
}


@pytest.mark.parametrize("form", FORMS)
def test_quantities_stay_packed(family, form):
    (period,) = model_of(FORMS[form](schedule(family, series(points=NUMBERS)))).series[0].periods
    assert (type(period.quantities), period.quantities.text) == (Packed, " ".join(NUMBERS))
    assert (period.positions, period.quantities) == (range(1, 6), tuple(map(Decimal, NUMBERS)))


def test_packed_quantities_serve_as_the_tuple_that_a_rule_expects():
    many = [Packed(f"{n}.5 -1 {n}") for n in range(40)]
    assert {sum(packed[step % 3] for packed in many) for step in range(30)} == {800, -40, 780}
    packed, plain = many[2], (Decimal("2.5"), -1, 2)
    assert (len(packed), hash(packed), packed[::-1], list(packed)) == (3, hash(plain), plain[::-1], list(plain))
    assert packed + plain == plain + packed == plain * 2


def test_a_run_that_is_longer_than_a_block_stays_packed(family):
    (period,) = model_of(schedule(family, series(points=list(range(50_000))))).series[0].periods
    assert (period.positions, period.quantities.text) == (range(1, 50_001), " ".join(map(str, range(50_000))))


def test_points_in_a_comment_are_not_read(family):
    data = schedule(family, series(points=[1, 2]))
    points = b"".join(re.findall(rb"<(?:Point|Interval)>.*", data))
    (period,) = model_of(data.replace(b"</Period>", b"<!--%b--></Period>" % points)).series[0].periods
    assert period.quantities == (1, 2)


def test_odd_points_keep_their_place_among_plain_ones(family):
    data = schedule(family, series(points=[(1, 1), (2, 2), (4, "+4"), (3, 3), (5, 5)]))
    data = re.sub(rb"(</Point>|</Interval>)", rb"\1<!---->", data)
    (period,) = model_of(data).series[0].periods
    assert (period.positions, period.quantities) == ((1, 2, 4, 3, 5), (1, 2, 4, 3, 5))


@pytest.mark.parametrize("position", ["0", "1000000", "1.0", "-1"])
def test_a_wrong_number_within_a_run_is_named(family, position):
    data = schedule(family, series(points=[(1, 1), (2, 1), (position, 77), (4, 1)]))
    with pytest.raises(esmp.DocumentError) as raised:
        esmp.read(data)
    assert [problem.line for problem in raised.value.problems] == [data[: data.rindex(b"77")].count(b"\n") + 1]


@pytest.mark.parametrize("line_end", [b"", b"\n"])
def test_the_column_of_a_fault_after_a_run_is_that_of_the_file(family, line_end):
    data = schedule(family, series(), series("S2")).replace(b"\n</Period>", b"</Period>").replace(b"\n", line_end)
    data = b"</Period><x =>".join(data.rsplit(b"</Period>", 1))
    before = data[: data.index(b"<x =") + 3].split(b"\n")
    with pytest.raises(esmp.DocumentError, match=f"line {len(before)}: .* column {len(before[-1]) + 1}$"):
        esmp.read(data)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("line_end", [b"", b"\n"])
def test_the_points_of_a_truncated_file_never_reach_the_parser(family, line_end, pack, monkeypatch):
    all_series = [series(f"S{number}", points=list(range(10_000))) for number in range(5)]
    data = schedule(family, *all_series).replace(b"\n", line_end)
    parsed_sizes = []
    parse = etree.fromstring

    def parse_and_note(text, *arguments):
        parsed_sizes.append(len(text))
        return parse(text, *arguments)

    monkeypatch.setattr(etree, "fromstring", parse_and_note)
    with pytest.raises(esmp.DocumentError, match="not well-formed"):
        esmp.read(pack(data[:-10]))
    assert 0 < max(parsed_sizes) < len(data) / 20


@pytest.fixture
def confirmation(family):
    """Its points have two different reasons, or none."""
    sides = schedule(family, series(points=[5, 9, 1] * 8)), schedule(family, series(points=[5, 2, 7] * 8), sender=BIRCH)
    sent = next(reply.xml for reply in esmp.confirm(sides, final=True).replies if reply.kind == "confirmation")
    model = model_of(sent)
    (one,) = model.confirmed
    reasons = {n: (Reason("A44"),) if n % 3 == 1 else (Reason("A43", "Up"), Reason("A44")) for n in range(24) if n % 3}
    return replace(model, confirmed=(replace(one, periods=(replace(one.periods[0], reasons=reasons),)),))


def test_the_reasons_of_points_are_written_and_read(confirmation):
    data = to_xml(confirmation)
    assert [point.codes for point in Xml.of(data).confirmed["S1"].points] == [[], ["A44"], ["A43", "A44"]] * 8
    assert esmp.read(data, strict=True) == slowly(data)
    assert model_of(data) == confirmation
    assert data == encode(to_binding(confirmation)[0])


def test_a_wrong_reason_within_a_run_is_named(confirmation):
    data = b"Z00".join(to_xml(confirmation).rsplit(b"A43", 1))
    with pytest.raises(esmp.DocumentError, match=f"^line {data[: data.index(b'Z00')].count(10) + 1}, .*code list"):
        esmp.read(data, strict=True)


def test_no_two_parts_of_a_document_are_one_object(confirmation):
    def parts(item):
        if isinstance(item, list) or hasattr(item, "__dataclass_fields__"):
            yield id(item)
            for part in item if isinstance(item, list) else (getattr(item, name) for name in item.__dataclass_fields__):
                yield from parts(part)

    for document in (esmp.read(to_xml(confirmation)), to_binding(confirmation)[0]):
        found = list(parts(document))
        assert len(found) == len(set(found)) > 80


@pytest.mark.parametrize("dialect", DIALECTS)
def test_bytes_from_the_model_are_those_of_its_binding(dialect):
    all_series = series("S1", NUMBERS), series("S2", [(2, 1), (1, 2)], resolution="PT1H", buyer="1234567890123")
    model = replace(model_of(schedule("cim-5.2", *all_series)), dialect=Dialect(*dialect.split("-")))
    data = to_xml(model)
    assert data == encode(to_binding(model)[0])
    assert re.findall(r'(?:<quantity>|<Qty v=")([^"<]*)', data.decode()) == ["1.50", "-2", "7", "0.0", "0", "1", "2"]
    assert [one.resolutions for one in Xml.of(data).series.values()] == [["PT60M"], ["PT1H"]]


def test_a_number_that_the_schema_refuses_is_not_written_from_the_model(family):
    model = model_of(schedule(family, series(points=[1, 2])))
    (one,) = model.series
    broken = replace(one, periods=(replace(one.periods[0], positions=range(2)),))
    with pytest.raises(esmp.DocumentError, match=r"\[1]/(position|Pos/@v): '0' is below"):
        to_xml(replace(model, series=(broken,)))


@pytest.mark.parametrize("enabled", [True, False])
def test_the_garbage_collector_is_left_as_it_was(enabled):
    (gc.enable if enabled else gc.disable)()
    try:
        esmp.read(schedule())
        with pytest.raises(esmp.DocumentError):
            esmp.read(swap(schedule(), "<type>A01", "<type>"))
        assert gc.isenabled() == enabled
    finally:
        gc.enable()


def test_points_of_ever_new_shapes_are_left_to_the_parser():
    points = [f"<Point><a{number}>1</a{number}></Point><x/>".encode() for number in range(1_000)]
    extractor = PointExtractor()
    assert extractor.extract(b"".join(points)).endswith(b"".join(points[100:]))
    assert extractor.runs
