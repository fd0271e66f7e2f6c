"""No input stops the others, and whatever is acknowledged can be confirmed."""

import io
import os
import signal
import subprocess
import sys
import zipfile

import pytest

import esmp
from esmp.operator.running import reporting
from tests.formats.xml.test_limits import capped
from tests.kit import ALDER, BIRCH, CEDAR, ELM, Xml, ack, confirm, hours, period, production, run, schedule, series


def pair(family):
    return [schedule(family), schedule(family, sender=BIRCH)]


def test_a_deeply_nested_file_stops_nobody(family):
    nested = schedule(family, sender=CEDAR).replace(b"<Period>", b"<a>" * 1200 + b"</a>" * 1200 + b"<Period>")
    replies = confirm(b"<a>" * 1200, b"<a>" * 1200 + b"</a>" * 1200, nested, *pair(family))
    assert [reply.codes for reply in replies.confirmation.values()] == [["A06"], ["A06"]]
    assert [isinstance(error, esmp.NoReplyError) for error in replies.outcome.errors] == [True, True]
    assert [receipt.code for receipt in replies.outcome.receipts] == ["A01", "A01", "A02"]


def test_an_exception_that_one_input_causes_is_no_verdict(family, ledger):
    def fragile(submission):
        return [] if submission.schedule.sender != CEDAR else 1 / 0

    odd = schedule(family, production(buyer=CEDAR), sender=CEDAR)
    replies = confirm(odd, *pair(family), rules=[fragile], ledger=ledger)
    assert replies.confirmation[ALDER].field("type") == "A07"
    assert (list(replies.confirmation), "ZeroDivisionError" in str(replies.outcome.errors)) == ([ALDER, BIRCH], True)
    assert esmp.acknowledge(odd, ledger=ledger).accepted


