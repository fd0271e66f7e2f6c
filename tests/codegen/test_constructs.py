"""Each part of XML Schema that the generator supports, against lxml's verdict."""

import subprocess
import sys
from datetime import UTC, datetime
from decimal import Decimal
from itertools import product
from xml.sax.saxutils import escape, quoteattr

import pytest
from lxml import etree

import esmp
from esmp.formats.xml.layout import layout_of
from tests.codegen.own import installed, restriction, root, save, schema, verdict

NUMBERS = ["0", "-0", "+1", "-1", "007", "0012", "1.0", "1.50", "1.555", ".5", "5.", "1e2", "INF", "-INF", "NaN", "x"]
NUMBERS += ["99.999", "100", "100.0000001", " 1 ", "", " ", "1 0", "1,5"]
NUMBERS += [
    str(sign * 2**bits + step) for bits in (7, 8, 15, 16, 31, 32, 63, 64) for sign in (1, -1) for step in (0, -1)
]
WORDS = ["", " ", "a", "A01", "A02", " A01 ", "Z01", " Z01", "a b", " a  b ", "a\tb", "a\nb", "a\rb", "a:b", "1a", "é"]
WORDS += ["da-DK", "a-b", "a_b", "ABCD", "€", "^a$", "a.b", "http://example.org/a?b#c", "%zz", "#a#b", "٣"]
DAYS = [
    "2026",
    "2026Z",
    "26",
    "0000",
    "-2026",
    "12026",
    "2026-01",
    "2026-13",
    "2026-01+01:00",
    "--01",
    "--13",
    "--",
    "-",
]
DAYS += ["--01-15", "--02-29", "--02-30", "--04-31", "--01-15Z", "--01-15+15:00", "---15", "---32", "---15-05:00", ""]
DAYS += ["2026-01-15", "2025-12-31", "2026-01-01", "2027-01-01", "2026-06-01Z", "2026-02-30"]
CLOCKS = ["10:00:00", "10:00:00Z", "10:00:00+01:00", "10:00:00.500Z", "10:00:00.000Z", "10:00Z", "25:00:00Z"]
MOMENTS = [f"{day}T{clock}" for day in ("2026-01-15", "2019-01-15", "2026-02-30") for clock in CLOCKS] + [""]
DURATIONS = ["PT15M", "PT60M", "PT1H", "PT900S", "P1D", "P1M", "-PT1H", "PT0S", "15", ""]
BINARY = ["", "00", "0aFF", "0aF", "zz", " 0a0b ", "0a 0b", "QQ==", "QUI=", "QU JD", "QR==", "QQ=", "Q", "QUJDRA=="]
TRUTHS = ["true", "false", "1", "0", "True", "", " true "]
INTEGERS = "integer long int short byte positiveInteger negativeInteger nonNegativeInteger nonPositiveInteger"
INTEGERS += " unsignedLong unsignedInt unsignedShort unsignedByte"


def union(*members):
    return f"<xs:simpleType><xs:union>{''.join(members)}</xs:union></xs:simpleType>"


