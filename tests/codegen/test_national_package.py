"""A made-up national package, with all the traits that real ones have, generated whole and then used."""

import importlib
import shutil
from datetime import UTC, datetime
from pathlib import Path

import pytest
from lxml import etree

import esmp
from tests.codegen.own import announced, installed, restriction, root, save, schema, verdict
from tests.kit import run

KINDS = [f"Report{letter}" for letter in "ABCDEFGHIJ"]
YEARS = (2024, 2025, 2026)
USE = {2024: "optional", 2025: "optional", 2026: "required"}
"""Whether each year's root needs its version attribute."""
LISTS = "urn:entsoe.eu:wgedi:codelists"
LISTS_FILE = "urn-entsoe-eu-wgedi-codelists.xsd"
HOUR = "2026-02-01T10:00Z/2026-02-01T11:00Z"


def element(name, content, more=""):
    if content.startswith("<"):
        return f'<xs:element name="{name}" {more}><xs:complexType>{content}</xs:complexType></xs:element>'
    return f'<xs:element name="{name}" type="{content}" {more}/>'


def sequence(*elements):
    return f"<xs:sequence>{''.join(elements)}</xs:sequence>"


def with_v(name, xsd_type):
    return element(name, f'<xs:attribute name="v" type="{xsd_type}" use="required"/>')


def union(name, *members):
    return f'<xs:simpleType name="{name}"><xs:union memberTypes="{" ".join(members)}"/></xs:simpleType>'


def code_lists(year):
    """Each year's lists have one more role. Business types are open to any token, and grades to a short word."""
    body = f"<xs:annotation><xs:documentation><Version xmlns=''>{year}</Version></xs:documentation></xs:annotation>"
    body += '<xs:include schemaLocation="local.xsd"/>'
    body += restriction("xs:NMTOKEN", "A01", "A02", name="StandardBusinessTypeList")
    body += union("BusinessTypeList", "StandardBusinessTypeList", "LocalBusinessType")
    body += restriction("xs:NMTOKEN", "A08", f"Y{year}", name="RoleTypeList")
    body += restriction("xs:NMTOKEN", "G1", name="StandardGradeList")
    body += union("GradeList", "StandardGradeList", "LocalGrade", "LocalMark")
    local = restriction("xs:NMTOKEN", name="LocalBusinessType")
    local += restriction("xs:token", name="LocalGrade", maxLength=3)
    local += restriction("xs:string", name="LocalMark", pattern=r"\p{Lu}{5}")
    return {LISTS_FILE: schema(LISTS, body), "local.xsd": schema("", local)}


IMPORT = f'<xs:import namespace="{LISTS}" schemaLocation="..\\lists\\{LISTS_FILE}"/>'
COMMON = '<xs:include schemaLocation="https://schemas.example/common.xsd"/>'


def cim_style(kind, year):
    """Its points stand in a wrapper, which also holds a value."""
    point = sequence(element("position", "xs:integer"), element("quantity", "xs:decimal"))
    points = sequence(element("source", "xs:string"), element("Point", point, 'maxOccurs="unbounded"'))
    interval = element("timeInterval", sequence(element("start", "xs:dateTime"), element("end", "xs:dateTime")))
    period = sequence(interval, element("resolution", "xs:duration"), element("PointList", points, 'maxOccurs="2"'))
    series = sequence(element("mRID", "Id"), element("businessType", "ecl:BusinessTypeList"), element("Period", period))
    content = sequence(
        element("role", "ecl:RoleTypeList"),
        element("grade", "ecl:GradeList"),
        element("TimeSeries", series, 'maxOccurs="unbounded"'),
    )
    content += '<xs:attribute name="usualGrade" type="ecl:GradeList" default="G9"/>'
    return schema(f"urn:example:{kind.lower()}:{year}:0", IMPORT + COMMON + root(f"{kind}_MarketDocument", content))


def ess_style(kind, year):
    """Every year has the same root and no namespace. Only the fixed attribute and one element differ."""
    point = element("Interval", sequence(with_v("Pos", "xs:int"), with_v("Qty", "xs:decimal")), 'maxOccurs="unbounded"')
    period = sequence(with_v("TimeInterval", "Span"), with_v("Resolution", "xs:duration"), point)
    series = sequence(with_v("TimeSeriesIdentification", "xs:string"), element("Period", period))
    content = sequence(with_v(f"Note{year}", "ecl:BusinessTypeList"), element("PlanTimeSeries", series))
    content += f'<xs:attribute name="MessageVersion" type="xs:string" fixed="{year}" use="{USE[year]}"/>'
    return schema("", IMPORT + COMMON + root(f"{kind}Document", content))


