"""What a sheet and a profile cost at a usual size, and at ten times that."""

import csv
import sys
from collections.abc import Callable
from pathlib import Path

import openpyxl
from stdnum.eu import eic

import esmp
from benchmarks.timing import peak_megabytes, side_by_side

_AREA = "99YHOME--------Q"


def _parties(count: int) -> list[str]:
    stems = (f"99XP{number:011}" for number in range(count))
    return [stem + eic.calc_check_digit(stem) for stem in stems]


def _lines(series: int) -> list[list[object]]:
    seller, *buyers = _parties(series + 1)
    return [
        ["Day", "2026-01-15"],
        ["SenderIdentification", seller],
        ["ReceiverIdentification", "99XGRID--------Y"],
        ["InArea", *[_AREA] * series],
        ["OutArea", *[_AREA] * series],
        ["InParty", *buyers],
        ["OutParty", *[seller] * series],
        *([f"{step // 4}:{step % 4 * 15:02}", *((step + 96 * n) / 10 for n in range(series))] for step in range(96)),
    ]


def _csv(path: Path, series: int) -> None:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(_lines(series))


def _workbook(path: Path, series: int) -> None:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for line in _lines(series):
        sheet.append(line)
    book.save(path)


def _profile(path: Path, parties: int) -> None:
    path.write_text(f'extends = "de"\nparties = {_parties(parties)}\n')


def _compare(scratch: Path, title: str, write: Callable[[Path, int], None], size: int, function: str) -> None:
    """The memory is that of a whole process, with Python and the imports."""
    small, large = scratch / "small", scratch / "large"
    write(small, size)
    write(large, 10 * size)
    work = getattr(esmp, function)
    times = side_by_side(lambda: work(large), lambda: work(small), 3)
    program = f"import esmp, sys; esmp.{function}(sys.argv[1])"
    peaks = tuple(peak_megabytes(sys.executable, "-c", program, path) for path in (large, small))
    for name, (more, less), unit in (
        (f"{title.format(10 * size)}, beside {size}", times, "{:.3f} s"),
        ("its peak memory", peaks, "{:.0f} MB"),
    ):
        figures = f"{unit.format(more)} | {unit.format(less)} | {more / less:.1f} times"
        print(f"| {name} | {figures} | at most 12 | {'met' if more / less <= 12 else 'MISSED'} |", flush=True)


def sheets(scratch: Path) -> None:
    _compare(scratch, "`build` from CSV, {} series of 96 steps", _csv, 100, "build")
    _compare(scratch, "`build` from a workbook, {} series of 96 steps", _workbook, 100, "build")
    _compare(scratch, "A profile with {} parties", _profile, 1000, "load_profile")


BENCHMARKS = (sheets,)