# The type, by name or inline; what else its declaration says; the texts to try.
VALUES = [
    *((f"xs:{name}", "", NUMBERS) for name in f"{INTEGERS} decimal float double".split()),
    *((f"xs:{name}", "", WORDS) for name in ("language", "Name", "NCName", "NMTOKEN", "anyURI")),
    *((f"xs:{name}", "", DAYS) for name in ("gYear", "gYearMonth", "gMonth", "gMonthDay", "gDay")),
    *((f"xs:{name}", "", BINARY) for name in ("hexBinary", "base64Binary")),
    (restriction("xs:hexBinary", length=2), "", BINARY),
    (restriction("xs:base64Binary", maxLength=2), "", BINARY),
    (restriction("xs:decimal", minExclusive=0, maxExclusive=100), "", NUMBERS),
    (restriction("xs:decimal", minInclusive="0.5", maxInclusive="99.999", fractionDigits=2), "", NUMBERS),
    (restriction("xs:float", minInclusive=0, maxInclusive=100), "", NUMBERS),
    (restriction("xs:unsignedByte", minExclusive=0), "", NUMBERS),
    (restriction("xs:int", 1, 7, 100), "", NUMBERS),
    (restriction("xs:decimal", "1.5", 100), "", NUMBERS),
    (restriction("xs:integer", pattern=r"\d{4}"), "", NUMBERS),
    (restriction("xs:decimal", pattern=r"\d+\.\d{2}"), "", NUMBERS),
    (restriction("xs:boolean", pattern="0|1"), "", TRUTHS),
    (restriction("xs:token", maxLength=3, minLength=1), "", WORDS),
    (restriction("xs:normalizedString", pattern="a b"), "", WORDS),
    (restriction("xs:string", whiteSpace="collapse", length=3), "", WORDS),
    *(
        (restriction("xs:string", pattern=p), "", WORDS)
        for p in (r"\w+", r"\S\s\S", "a.b", "^a$", r"\p{Lu}+", r"\i\c*")
    ),
    (restriction("xs:string", pattern="[a-z-[b]]+|A01"), "", WORDS),
    (restriction("Capitals", pattern=".{3}"), "", WORDS),
    (restriction("xs:string", "A01", "a-b", "a_b", "a b", "", "é", "1a"), "", WORDS),
    (restriction("xs:token", "A01", "a b"), "", WORDS),
    ("ecl:RoleTypeList", "", WORDS),
    ("ecl:StandardRoleTypeList", "", WORDS),
    (restriction("ecl:RoleTypeList", "A02"), "", WORDS),
    (restriction("ecl:RoleTypeList", pattern="A.*"), "", WORDS),
    (union(restriction("xs:NMTOKEN", "A01"), restriction("xs:string", "Z01")), "", WORDS),
    (union(restriction("xs:NMTOKEN", "a.b"), restriction("xs:NMTOKEN", pattern="Z[0-9]+")), "", WORDS),
    (restriction("xs:date", minInclusive="2026-01-01", maxExclusive="2027-01-01"), "", DAYS),
    (restriction("xs:duration", "PT15M", "PT1H"), "", DURATIONS),
    (restriction("xs:duration", minExclusive="PT0S", maxInclusive="PT1H"), "", DURATIONS),
    (restriction("xs:dateTime", minInclusive="2020-01-01T00:00:00Z"), "", MOMENTS),
    *((restriction("xs:dateTime", pattern=p), "", MOMENTS) for p in (".+Z", r".*[+\-]\d\d:\d\d", r".*\.\d{3}Z")),
    (restriction("xs:dateTime", pattern=r"[0-9\-]+T\d\d:\d\d:\d\dZ"), "", MOMENTS),
    (restriction("xs:time", pattern=r".*\.\d{3}Z"), "", CLOCKS),
    ("ecl:RoleTypeList", 'default="A02"', WORDS),
    ("Capitals", 'default="AB"', WORDS),
    ("xs:int", 'default="5"', NUMBERS),
    ("xs:decimal", 'default="1.5"', NUMBERS),
    ("xs:boolean", 'default="1"', TRUTHS),
    ("xs:duration", 'default="PT15M"', DURATIONS),
    ("xs:date", 'default="2026-01-15"', DAYS),
    ("xs:gYear", 'default="2026"', DAYS),
    ("xs:dateTime", 'default="2026-01-15T10:00:00Z"', MOMENTS),
    ("xs:hexBinary", 'default="0a"', BINARY),
    ("xs:string", 'fixed="A01"', WORDS),
    ("ecl:RoleTypeList", 'fixed="A02"', WORDS),
    ("xs:decimal", 'fixed="1.50"', NUMBERS),
    ("xs:int", 'fixed="100"', NUMBERS),
    ("xs:boolean", 'fixed="1"', ["1", "0", "false", ""]),
]


def element(name, occurs=""):
    least, most = {"": (1, 1), "?": (0, 1), "*": (0, "unbounded"), "+": (1, "unbounded")}.get(occurs) or occurs
    if name.startswith("<"):
        return name.replace(">", f' minOccurs="{least}" maxOccurs="{most}">', 1)
    return f'<xs:element name="{name}" type="xs:int" minOccurs="{least}" maxOccurs="{most}"/>'


