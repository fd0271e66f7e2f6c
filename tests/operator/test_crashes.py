"""Killed runs, and runs that meet each other."""

import os
import random
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest

import esmp
from tests.kit import ALDER, BIRCH, Replies, Xml, hours, run, schedule, series
from tests.operator.day import Day, at
from tests.operator.ledger.old_ledgers import QUANTITIES, confirmed_by_day, restore

pytestmark = [
    pytest.mark.skipif(os.name != "posix", reason="needs fork and signals"),
    pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning", "ignore:.*neighbours"),
]

KILLS = int(os.environ.get("ESMP_KILLS", "100"))
STAGES = {
    "intermediate": [],
    "firm": ["--firm"],
    "partial": ["--final", "--until", hours(1, 1)[:17]],
    "final": ["--final"],
}


def in_a_child(work, kill_after=None):
    """How long it ran, and whether it was killed before its end."""
    start = time.monotonic()
    if not (child := os.fork()):
        try:
            work()
        finally:
            os._exit(0)
    if kill_after is not None:
        time.sleep(kill_after)
        os.kill(child, signal.SIGKILL)
    status = os.waitpid(child, 0)[1]
    return time.monotonic() - start, status == signal.SIGKILL


def kill_again_and_again(original, folder, work, check):
    """Each time on a fresh copy, at a random moment of the time that the work takes."""
    moments, kills, attempt = random.Random(2), 0, 0
    while kills < KILLS:
        attempt += 1
        place = folder / str(attempt)
        place.mkdir()
        ledger = shutil.copy(original, place / "day.db")
        if attempt % 25 == 1:
            length, _ = in_a_child(lambda: work(ledger, attempt))  # noqa: B023 (it is called at once)
        else:
            kills += in_a_child(lambda: work(ledger, attempt), moments.uniform(0, length))[1]  # noqa: B023
        check(ledger, attempt)
        with closing(sqlite3.connect(ledger)) as database:
            assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


@pytest.fixture
def old(tmp_path):
    with closing(sqlite3.connect(tmp_path / "old.db")) as database:
        database.executescript((Path(__file__).parent / "running_ledger_format_1.sql").read_text())
    return tmp_path / "old.db"


def test_killing_the_migration_loses_nothing(old, tmp_path):
    entries = list(esmp.Ledger(old).entries())

    def work(ledger, _):
        return esmp.acknowledge(entries[0].content, ledger=ledger)

    def check(ledger, _):
        assert list(esmp.Ledger(ledger).entries()) == entries
        replies = esmp.Operator(ledger=ledger).confirm().replies
        assert [reply.summary for reply in replies if reply.party == ALDER][1::2] == [
            "intermediate confirmation for 2026-01-15 (A07): 1 series unchanged, 2 series refused",
            "final confirmation for 2026-01-16 (A08): 1 series changed",
        ]

    work(shutil.copy(old, tmp_path / "warm.db"), 0)  # Load everything first, so that the kills land on the work itself.
    kill_again_and_again(old, tmp_path, work, check)


def test_killing_the_migration_from_format_2_loses_nothing(tmp_path):
    original = restore("0.2.0", tmp_path / "old.db")
    entries, replies = list(esmp.Ledger(original).entries()), esmp.Ledger(original).replies()

    def work(ledger, _):
        return esmp.acknowledge(entries[0].content, ledger=ledger)

    def check(ledger, _):
        assert (list(esmp.Ledger(ledger).entries()), esmp.Ledger(ledger).replies()) == (entries, replies)
        operator = esmp.Operator(ledger=ledger)
        assert operator.confirm(changes_only=True).replies == ()
        assert confirmed_by_day(operator.confirm().replies) == QUANTITIES["0.2.0"]

    work(shutil.copy(original, tmp_path / "warm.db"), 0)
    kill_again_and_again(original, tmp_path, work, check)


