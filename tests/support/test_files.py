"""Saving into an outbox, and what counts as a file of an inbox."""

import errno
import os
import stat
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

import esmp
from tests.kit import NOW, run, schedule

needs_posix = pytest.mark.skipif(os.name != "posix", reason="only there can a folder be synced")


def fail_with(number):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    return fail


def on_syncing_a_folder(monkeypatch, action):
    sync_file = os.fsync

    def sync(descriptor):
        is_folder = stat.S_ISDIR(os.fstat(descriptor).st_mode)
        (action if is_folder else sync_file)(descriptor)

    monkeypatch.setattr(os, "fsync", sync)


def test_without_hard_links_replies_of_one_name_are_all_kept(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "link", fail_with(errno.EPERM))
    replies = [esmp.acknowledge(schedule(), clock=lambda: NOW).reply for _ in range(4)]
    assert len({reply.file_name for reply in replies}) == 1
    together = Barrier(len(replies))

    def save(reply, folder):
        together.wait()
        return reply.save(folder)

    for attempt in range(40):
        folder = tmp_path / str(attempt)
        with ThreadPoolExecutor(len(replies)) as pool:
            paths = list(pool.map(save, replies, [folder] * len(replies)))
        assert [path.read_bytes() for path in paths] == [reply.xml for reply in replies]
        assert sorted(folder.iterdir()) == sorted(paths)


def test_without_hard_links_saving_again_adds_no_file(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "link", fail_with(errno.EPERM))
    reply = esmp.acknowledge(schedule()).reply
    assert [reply.save(tmp_path), reply.save(tmp_path)] == list(tmp_path.iterdir()) * 2


@needs_posix
def test_saving_syncs_each_new_name(tmp_path, monkeypatch):
    synced_names = []
    on_syncing_a_folder(monkeypatch, lambda descriptor: synced_names.extend(os.listdir(descriptor)))  # noqa: PTH208
    path = esmp.acknowledge(schedule()).reply.save(tmp_path / "new" / "out")
    assert {"new", "out", path.name} <= set(synced_names)


@needs_posix
def test_a_system_that_cannot_sync_a_folder_still_saves_but_a_failing_disk_does_not(tmp_path, monkeypatch):
    reply = esmp.acknowledge(schedule()).reply
    on_syncing_a_folder(monkeypatch, fail_with(errno.EINVAL))
    assert reply.save(tmp_path).read_bytes() == reply.xml
    on_syncing_a_folder(monkeypatch, fail_with(errno.EIO))
    with pytest.raises(esmp.EsmpError, match="cannot write"):
        reply.save(tmp_path)


@pytest.mark.parametrize("name", ["desktop.ini", "Desktop.ini", "Thumbs.db", "below/THUMBS.DB"])
def test_the_files_that_windows_adds_are_passed_over(file, tmp_path, name):
    file(f"inbox/{name}", "[.ShellClassInfo]")
    inbox = file("inbox/alder.xml", schedule()).parent
    assert run("confirm", inbox, "--out", tmp_path / "out").exit_code == 0
    assert len(esmp.status(inbox)) == 1