@pytest.mark.slow
def test_too_little_memory_is_not_the_senders_fault(family, file, tmp_path, ledger):
    one = series("NAME", ["123.456"] * 1440, resolution="PT1M", agreement="NAME")
    head, tag, rest = schedule(family, one, sender=ALDER).partition(
        b"<TimeSeries>" if "cim" in family else b"<ScheduleTimeS"
    )
    body, end, tail = (tag + rest).rpartition(b"</Sched")
    listed = b"".join(body.replace(b"NAME", b"S%d" % number) for number in range(33_000_000 // len(body)))
    large = file("large.xml", head + listed + end + tail)
    small = file("small.xml", schedule(family, production(buyer=ELM), sender=ELM))
    done = capped("confirm", large, small, "--final", "--ledger", ledger, "--out", tmp_path / "out", megabytes=60)
    assert (done.returncode, "not enough memory" in done.stderr) == (2, True), done.stderr
    assert sorted(path.name.split("_")[2::3] for path in (tmp_path / "out").iterdir()) == [[ELM, "ACK"], [ELM, "CNF"]]
    assert capped("ack", large, "--ledger", ledger, megabytes=60).returncode == 2
    assert esmp.acknowledge(large, ledger=ledger).accepted


@pytest.mark.parametrize("quantity", ["0." + "1" * 10_001, "1." + "0" * 10_001, "9" * 201])
def test_a_quantity_with_too_many_digits_is_refused(family, quantity, profile):
    long = schedule(family, series(points=[quantity] + [10] * 23), production())
    replies = confirm(long, pair(family)[1], profile=profile(rules={"decimals": "off"}))
    assert Xml.of(replies.outcome.receipts[0].reply.xml).rejected["S1"].codes == ["A20", "A42"]
    assert (list(replies.confirmation), replies.outcome.errors) == ([ALDER, BIRCH], ())


def test_the_longest_quantity_can_be_confirmed(family):
    longest = "0." + "1" * 199
    replies = confirm(schedule(family, series(points=longest)), pair(family)[1])
    assert str(replies.confirmation[BIRCH].confirmed["S1"].quantities[0]) == longest


def test_the_sender_of_too_fine_a_series_is_refused(family, file, tmp_path, profile):
    def fine(resolution, count):
        listed = (
            series(f"S{n}", [(1, 5), (7, 6)], resolution=resolution, curve="A03", agreement=n) for n in range(count)
        )
        return schedule("cim-5.2", *listed)

    lax = profile(rules={"resolution": "off"})
    assert [ack(fine(*case), profile=lax).codes for case in (("PT1S", 11), ("PT1S", 12))] == [["A01"], ["A02", "A41"]]
    hourly = schedule(family, *(series(f"B{n}", agreement=n) for n in range(10)), sender=BIRCH)
    done = capped("confirm", file("a", fine("PT0.1S", 10)), file("b", hourly), "--out", tmp_path / "out")
    assert (done.returncode, "A41" in done.stderr) == (1, True)
    assert max(path.stat().st_size for path in (tmp_path / "out").iterdir()) < 100_000


def test_a_short_fine_series_does_not_blow_up_its_counterparts_reply(family):
    minute = series(periods=[period([1, 2] * 300, "PT0.1S", hours(12, 12 + 1 / 60))])
    bought = confirm(schedule(family, minute), pair(family)[1]).confirmation[BIRCH].confirmed["S1"]
    assert (bought.quantities, "cannot be compared" in bought.text) == ([0] * 24, True)


def test_one_trade_in_many_parts(file, tmp_path):
    minutes = [hours(n / 60, (n + 1) / 60) for n in range(1200)]
    parts = (series(f"S{n}", periods=[period([2], "PT1M", span)], meter=f"M{n}") for n, span in enumerate(minutes))
    files = file("a", schedule("cim-5.2", *parts)), file("b", schedule("ess-2.3", series(points=1), sender=BIRCH))
    assert capped("confirm", *files, "--out", tmp_path / "out").returncode == 0
    (path,) = (tmp_path / "out").glob(f"*{ALDER}*CNF*")
    assert [one.quantities for one in Xml.of(path.read_bytes()).confirmed.values()] == [[1]] * 1200


def test_one_fault_in_every_period_is_one_reason():
    periods = [period([1], "PT7M", hours(hour, hour + 1)) for hour in range(24)]
    rejected = ack(schedule("cim-5.2", series(periods=periods))).rejected["S1"]
    assert (rejected.codes, "23 more" in rejected.text) == (["A20", "A41"], True)


def test_each_member_of_a_zip_is_answered(family):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in zip("abc", [*pair(family), b"junk"], strict=True):
            archive.writestr(f"{name}.xml", data)
    replies = confirm(packed.getvalue())
    assert ([reply.codes for reply in replies.confirmation.values()], len(replies.outcome.errors)) == ([["A06"]] * 2, 1)


def test_a_crash_is_not_mistaken_for_done(monkeypatch):
    monkeypatch.setattr(esmp, "acknowledge", lambda *_, **__: 1 / 0, raising=False)
    result = run("ack", "-", input=schedule())
    assert (result.exit_code, "internal error" in result.stderr, "ZeroDivisionError" in result.stderr) == (
        2,
        True,
        True,
    )


@pytest.mark.skipif(os.name != "posix", reason="needs signals and pipes")
@pytest.mark.parametrize("arguments", [["--help"], ["rules"], ["ack", "-"]])
def test_a_broken_pipe_is_not_mistaken_for_done(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [sys.executable, "-m", "esmp", *arguments], input=schedule(), stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (2, b"")


def test_ctrl_c_is_not_mistaken_for_done(monkeypatch):
    monkeypatch.setattr(esmp, "acknowledge", lambda *_, **__: signal.default_int_handler(2, None), raising=False)
    assert run("ack", "-", input=schedule()).exit_code == 130


def test_a_broken_file_whose_name_is_not_text_is_answered(ledger):
    broken = io.BytesIO(schedule(id="x" * 61))
    broken.name = "plan\udce4.xml"
    assert esmp.acknowledge(broken, ledger=ledger).reply.summary == "plan?.xml version 1: refused (A02)"


def test_too_little_memory_for_one_reply_costs_nobody_else_theirs(monkeypatch):
    def to_xml(report, *arguments, real=reporting.to_xml):
        if report.receiver == ALDER:
            raise MemoryError
        return real(report, *arguments)

    monkeypatch.setattr(reporting, "to_xml", to_xml)
    outcome = esmp.confirm([schedule(), schedule(sender=BIRCH)], final=True)
    told = [(reply.party, reply.kind) for reply in outcome.replies]
    assert told == [(ALDER, "acknowledgement"), (BIRCH, "acknowledgement"), (BIRCH, "confirmation")]
    assert Xml.of(outcome.replies[-1].xml).field("type") == "A07"
    assert f"not enough memory for the reports to {ALDER}" in str(outcome.errors[-1])


def test_a_folder_that_cannot_be_looked_into_keeps_the_market_open(tmp_path, monkeypatch):
    def scandir(path, real=os.scandir):
        if os.fspath(path).endswith("locked"):
            raise PermissionError(13, "Permission denied", path)
        return real(path)

    (tmp_path / "locked").mkdir()
    (tmp_path / "locked/birch.xml").write_bytes(schedule(sender=BIRCH))
    (tmp_path / "alder.xml").write_bytes(schedule())
    monkeypatch.setattr(os, "scandir", scandir)  # File modes do not hold back root.
    outcome = esmp.confirm(tmp_path, final=True)
    assert ("locked" in str(outcome.errors[0]), "nothing is final" in str(outcome.errors[1])) == (True, True)


@pytest.mark.parametrize("command", [["convert", "--to", "json"], ["show"]])
def test_unbuffered_output_that_is_cut_short_is_not_mistaken_for_done(command, file, tmp_path):
    def cap_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    resource = pytest.importorskip("resource")
    arguments = [sys.executable, "-u", "-B", "-m", "esmp", *command, file("one.xml", schedule())]
    with (tmp_path / "out").open("wb") as out:
        result = subprocess.run(arguments, stdout=out, stderr=subprocess.PIPE, preexec_fn=cap_files, check=False)
    assert (result.returncode, b"File too large" in result.stderr) == (2, True)