def write_package(folder, kinds=KINDS):
    for year in YEARS:
        save(folder / str(year) / "lists", code_lists(year))
        common = restriction("xs:string", name="Id", maxLength=year - 2020) + restriction("xs:string", name="Span")
        documents = {"common.xsd": schema("", common)}
        for kind in kinds:
            documents |= {f"{kind}.xsd": cim_style(kind, year), f"{kind}-ess.xsd": ess_style(kind, year)}
        save(folder / str(year) / "documents", documents)
    shutil.copytree(folder / "2026", folder / "latest")
    return folder


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    folder = write_package(tmp_path_factory.mktemp("xsd"))
    out = tmp_path_factory.mktemp("out")
    with installed(shutil.make_archive(out / "schemas", "zip", folder), "land", out):
        yield folder


def report(year=2026, id="S", business_type="A01", role="A08", grade="G1"):
    wrappers = "".join(
        f"<PointList><source>{source}</source><Point><position>{position}</position>"
        f"<quantity>{position}.5</quantity></Point></PointList>"
        for position, source in enumerate(["meter", "estimate"], 1)
    )
    return (
        f'<ReportA_MarketDocument xmlns="urn:example:reporta:{year}:0"><role>{role}</role><grade>{grade}</grade>'
        f"<TimeSeries><mRID>{id}</mRID><businessType>{business_type}</businessType><Period><timeInterval>"
        "<start>2026-02-01T10:00:00Z</start><end>2026-02-01T11:00:00Z</end></timeInterval>"
        f"<resolution>PT30M</resolution>{wrappers}</Period></TimeSeries></ReportA_MarketDocument>"
    ).encode()


def plan(version, note, id="P"):
    attribute = f' MessageVersion="{version}"' if version else ""
    return (
        f'<ReportBDocument{attribute}><Note{note} v="Z9"/><PlanTimeSeries><TimeSeriesIdentification v="{id}"/>'
        f'<Period><TimeInterval v="{HOUR}"/><Resolution v="PT60M"/><Interval><Pos v="1"/><Qty v="4.25"/></Interval>'
        "</Period></PlanTimeSeries></ReportBDocument>"
    ).encode()


def test_every_version_of_every_document_is_generated_once(package):
    documents = importlib.import_module("land.registry").DOCUMENTS
    assert len({entry.load() for entry in documents}) == len(documents) == len(KINDS) * len(YEARS) * 2
    assert "land (documents: 60, code list: 2026)" in run("--version").stdout


def test_an_open_list_has_members_and_takes_other_codes(package):
    business_type = importlib.import_module("land.codes").BusinessType
    assert esmp.read(report(business_type=" A02 "), strict=True).time_series[0].business_type is business_type.A02
    other = esmp.read(report(business_type=" Z9 "), strict=True).time_series[0].business_type
    assert (type(other), other) == (str, "Z9")
    assert esmp.read(report()).usual_grade == "G9"


@pytest.mark.parametrize("field", ["business_type", "grade"])
def test_an_open_list_takes_what_libxml2_takes(package, tmp_path, field):
    for path in [*(package / "2026").glob("*/ReportA.xsd"), *(package / "2026").glob("*/[a-z]*.xsd")]:
        text = path.read_text().replace("..\\lists\\", "").replace("https://schemas.example/", "")
        save(tmp_path, {path.name: text})
    xsd = etree.XMLSchema(file=tmp_path / "ReportA.xsd")
    codes = ["A01", "G1", " G1", "Z9", "a b", " a  b ", "a.b-c", "long-code", "", " ", "ÄBCDE", "ÄBCDE ", "a/b/c"]
    documents = [report(**{field: code}) for code in codes]
    expected = [xsd.validate(etree.fromstring(data)) for data in documents]
    assert [verdict(data, xsd) for data in documents] == expected
    assert set(expected) == {True, False}


@pytest.mark.parametrize("year", YEARS)
def test_each_folder_s_documents_use_that_folder_s_files(package, year):
    esmp.read(report(year, id="x" * (year - 2020), role=f"Y{year}"), strict=True)
    for wrong in (report(year, id="x" * (year - 2019)), report(year, role=f"Y{year + 1}")):
        with pytest.raises(esmp.DocumentError):
            esmp.read(wrong, strict=True)


@pytest.mark.parametrize(("version", "year"), [(2024, 2024), (2025, 2025), (2026, 2026), (None, 2025)])
def test_the_content_chooses_between_versions_of_one_root(package, version, year):
    for strict in (True, False):
        document = esmp.read(plan(version, year), strict=strict)
        assert type(document).__module__ == f"land.report_b_document_v{year}_0"
        assert esmp.read(esmp.write(document), strict=True) == document


def test_a_faulty_document_is_judged_as_the_version_that_it_names(package):
    with pytest.raises(esmp.DocumentError, match="Note2024: .*so send that as version 2024.0") as caught:
        esmp.read(plan(2026, 2024), strict=True)
    assert "MessageVersion" not in str(caught.value)


def test_an_interval_is_known_by_its_value_but_a_name_stays_text(package):
    (record,) = esmp.records(plan(2026, 2026, id=HOUR))
    assert (record["start"], record["end"]) == tuple(datetime(2026, 2, 1, hour, tzinfo=UTC) for hour in (10, 11))
    assert (str(record["qty"]), record["time_series_identification"]) == ("4.25", HOUR)