def group(kind):
    def of(*parts):
        body = "".join(part if part.startswith("<") else element(part[0], part[1:]) for part in parts)
        return f"<xs:{kind}>{body}</xs:{kind}>"

    return of


sequence, choice, any_order = map(group, ("sequence", "choice", "all"))

CONTENTS = [
    choice("a", "b", "c"),
    choice("a?", "b+"),
    element(choice("a", "b"), "?"),
    sequence("a", choice("b", "c")),
    sequence(choice("a", "b"), "c*"),
    choice(sequence("a", "b?"), "c"),
    choice(sequence("a", "b?"), "b"),
    choice(sequence("a", "c"), sequence("b", "c")),
    choice("a", choice("b", element("c", (1, 2)))),
    sequence("a", element(sequence("b", "c"), "?")),
    sequence(element("a", (2, 3)), "c?"),
    element(choice("a", "b"), "+"),
    sequence(element(choice("a", "b"), "*"), "c"),
    element(sequence("a?", "b?"), "*"),
    element(sequence("a"), (2, 3)),
    any_order("a", "b", "c?"),
    element(any_order("a", "b"), "?"),
    '<xs:sequence><xs:element ref="a"/><xs:group ref="Either" minOccurs="0"/></xs:sequence>',
    f'<xs:complexContent><xs:extension base="Base">{sequence("c?")}</xs:extension></xs:complexContent>',
    f'<xs:complexContent><xs:restriction base="Base">{choice("a")}</xs:restriction></xs:complexContent>',
]

SHARED = (
    restriction("xs:string", name="Capitals", pattern="[A-Z0-9]+")
    + f'<xs:complexType name="Base">{choice("a", "b")}</xs:complexType>'
    + f'<xs:group name="Either">{choice("b", "c")}</xs:group><xs:element name="a" type="xs:int"/>'
    + '<xs:complexType name="Party"><xs:simpleContent><xs:extension base="Capitals">'
    + '<xs:attributeGroup ref="Coded"/></xs:extension></xs:simpleContent></xs:complexType>'
    + '<xs:attributeGroup name="Coded"><xs:attribute name="scheme" type="ecl:RoleTypeList" default="A01"/>'
    + '<xs:attribute name="note"/></xs:attributeGroup>'
)
IMPORTS = '<xs:import namespace="urn:entsoe.eu:wgedi:codelists" schemaLocation="lists.xsd"/>'
IMPORTS += '<xs:include schemaLocation="shared.xsd"/>'
AWKWARD = ["field", "list", "str", "int", "codes", "class", "mRID", "MRID", "value", "_1", "Meta", "Decimal", "größe"]


def declaration(construct, name, kind, settings):
    if kind.startswith("<"):
        return f'<xs:{construct} name="{name}" {settings}>{kind}</xs:{construct}>'
    return f'<xs:{construct} name="{name}" type="{kind}" {settings}/>'


