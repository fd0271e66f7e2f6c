import gzip
import multiprocessing
import os
import random
import re
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import pytest

import esmp
from tests.kit import ALDER, BIRCH, GRID, NOW, Xml, confirm, hours, production, schedule, series, swap

needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs fork, signals and resource limits")


@pytest.fixture
def ledger(tmp_path):
    return tmp_path / "ledger.db"


def version(number, quantity=None):
    return schedule("cim-5.2", production(points=quantity or number, version=number), version=number)


def sql(path, *statements):
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        return [database.execute(statement).fetchall() for statement in statements][-1]


def test_it_keeps_each_document_as_it_came(ledger, file):
    path = file("first.gz", gzip.compress(schedule()))
    receipt = esmp.acknowledge(path, ledger=esmp.Ledger(ledger), clock=lambda: NOW)
    with pytest.raises(esmp.NoReplyError):
        esmp.acknowledge(b"junk", ledger=ledger, received_at=NOW.replace(hour=1))
    entries = [(e.name, e.content, e.received_at, e.replies) for e in esmp.Ledger(ledger).entries()]
    assert entries == [
        (str(path), path.read_bytes(), NOW, (receipt.reply.xml,)),
        (None, b"junk", NOW.replace(hour=1), ()),
    ]
    assert sorted(ledger.parent.iterdir()) == [path, ledger]


@pytest.mark.parametrize("data", [schedule(), schedule("ess-2.3", series(points=-1)), schedule()[:-30]])
def test_the_same_bytes_get_the_same_reply(ledger, data):
    first = esmp.acknowledge(data, ledger=ledger)
    esmp.acknowledge(schedule(version=2), ledger=ledger)
    assert esmp.acknowledge(data, ledger=ledger) == first
    assert len(list(esmp.Ledger(ledger).entries())) == 2


def test_with_a_ledger_the_clock_is_the_time_of_receipt(ledger, profile):
    options = {"profile": profile(gates=[{"minutes_before": 0}]), "clock": lambda: NOW.replace(day=20)}
    assert esmp.acknowledge(schedule(), **options).accepted
    assert [f.code for f in esmp.acknowledge(schedule(), ledger=ledger, **options).findings] == ["A57"]


def test_what_is_in_force_survives_refusals_and_a_change_of_profile(family, ledger, profile):
    zeroing = profile(interval_errors="zero")
    documents = [
        schedule(family, production(points=[-1] + [1] * 23), production("P2", 1, meter="M")),
        schedule(family, production(points=[2], version=2), production("P2", 2, meter="M", version=2), version=2),
        schedule(family, production(points=9, version=2), production("P2", 9, meter="M", version=2), version=2),
    ]
    assert [esmp.acknowledge(d, ledger=ledger, profile=zeroing).code for d in documents] == ["A03", "A03", "A02"]
    confirmed = confirm(ledger=ledger).confirmation[ALDER].confirmed
    assert {name: one.quantities for name, one in confirmed.items()} == {"P1": [0] + [1] * 23, "P2": [2] * 24}


def test_a_final_confirmation_is_remembered(family, ledger, profile):
    esmp.acknowledge(schedule(family), ledger=ledger)
    assert confirm(ledger=ledger, final=False).confirmation[ALDER].get("type", "MessageType") == "A07"
    final = esmp.confirm(ledger=ledger, final=True).replies
    late = esmp.confirm(
        schedule(family, sender=BIRCH), ledger=ledger, profile=profile(extends="nordic", rules={"gate": "off"})
    )
    assert Xml.of(late.receipts[0].reply.xml).codes == ["A02", "A57"]
    assert late.replies[1:] == final
    assert "earlier run" in late.report()
    with pytest.warns(esmp.EsmpWarning, match="cut-off is past"):
        assert esmp.confirm(ledger=ledger, impose=schedule(family, sender=GRID, role="A04")).replies == final


def test_a_cut_off_on_one_days_files_leaves_other_days_open(ledger):
    esmp.acknowledge(schedule(interval=hours(24, 48)), ledger=ledger)
    esmp.confirm(schedule(), ledger=ledger, final=True)
    assert esmp.acknowledge(schedule(interval=hours(24, 48), version=2), ledger=ledger).accepted