def test_killing_a_run_of_any_stage_loses_nothing(tmp_path):
    day, short = Day("ess-2.3", tmp_path / "day.db"), {"interval": hours(0, 2)}
    for sold, bought, stage in (([50, 50], [50, 50], "firm"), ([60, 0], [60, 50], None)):
        day.send(ALDER, series("S", sold), **short)
        day.send(BIRCH, series("B", bought), **short)
        stage and day.confirm(stage)

    def work(ledger, attempt):
        flags = list(STAGES.values())[attempt % 4]
        return run("confirm", "--ledger", ledger, "--out", ledger.parent / "out", "--changes-only", *flags)

    def check(ledger, attempt):
        assert work(ledger, attempt).exit_code == 0
        expected = [60] if attempt % 4 == 2 else [60, 50]
        for party, name in ((ALDER, "S"), (BIRCH, "B")):
            told = [Xml.of(path.read_bytes()) for path in ledger.parent.glob(f"out/*{party}*CNF*")]
            assert told
            assert all(one.confirmed[name].quantities == expected for one in told)
        operator = esmp.Operator(ledger=ledger)
        (answer,) = operator.receive(schedule("ess-2.3", series("S", [1, 0], version=3), version=3, **short))
        assert Xml.of(answer.xml).codes[0] == ("A01" if attempt % 4 < 2 else "A02")
        assert Replies(operator.confirm()).confirmation[BIRCH].confirmed["B"].quantities == [60, 50]

    (tmp_path / "warm").mkdir()
    work(shutil.copy(tmp_path / "day.db", tmp_path / "warm/day.db"), 2)
    kill_again_and_again(tmp_path / "day.db", tmp_path, work, check)


def test_a_reader_holds_up_no_writer(ledger):
    esmp.acknowledge(schedule(), ledger=ledger)
    with closing(sqlite3.connect(ledger, isolation_level=None)) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM documents").fetchall()
        assert esmp.acknowledge(schedule(version=2), ledger=ledger).accepted
    with closing(sqlite3.connect(ledger, isolation_level=None)) as writer:
        writer.execute("BEGIN IMMEDIATE")
        assert len(list(esmp.Ledger(ledger).entries())) == 2


def test_a_schedule_is_answered_while_an_intermediate_run_settles(ledger):
    answers = []

    def policy(mismatch):
        answers.append(esmp.acknowledge(schedule(sender="LATE", empty=True), ledger=ledger).code)
        return 0

    esmp.confirm(
        [schedule(), schedule("ess-2.3", series(points=[1] + [10] * 23), sender=BIRCH)], ledger=ledger, policy=policy
    )
    assert answers == ["A01"]


def test_a_run_that_is_overtaken_starts_again(ledger):
    others = [esmp.Operator(ledger=ledger, policy=lambda mismatch: 3)]

    def overtaken_once(mismatch):
        if others:
            others.pop().confirm(stage="final", until=at(1))
        return 0

    day = Day("ess-2.3", ledger, policy=overtaken_once)
    day.trade([1] + [10] * 23, 10)
    assert day.settled() == [3] + [10] * 23


def test_ctrl_c_ends_the_wait_for_the_ledger(ledger, file):
    esmp.acknowledge(schedule(), ledger=ledger)
    path = file("next.xml", schedule(version=2))
    waits = "import signal, time; time.sleep = lambda _: signal.raise_signal(signal.SIGINT)"
    program = f"{waits}; signal.signal(signal.SIGINT, signal.default_int_handler); from esmp.cli import main; main()"
    with closing(sqlite3.connect(ledger, isolation_level=None)) as writer:
        writer.execute("BEGIN IMMEDIATE")
        done = subprocess.run(
            [sys.executable, "-c", program, "ack", path, "--ledger", ledger], capture_output=True, timeout=120
        )
    assert (done.returncode, done.stdout, done.stderr) == (130, b"", b"error: interrupted\n")


def test_status_leaves_a_crashed_ledger_as_it_is(ledger):
    def crash():
        keeps_the_log = sqlite3.connect(ledger)
        keeps_the_log.execute("SELECT * FROM documents").fetchall()
        esmp.acknowledge(schedule(version=2), ledger=ledger)
        os._exit(0)

    esmp.acknowledge(schedule(), ledger=ledger)
    in_a_child(crash)
    before = ledger.read_bytes(), Path(f"{ledger}-wal").read_bytes()
    assert [entry.accepted_version for entry in esmp.status(ledger=ledger)] == [2]
    assert (ledger.read_bytes(), Path(f"{ledger}-wal").read_bytes()) == before
