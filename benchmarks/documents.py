"""Reading, writing and acknowledging one document."""

import subprocess
import sys
import warnings
from functools import partial
from pathlib import Path

from xsdata.formats.dataclass.parsers import XmlParser
from xsdata.formats.dataclass.serializers import XmlSerializer

import esmp
from benchmarks import workloads
from benchmarks.timing import ESMP, peak_megabytes, row, seconds, side_by_side, validate


def accept(data: bytes, profile: esmp.Profile) -> bytes:
    receipt = esmp.acknowledge(data, profile=profile)
    assert receipt.accepted, receipt.findings
    return receipt.reply.xml


def every_rule(scratch: Path) -> Path:
    (scratch / "all.toml").write_text(workloads.EVERY_RULE)
    return scratch / "all.toml"


def read(scratch: Path) -> None:
    cim = workloads.one_schedule(1000)
    with warnings.catch_warnings(action="ignore", category=esmp.EsmpWarning):  # It has no place for the domain.
        ess = esmp.convert(cim, "ess-2.3")
    for name, data, target in (("CIM", cim, 10), ("ESS 2.3", ess, 8)):
        ours = partial(esmp.read, data, strict=True)
        theirs = partial(XmlParser().from_bytes, data, type(ours()))
        assert ours() == theirs()
        row(f"strict read, {name}", *side_by_side(ours, theirs, 3), faster=target)


def write(scratch: Path) -> None:
    document = esmp.read(workloads.one_schedule(1000))
    row("write", *side_by_side(partial(esmp.write, document), partial(XmlSerializer().render, document), 3), faster=20)


def acknowledge(scratch: Path) -> None:
    data, profile = workloads.one_schedule(1000), esmp.load_profile(every_rule(scratch))
    times = side_by_side(partial(accept, data, profile), partial(validate, data))
    row("bytes to acknowledgement bytes, all rules", *times, within=4)


def start(scratch: Path) -> None:
    (scratch / "small.xml").write_bytes(workloads.one_schedule(10))
    commands = (
        [*ESMP, "ack", str(scratch / "small.xml")],
        [sys.executable, "-c", "import click, lxml.etree, xsdata.formats.dataclass.parsers"],
    )
    ours, theirs = (partial(subprocess.run, command, check=True, capture_output=True) for command in commands)
    row("`esmp ack` on 10 series, whole process", *side_by_side(ours, theirs, 15), within=2)


def growth(scratch: Path) -> None:
    print("\n| Series | Time for each series | Memory for each series |\n| --- | --- | --- |")
    profile, file = every_rule(scratch), scratch / "growing.xml"
    file.write_bytes(workloads.one_schedule(1))
    floor = peak_megabytes(*ESMP, "ack", file, "--profile", profile)
    for series in (100, 1_000, 10_000):
        file.write_bytes(data := workloads.one_schedule(series))
        best = min(seconds(partial(accept, data, esmp.load_profile(profile))) for _ in range(3))
        memory = peak_megabytes(*ESMP, "ack", file, "--profile", profile) - floor
        print(f"| {series:,} | {1000 * best / series:.2f} ms | {1000 * memory / series:.0f} kB |", flush=True)


BENCHMARKS = (read, write, acknowledge, start, growth)
