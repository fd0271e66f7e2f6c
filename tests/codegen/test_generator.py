"""The generator, on a small made-up package and on the official one."""

import json
import os
import re
import shutil
import subprocess
import sys

import py7zr
import pytest
from click.testing import CliRunner

from codegen.__main__ import main
from tests import oracle
from tests.kit import PROJECT, Xml

XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:ecl="urn:entsoe.eu:wgedi:codelists"'
ESS = "".join(path.read_text() for path in (PROJECT / "schemas/ess").iterdir())
NEEDED = sorted(set(re.findall(r"ecl:(\w+)List", ESS)))


def enumeration(name, codes):
    listed = "".join(f'<xs:enumeration value="{code}"/>' for code in codes)
    return f'<xs:simpleType name="{name}"><xs:restriction base="xs:NMTOKEN">{listed}</xs:restriction></xs:simpleType>'


def code_lists(local):
    lists = "".join(
        enumeration(f"Standard{name}List", ["A01", "999"])
        + f'<xs:simpleType name="{name}List">'
        + f'<xs:union memberTypes="ecl:Standard{name}List ecl:Local{name}"/></xs:simpleType>'
        for name in NEEDED
    )
    extensions = "".join(enumeration(f"Local{name}", local if name == "RoleType" else ["A01"]) for name in NEEDED)
    return {
        "urn-entsoe-eu-wgedi-codelists.xsd": f'<xs:schema {XS} targetNamespace="urn:entsoe.eu:wgedi:codelists">'
        f'<xs:include schemaLocation="local.xsd"/>{lists}</xs:schema>',
        "local.xsd": f"<xs:schema {XS}>{extensions}</xs:schema>",
    }


def note(minor, extra=""):
    namespace = f"urn:iec62325.351:tc57wg16:451-n:notedocument:1:{minor}"
    return f"""<xs:schema {XS} xmlns="{namespace}" targetNamespace="{namespace}" elementFormDefault="qualified">
      <xs:import namespace="urn:entsoe.eu:wgedi:codelists" schemaLocation=""/>
      <xs:element name="Note_MarketDocument" type="Note_MarketDocument"/>
      <xs:complexType name="Note_MarketDocument">
        <xs:annotation><xs:documentation>Prose of the schema.</xs:documentation></xs:annotation>
        <xs:sequence>
          <xs:element name="mRID" type="xs:string"/>
          <xs:element name="author.marketRole.type" type="ecl:RoleTypeList"/>{extra}
        </xs:sequence>
      </xs:complexType>
    </xs:schema>"""


@pytest.fixture
def package(file, tmp_path):
    def write(name, schemas, local=("A01",)):
        for file_name, text in (code_lists(local) | schemas).items():
            file(f"{name}/inner/{file_name}", text)
        return tmp_path / name

    return write


