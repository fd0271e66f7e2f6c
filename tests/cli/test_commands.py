import os
import re
import subprocess
import sys

import pytest

import esmp
from esmp.cli import main
from tests.kit import ALDER, BIRCH, CEDAR, GRID, PROJECT, Xml, production, run, schedule, series, status_request

EXAMPLES = PROJECT / "examples"


@pytest.mark.parametrize("command", ["", *main.commands])
def test_help_has_an_example(command):
    result = run(*command.split(), "--help")
    assert (result.exit_code, f"Example: esmp {command}" in result.stdout) == (0, True)


def test_version():
    assert run("--version").stdout == f"esmp, version {esmp.__version__}\n"


def test_validate_judges_each_file(file):
    good, bad = file("good.xml", schedule()), file("bad.xml", schedule(version=0))
    assert run("validate", good, "-", input=schedule("ess-2.3")).exit_code == 0
    result = run("validate", bad, good)
    assert (result.exit_code, result.stdout) == (1, "")
    assert re.search(
        r"bad.xml: invalid\n  line 4, revisionNumber: .*\n.*good.xml: valid CIM schedule 5.2", result.stderr
    )
    assert run("validate", bad, "gone.xml").exit_code == 2


def test_validate_can_ask_the_official_xsd(reference, file, tmp_path):
    def verdict(data, folder=reference / "esmp-xsd"):
        result = run("validate", "-", "--xsd", folder, input=data)
        return result.exit_code, "official XSD says" in result.stderr

    assert verdict(schedule()) == verdict(schedule("ess-2.3")) == (0, False)
    assert verdict(schedule(version=0)) == (1, True)
    assert verdict(b"<") == (1, False)
    xsd = (reference / "esmp-xsd" / "iec62325-451-2-schedule_v5_2.xsd").read_bytes()
    file("xsd/broken.xsd", "<")
    assert verdict(schedule(), tmp_path / "xsd") == (2, False)
    file("xsd/stricter.xsd", xsd.replace(b'maxLength value="60"', b'maxLength value="3"'))
    assert verdict(schedule(), tmp_path / "xsd") == (2, False)
    for lists in (reference / "esmp-xsd").glob("urn-*"):
        file(f"xsd/{lists.name}", lists.read_bytes())
    assert verdict(schedule(), tmp_path / "xsd") == (1, True)


@pytest.mark.parametrize(
    ("data", "status", "code"),
    [
        (schedule(), 0, "A01"),
        (schedule("ess-2.3", series(), production(points=-1)), 1, "A03"),
        (schedule()[:-9], 1, "A02"),
    ],
)
def test_ack_writes_the_document_to_standard_output_and_words_to_standard_error(data, status, code):
    result = run("ack", "-", input=data)
    assert (result.exit_code, Xml.of(result.stdout_bytes).codes[0], code in result.stderr) == (status, code, True)


def test_ack_options(file, tmp_path, profile):
    first, out = file("first.xml", schedule()), tmp_path / "new" / "ack.xml"
    assert run("ack", first, "--previous", first, "-o", out).stdout == ""
    assert Xml.of(out.read_bytes()).codes == ["A02", "A51"]
    gated = ["ack", first, "--profile", profile(gates=[{"minutes_before": 0}]), "-o", out, "--received-at"]
    assert [run(*gated, f"2026-01-15T00:{m}+01:00").exit_code for m in ("00", "01")] == [0, 1]
    assert (
        run("ack", first, "--ledger", tmp_path / "db").stdout == run("ack", first, "--ledger", tmp_path / "db").stdout
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["ack", "junk"], "no reply can be made"),
        (["ack", "gone"], "does not exist"),
        (["ack", "good", "--received-at", "2026-01-15T00:00"], "time zone"),
        (["ack", "good", "--profile", "germany"], "Built in"),
        (["ack", "good", "-o", "good/below"], "cannot write"),
        (["ack", "good", "--ledger", "junk"], "not an esmp ledger"),
        (["ack", "good", "--ledger", "db", "-o", "db"], "would overwrite"),
        (["confirm", "good", "--out", "out", "--ledger", "db", "--report", "db"], "would overwrite"),
        (["confirm", "--out", "out"], "nothing to confirm"),
        (["confirm", "good", "--out", "good/below"], "good"),
        (["convert", "good", "--to", "pdf", "-o", "junk"], "pdf"),
        (["show", "junk"], "junk: line 1"),
        (["build", "good"], "label"),
    ],
)
def test_what_cannot_be_done_exits_with_2_and_leaves_files_alone(arguments, cause, file, tmp_path, monkeypatch):
    files = [file("good", schedule()), file("junk", b"junk")]
    monkeypatch.chdir(tmp_path)
    result = run(*arguments)
    assert (result.exit_code, result.stdout, cause in result.stderr) == (2, "", True), result.stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == dict(
        zip(files, [schedule(), b"junk"], strict=True)
    )


