"""Reading, writing and acknowledging one document."""

import gzip
import io
import subprocess
import sys
import warnings
import zipfile
from functools import partial
from pathlib import Path

from xsdata.formats.dataclass.parsers import XmlParser
from xsdata.formats.dataclass.serializers import XmlSerializer

import esmp
from benchmarks import workloads
from benchmarks.timing import ESMP, peak_megabytes, row, seconds, side_by_side, validate
from esmp_bindings.cim.confirmation_v5_3 import Reason
from esmp_bindings.codes import ReasonCode


def accept(data: bytes, profile: esmp.Profile) -> bytes:
    receipt = esmp.acknowledge(data, profile=profile)
    assert receipt.accepted, receipt.findings
    return receipt.reply.xml


def every_rule(scratch: Path) -> Path:
    (scratch / "all.toml").write_text(workloads.EVERY_RULE)
    return scratch / "all.toml"


def in_ess(cim: bytes) -> bytes:
    with warnings.catch_warnings(action="ignore", category=esmp.EsmpWarning):  # It has no place for the domain.
        return esmp.convert(cim, "ess-2.3")


def zipped(data: bytes) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("schedule.xml", data)
    return buffer.getvalue()


def confirmation_of(schedule: bytes) -> bytes:
    """With the schedule's own quantities, and one of two reasons on every point."""
    (reply,) = (reply for reply in esmp.confirm(schedule, final=True).replies if reply.kind == "confirmation")
    confirmation, sent = esmp.read(reply.xml), esmp.read(schedule)
    for confirmed, series in zip(confirmation.confirmed_time_series, sent.time_series, strict=True):
        for point, original in zip(confirmed.period[0].point, series.period[0].point, strict=True):
            code = ReasonCode.A43 if original.quantity > 500 else ReasonCode.A44
            point.quantity, point.reason = original.quantity, [Reason(code=code)]
    return esmp.write(confirmation)


def read(scratch: Path) -> None:
    cim = workloads.one_schedule(1000)
    with_reasons = ("a confirmation with a reason on every point", confirmation_of(cim), 10)
    for name, data, target in (("CIM", cim, 15), ("ESS 2.3", in_ess(cim), 12), with_reasons):
        ours = partial(esmp.read, data, strict=True)
        theirs = partial(XmlParser().from_bytes, data, type(ours()))
        assert ours() == theirs()
        row(f"strict read, {name}", *side_by_side(ours, theirs), faster=target)


def write(scratch: Path) -> None:
    document = esmp.read(workloads.one_schedule(1000))
    row("write", *side_by_side(partial(esmp.write, document), partial(XmlSerializer().render, document), 3), faster=20)


def acknowledge(scratch: Path) -> None:
    data = workloads.one_schedule(1000)
    for name, source, target in (("", None, 1.25), (", all rules", every_rule(scratch), 2)):
        times = side_by_side(partial(accept, data, esmp.load_profile(source)), partial(validate, data))
        row(f"bytes to acknowledgement bytes{name}", *times, within=target)


def confirm_one(scratch: Path) -> None:
    """Every tenth series is changed in each of its steps."""
    data = workloads.one_schedule(1000)
    schedule = esmp.read(data)
    halves = {one.mrid: [point.quantity / 2 for point in one.period[0].point] for one in schedule.time_series[::10]}
    confirmation = esmp.make_confirmation(data, halves)
    schedule_class = type(schedule)
    del schedule

    def with_xsdata() -> None:
        XmlParser().from_bytes(data, schedule_class)
        XmlSerializer().render(confirmation)

    times = side_by_side(lambda: esmp.write(esmp.make_confirmation(data, halves)), with_xsdata, 3)
    row("bytes to the bytes of `make_confirmation`", *times, faster=12)


def memory(scratch: Path) -> None:
    size = (scratch / "large.xml").write_bytes(workloads.one_schedule(10_000)) / 1e6
    peak = peak_megabytes(*ESMP, "ack", scratch / "large.xml", "--profile", every_rule(scratch))
    figures = f"{peak:.0f} MB | the file: {size:.0f} MB | {peak / size:.1f} times its size"
    print(
        f"| peak of `esmp ack` on 10,000 series | {figures} | at most 4 | {'met' if peak <= 4 * size else 'MISSED'} |"
    )


def start(scratch: Path) -> None:
    (scratch / "small.xml").write_bytes(workloads.one_schedule(10))
    commands = (
        [*ESMP, "ack", str(scratch / "small.xml")],
        [sys.executable, "-c", "import click, lxml.etree, xsdata.formats.dataclass.parsers"],
    )
    ours, theirs = (partial(subprocess.run, command, check=True, capture_output=True) for command in commands)
    row("`esmp ack` on 10 series, whole process", *side_by_side(ours, theirs, 15), within=1.5)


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


def inputs(scratch: Path) -> None:
    """Each kind of XML input to its acknowledgement. The memory is that of the whole `esmp ack` process."""
    print("\n| Input | Series | Size | Time | Peak memory |\n| --- | --- | --- | --- | --- |")
    for series in (100, 1_000):
        cim = workloads.one_schedule(series)
        for name, data in {"CIM": cim, "ESS": in_ess(cim), "gzip": gzip.compress(cim), "zip": zipped(cim)}.items():
            (scratch / "input").write_bytes(data)
            best = min(seconds(partial(accept, data, esmp.load_profile())) for _ in range(3))
            peak = peak_megabytes(*ESMP, "ack", scratch / "input")
            print(f"| {name} | {series:,} | {len(data) / 1e6:.2f} MB | {best:.3f} s | {peak:.0f} MB |", flush=True)


BENCHMARKS = (read, write, acknowledge, confirm_one, memory, start, growth, inputs)
