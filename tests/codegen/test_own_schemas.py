"""`esmp generate`, and what the rest of esmp makes of its packages."""

import importlib
import re
import shutil
import zipfile

import pytest

import esmp
from esmp.formats.dialects.versions import reply_versions
from esmp.formats.xml import catalogue
from tests.codegen.own import announced, installed, restriction, root, save, schema
from tests.kit import run, schedule

NAME = '<xs:element name="name" type="xs:string"/>'
NOTE = root("Note", f"<xs:sequence>{NAME}</xs:sequence>")
NATIONAL = b'<Schedule_MarketDocument xmlns="urn:example:schedule:5:2"><name>N</name></Schedule_MarketDocument>'


def holding(content, before="", **settings):
    return schema("urn:example:faulty", before + root("Faulty", content), **settings)


def in_sequence(elements, before="", **settings):
    return holding(f"<xs:sequence>{elements}</xs:sequence>", before, **settings)


def generate(package, out, name="mine"):
    return run("generate", package, "--name", name, "--out", out)


@pytest.fixture(scope="module")
def national(tmp_path_factory):
    folder = tmp_path_factory.mktemp("national")
    imported = '<xs:import namespace="urn:example:parts" schemaLocation="../common/parts.xsd"/>'
    order = '<xs:sequence><xs:element name="Side" type="p:Side" xmlns:p="urn:example:parts"/>'
    order += '<xs:element name="version" type="xs:string"/>'
    order += '<xs:element name="old" type="xs:string" minOccurs="0" maxOccurs="0"/></xs:sequence>'
    side = f'<xs:attribute name="v" use="required">{restriction("xs:string", "buy", "sell")}</xs:attribute>'
    schemas = {
        "schedule.xsd": schema("urn:example:schedule:5:2", NOTE.replace("Note", "Schedule_MarketDocument")),
        "order.xsd": schema("", imported + root("Order", order), 'version="1.1"'),
        "parts.xsd": schema("urn:example:parts", f'<xs:complexType name="Side">{side}</xs:complexType>'),
    }
    package = shutil.make_archive(folder / "package", "zip", save(folder / "xsd", schemas))
    with installed(package, "national", folder / "out"):
        yield


def test_a_document_without_a_namespace_may_use_imported_types(national, file):
    data = b'<Order><Side v="buy"/><version>1.b</version></Order>'
    order = esmp.read(data, importlib.import_module("national.order_v1_1").Order, strict=True)
    assert (order.side.v, esmp.read(esmp.write(order))) == ("buy", order)
    assert "valid NATIONAL order 1.1" in run("validate", file("order.xml", data)).output
    for wrong in (data.replace(b"buy", b"hold"), data.replace(b"</Order>", b"<old/></Order>")):
        assert run("validate", file("order.xml", wrong)).exit_code == 1


def test_a_national_schedule_is_not_taken_for_the_one_of_the_process(national, file):
    document = esmp.read(NATIONAL, strict=True)
    assert type(document).__module__ == "national.schedule_v5_2"
    assert run("show", file("national.xml", NATIONAL)).exit_code == 0
    with pytest.raises(esmp.DocumentError, match="no other dialect"):
        esmp.convert(document, "ess-3.3")
    with pytest.raises(esmp.NoReplyError):
        esmp.acknowledge(NATIONAL)


def test_entry_points_are_looked_at_last_and_a_broken_one_stops_no_other(national, tmp_path, family):
    with announced(tmp_path, "broken", "gone.registry:DOCUMENTS"):
        document = esmp.read(schedule(family))
        assert esmp.write(document) and esmp.acknowledge(document).accepted
        assert catalogue.installed.cache_info().misses == 0
        with pytest.warns(esmp.EsmpWarning, match="the bindings broken are passed over"):
            assert esmp.read(NATIONAL).name == "N"


def test_what_the_codec_cannot_enforce_is_skipped_by_name(tmp_path):
    other = NAME.replace('name" type', 'other" type')
    untyped = '<xs:element name="x"><xs:simpleType>{}</xs:simpleType></xs:element>'
    faulty = {
        "xs:any ": in_sequence("<xs:any/>"),
        "xs:anyAttribute": holding("<xs:anyAttribute/>"),
        "without a type": in_sequence('<xs:element name="x"/>'),
        "nillable": in_sequence('<xs:element name="x" type="xs:int" nillable="true"/>'),
        "mixed": in_sequence('<xs:element name="x"><xs:complexType mixed="true"/></xs:element>'),
        "xs:ID": holding('<xs:attribute name="id" type="xs:ID"/>'),
        "xs:list": in_sequence(untyped.format('<xs:list itemType="xs:int"/>')),
        "xs:union": in_sequence(untyped.format('<xs:union memberTypes="xs:int xs:date"/>')),
        "holds itself": holding(
            '<xs:sequence><xs:element name="x" type="T"/></xs:sequence>',
            '<xs:complexType name="T"><xs:sequence><xs:element name="x" type="T" minOccurs="0"/></xs:sequence>'
            "</xs:complexType>",
        ),
        "repeats several": holding(f'<xs:sequence maxOccurs="unbounded">{NAME}{other}</xs:sequence>'),
        "name in two places": in_sequence(NAME + other + NAME),
        "differ in their order": holding(
            f"<xs:choice><xs:sequence>{NAME}{other}</xs:sequence><xs:sequence>{other}{NAME}</xs:sequence></xs:choice>"
        ),
        "must repeat": holding(
            f'<xs:choice>{NAME}<xs:element name="x" type="xs:int" minOccurs="2" maxOccurs="2"/></xs:choice>'
        ),
        "outside the root's namespace": in_sequence(NAME, settings=""),
        "in a namespace": holding('<xs:attribute name="x" form="qualified"/>'),
        "abstract": in_sequence('<xs:element name="x" type="T"/>', '<xs:complexType name="T" abstract="true"/>'),
        "substitutes": in_sequence(
            '<xs:element ref="name"/>', NAME + '<xs:element name="n" substitutionGroup="name" type="xs:string"/>'
        ),
        "not a valid schema": holding('<xs:attribute name="x" type="xs:int" default="many"/>'),
        "gone.xsd is not in the package": holding("", '<xs:include schemaLocation="gone.xsd"/>'),
    }
    schemas = {f"{number}.xsd": text for number, text in enumerate(faulty.values())}
    result = generate(save(tmp_path / "xsd", schemas | {"note.xsd": schema("urn:note", NOTE)}), tmp_path / "out")
    assert (result.exit_code, "documents: 1," in result.stderr) == (0, True)
    for number, cause in enumerate(faulty):
        (warning,) = re.findall(f"skipped {number}.xsd.*{cause}.*", result.stderr)
        is_a_sound_schema = cause not in ("not a valid schema", "gone.xsd is not in the package")
        assert ("plain xsdata" in warning) == is_a_sound_schema


