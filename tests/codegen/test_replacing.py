"""`esmp generate --replace`. esmp looks for such packages once, so each command runs in a process of its own."""

import os
import shutil
import subprocess
import sys
import tomllib

import pytest

from tests import oracle
from tests.codegen.own import restriction, save, schema
from tests.codegen.release import LOCAL_CODES, SCHEDULE, copy_code_lists, copy_schema, follow_next_release
from tests.kit import PROJECT, run, schedule, series

pytestmark = pytest.mark.usefixtures("reference")


class Site:
    """A folder on Python's path, into which packages are installed as pip would do it."""

    def __init__(self, folder):
        self.folder = folder

    def install(self, project):
        settings = tomllib.loads((project / "pyproject.toml").read_text())["project"]
        ((name, target),) = settings["entry-points"]["esmp.bindings"].items()
        shutil.rmtree(self.folder / name, ignore_errors=True)
        shutil.copytree(project / name, self.folder / name)
        metadata = {"METADATA": f"Name: {name}\n", "entry_points.txt": f"[esmp.bindings]\n{name} = {target}\n"}
        save(self.folder / f"{name}-1.0.dist-info", metadata)

    def add(self, schemas, name, *flags):
        result = run("generate", schemas, "--name", name, "--out", self.folder.parent / name, *flags)
        assert result.exit_code == 0, result.output
        self.install(self.folder.parent / name)
        return result.output

    def python(self, *arguments, cwd=None, status=0):
        path = os.pathsep.join(filter(None, [str(self.folder), os.environ.get("PYTHONPATH")]))
        command = [sys.executable, *map(str, arguments)]
        environment = os.environ | {"PYTHONPATH": path}
        done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True, check=False)
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout + done.stderr

    def esmp(self, *arguments, **options):
        return self.python("-m", "esmp", *arguments, **options)


@pytest.fixture
def site(tmp_path):
    return Site(tmp_path / "site")


def test_the_next_release_is_followed_from_generating_to_the_ledger(site, tmp_path):
    follow_next_release(site, tmp_path)


def test_code_lists_alone_replace_the_built_in_ones_in_every_dialect_and_in_profiles(site, tmp_path, file, profile):
    site.add(copy_code_lists(tmp_path / "xsd", BusinessType="Z77"), "lists", "--replace")
    trade = series(type="Z77")
    documents = [file(f"{dialect}.xml", schedule(dialect, trade)) for dialect in ("cim-5.0", "ess-2.3")]
    terms = profile(business_types=["Z77"], trade_types=["Z77"])
    assert site.esmp("validate", *documents, "--profile", terms).count(": valid") == 2
    assert "'Z78' is not in" in site.esmp("validate", file("z.xml", schedule("cim-5.2", series(type="Z78"))), status=1)


def test_a_list_that_is_open_in_the_package_is_open_for_built_in_documents(site, tmp_path, file):
    folder = copy_code_lists(tmp_path / "xsd")
    local = (folder / LOCAL_CODES).read_text()
    before, start, after = local.partition('name="LocalBusinessType"')
    (folder / LOCAL_CODES).write_text(before + start + after.replace('<xsd:enumeration value="A01"/>', "", 1))
    site.add(folder, "open_lists", "--replace")
    site.esmp("validate", file("token.xml", schedule("cim-5.2", series(type="Z78"))))
    site.esmp("validate", file("words.xml", schedule("cim-5.2", series(type="Z 78"))), status=1)


def test_lost_codes_are_pointed_out_and_refused(site, tmp_path, file):
    lists = schema("urn:entsoe.eu:wgedi:codelists", restriction("xs:NMTOKEN", "A01", name="BusinessTypeList"))
    said = site.add(save(tmp_path / "xsd", {"lists.xsd": lists}), "short", "--replace")
    assert "no document or reply can hold them: BusinessType.A02," in said
    assert "'A02' is not in the code list" in site.esmp("validate", file("a.xml", schedule()), status=1)


def longer_ids(root):
    root.find(f"*[@name='ID_String']//{oracle.XS}maxLength").set("value", "90")


def test_a_binding_takes_the_place_of_the_built_in_one_only_with_the_flag(site, tmp_path, file):
    folder = copy_schema(copy_code_lists(tmp_path / "xsd"), SCHEDULE, "5.2", longer_ids)
    long_id = file("long.xml", schedule(id="x" * 90))
    assert "give --replace" in site.add(folder, "mine")
    site.esmp("validate", long_id, status=1)

    site.add(folder, "mine", "--replace")
    program = f"""if True:
        import esmp
        from esmp_bindings.cim.schedule_v5_2 import ScheduleMarketDocument
        print(esmp.acknowledge({str(long_id)!r}).accepted, type(esmp.build("examples/sheet.csv").document).__module__)
        print(type(esmp.read("examples/day/birch.xml", ScheduleMarketDocument)).__module__)
    """
    said = site.python("-c", program, cwd=PROJECT)
    assert said.split() == ["True", "mine.schedule_v5_2", "esmp_bindings.cim.schedule_v5_2"]


def test_two_replacing_packages_are_both_named_and_nobody_is_refused_for_it(site, tmp_path, file):
    folder = copy_schema(copy_code_lists(tmp_path / "xsd"), SCHEDULE, "5.2")
    site.add(folder, "first", "--replace")
    site.add(folder, "second", "--replace")
    for dialect in ("cim-5.2", "ess-3.3"):
        said = site.esmp("ack", file("a.xml", schedule(dialect)), "-o", tmp_path / "reply.xml", status=2)
        assert "packages first and second each claim" in said
    assert not (tmp_path / "reply.xml").exists()
    assert [line.split()[0] for line in site.esmp("--version").splitlines()] == ["esmp,", "first", "second"]


def test_without_a_replacing_package_the_slow_search_for_packages_is_not_made(site, tmp_path):
    site.add(copy_schema(copy_code_lists(tmp_path / "xsd"), SCHEDULE, "5.3"), "added")
    program = "import esmp, sys; esmp.read('examples/day/birch.xml'); print('importlib.metadata' in sys.modules)"
    assert site.python("-c", program, cwd=PROJECT) == "False\n"