@pytest.fixture
def generate(tmp_path):
    def run(*arguments):
        options = [*map(str, arguments), "--project", str(tmp_path / "project")]
        return CliRunner().invoke(main, options, catch_exceptions=False)

    return run


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_committed_bindings_are_those_of_the_official_package(reference):
    command = [sys.executable, "-m", "codegen", reference / "esmp-xsd", "--check"]
    done = subprocess.run(command, cwd=PROJECT, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.count("skipped") == 4


def test_a_new_package_says_what_came_and_went_and_needs_no_new_code(package, generate, tmp_path):
    assert generate(package("old", {"a.xsd": note(0)}, local=["Z01"])).exit_code == 0
    new = package("new", {"a.xsd": note(1)}, local=["Z02"])
    assert "added code RoleType.Z02\nremoved code RoleType.Z01\n" in generate(new, "--check", "--codes").stdout
    result = generate(new)
    assert result.stdout.splitlines()[:-1] == [
        "added document cim.note_v1_1",
        "removed document cim.note_v1_0",
        "documents: 1 added, 1 removed",
        "codes: 1 added, 1 removed (--codes lists them)",
    ]
    assert re.search("warning: these released modules are dropped.*: cim.note_v1_0\n", result.stderr)
    assert "warning: the scheduling process needs cim.schedule, " in result.stderr
    generated = tmp_path / "project/generated"
    assert not any(b"Prose" in data or "note_v1_0" in path.name for path, data in snapshot(generated).items())
    xml = (
        '<Note_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-n:notedocument:1:1"><mRID>N</mRID>'
        "<author.marketRole.type>Z02</author.marketRole.type></Note_MarketDocument>"
    )
    code = f"import esmp; note = esmp.read({xml.encode()}, strict=True); print(note.mrid, note.author_market_role_type)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=generated, text=True).strip() == "N Z02"


def test_a_zip_and_a_7z_give_the_same_bytes_and_check_sees_an_edit(package, generate, tmp_path):
    folder = package("package", {"a.xsd": note(0)})
    generate(folder)
    with py7zr.SevenZipFile(tmp_path / "package.7z", "w") as archive:
        archive.writeall(folder, "CIM")
    for packed in (shutil.make_archive(tmp_path / "package", "zip", folder), tmp_path / "package.7z"):
        assert generate(packed, "--check").exit_code == 0
    edited = tmp_path / "project/generated/esmp_bindings/codes.py"
    edited.write_text("")
    result = generate(folder, "--check")
    assert (result.exit_code, "codes.py" in result.stdout, edited.read_text()) == (1, True, "")


def test_a_schema_that_cannot_be_generated_is_named_and_stops_no_other(package, generate, tmp_path):
    faulty = {
        "b_twin.xsd": (note(0), "same namespace"),
        "choice.xsd": (note(2, "<xs:choice/>"), "xs:choice without elements is not supported"),
        "nillable.xsd": (note(3, '<xs:element name="x" type="xs:string" nillable="true"/>'), "nillable"),
        "lacking.xsd": (note(4, '<xs:element name="x" type="ecl:GoneTypeList"/>'), "GoneTypeList"),
        "reference.xsd": (note(5, '<xs:element name="x" type="xs:IDREF"/>'), "xs:IDREF"),
        "circular.xsd": (note(6, '<xs:element name="x" type="Note_MarketDocument" minOccurs="0"/>'), "cycle"),
        "cut.xsd": (note(7)[:-20], "not well-formed"),
    }
    result = generate(package("package", {"a.xsd": note(0)} | {name: text for name, (text, _) in faulty.items()}))
    lock = json.loads((tmp_path / "project/schemas/package.lock.json").read_text())
    assert (result.exit_code, [name for name in lock["documents"] if "cim" in name]) == (0, ["cim.note_v1_0"])
    for name, (_, cause) in faulty.items():
        assert re.search(f"skipped {name}: .*{cause}", result.stdout)


def test_a_failed_run_leaves_the_old_bindings(package, generate, file, tmp_path):
    generate(package("good", {"a.xsd": note(0)}))
    before = snapshot(tmp_path / "project")
    file("no lists/a.xsd", note(1))
    for bad in (package("empty", {}), tmp_path / "no lists", file("x.7z", "junk"), tmp_path / "gone"):
        assert generate(bad).exit_code == 2
    assert snapshot(tmp_path / "project") == before


def test_bindings_keep_every_kind_that_the_process_needs(package, generate, tmp_path):
    kinds = ["Schedule", "Acknowledgement", "AnomalyReport", "Confirmation", "StatusRequest", "Rights"]
    schemas = {f"{kind}.xsd": note(0).replace("Note_", f"{kind}_") for kind in kinds}
    whole = package("whole", schemas)
    assert "process needs" not in generate(whole).stderr
    before = snapshot(tmp_path / "project")
    del schemas["Confirmation.xsd"], schemas["Rights.xsd"]
    result = generate(package("part", schemas))
    assert (result.exit_code, "needs cim.confirmation, cim.rights, which" in result.stderr) == (2, True)
    for path in whole.rglob("*.xsd"):
        path.write_text(path.read_text().replace("BusinessType", "TradeType"))
    result = generate(whole)
    assert (result.exit_code, "schedule_v2_3" in result.stderr) == (2, True)
    assert snapshot(tmp_path / "project") == before


@pytest.mark.parametrize(
    ("lacking", "answered_in"),
    [
        (r"(acknowledgementdocument:8:1|:5:3)$", {"9:0", "5:2"}),
        (r"(acknowledgementdocument[:/][89]..|(anomaly|confirmation)document:5:[123])$", {"7:0", "5:0"}),
    ],
)
def test_without_the_usual_versions_the_newest_answer(reference, generate, tmp_path, lacking, answered_in):
    (tmp_path / "older").mkdir()
    for path in (reference / "esmp-xsd").glob("*.xsd"):
        namespace = "".join(re.findall(r'targetNamespace="([^"]*)"', path.read_text(encoding="utf-8")))
        is_needed = re.search("[:/](schedule|acknowledgement|anomaly|confirmation|statusrequest|rights)doc", namespace)
        if path.name.startswith("urn-") or (is_needed and not re.search(lacking, namespace)):
            shutil.copy(path, tmp_path / "older")
    result = generate(tmp_path / "older")
    assert (result.exit_code, "cim.confirmation_v5_3" in result.stderr) == (0, True)

    search_path = os.pathsep.join(map(str, [tmp_path / "project/generated", PROJECT / "src"]))
    command = [sys.executable, "-m", "esmp", "confirm", PROJECT / "examples/day", "--final", "--out", tmp_path / "out"]
    done = subprocess.run(command, env=os.environ | {"PYTHONPATH": search_path}, capture_output=True, check=False)
    assert (done.returncode, b"Traceback" in done.stderr) == (1, False), done.stderr
    replies = [path.read_bytes() for path in (tmp_path / "out").iterdir()]
    for reply in replies:
        oracle.assert_valid(reply)
    in_cim = [reply for reply in map(Xml.of, replies) if reply.name.endswith("_MarketDocument")]
    assert len({reply.name for reply in in_cim}) == 3
    assert {reply.namespace[-3:].replace("-", ":") for reply in in_cim} == answered_in