def test_a_failure_while_judging_records_nothing(ledger):
    with pytest.raises(ZeroDivisionError):
        esmp.acknowledge(schedule(), ledger=ledger, rules=[lambda _: 1 / 0])
    assert list(esmp.Ledger(ledger).entries()) == []


def _send(ledger, data, barrier, answers):
    barrier.wait()
    answers.put((esmp.acknowledge(data, ledger=ledger).reply.xml, data))


@needs_posix
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("attempt", range(5))
def test_of_six_simultaneous_senders_exactly_one_is_accepted(ledger, attempt):
    context = multiprocessing.get_context("fork")
    barrier, answers = context.Barrier(6), context.Queue()
    senders = [context.Process(target=_send, args=(ledger, version(1, n), barrier, answers)) for n in range(1, 7)]
    for sender in senders:
        sender.start()
    results = sorted((Xml.of(reply).codes, data) for reply, data in (answers.get(timeout=120) for _ in senders))
    for sender in senders:
        sender.join()
    assert [codes for codes, _ in results] == [["A01"]] + [["A02", "A51"]] * 5
    in_force = confirm(ledger=ledger).confirmation[ALDER].confirmed["P1"]
    assert in_force.quantities == Xml.of(results[0][1]).series["P1"].quantities


@needs_posix
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.slow
def test_killing_a_writer_loses_no_acknowledged_schedule(ledger):
    def document(attempt, number):
        return swap(version(number), f">{ALDER}</sender", f">SENDER{attempt}</sender")

    esmp.acknowledge(version(1))  # Load everything first, so that the kills land on the work itself.
    moments, acknowledged = random.Random(1), {}
    for attempt in range(100):
        pipe_out, pipe_in = os.pipe()
        if not (writer := os.fork()):
            try:
                for number in range(1, 1000):
                    os.write(pipe_in, b"%d" % esmp.acknowledge(document(attempt, number), ledger=ledger).accepted)
            finally:
                os._exit(1)
        os.close(pipe_in)
        with os.fdopen(pipe_out, "rb") as pipe:
            answers = pipe.read(attempt % 2)  # Every other writer gets one answer out first.
            time.sleep(moments.uniform(0, 0.05))
            os.kill(writer, signal.SIGKILL)
            assert os.waitpid(writer, 0)[1] == signal.SIGKILL
            answers += pipe.read()
        assert b"0" not in answers
        acknowledged[attempt] = len(answers)

    kept = {entry.content for entry in esmp.Ledger(ledger).entries()}
    in_force = confirm(ledger=ledger).confirmation
    assert sum(acknowledged.values()) >= 50
    for attempt, count in acknowledged.items():
        assert all(document(attempt, number) in kept for number in range(1, count + 1))
        assert not count or in_force[f"SENDER{attempt}"].confirmed["P1"].quantities[0] in (count, count + 1)
    assert sql(ledger, "PRAGMA integrity_check") == [("ok",)]


@needs_posix
def test_a_full_disk_gives_no_reply_and_loses_nothing(ledger, file):
    import resource

    def fill_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (ledger.stat().st_size,) * 2)

    esmp.acknowledge(version(1), ledger=ledger)
    large = file("large.xml", version(2) + b"<!--%b-->" % (b"x" * 100_000))
    command = [sys.executable, "-B", "-m", "esmp", "ack", large, "--ledger", ledger]
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=fill_disk, check=False)
    assert (done.returncode, done.stdout, "full" in done.stderr) == (2, "", True), done.stderr
    assert [entry.content for entry in esmp.Ledger(ledger).entries()] == [version(1)]
    assert esmp.acknowledge(large, ledger=ledger).accepted


@pytest.mark.parametrize("content", [b"x", b"words\n" * 200, "CREATE TABLE other (x)"])
def test_a_file_that_is_no_ledger_is_left_alone(ledger, content):
    ledger.write_bytes(content) if isinstance(content, bytes) else sql(ledger, content)
    before = ledger.read_bytes()
    with pytest.raises(esmp.EsmpError, match="not an esmp ledger"):
        esmp.acknowledge(schedule(), ledger=ledger)
    assert ledger.read_bytes() == before


