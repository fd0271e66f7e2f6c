"""`records` and `show` need nothing but a class's field metadata."""

from decimal import Decimal

import polars
import pytest
from lxml import etree

import esmp
from tests.codegen.own import installed, root, save, schema
from tests.kit import run
from tests.views.tables.published import at


def element(name, type, most=1, least=1):
    occurs = f'name="{name}" minOccurs="{least}" maxOccurs="{most}"'
    if isinstance(type, str):
        return f'<xs:element {occurs} type="xs:{type}"/>'
    return f"<xs:element {occurs}><xs:complexType>{sequence(*type)}</xs:complexType></xs:element>"


def sequence(*elements):
    return f"<xs:sequence>{''.join(elements)}</xs:sequence>"


POINT = [element("position", "integer"), element("level", "float"), element("start", "boolean", least=0)]
PERIOD = [
    element("resolution", "duration"),
    element("timeInterval", [element("start", "dateTime"), element("end", "dateTime")]),
    element("Point", POINT, "unbounded"),
]
GAUGE = sequence(
    element("mRID", "string"),
    element("Shape", [element("Point", [element("x", "integer"), element("y", "decimal")], "unbounded")], least=0),
    element("Period", PERIOD),
)


@pytest.fixture(scope="module")
def gauge(tmp_path_factory):
    """A root that is its own series, with points outside its period, and a field named as one of ours."""
    folder = tmp_path_factory.mktemp("gauge")
    save(folder / "xsd", {"gauge.xsd": schema("urn:example:gauge:1:0", root("Gauge_MarketDocument", GAUGE))})

    def write(*points, shape="", zone="Z"):
        interval = f"<start>2026-01-15T00:00:00{zone}</start><end>2026-01-15T02:00:00{zone}</end>"
        body = "".join(f"<Point><position>{n}</position>{point}</Point>" for n, point in enumerate(points, 1))
        return (
            f'<Gauge_MarketDocument xmlns="urn:example:gauge:1:0"><mRID>WEIR</mRID>{shape}<Period>'
            f"<resolution>PT1H</resolution><timeInterval>{interval}</timeInterval>{body}</Period></Gauge_MarketDocument>"
        ).encode()

    with installed(folder / "xsd", "gauges", folder / "out"):
        yield write


def test_any_shape_with_a_period_gives_records(gauge):
    shape = "".join(f"<Point><x>{n}</x><y>{n}.5</y></Point>" for n in range(40))
    data = gauge("<level>1E2</level><start>true</start>", "<level>2.5</level>", shape=f"<Shape>{shape}</Shape>")
    records = esmp.records(data)
    found = [(r["start"], r["level"], r["point_start"], r["mrid"], r["shape_point_40_y"]) for r in records]
    assert found == [
        (at("00:00"), 100, True, "WEIR", Decimal("39.5")),
        (at("01:00"), Decimal("2.5"), None, "WEIR", Decimal("39.5")),
    ]
    assert records == esmp.records(esmp.read(data))
    assert ",1,100,true," in esmp.convert(data, "csv", long=True).decode()
    assert "level 2.5" in run("show", "-", input=data).stdout


def test_numbers_that_a_frame_cannot_hold_are_text_or_refused(gauge):
    records = esmp.records(gauge("<level>NaN</level>", "<level>2.5</level>"))
    assert polars.DataFrame(records)["level"].to_list() == ["NaN", "2.5"]
    with pytest.raises(esmp.DocumentError, match="limit of 200 digits"):
        esmp.convert(gauge("<level>1E999999999</level>"), "csv", long=True)


def test_a_time_without_a_zone_is_not_guessed(gauge):
    with pytest.raises(esmp.DocumentError, match="interval in UTC"):
        esmp.records(gauge("<level>1</level>", zone=""))


def test_danish_metered_data(reference, tmp_path):
    path = reference / "national/denmark/documents/metered-data.xml"
    sent = etree.parse(path)
    with installed(reference / "national/denmark/xsd", "danish_records", tmp_path):
        records = esmp.records(path)
        shown = run("show", path).stdout
    meter = sent.findtext(".//{*}marketEvaluationPoint.mRID")
    assert [(r["quantity"], r["quality"], r["market_evaluation_point_mrid"]) for r in records] == [
        (Decimal(point.findtext("{*}quantity")), point.findtext("{*}quality"), meter) for point in sent.iter("{*}Point")
    ]
    assert f"{records[0]['start']:%Y-%m-%dT%H:%MZ}" == sent.findtext(".//{*}start")
    assert (meter in shown, "KWH kilowatt hour" in shown) == (True, True)


def test_times_as_text_and_bytes(tmp_path):
    interval = element("timeInterval", [element("start", "string"), element("end", "string")])
    point = element("Point", [element("position", "integer"), element("seal", "hexBinary")], "unbounded")
    content = sequence(element("Period", [element("resolution", "string"), interval, point]))
    save(tmp_path / "xsd", {"loose.xsd": schema("urn:example:loose:1:0", root("Loose_MarketDocument", content))})
    data = (
        b'<Loose_MarketDocument xmlns="urn:example:loose:1:0"><Period><resolution>PT1H</resolution><timeInterval>'
        b"<start>2026-01-15T00:00Z</start><end>2026-01-15T01:00Z</end></timeInterval>"
        b"<Point><position>1</position><seal>0AFF</seal></Point></Period></Loose_MarketDocument>"
    )
    with installed(tmp_path / "xsd", "loose", tmp_path / "out"):
        assert [(r["start"], r["end"], r["seal"]) for r in esmp.records(data)] == [(at("00:00"), at("01:00"), "0AFF")]
        with pytest.raises(esmp.DocumentError, match="'hourly' is no ISO 8601 duration"):
            esmp.records(data.replace(b"PT1H", b"hourly"))


def test_a_number_in_an_attribute_of_another_name_than_v_keeps_that_name(tmp_path):
    price = root("price", '<xs:attribute name="eur" type="xs:decimal" use="required"/>')
    point = root("Point", f'<xs:sequence><xs:element name="position" type="xs:int"/>{price}</xs:sequence>')
    timing = '<xs:element name="timeInterval" type="xs:string"/><xs:element name="resolution" type="xs:duration"/>'
    points = point.replace('name="Point"', 'name="Point" maxOccurs="2"')
    period = root("Period", f"<xs:sequence>{timing}{points}</xs:sequence>")
    xsd = schema("urn:example:prices", root("Prices", f"<xs:sequence>{period}</xs:sequence>"))
    data = (
        b'<Prices xmlns="urn:example:prices"><Period><timeInterval>2026-01-15T10:00Z/2026-01-15T12:00Z</timeInterval>'
        b'<resolution>PT1H</resolution><Point><position>1</position><price eur="4"/></Point>'
        b'<Point><position>2</position><price eur="5"/></Point></Period></Prices>'
    )
    with installed(save(tmp_path / "xsd", {"prices.xsd": xsd}), "priced", tmp_path / "out"):
        assert [record["price_eur"] for record in esmp.records(data)] == [4, 5]