UNIQUE = '<xs:unique name="u"><xs:selector xpath="*"/><xs:field xpath="."/></xs:unique>'
KEY = UNIQUE.replace("unique", "key")
KEYREF = UNIQUE.replace("unique", "keyref").replace('name="u"', 'name="r" refer="u"')


@pytest.mark.parametrize(("name", "keys"), [("unique", UNIQUE), ("key", KEY), ("keyref", KEY + KEYREF)])
def test_a_schema_with_keys_is_generated_with_a_warning(tmp_path, file, name, keys):
    names = root("Names", '<xs:sequence><xs:element name="name" type="xs:string" maxOccurs="2"/></xs:sequence>')
    with_keys = names.replace("</xs:complexType>", "</xs:complexType>" + keys)
    schemas = {"names.xsd": schema(f"urn:{name}", with_keys), "note.xsd": schema(f"urn:{name}:note", NOTE)}
    folder = save(tmp_path / "xsd", schemas)
    (warning,) = re.findall(".*does not check.*", generate(folder, tmp_path / "first").stderr)
    assert "xs:unique, as in names.xsd, line 1" in warning
    twice = file("twice.xml", f'<Names xmlns="urn:{name}"><name>N</name><name>N</name></Names>')
    with installed(folder, f"with_{name}", tmp_path / "out"):
        assert esmp.read(twice, strict=True).name == ["N", "N"]
        assert run("validate", twice, "--xsd", folder).exit_code == 1


def test_a_second_run_says_what_it_drops_and_a_failed_one_changes_nothing(tmp_path):
    out = tmp_path / "out"
    generate(save(tmp_path / "old", {"a.xsd": schema("urn:note:1:0", NOTE)}), out)
    result = generate(save(tmp_path / "new", {"a.xsd": schema("urn:note:1:1", NOTE)}), out)
    assert re.search("dropped.*: note_v1_0", result.stderr)
    for bad in (save(tmp_path / "bad", {"a.xsd": "<"}), save(tmp_path / "empty", {}), tmp_path / "gone"):
        assert generate(bad, out).exit_code == 2
    assert [path.name for path in (out / "mine").glob("note*")] == ["note_v1_1.py"]


def test_an_official_namespace_is_pointed_out(tmp_path):
    official = schema(
        "urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2", NOTE.replace("Note", "Schedule_MarketDocument")
    )
    assert "reads with those first: a.xsd" in generate(save(tmp_path / "xsd", {"a.xsd": official}), tmp_path).stderr


@pytest.mark.parametrize("name", ["esmp", "esmp-bindings", "json", "lxml", "class", "1st", "../up", "a.b", ""])
def test_a_name_that_would_not_work_is_refused(tmp_path, name):
    result = generate(save(tmp_path / "xsd", {"a.xsd": schema("urn:note", NOTE)}), tmp_path / "out", name)
    assert (result.exit_code, "name" in result.stderr, (tmp_path / "out").exists()) == (2, True, False)


@pytest.mark.parametrize("theirs", ["pyproject.toml", "mine/work.py"])
def test_nobody_s_own_files_are_replaced(tmp_path, file, theirs):
    path = file(f"out/{theirs}", "# by hand")
    result = generate(save(tmp_path / "xsd", {"a.xsd": schema("urn:note", NOTE)}), tmp_path / "out")
    assert (result.exit_code, "give another --out" in result.stderr, path.read_text()) == (2, True, "# by hand")


def test_without_the_extra_it_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setattr("esmp.cli.generate.find_spec", lambda name: None)
    result = generate(tmp_path, tmp_path)
    assert (result.exit_code, "pip install 'esmp[codegen]'" in result.stderr) == (2, True)


def test_a_profile_may_name_a_released_version_that_the_bindings_lack(monkeypatch):
    monkeypatch.setattr("esmp.formats.dialects.versions.entries", lambda kind: {})
    assert reply_versions("confirmation") == ["5.0", "5.1", "5.2", "5.3"]


def test_a_zip_from_windows_may_have_backslashes(tmp_path):
    part = schema("urn:note", restriction("xs:string", name="Name", maxLength=3))
    note = schema("urn:note", '<xs:include schemaLocation="parts/name.xsd"/>' + NOTE.replace("xs:string", "Name"))
    with zipfile.ZipFile(tmp_path / "package.zip", "w") as package:
        for name, text in {"": "", "note.xsd": note, "parts\\name.xsd": part, "._note.xsd": "no XML"}.items():
            package.writestr(f"xsd\\{name}", text)
    assert "documents: 1, code lists: 0, skipped: 0" in generate(tmp_path / "package.zip", tmp_path / "out").stderr
