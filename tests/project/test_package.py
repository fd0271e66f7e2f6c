"""The built package, installed in a clean environment outside the checkout."""

import os
import shutil
import subprocess
import sys
import venv
import zipfile

import pytest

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


def call(*command, cwd, status=0):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    # An empty search path leaves only tzdata, as on Windows.
    done = subprocess.run(
        command, cwd=cwd, env=environment | {"PYTHONTZPATH": ""}, capture_output=True, text=True, check=False
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("route", ["wheel", "sdist", "git"])
def test_it_runs_the_main_job(route, tmp_path):
    if route == "git":
        if not (PROJECT / ".git").exists():
            pytest.skip("needs a git checkout")
        source = f"git+{PROJECT.as_uri()}"
    else:
        call(sys.executable, "-m", "build", f"--{route}", "--outdir", tmp_path / "dist", PROJECT, cwd=tmp_path)
        (source,) = (tmp_path / "dist").iterdir()
    venv.create(tmp_path / "env", with_pip=True)
    scripts = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    call(scripts / "python", "-m", "pip", "install", "--quiet", source, cwd=tmp_path)
    work = shutil.copytree(PROJECT / "examples", tmp_path / "work")

    options = ["--final", "--profile", "nordic", "--ledger", "day.db", "--report", "report.html"]
    call(scripts / "esmp", "confirm", "day", "--out", "out", *options, cwd=work, status=1)
    assert {path.name.split("_")[5] for path in (work / "out").iterdir()} == {"ACK", "ANO", "CNF"}
    assert "<svg" in (work / "report.html").read_text(encoding="utf-8")
    call(scripts / "esmp", "convert", "day/alder.xml", "--to", "xlsx", "-o", "alder.xlsx", cwd=work)
    installed = call(scripts / "python", "-m", "pip", "list", "--format=freeze", cwd=work).lower()
    assert [tool for tool in ("ruff", "py7zr", "toposort", "pytest") if tool in installed] == []

    if route == "wheel":
        names = zipfile.ZipFile(source).namelist()
        assert {"esmp/py.typed", "esmp_bindings/py.typed"} <= set(names)
        assert [name for name in names if name.endswith(".xsd") or name.startswith("codegen")] == []
        (work / "user.py").write_text(USER_PROGRAM)
        assert call(scripts / "python", "user.py", cwd=work) == "1 ScheduleMarketDocument\n"
        strict = ["--strict", "--disallow-any-expr", "--python-executable", scripts / "python"]
        call(sys.executable, "-m", "mypy", *strict, "user.py", cwd=work)
