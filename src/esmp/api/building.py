"""`esmp.build`."""

from typing import Literal

from esmp.clock import Clock, read_clock
from esmp.codec.source import Source, load, named
from esmp.codec.writer import encode
from esmp.dialects.versions import parse_dialect
from esmp.documents import Input, accepted_part, in_dialect
from esmp.model.documents import Dialect
from esmp.profiles import ProfileSource, load_profile
from esmp.rules.book import Submission
from esmp.rules.verdict import judge
from esmp.tables.csv_file import read_csv
from esmp.tables.schedule import schedule_from
from esmp.tables.workbook import is_workbook, read_workbook
from esmp.trader.draft import Draft


def build(
    table: Source,
    to: str | None = None,
    *,
    profile: ProfileSource = None,
    previous: Input | None = None,
    sheet: str | None = None,
    decimal_mark: Literal[".", ","] | None = None,
    encoding: str | None = None,
    clock: Clock = None,
) -> Draft:
    """A schedule from a CSV file or a workbook, checked with the rules. Send it only if `accepted`.

    `to` is its dialect: by default that of `previous`, or else CIM. With `previous` it is the next
    version of that schedule. `sheet`, `decimal_mark` and `encoding` settle what a file leaves open.
    """
    settings = load_profile(profile)
    earlier = None if previous is None else accepted_part(previous, settings)
    dialect = parse_dialect(to, "schedule") if to else earlier.dialect if earlier else Dialect("cim")
    now = read_clock(clock).replace(microsecond=0)
    payload = load(table)
    with named(payload.name):
        grid = read_workbook(payload.data, sheet) if is_workbook(payload.data) else read_csv(payload.data, encoding)
        schedule = schedule_from(grid, dialect, settings, earlier, now, decimal_mark)
        document = in_dialect(schedule)
        encode(document, settings.local_codes)  # Refuses here what could not be written later.
    submission = Submission(schedule=schedule, profile=settings, received_at=schedule.created, previous=earlier)
    return Draft(document, judge(submission).findings)