def test_other_misuse_gets_a_clear_error(ledger):
    with pytest.raises(esmp.EsmpError, match="folder exists"):
        esmp.acknowledge(schedule(), ledger=ledger / "below" / "ledger.db")
    with pytest.raises(esmp.EsmpError, match="not both"):
        esmp.acknowledge(schedule(), ledger=ledger, previous=schedule())
    esmp.acknowledge(schedule(), ledger=ledger)
    sql(ledger, "PRAGMA user_version = 5")
    with pytest.raises(esmp.EsmpError, match="newer release"):
        esmp.confirm(ledger=ledger)


@pytest.mark.parametrize(
    "padded",
    [
        lambda data: re.sub(rb'(<position>|<Pos v=")', rb"\g<1>" + b"0" * 1500, data),
        lambda data: gzip.compress(data + b" " * 60_000_000),
    ],
    ids=["leading zeros", "packed tightly"],
)
def test_what_format_1_accepted_is_not_held_to_later_limits(ledger, padded):
    with closing(sqlite3.connect(ledger)) as database, database:
        database.executescript((Path(__file__).parent / "ledger_format_1.sql").read_text())
        (content,) = database.execute("SELECT content FROM documents WHERE id = 2").fetchone()
        database.execute("UPDATE documents SET content = ? WHERE id = 2", [content := padded(content)])
    with pytest.raises(esmp.DocumentError):
        esmp.read(content)
    open_day = Xml.of(esmp.confirm(ledger=ledger).replies[0].xml)
    assert {name: one.quantities for name, one in open_day.confirmed.items()} == {"P1": [0, 1], "P2": [2, 2]}


def test_a_rule_sees_the_same_codes_in_the_previous_version_as_in_the_new(ledger):
    seen = []

    def look(submission):
        for one in filter(None, (submission.schedule, submission.previous)):
            key = one.series[0].key
            seen.append([code.name for code in (one.process_type, one.sender_role, key.product, key.aggregation)])

    esmp.confirm([version(1), version(2)], ledger=ledger, rules=[look])
    assert seen == [seen[0]] * 3


def test_a_ledger_of_format_1_opens_whole(ledger):
    """The dump is frozen: a later format must still pass this, through a migration."""
    with closing(sqlite3.connect(ledger)) as database:
        database.executescript((Path(__file__).parent / "ledger_format_1.sql").read_text())
    entries = list(esmp.Ledger(ledger).entries())
    assert [Xml.of(entry.replies[0]).codes for entry in entries] == [["A03"], ["A03"], ["A01"]]
    assert esmp.acknowledge(entries[0].content, ledger=ledger).reply.xml == entries[0].replies[0]
    open_day, closed_day = (Xml.of(reply.xml) for reply in esmp.confirm(ledger=ledger).replies)
    assert {name: one.quantities for name, one in open_day.confirmed.items()} == {"P1": [0, 1], "P2": [2, 2]}
    assert (open_day.get("MessageType"), closed_day.get("MessageType")) == ("A07", "A08")


@pytest.mark.parametrize("has_ledger", [False, True])
def test_a_finding_whose_text_is_any_object_is_remembered(ledger, has_ledger):
    def lookup_failed(submission):
        yield esmp.Finding("A59", LookupError("no such contract"))

    operator = esmp.Operator(ledger=ledger if has_ledger else None, rules=[lookup_failed])
    first, again = (operator.confirm(sources=schedule()).receipts[0] for _ in range(2))
    assert (first.code, again.reply, again.findings[0].text) == ("A02", first.reply, "no such contract")


def test_a_reply_is_recorded_at_any_time_that_the_clock_gives(ledger):
    def clock():
        return datetime(999, 1, 2, 3, 4, 5, tzinfo=UTC)

    assert esmp.acknowledge(schedule(), clock=clock).accepted
    assert esmp.acknowledge(schedule(), clock=clock, ledger=ledger).accepted
    assert sql(ledger, "SELECT at FROM replies") == [("0999-01-02T03:04:05+00:00",)]