def schemas():
    elements = attributes = ""
    for number, (kind, settings, _) in enumerate(VALUES):
        elements += declaration("element", f"v{number}", kind, f'{settings} minOccurs="0"')
        attributes += declaration("attribute", f"v{number}", kind, settings)
    rows = "".join(element(root(f"row{number}", content), "*") for number, content in enumerate(CONTENTS))
    party = (
        '<xs:element name="sender" type="Party" default="GRID"/><xs:element name="short" minOccurs="0">'
        '<xs:complexType><xs:simpleContent><xs:restriction base="Party"><xs:maxLength value="2"/>'
        '<xs:attribute name="note" use="prohibited"/></xs:restriction></xs:simpleContent></xs:complexType></xs:element>'
        '<xs:element name="role" type="ecl:RoleTypeList" default="A02"/>'
    )
    constants = '<xs:attribute name="release" type="xs:int" fixed="2" use="required"/>'
    constants += '<xs:attribute name="unit" type="ecl:RoleTypeList" fixed="Z01" use="required"/>'
    awkward = "".join(root(name, sequence(element("a", "*"))) for name in AWKWARD)
    awkward += '<xs:element name="last" type="xs:decimal"/>'
    return {
        "lists.xsd": schema(
            "urn:entsoe.eu:wgedi:codelists",
            restriction("xs:NMTOKEN", "A01", "A02", name="StandardRoleTypeList")
            + restriction("xs:NMTOKEN", "Z01", "a-b", "a_b", name="LocalRoleType")
            + '<xs:simpleType name="RoleTypeList"><xs:union memberTypes="StandardRoleTypeList LocalRoleType"/>'
            + "</xs:simpleType>",
        ),
        "shared.xsd": schema("", SHARED),
        "all.xsd": schema(
            "urn:example:all:1:0",
            IMPORTS
            + root("Elements", sequence(elements))
            + root("Attributes", attributes)
            + root("Rows", sequence(rows))
            + root("Mixed", element(choice(root("up", sequence("a", "b")), root("down", sequence("a"))), "*"))
            + root("Header", sequence(party) + constants)
            + root("Timestamp", sequence(awkward) + '<xs:attribute name="mRID"/>'),
        ),
    }


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return save(tmp_path_factory.mktemp("constructs"), schemas())


@pytest.fixture(scope="module")
def xsd(folder):
    with installed(folder, "constructs", folder / "out"):
        yield etree.XMLSchema(etree.parse(folder / "all.xsd"))


def document(name, body="", attributes=""):
    return f'<{name} xmlns="urn:example:all:1:0" {attributes}>{body}</{name}>'.encode()


def disagreements(xsd, documents):
    expected = {data: xsd.validate(etree.fromstring(data)) for data in documents}
    assert set(expected.values()) == {True, False}
    return [(data, valid) for data, valid in expected.items() if verdict(data, xsd) != valid]


@pytest.mark.parametrize("number", range(len(VALUES)))
def test_a_value_gets_the_verdict_of_lxml(xsd, number):
    _, settings, texts = VALUES[number]
    in_attributes = [document("Attributes", attributes=f"v{number}={quoteattr(text)}") for text in texts]
    # libxml2 compares a fixed element letter by letter, where the specification compares values, as in an attribute.
    if "fixed" in settings:
        texts = [
            t
            for t, data in zip(texts, in_attributes, strict=True)
            if f'"{t}"' in settings or not xsd.validate(etree.fromstring(data))
        ]
    in_elements = [document("Elements", f"<v{number}>{escape(text, {chr(13): '&#13;'})}</v{number}>") for text in texts]
    assert disagreements(xsd, in_attributes + in_elements) == []


@pytest.mark.parametrize("number", range(len(CONTENTS)))
def test_every_short_run_of_elements_gets_the_verdict_of_lxml(xsd, number):
    runs = [
        "".join(f"<{name}>1</{name}>" for name in names) for size in range(5) for names in product("abc", repeat=size)
    ]
    rows = [f"<row{number}>{run}</row{number}>" for run in runs]
    # Many alike take the fast path for points.
    assert (
        disagreements(xsd, [document("Rows", row) for row in rows] + [document("Rows", row * 30) for row in rows[:22]])
        == []
    )


def test_long_runs_that_take_turns_lose_nothing(xsd):
    ups = [f"<up><a>{number}</a><b>7</b></up>" for number in range(60)]
    mixed = esmp.read(document("Mixed", "<down><a>1</a></down>".join(["".join(ups[:30]), "".join(ups[30:]), ""])))
    assert ([up.a for up in mixed.up], len(mixed.down)) == (list(range(60)), 2)


def test_an_empty_element_speaks_if_it_has_a_default_or_settles_a_choice(xsd):
    header = layout_of(type(esmp.read(document("Header", "<sender/><role/>", 'release="2" unit="Z01"'))))
    assert [member.name for member in header.elements if member.speaks_when_empty] == ["sender", "role"]
    row = layout_of(type(esmp.read(document("Rows", "<row3><a>1</a><b>1</b></row3>")).row3[0]))
    assert [member.name for member in row.elements if member.speaks_when_empty] == ["b", "c"]


