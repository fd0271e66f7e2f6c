"""python -m benchmarks [NAME...]: prints the tables of docs/performance.md. Needs ESMP_REFERENCE, and Linux."""

import compileall
import gc
import os
import platform
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from pathlib import Path

from lxml import etree
from xsdata.formats.dataclass.parsers import XmlParser
from xsdata.formats.dataclass.serializers import XmlSerializer

import esmp
import esmp_bindings
from benchmarks import workloads

Work = Callable[[], object]

ESMP = [sys.executable, "-m", "esmp"]
XSD = etree.XMLSchema(file=Path(os.environ["ESMP_REFERENCE"]) / "esmp-xsd" / "iec62325-451-2-schedule_v5_2.xsd")

# A child's peak memory starts from its parent's, so a small process stands between.
_PEAK = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, capture_output=True);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def seconds(work: Work) -> float:
    """Includes freeing the result, for both sides alike."""
    gc.collect()
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def side_by_side(ours: Work, theirs: Work, rounds: int = 5) -> tuple[float, float]:
    """The best of several rounds, taken in turns so that both meet the same machine."""
    mine, others = zip(*((seconds(ours), seconds(theirs)) for _ in range(rounds)), strict=True)
    return min(mine), min(others)


def row(work: str, ours: float, theirs: float, *, faster: int = 0, within: int = 0) -> None:
    if faster:
        ratio, target, met = f"{theirs / ours:.1f} times as fast", f"at least {faster}", theirs / ours >= faster
    else:
        ratio, target, met = f"{ours / theirs:.2f} times its time", f"at most {within}", ours / theirs <= within
    print(f"| {work} | {ours:.2f} s | {theirs:.2f} s | {ratio} | {target} | {'met' if met else 'MISSED'} |", flush=True)


def peak_megabytes(*command: str | Path) -> float:
    return int(subprocess.run([sys.executable, "-c", _PEAK, *command], check=True, capture_output=True).stdout) / 976.6


def validate(data: bytes) -> None:
    XSD.assertValid(etree.fromstring(data))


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


def day(scratch: Path) -> None:
    files, peaks = workloads.large_day(scratch / "day"), []

    def ours() -> None:
        with tempfile.TemporaryDirectory(dir=scratch) as out:
            peaks.append(peak_megabytes(*ESMP, "confirm", scratch / "day", "--final", "--out", out))

    def theirs() -> None:
        for file in files:
            validate(file.read_bytes())

    row("`esmp confirm --final` on a large day", *side_by_side(ours, theirs, 2), within=8)
    print(f"| its peak memory | {max(peaks):.0f} MB | | | under 1,000 | {'met' if max(peaks) < 1000 else 'MISSED'} |")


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


def main() -> None:
    for package in (esmp, esmp_bindings):  # As pip does on installing, and has done for the other side.
        compileall.compile_dir(package.__path__[0], quiet=1)
    tools = ", ".join(f"{name} {version(name)}" for name in ("lxml", "xsdata"))
    print(f"Python {platform.python_version()}, {tools}, {os.cpu_count()} cores\n")
    print("| Work | esmp | Beside | Ratio | Target | |\n| --- | --- | --- | --- | --- | --- |")
    for benchmark in (read, write, acknowledge, start, day, growth):
        if benchmark.__name__ in (sys.argv[1:] or [benchmark.__name__]):
            with tempfile.TemporaryDirectory() as scratch:
                benchmark(Path(scratch))


if __name__ == "__main__":
    main()