def test_wrapped_points_give_rows_and_the_wrapper_s_values_are_kept(package):
    assert [(row.start.minute, str(row.quantity)) for row in esmp.rows(report())] == [(0, "1.5"), (30, "2.5")]
    assert {"meter", "estimate"} <= {value for record in esmp.records(report()) for value in record.values()}


def test_wrapped_periods_belong_to_the_series_round_them(tmp_path):
    point = sequence(element("position", "xs:int"), element("quantity", "xs:decimal"))
    frame = element("timeInterval", "xs:string"), element("resolution", "xs:duration")
    period = element("Period", sequence(*frame, element("Point", point, 'maxOccurs="9"')), 'maxOccurs="9"')
    series = element("mRID", "xs:string"), element("curveType", "xs:string"), element("PeriodList", sequence(period))
    document = root("Plan", sequence(element("TimeSeries", sequence(*series), 'maxOccurs="9"')))
    data = (
        f"<Plan><TimeSeries><mRID>S</mRID><curveType>A03</curveType><PeriodList><Period><timeInterval>{HOUR}"
        "</timeInterval><resolution>PT30M</resolution><Point><position>1</position><quantity>8</quantity></Point>"
        "</Period></PeriodList></TimeSeries></Plan>"
    ).encode()
    with installed(save(tmp_path / "xsd", {"plan.xsd": schema("", document)}), "plans", tmp_path):
        assert [(row.series, row.start.minute, row.quantity) for row in esmp.rows(data)] == [("S", 0, 8), ("S", 30, 8)]
        assert len(esmp.records(data)) == 2


def test_a_fault_in_a_linked_file_is_reported_in_that_file(tmp_path):
    shared = {
        "odd.xsd": schema("", union("Odd", "xs:int", "xs:date")),
        "bad.xsd": schema("", restriction("xs:int", name="Odd", maxLength=2)),
    }
    uses = root("Note", sequence(element("odd", "Odd")))
    documents = {f"uses-{name}": schema("", f'<xs:include schemaLocation="{name}"/>{uses}') for name in shared}
    said = run("generate", save(tmp_path / "xsd", shared | documents), "--name", "odd", "--out", tmp_path).stderr
    assert "uses-odd.xsd: odd.xsd, line 1: xs:union" in said
    assert "uses-bad.xsd: bad.xsd is not a valid schema" in said


NOTE = root("Note", sequence(element("name", "xs:string")))


def test_two_packages_that_claim_a_namespace_are_both_named(tmp_path, file):
    folder = save(tmp_path / "xsd", {"note.xsd": schema("urn:note:1:0", NOTE)})
    data = b'<Note xmlns="urn:note:1:0"><name>N</name></Note>'
    with installed(folder, "north", tmp_path / "north"), installed(folder, "south", tmp_path / "south"):
        result = run("validate", file("note.xml", data))
        assert result.exit_code == 2
        assert "packages north and south each claim the namespace urn:note:1:0" in result.stderr
        assert esmp.read(data, importlib.import_module("south.note_v1_0").Note).name == "N"


@pytest.mark.parametrize(
    ("name", "namespace", "root_name", "module"),
    [
        ("own_cim", "urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2", "Schedule_MarketDocument", "schedule_v5_2"),
        ("own_ess", "", "AcknowledgementDocument", "acknowledgement_document_v0_0"),
    ],
)
def test_the_class_that_the_caller_names_wins(tmp_path, name, namespace, root_name, module):
    content = sequence(element("name", "xs:string")) + '<xs:attribute name="DtdVersion" type="xs:string" fixed="5"/>'
    with installed(save(tmp_path / "xsd", {"a.xsd": schema(namespace, root(root_name, content))}), name, tmp_path):
        own_class = getattr(importlib.import_module(f"{name}.{module}"), root_name.replace("_", ""))
        data = esmp.write(own_class(name="N"))
        assert esmp.read(data, own_class, strict=True) == own_class(name="N")
        with pytest.raises(esmp.DocumentError):
            esmp.read(data)


def test_a_package_that_release_0_2_0_generated_still_loads(tmp_path):
    frozen = Path(__file__).parent / "package_0_2_0"
    save(tmp_path / "frozen", {path.stem: path.read_text() for path in frozen.glob("*.py.txt")})
    data = (
        '<Meter_MarketDocument xmlns="urn:example:meter:1:0"><role>A08</role><TimeSeries><mRID>M</mRID><Period>'
        f"<timeInterval>{HOUR}</timeInterval><resolution>PT60M</resolution>"
        "<Point><position>1</position><quantity>2.5</quantity></Point></Period></TimeSeries></Meter_MarketDocument>"
    ).encode()
    with announced(tmp_path, "frozen", "frozen.registry:DOCUMENTS"):
        document = esmp.read(data, strict=True)
        assert (document.role.value, esmp.read(esmp.write(document))) == ("A08", document)
        assert [(row.start.hour, str(row.quantity)) for row in esmp.rows(data)] == [(10, "2.5")]
        assert "frozen (documents: 1, " in run("--version").stdout
