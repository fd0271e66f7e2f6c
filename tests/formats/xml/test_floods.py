"""Small inputs that stand for a great deal. Each is answered under a cap on memory, by a verdict and nothing else."""

import gzip
import json
import subprocess
import sys
import zipfile

import pytest

import esmp
from esmp.formats.sources import Payload, members
from tests.formats.xml.test_reading import bare, soap, zipped
from tests.kit import ALDER, ack, schedule, series, swap

pytest.importorskip("resource", reason="the caps need POSIX resource limits")

# Caps the memory that is left after importing, and says what became of the file when acknowledged and when read.
PROBE = """
import json, resource, sys, warnings
import esmp
warnings.simplefilter("ignore")
esmp.acknowledge(sys.argv[1])
used = int(next(line for line in open("/proc/self/status") if line.startswith("VmData")).split()[1]) << 10
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
for path, megabytes, strict in json.loads(sys.argv[2]):
    resource.setrlimit(resource.RLIMIT_DATA, (used + (megabytes << 20), resource.RLIM_INFINITY))
    try:
        said = [f.text for f in esmp.acknowledge(path).findings] if strict else type(esmp.read(path)).__name__
    except esmp.DocumentError as error:
        said = str(error)
    except MemoryError:
        said = "MemoryError"
    print(ascii(said))
"""
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it reads its memory from /proc")


@pytest.fixture
def outcomes(file):
    def run(*cases):
        listed = [(str(file(f"case{n}", data)), megabytes, strict) for n, (data, megabytes, strict) in enumerate(cases)]
        command = [sys.executable, "-c", PROBE, file("warm.xml", schedule())]
        done = subprocess.run([*command, json.dumps(listed)], capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return done.stdout.splitlines()

    return run


def flooded(family, unit, megabytes, around=(b"", b"")):
    """A gzip of a schedule with so many megabytes of the unit before its series."""
    head, mark, tail = schedule(family).partition(
        b"<TimeSeries>" if family.startswith("cim") else b"<ScheduleTimeSeries>"
    )
    flood = gzip.compress(unit * (1_000_000 // len(unit))) * megabytes
    return gzip.compress(head + around[0]) + flood + gzip.compress(around[1] + mark + tail)


@on_linux
@pytest.mark.slow
def test_millions_of_unknown_elements(outcomes, family):
    strict = family.startswith("cim")
    floods = [
        (flooded(family, b"<a/>", 16), 400, strict),
        (flooded(family, b"<a/>", 16, (b"<x>", b"</x>")), 400, not strict),
    ]
    assert all("limit of 100,000 elements" in said for said in outcomes(*floods))


@on_linux
@pytest.mark.slow
def test_other_floods(outcomes):
    doctype = gzip.compress(b'<!DOCTYPE a SYSTEM "a"><a>')
    cases = {
        "it is repeated": flooded("cim-5.2", b"<type>A01</type>", 40),
        "limit of 100 MB": flooded("ess-2.3", b" ", 120) + bytes(500_000),
        "200 times its own size": flooded("cim-5.2", b"<!---->", 490),
        "beside its document": gzip.compress(b"<Envelope>") + gzip.compress(b"<a/>" * 250_000) * 16,
        "never expanded": doctype + gzip.compress(b"&x;" * 300_000) * 30,
        "limit of 100 kB": gzip.compress(b"<!DOCTYPE a [<!ELEMENT a (a") + gzip.compress(b"|a" * 500_000) * 30,
        "[]": flooded("cim-5.2", b"<!---->", 8),
    }
    for cause, said in zip(cases, outcomes(*((data, 400, True) for data in cases.values())), strict=True):
        assert cause in said


@on_linux
def test_too_little_memory_is_never_the_senders_fault(outcomes, family):
    # The comments keep the points from the fast path, so it is the parser that runs out.
    data = schedule(
        family, series(points=[1] * 35_040, resolution="PT15M"), interval="2025-12-31T23:00Z/2026-12-31T23:00Z"
    )
    data = data.replace(b"<Point>", b"<Point><!---->").replace(b"<Interval>", b"<Interval><!---->")
    assert set(outcomes(*((data, megabytes, True) for megabytes in (4, 8, 12, 16)))) == {"'MemoryError'"}


@pytest.mark.parametrize("attribute", ['a{}=""', "xmlns:a{}='u>'"])
def test_60_000_attributes_on_one_element(family, attribute):
    data = swap(schedule(family), "<Period>", f"<Period {' '.join(map(attribute.format, range(60_000)))}>")
    line = data[: data.index(b"<Period")].count(b"\n") + 1
    assert f"line {line}, Period: it has more attributes and namespaces than the limit of 256" in ack(data).text


def test_a_text_of_equals_signs_is_no_flood_of_attributes(family):
    assert ack(swap(schedule(family), "<Period>", f"<!-- {'=' * 300} --><Period>")).codes == ["A01"]


def test_a_national_addition_to_every_point_is_no_flood():
    data = schedule("cim-5.2", series(points=[1] * 21_000, resolution="PT1S"))
    with pytest.warns(esmp.EsmpWarning, match="21,000"):
        document = esmp.read(data.replace(b"</Point>", b'<note a="" b="" c="" d=""/></Point>'))
    assert len(document.time_series[0].period[0].point) == 21_000


@pytest.mark.parametrize("closed", [True, False])
@pytest.mark.parametrize("depth", [1_200, 5_000])
def test_deep_nesting_is_refused_wherever_it_stands(family, depth, closed):
    nest = "<a>" * depth + "</a>" * depth * closed
    for data in (nest.encode(), soap(nest.encode())):
        with pytest.raises(esmp.NoReplyError, match="limit of 64" if closed else "limit of 64|not well-formed"):
            esmp.acknowledge(data)
    inside = swap(schedule(family), "<Period>", nest + "<Period>")
    for data in (inside, soap(bare(inside))):
        assert ack(data).codes == ["A02", "A94"]


def test_too_many_files_in_an_archive():
    with pytest.raises(esmp.DocumentError, match="limit of 10,000"):
        esmp.read(zipped(zipfile.ZIP_STORED, **dict.fromkeys(map(str, range(10_001)), b"")))
    with pytest.raises(esmp.DocumentError, match="limit of 10,000"):
        esmp.read(gzip.compress(b"") * 10_000 + gzip.compress(schedule()))


def test_the_limit_on_size_holds_for_all_the_members_together():
    inner = gzip.compress(bytes(1_000_000)) * 260
    (whole,) = members(Payload(zipped(a=inner, b=inner)))
    with pytest.raises(esmp.DocumentError, match="limit of 500 MB"):
        esmp.read(whole)


def test_a_schedule_of_zeros_packs_less_tightly_than_the_limit(family):
    zeros = [series(f"S{number}", [0] * 96, resolution="PT15M") for number in range(200)]
    data = schedule(family, *zeros).replace(b"><", b">\r\n            <")
    assert len(data) < 200 * len(gzip.compress(data))


def test_a_damaged_member_leaves_the_others_readable():
    data = zipped(zipfile.ZIP_STORED, **{"a.xml": schedule(id="FIRST"), "b.xml": schedule(), ".hidden": b"", "c/": b""})
    damaged, sound = members(Payload(data.replace(b"FIRST", b"FIRS7"), "in.zip"))
    assert esmp.read(sound).mrid == f"DOC-{ALDER}"
    with pytest.raises(esmp.DocumentError, match="in.zip/a.xml: the archive cannot be unpacked"):
        esmp.read(damaged)


def test_a_zip_of_several_may_be_packed_again():
    a, b, c = (schedule(id=name) for name in "ABC")
    workbook = esmp.convert(a, "xlsx")
    for data in (
        gzip.compress(zipped(a=a, b=b, c=c)),
        zipped(one=zipped(a=a, b=b, c=c)),
        zipped(x=zipped(a=a, b=b), c=c),
    ):
        assert [record["document_mrid"] for record in esmp.records(data)[::24]] == ["A", "B", "C"]
    assert [one.data for one in members(Payload(zipped(a=a, sheet=workbook)))] == [a, workbook]


def test_a_zip_from_windows_may_have_backslashes():
    a, b = schedule(id="A"), schedule(id="B")
    clutter = {"day\\": b"", "day\\Thumbs.db": b"x", "day\\old\\": b"", "day\\.lock": b"x", "day\\a.xml": a}
    assert esmp.read(zipped(**clutter)).mrid == "A"
    both = members(Payload(zipped(**clutter, **{"day\\b.xml": b}), "in.zip"))
    assert both == [(a, "in.zip/day/a.xml"), (b, "in.zip/day/b.xml")]


def test_a_flood_of_valid_elements_meets_the_limit_on_unpacking():
    with pytest.raises(esmp.DocumentError, match="200 times its own size"):
        esmp.read(flooded("cim-5.2", b"<Reason><code>A95</code></Reason>", 120))