def test_simple_content_and_fixed_attributes_get_the_verdict_of_lxml(xsd):
    senders = ["<sender/>", "<sender>a</sender>", '<sender scheme="A02" note="">AB</sender>', '<sender scheme=""/>', ""]
    shorts = ["", "<short>AB</short>", "<short>ABC</short>", '<short note="x">AB</short>', "<short/>"]
    constants = [
        'release="2" unit="Z01"',
        'release="02" unit=" Z01"',
        'release="3" unit="Z01"',
        'release="2" unit="A01"',
    ]
    cases = product(senders, shorts, ["<role/>", "<role> </role>", ""], [*constants, 'unit="Z01"', 'release="2"'])
    assert disagreements(xsd, [document("Header", "".join(body), attributes) for *body, attributes in cases]) == []


def test_a_default_stands_in_for_an_empty_element_and_an_absent_attribute(xsd):
    header = esmp.read(document("Header", "<sender/><role/>", 'release="2" unit="Z01"'))
    assert (header.sender.value, header.sender.scheme, header.role, header.release) == ("GRID", "A01", "A02", 2)
    assert header == type(header)(sender=type(header.sender)())
    defaults = esmp.read(document("Attributes"))
    given = [getattr(defaults, f"v{number}") for number, row in enumerate(VALUES) if row[1]]
    assert given[:5] == ["A02", "AB", 5, Decimal("1.5"), True]
    assert given[8:10] == [datetime(2026, 1, 15, 10, tzinfo=UTC), b"\n"]
    header.sender.value = ""
    with pytest.raises(esmp.DocumentError):
        esmp.write(header)


def test_a_wrong_choice_says_what_to_give_in_reading_and_in_writing(xsd):
    with pytest.raises(esmp.DocumentError, match="row0: it needs a, or b, or c: add one"):
        esmp.read(document("Rows", "<row0/>"), strict=True)
    rows = esmp.read(document("Rows", "<row5><c>1</c></row5>"))
    rows.row5[0].a = 1
    with pytest.raises(esmp.DocumentError, match="it holds a and c: give a and perhaps b, or c"):
        esmp.write(rows)


def test_a_tolerant_read_keeps_a_code_outside_a_shortened_list_but_no_number_out_of_range(xsd):
    kinds = [kind for kind, _, _ in VALUES]
    code = f"v{kinds.index(restriction('ecl:RoleTypeList', 'A02'))}"
    with pytest.warns(esmp.EsmpWarning, match="give one of A02"):
        assert getattr(esmp.read(document("Attributes", attributes=f'{code}="A01"')), code) == "A01"
    number = f"v{kinds.index(restriction('xs:decimal', minExclusive=0, maxExclusive=100))}"
    with pytest.raises(esmp.DocumentError, match="'100' is not below 100"):
        esmp.read(document("Attributes", attributes=f'{number}="100"'))


def test_names_that_python_uses_or_that_clash_all_keep_their_values(xsd):
    body = "".join(f"<{name}><a>{number}</a></{name}>" for number, name in enumerate(AWKWARD))
    data = document("Timestamp", body + "<last>1.5</last>", 'mRID="M"')
    assert verdict(data, xsd)
    written = etree.fromstring(esmp.write(esmp.read(data)))
    assert [node.text for node in written.iter("{*}a")] == [str(number) for number in range(len(AWKWARD))]


def test_xsdata_reads_the_same(xsd):
    from xsdata.formats.dataclass.parsers import XmlParser

    for data in (
        document("Rows", "<row3><a>1</a><c>2</c></row3><row11><b>1</b><a>2</a></row11>"),
        document("Header", "<sender>AB</sender><role/>", 'release="2" unit="Z01"'),
    ):
        ours = esmp.read(data)
        assert XmlParser().from_bytes(data, type(ours)) == ours


def test_the_package_passes_strict_mypy(xsd, folder):
    command = [sys.executable, "-m", "mypy", "--strict", "constructs"]
    done = subprocess.run(command, cwd=folder / "out", capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout
