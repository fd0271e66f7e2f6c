"""The built package, installed in a clean environment outside the checkout.

Installing the dependencies is most of the cost, so one environment takes each route in turn.
"""

import os
import shutil
import subprocess
import sys
import venv
import zipfile

import pytest

from tests import oracle
from tests.codegen.own import root, save, schema
from tests.codegen.release import follow_next_release
from tests.kit import PROJECT

USER_PROGRAM = """
from decimal import Decimal
from typing import assert_type
import esmp
from esmp_bindings.cim.schedule_v5_2 import ScheduleMarketDocument

schedule = esmp.read("day/birch.xml", ScheduleMarketDocument)
assert_type(schedule.time_series[0].period[0].point[0].quantity, Decimal)
receipt = esmp.acknowledge(schedule)
assert_type(receipt.findings[0].code, str)
assert_type(esmp.write(receipt.document), bytes)
assert_type(esmp.rows(schedule)[0].quantity, Decimal)
print(len(esmp.confirm([schedule]).confirmations[0].reason), esmp.build("sheet.csv").document.__class__.__name__)
"""


OWN_REPLIES = """
from datetime import UTC, datetime
from pathlib import Path
import esmp
from esmp_bindings.ess.confirmation_v2_3 import ConfirmationReport
from esmp_bindings.ess.schedule_v2_3 import ScheduleMessage

schedule = esmp.read("day/alder.xml", ScheduleMessage)
Path("ack.xml").write_bytes(esmp.write(esmp.make_acknowledgement(schedule)))
decided = {"TO-BIRCH": {datetime(2026, 1, 15, 6, tzinfo=UTC): "34.5"}}
confirmation = esmp.make_confirmation(schedule, decided, final=True, to=ConfirmationReport)
Path("confirmation.xml").write_bytes(esmp.write(confirmation))
print(confirmation.time_series_confirmation[1].reason[0].reason_code.v, esmp.rows(confirmation)[24 + 7].quantity)
"""


def call(*command, cwd, status=0):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    # An empty search path leaves only tzdata, as on Windows.
    done = subprocess.run(
        command, cwd=cwd, env=environment | {"PYTHONTZPATH": ""}, capture_output=True, text=True, check=False
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


class Environment:
    def __init__(self, folder):
        self.folder = folder
        self.scripts = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
        self.python = self.scripts / "python"
        venv.create(folder / "env")

    def pip(self, *arguments):
        return call(sys.executable, "-m", "pip", "--python", self.python, *arguments, cwd=self.folder)

    def install(self, *arguments):
        self.pip("install", "--quiet", "--no-compile", "--disable-pip-version-check", *arguments)

    def esmp(self, *arguments, cwd, status=0):
        return call(self.scripts / "esmp", *arguments, cwd=cwd, status=status)


@pytest.mark.slow
def test_it_works_as_installed_from_a_wheel_an_sdist_and_git(tmp_path):
    call(sys.executable, "-m", "build", "--sdist", "--wheel", "--outdir", tmp_path / "dist", PROJECT, cwd=tmp_path)
    wheel, sdist = (next((tmp_path / "dist").glob(pattern)) for pattern in ("*.whl", "*.tar.gz"))
    names = zipfile.ZipFile(wheel).namelist()
    assert {"esmp/py.typed", "esmp_bindings/py.typed"} <= set(names)
    assert {name.split("/")[0] for name in names if "dist-info" not in name} == {
        "esmp",
        "esmp_bindings",
        "esmp_codegen",
    }
    assert [name for name in names if name.endswith(".xsd")] == []

    clean = Environment(tmp_path)
    clean.install(wheel)
    listed = clean.pip("list", "--format=freeze", "--disable-pip-version-check").lower()
    assert [tool for tool in ("ruff", "py7zr", "toposort", "pytest") if tool in listed] == []
    work = runs_the_main_job(clean, tmp_path / "wheel")
    is_typed(clean, work)
    generates_bindings(clean, wheel, work)
    if oracle.REFERENCE:
        (tmp_path / "release").mkdir()
        follow_next_release(clean, tmp_path / "release")
        clean.pip("uninstall", "--yes", "next_release")

    clean.pip("uninstall", "--yes", "esmp", "ruff", "py7zr", "toposort")
    clean.install("--no-deps", sdist)
    runs_the_main_job(clean, tmp_path / "sdist")

    if not (PROJECT / ".git").exists():
        pytest.skip("the last route needs a git checkout")
    clean.install("--no-deps", "--force-reinstall", f"git+{PROJECT.as_uri()}")
    runs_the_main_job(clean, tmp_path / "git")


def runs_the_main_job(clean, work):
    shutil.copytree(PROJECT / "examples", work)
    options = ["--final", "--profile", "nordic", "--ledger", "day.db", "--report", "report.html"]
    clean.esmp("confirm", "day", "--out", "out", *options, cwd=work, status=1)
    assert {path.name.split("_")[5] for path in (work / "out").iterdir()} == {"ACK", "ANO", "CNF"}
    assert "<svg" in (work / "report.html").read_text(encoding="utf-8")
    clean.esmp("convert", "day/alder.xml", "--to", "xlsx", "-o", "alder.xlsx", cwd=work)
    return work


def is_typed(clean, work):
    (work / "user.py").write_text(USER_PROGRAM)
    assert call(clean.python, "user.py", cwd=work) == "1 ScheduleMarketDocument\n"
    strict = ["--strict", "--disallow-any-expr", "--python-executable", clean.python]
    call(sys.executable, "-m", "mypy", *strict, "user.py", cwd=work)

    (work / "replies.py").write_text(OWN_REPLIES)
    assert call(clean.python, "replies.py", cwd=work) == "A63 34.5\n"
    call(sys.executable, "-m", "mypy", "--strict", "--python-executable", clean.python, "replies.py", cwd=work)
    for name in ("ack.xml", "confirmation.xml") if oracle.REFERENCE else ():
        oracle.assert_valid((work / name).read_bytes())


def generates_bindings(clean, wheel, work):
    """With the reference, Denmark's schemas join the package."""
    package = save(work / "xsd", {"note.xsd": schema("urn:example:note:1:0", root("Note", ""))})
    (work / "note.xml").write_text('<Note xmlns="urn:example:note:1:0"/>')
    valid = [work / "note.xml"]
    if oracle.REFERENCE:
        denmark = oracle.REFERENCE / "national" / "denmark"
        shutil.copytree(denmark / "xsd", package / "denmark", copy_function=shutil.copyfile)
        valid += [denmark / "documents" / name for name in ("metered-data.xml", "request-aggregated-data.xml")]
    command = ["generate", package, "--name", "my-bindings", "--out", "own"]
    assert "pip install 'esmp[codegen]'" in clean.esmp(*command, cwd=work, status=2)

    clean.install(f"{wheel}[codegen]")
    said = clean.esmp(*command, cwd=work)
    assert (f"documents: {20 if oracle.REFERENCE else 1}," in said, "skipped: 0" in said) == (True, True)
    clean.install(work / "own")
    assert clean.esmp("validate", *valid, cwd=work).count(": valid MY_BINDINGS") == len(valid)
    call(sys.executable, "-m", "mypy", "--strict", "--python-executable", clean.python, "own/my_bindings", cwd=work)
