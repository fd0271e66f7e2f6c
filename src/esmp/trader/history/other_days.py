"""Tells from a file's first bytes that it is about another day, so that a full archive need not be parsed.

A file's name proves nothing, so only its header is used. A file whose header leaves any doubt is parsed.
"""

import re
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from esmp.errors import DocumentError
from esmp.formats.archives import is_archive, unpack
from esmp.formats.dialects.names import ELEMENT_NAMES
from esmp.formats.xml import tree
from esmp.formats.xml.parsing.parser import parse_leniently
from esmp.formats.xml.simple_types.times import interval_ends
from esmp.formats.xml.simple_types.values import BLANKS, InvalidValueError
from esmp.model.time import Interval, overlap

_HEADER_BYTES = 3000
_LONG_HEADER_BYTES = 30_000
"""The bytes to read on a second try: enough for a header in UTF-16, in an envelope, or after a long comment."""

_END_OF_HEADER = re.compile(rb"<(\w*TimeSeries\w*|Anomaly_MarketDocument|Reason)>")
_PLAIN_START = re.compile(rb"""(<\?xml version=.1\.0.( encoding=.(?i:utf-8).)? ?\?>)?\s*<\w""")
"""The start of a document in UTF-8 that has no DOCTYPE, and so no entities of its own."""
_GZIP_START = b"\x1f\x8b"
_GZIP_FORMAT = 16 + zlib.MAX_WBITS

_FIELD_THAT_NAMES_THE_SCHEDULE = {
    "Schedule": "id",
    "Acknowledgement": "received_id",
    "Confirmation": "confirmed_id",
    "Anomaly": None,
}
"""The keys are how the name of a document's root begins. An anomaly report names schedules only in its series."""


class HeaderSummary(NamedTuple):
    """What the first bytes of a schedule or a reply say that it is about."""

    interval: Interval | None
    """None for an acknowledgement, which names no day."""
    schedule: tuple[frozenset[str], str] | None
    """The two parties and the identification, which tie a schedule and its replies together. A report may lack it."""


def summary_of(data: bytes) -> HeaderSummary | None:
    """Reads the start of a document. None if it is of another kind, is damaged, or does not show what it is about."""
    try:
        data = unpack(data)
    except DocumentError:
        return None
    return _summary_in(_plain_header(data)) or _summary_in(tree.salvage(data[:_LONG_HEADER_BYTES]))


def summary_of_file(path: Path) -> HeaderSummary | None:
    """As `summary_of`, but reads only the start of a plain or gzip file. None for any other, and for any fault."""
    try:
        with path.open("rb", buffering=0) as file:
            start = file.read(_LONG_HEADER_BYTES)
        if start.startswith(_GZIP_START):
            start = zlib.decompressobj(wbits=_GZIP_FORMAT).decompress(start, _LONG_HEADER_BYTES)
    except (OSError, zlib.error):
        return None
    return None if is_archive(start) else summary_of(start)


def _summary_in(root: tree.Element | None) -> HeaderSummary | None:
    """What the parsed start of a document says that it is about.

    None if it is not a schedule or a reply, or lacks what its kind needs: an interval, a schedule's name, or both.
    """
    if root is None:
        return None
    root_name = tree.local_name(root)
    kind = next((kind for kind in _FIELD_THAT_NAMES_THE_SCHEDULE if root_name.startswith(kind)), None)
    if kind is None:
        return None
    header = {tree.local_name(element): element for element in root.iterchildren("{*}*")}
    schedule = None
    if id_field := _FIELD_THAT_NAMES_THE_SCHEDULE[kind]:
        sender, receiver, identification = (_text_in(header, field) for field in ("sender", "receiver", id_field))
        if sender and receiver and identification:
            schedule = frozenset((sender, receiver)), identification
    if kind == "Acknowledgement":
        return HeaderSummary(None, schedule) if schedule else None
    interval = _interval_in(header)
    if interval is None or (kind == "Schedule" and schedule is None):
        return None
    return HeaderSummary(interval, schedule)


def _plain_header(data: bytes) -> tree.Element | None:
    """Quickly parses the usual document up to its first series or reason. None for any that needs more care."""
    end_of_header = _END_OF_HEADER.search(data, 0, _HEADER_BYTES)
    if end_of_header is None or not _PLAIN_START.match(data):
        return None
    root, _ = parse_leniently(data[: end_of_header.start()])
    return root


def _interval_in(header: dict[str, tree.Element]) -> Interval | None:
    """The header's time interval. None if it is missing, invalid or does not end after it starts."""
    try:
        interval = Interval(*interval_ends(_text_in(header, "interval")))
    except InvalidValueError:
        return None
    return None if interval.is_empty else interval


def _text_in(header: dict[str, tree.Element], field: str) -> str:
    """The text of a field of the model, under any dialect's name. It is empty if the header lacks the field."""
    for name in ELEMENT_NAMES[field].split():
        if name in header:
            # CIM gives an interval's start and end as two children, where ESS writes `start/end`.
            parts = list(header[name].iterchildren("{*}*")) or [header[name]]
            return "/".join(part.get("v", part.text or "").strip(BLANKS) for part in parts)
    return ""


def bearing_on(day: Interval, summaries: Sequence[HeaderSummary | None]) -> Iterator[bool]:
    """Yields for each file's summary whether the file may matter for the day, and so has to be parsed.

    These files matter:

    * One without a summary.
    * One that names a schedule of the day. A sender may use one identification every day, and then all those days are
      needed to tell which of them an acknowledgement answers.
    * An acknowledgement of a schedule that no file with an interval names.
    * One whose interval overlaps that of a file of the day. A schedule may span several days, and then the reports on
      any of them count.
    """
    dated = [(summary.interval, summary.schedule) for summary in summaries if summary and summary.interval]
    times = {interval for interval, _ in dated if overlap(interval, day)}
    names_of_the_day = {name for interval, name in dated if name and interval in times}
    names_of_any_day = {name for _, name in dated}
    for summary in summaries:
        if summary is None or summary.schedule in names_of_the_day:
            yield True
        elif summary.interval is None:
            yield summary.schedule not in names_of_any_day
        else:
            yield any(overlap(summary.interval, time) for time in times)
