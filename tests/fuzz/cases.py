"""One case: an input and a use, both drawn from the seed and the case's number."""

import signal
import tempfile
import time
import traceback
import warnings
from contextlib import contextmanager
from pathlib import Path
from random import Random
from typing import NamedTuple

import esmp
from tests.fuzz import fixtures
from tests.fuzz.damage import damaged
from tests.fuzz.damage_tables import damaged_csv, damaged_profile, damaged_workbook
from tests.fuzz.uses import USES, Trial, check_error

MOST_SECONDS = 5

_SHARES = {"schedule": 7, "reply": 3, "sheet in CSV": 2, "sheet in a workbook": 2, "profile": 2}
_KINDS = [kind for kind in USES for _ in range(_SHARES.get(kind, 1))]
_NOT_XML = {
    "sheet in CSV": (damaged_csv, fixtures.SHEETS),
    "sheet in a workbook": (damaged_workbook, fixtures.SHEETS),
    "deals in CSV": (damaged_csv, [fixtures.DEALS]),
    "deals in a workbook": (damaged_workbook, [fixtures.DEALS]),
    "profile": (damaged_profile, fixtures.PROFILES),
}


class Result(NamedTuple):
    number: int
    kind: str
    use: str
    seconds: float
    refused: bool
    cause: str | None
    """What went wrong and where, if anything did."""
    details: str


class _OutOfTime(BaseException):
    """No `except Exception` can swallow it."""


def drawn(seed, number):
    """The kind of input, its bytes, its use, and the random numbers that the use goes on with."""
    random = Random(f"{seed}/{number}")
    kind = random.choice(_KINDS)
    damage, sound = _NOT_XML.get(kind) or (damaged, fixtures.documents()[kind])
    return kind, damage(random.choice(sound), random), random.choice(USES[kind]), random


@contextmanager
def _stopped_after(seconds):
    def stop(*_):
        raise _OutOfTime(f"over {seconds} s of processor time")

    if not hasattr(signal, "setitimer"):  # On Windows a slow case is found when it has ended.
        yield
        return
    before = signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)


def tried(number, kind, data, use, random, most_seconds=MOST_SECONDS):
    refused, cause, details, start = False, None, "", time.process_time()
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore", category=esmp.EsmpWarning):
        try:
            with _stopped_after(most_seconds):
                try:
                    use(Trial(data, Path(folder), random))
                except esmp.EsmpError as error:
                    refused = True
                    check_error(error)
        except (Exception, _OutOfTime) as error:  # noqa: BLE001 (this is what the fuzzer looks for)
            place = traceback.extract_tb(error.__traceback__)[-1]
            cause = f"{type(error).__name__} at {place.filename}:{place.lineno}: {str(error)[:200]}"
            details = traceback.format_exc()
    seconds = time.process_time() - start
    if seconds >= most_seconds and not cause:
        cause = f"over {most_seconds} s of processor time"
    return Result(number, kind, use.__name__, seconds, refused, cause, details)


def run_case(seed, number):
    return tried(number, *drawn(seed, number))
