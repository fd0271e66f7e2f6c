"""Input past a limit is refused within a cap on memory and processor time; large real input passes."""

import gzip
import subprocess
import sys
import zipfile

import pytest

import esmp
from tests.kit import ALDER, BIRCH, ack, confirm, schedule, series, swap

resource = pytest.importorskip("resource", reason="the caps need POSIX resource limits")

CENTURY = "2000-01-01T00:00Z/2100-01-01T00:00Z"


def capped(*arguments, megabytes=400, seconds=20):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (megabytes << 20, megabytes << 20))
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))

    command = [sys.executable, "-m", "esmp", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, preexec_fn=cap, check=False)


def assert_refused(path, cause):
    done = capped("validate", path)
    assert (done.returncode, cause in done.stderr) == (1, True), done.stderr


def test_a_file_past_the_size_limit(tmp_path):
    with (tmp_path / "huge.xml").open("wb") as huge:
        huge.truncate(500_000_001)
    assert_refused(tmp_path / "huge.xml", "limit of 500 MB")


@pytest.mark.slow
def test_a_gzip_bomb(file):
    assert_refused(file("bomb", gzip.compress(bytes(10_000_000)) * 500), "limit of 500 MB")


@pytest.mark.slow
def test_a_zip_bomb(tmp_path):
    with zipfile.ZipFile(tmp_path / "bomb", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("[Content_Types].xml", b"")
        with archive.open("inside.xml", "w") as inside:
            for _ in range(51):
                inside.write(bytes(10_000_000))
    assert "limit of 500 MB" in capped("build", tmp_path / "bomb").stderr


@pytest.mark.parametrize("depth", [70, 1_000_000])
def test_deep_nesting(file, depth):
    assert_refused(file("deep", swap(schedule(), "<type>", "<a>" * depth + "</a>" * depth + "<type>")), "limit of 64")
    assert_refused(file("deep", "<Envelope>" * depth + "</Envelope>" * depth), "limit of 64")


def test_an_entity_bomb(file):
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    data = swap(schedule("ess-2.3", id="HERE"), "?>", f'?><!DOCTYPE any [<!ENTITY e0 "ha">{entities}]>')
    assert_refused(file("laughs", data.replace(b"HERE", b"&e10;")), "never expanded")


@pytest.mark.parametrize("curve", ["A03", "A01"])
@pytest.mark.slow
def test_a_century_of_seconds_is_never_expanded(file, tmp_path, curve):
    path = file(
        "century.xml", schedule("cim-5.2", series(points=[1], resolution="PT1S", curve=curve), interval=CENTURY)
    )
    assert "<code>A41</code>" in capped("ack", path).stdout
    assert "876600 MWh" in capped("show", path).stdout or curve == "A01"
    assert capped("confirm", path, "--out", tmp_path / "out").returncode == 1
    for target in ("csv", "ess-2.3")[: 1 + (curve == "A03")]:
        done = capped("convert", path, "--to", target)
        assert (done.returncode, "limit of" in done.stderr) == (2, True), done.stderr
    with pytest.raises(esmp.DocumentError, match="limit of"):
        esmp.rows(path)


def test_variable_blocks_stay_short_in_their_replies():
    sides = [
        schedule("cim-5.2", series(points=points, resolution="PT1S", curve="A03"), sender=sender)
        for sender, points in ((ALDER, [(1, 10), (50_000, 20)]), (BIRCH, [(1, 15)]))
    ]
    assert confirm(*sides).confirmation[ALDER].confirmed["S1"].quantities == [10, 15]


def test_a_year_of_quarter_hours_passes(family):
    year = "2025-12-31T23:00Z/2026-12-31T23:00Z"
    assert ack(schedule(family, series(points=[1] * 35_040, resolution="PT15M"), interval=year)).codes == ["A01"]


@pytest.mark.slow
def test_a_document_of_200_megabytes_passes_in_little_memory(file):
    head, rest = schedule("cim-5.2", series(points=["123.456"] * 1440, resolution="PT1M", agreement="S1")).split(
        b"<TimeSeries>"
    )
    body, tail = (b"<TimeSeries>" + rest).split(b"</Schedule_")
    all_series = b"".join(body.replace(b">S1<", b">S%d<" % number) for number in range(200_000_000 // len(body) + 1))
    packed = gzip.compress(head + all_series + b"</Schedule_" + tail, compresslevel=1)
    done = capped("ack", file("large.xml.gz", packed), seconds=120)
    assert (done.returncode, "<code>A01</code>" in done.stdout) == (0, True), done.stderr


def test_many_short_blocks_are_counted_before_any_is_listed(file, tmp_path):
    blocks = (series(f"S{n}", [1], resolution="PT0.1S", curve="A03", agreement=n) for n in range(500))
    path = file("blocks.xml", schedule("cim-5.2", *blocks))
    for target in ("csv", "ess-2.3"):
        assert "limit of 5000000" in capped("convert", path, "--to", target).stderr
    silent = file("silent.xml", schedule("ess-2.3", sender=BIRCH, empty=True))
    done = capped("confirm", path, silent, "--final", "--ledger", tmp_path / "db", "--out", tmp_path / "out")
    assert (done.returncode, "A41" in done.stderr) == (1, True), done.stderr
    assert len(list((tmp_path / "out").glob(f"*{BIRCH}*_CNF_*"))) == 1


def test_a_few_blocks_do_not_become_a_huge_sheet():
    def sheet(resolution):
        return esmp.convert(schedule("cim-5.2", series(points=[1], resolution=resolution, curve="A03")), "csv")

    with pytest.raises(esmp.DocumentError, match="110000 rows.*blocks"):
        sheet("PT0.5S")
    with pytest.warns(esmp.EsmpWarning, match="each step is listed"):
        assert sheet("PT10S").count(b"\n") > 8640