def test_the_example_day(tmp_path):
    result = run("confirm", EXAMPLES / "day", "--out", tmp_path, "--final")
    assert (result.exit_code, result.stdout) == (1, "")
    name = rf"20260115_TPS_99X([A-Z]+).*_{GRID}_001_(ACK|ANO|CNF)_\d{{4}}-\d\d-\d\dT\d\d-\d\d-\d\dZ.xml"
    replies = {
        " ".join(re.fullmatch(name, path.name).groups()): Xml.of(path.read_bytes()) for path in tmp_path.iterdir()
    }
    assert {key: reply.codes for key, reply in replies.items()} == {
        "ALDER ACK": ["A01"],
        "ALDER CNF": ["A06"],
        "BIRCH ACK": ["A03"],
        "BIRCH ANO": [],
        "BIRCH CNF": ["A07"],
        "CEDAR ACK": ["A01"],
        "CEDAR ANO": [],
        "CEDAR CNF": ["A07"],
    }
    assert all(party in result.stderr for party in (ALDER, BIRCH, CEDAR))


def test_a_mismatch_is_no_refusal_and_a_run_ignores_its_own_files(file, tmp_path):
    file("a.xml", schedule())
    file("b.xml", schedule("ess-2.3", series(points=7), sender=BIRCH))
    own = ["--out", tmp_path / "out", "--report", tmp_path / "r.html", "--ledger", tmp_path / "db"]
    assert [run("confirm", tmp_path, *own).exit_code for _ in range(2)] == [0, 0]
    assert len(list(esmp.Ledger(tmp_path / "db").entries())) == 2
    file("junk", "junk")
    assert run("confirm", tmp_path, *own).exit_code == 1


def test_confirm_with_request_impose_and_day(file, tmp_path):
    run("ack", "-", "--ledger", tmp_path / "db", input=schedule())
    options = ["--ledger", tmp_path / "db", "--impose", file("set.xml", schedule(sender=GRID, role="A04"))]
    assert (
        run("confirm", *options, "--request", "-", "--out", tmp_path / "a", input=status_request("cim")).exit_code == 0
    )
    assert sorted(path.name.split("_")[2::3] for path in (tmp_path / "a").iterdir()) == [[ALDER, "ANO"], [ALDER, "CNF"]]
    assert "0 replies" in run("confirm", *options, "--day", "2026-01-16", "--out", tmp_path / "b").stderr


def test_a_long_list_of_findings_is_counted_in_the_summary(tmp_path):
    data = schedule("cim-5.2", *(production(f"P{n}", -1, meter=f"M{n}") for n in range(8)))
    assert "and 3 more findings" in run("confirm", "-", "--out", tmp_path, input=data).stderr


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_long_confirm_shows_progress_on_a_terminal_only(file, tmp_path):
    for number in range(25):
        file(f"in/{number}.xml", schedule(sender=f"P{number}"))
    command = [sys.executable, "-m", "esmp", "confirm", tmp_path / "in", "--out", tmp_path / "out"]
    assert b"Reading" not in subprocess.run(command, capture_output=True, check=True).stderr
    screen, terminal = os.openpty()
    with subprocess.Popen(command, stderr=terminal, env=os.environ | {"TERM": "xterm", "TTY_INTERACTIVE": "1"}):
        shown = b""
        while b"replies are in" not in shown:
            shown += os.read(screen, 65536)
    os.close(screen)
    os.close(terminal)
    assert (b"Reading" in shown, b"Writing" in shown) == (True, True)


def test_standard_output_is_binary_whatever_the_consoles_encoding(file):
    def output(*arguments):
        command = [sys.executable, "-m", "esmp", *arguments]
        return subprocess.run(
            command, env=os.environ | {"PYTHONIOENCODING": "cp437"}, capture_output=True, check=True
        ).stdout

    path = file("in.xml", schedule(id="Łódź"))
    assert Xml.of(output("convert", path, "--to", "cim")).field("id") == "Łódź"
    assert b"\\u0141" in output("show", path)
    assert b"A49" in output("rules")


def test_convert_and_build(tmp_path):
    workbook = run("convert", "-", "--to", "xlsx", input=schedule("ess-2.3")).stdout_bytes
    built = run("build", "-", "--to", "ess-2.3", input=workbook)
    assert (built.exit_code, esmp.read(built.stdout_bytes)) == (0, esmp.read(schedule("ess-2.3")))
    lossy = run("convert", "-", "--to", "ess-2.3", input=schedule())
    assert (lossy.exit_code, lossy.stderr) == (0, "warning: ESS 2.3 has no place for the domain\n")


def test_rules_shows_the_profiles_severities():
    assert re.search(r"^balance +A54 +off ", run("rules").stdout, re.MULTILINE)
    assert re.search(r"^balance +A54 +warn ", run("rules", "--profile", "de").stdout, re.MULTILINE)


def test_validate_finds_an_xsd_without_a_namespace(tmp_path):
    element = '<element name="ScheduleMessage" type="string"/>'
    (tmp_path / "own.xsd").write_text(f'<schema xmlns="http://www.w3.org/2001/XMLSchema">{element}</schema>')
    result = run("validate", "-", "--xsd", tmp_path, input=schedule("ess-2.3", version="x"))
    assert (result.exit_code, "official XSD says" in result.stderr) == (1, True)
