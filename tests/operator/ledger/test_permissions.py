"""Users who cannot write a ledger: they read all of it, and leave nothing that blocks its owner."""

import multiprocessing
import os
import shutil
import sqlite3
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

import esmp
from tests.kit import production, schedule

pytestmark = [
    pytest.mark.skipif(os.name != "posix", reason="needs fork and file modes"),
    pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning"),
]

UNPRIVILEGED_ID = 54321


def version(number):
    return schedule("cim-5.2", production(points=number, version=number), version=number)


@pytest.fixture
def ledger():
    """A ledger with one document, in a folder that any user can reach, which pytest's own folders are not."""
    folder = Path(tempfile.mkdtemp())
    folder.chmod(0o777)
    path = folder / "day.db"
    esmp.acknowledge(version(1), ledger=path)
    esmp.status(ledger=path)  # Load everything first: another user may be unable to read Python's own files.
    path.chmod(0o644)
    yield path
    folder.chmod(0o700)
    shutil.rmtree(folder)


def _work_without_privileges(work, answers):
    if os.geteuid() == 0:
        os.setgroups([])
        os.setgid(UNPRIVILEGED_ID)
        os.setuid(UNPRIVILEGED_ID)
    try:
        answers.send(work())
    except Exception as error:  # noqa: BLE001 (the parent asserts on it)
        answers.send(f"{type(error).__name__}: {error}")


@contextmanager
def child_without_privileges(work):
    """Starts the work in a process to which file modes apply. Gives the pipe on which its result or error arrives."""
    context = multiprocessing.get_context("fork")
    answers, childs_end = context.Pipe()
    child = context.Process(target=_work_without_privileges, args=(work, childs_end))
    child.start()
    childs_end.close()
    yield answers
    child.join()


def without_privileges(work):
    with child_without_privileges(work) as answers:
        return answers.recv()


def contents(ledger):
    return [entry.content for entry in esmp.Ledger(ledger).entries()]


def names_beside(ledger):
    return sorted(path.name for path in ledger.parent.iterdir())


def crash_after_version_2(ledger):
    """Leaves version 2 in the log, as a writer does that is killed."""
    if not (writer := os.fork()):
        try:
            keeps_the_log = sqlite3.connect(ledger)
            keeps_the_log.execute("SELECT * FROM documents").fetchall()
            esmp.acknowledge(version(2), ledger=ledger)
        finally:
            os._exit(0)
    os.waitpid(writer, 0)


@pytest.mark.parametrize(("file_mode", "folder_mode"), [(0o444, 0o777), (0o444, 0o555), (0o666, 0o555)])
def test_a_reader_leaves_nothing_behind(ledger, file_mode, folder_mode):
    ledger.chmod(file_mode)
    ledger.parent.chmod(folder_mode)
    assert without_privileges(lambda: [entry.state for entry in esmp.status(ledger=ledger)]) == ["accepted"]
    assert names_beside(ledger) == ["day.db"]


def test_a_writer_without_permission_is_told_so_and_blocks_nobody(ledger):
    ledger.chmod(0o444)
    error = without_privileges(lambda: esmp.acknowledge(version(2), ledger=ledger))
    assert error.endswith(f"needs permission to write {ledger.resolve()}")
    ledger.chmod(0o666)
    assert without_privileges(lambda: esmp.acknowledge(version(2), ledger=ledger).code) == "A01"


def test_a_log_that_another_user_left_is_named(ledger):
    ledger.chmod(0o666)
    Path(f"{ledger}-shm").touch(0o444)
    assert without_privileges(lambda: esmp.acknowledge(version(2), ledger=ledger)).endswith("day.db-shm")


@pytest.mark.parametrize("folder_mode", [0o777, 0o555])
def test_a_reader_finds_the_log_behind_a_symbolic_link(ledger, folder_mode):
    crash_after_version_2(ledger)
    link = ledger.with_name("link.db")
    link.symlink_to(ledger)
    for path in ledger.parent.iterdir():
        path.chmod(0o444)
    ledger.parent.chmod(folder_mode)
    assert without_privileges(lambda: contents(link)) == [version(1), version(2)]
    assert names_beside(ledger) == ["day.db", "day.db-shm", "day.db-wal", "link.db"]


def test_the_owner_leaves_a_crashed_ledger_as_it_is_behind_a_symbolic_link(ledger):
    crash_after_version_2(ledger)
    link = ledger.with_name("link.db")
    link.symlink_to(ledger)
    before = ledger.read_bytes()
    assert (contents(link), ledger.read_bytes()) == ([version(1), version(2)], before)


def test_a_log_that_cannot_be_read_is_an_error_that_names_the_permission(ledger):
    crash_after_version_2(ledger)
    ledger.chmod(0o444)
    Path(f"{ledger}-wal").chmod(0)
    assert "needs permission to read its -wal and -shm files" in without_privileges(lambda: contents(ledger))


def test_a_ledger_that_cannot_be_read_is_an_error_that_names_the_permission(ledger):
    ledger.chmod(0)
    assert "needs permission to read the ledger" in without_privileges(lambda: esmp.status(ledger=ledger))


def test_real_damage_is_reported_to_a_reader(ledger):
    with closing(sqlite3.connect(ledger)) as database:
        ((page_size,),) = database.execute("PRAGMA page_size")
    data = ledger.read_bytes()
    ledger.write_bytes(data[:page_size] + b"\xff" * (len(data) - page_size))
    ledger.chmod(0o444)
    assert "it is damaged" in without_privileges(lambda: contents(ledger))


@pytest.mark.parametrize("folder_mode", [0o777, 0o755])
def test_a_reader_beside_the_operator_sees_whole_results(ledger, folder_mode):
    """Only root can make the reader another user. Otherwise the reader has the operator's permissions."""
    versions = [version(number) for number in range(1, 61)]

    def read_until_all_are_there():
        seen = []
        while seen != versions:
            earlier, seen = seen, contents(ledger)
            assert seen == versions[: len(seen)]
            assert len(seen) >= len(earlier)
        return "whole"

    ledger.parent.chmod(folder_mode)
    with child_without_privileges(read_until_all_are_there) as answers:
        assert all(esmp.acknowledge(data, ledger=ledger).accepted for data in versions)
        assert answers.recv() == "whole"
    assert {path.stat().st_uid for path in ledger.parent.iterdir()} == {os.geteuid()}


@pytest.mark.parametrize("has_ledger", [True, False])
def test_an_sqlite_that_is_too_old_is_named(tmp_path, monkeypatch, has_ledger):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 22, 0))
    with pytest.raises(esmp.EsmpError, match=r"needs SQLite 3\.25 or later, but this Python uses 3\.22\.0"):
        esmp.confirm(schedule(), ledger=tmp_path / "day.db" if has_ledger else None)
    assert list(tmp_path.iterdir()) == []
