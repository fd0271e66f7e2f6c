"""Reads a neighbouring operator's confirmation as a schedule, so that it can be stored, compared and imposed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import tzinfo

from esmp.answering.incoming import IncomingDocument
from esmp.formats.dialects.reading import to_model
from esmp.formats.xml.reader import decode
from esmp.formats.xml.simple_types.values import EVERY_CODE
from esmp.model.documents import SYSTEM_OPERATOR, Confirmation, Received, Schedule
from esmp.model.series import border_of, is_external
from esmp.model.time import Interval, uncovered, utc_text

FROM_A_CONFIRMATION = "confirmation"
"""The `type` of a schedule that stands for a confirmation. It is stored in ledgers."""


def read_confirmation(xml: bytes, zone: tzinfo) -> Confirmation:
    """Reads XML that is known to be a valid confirmation."""
    binding, _ = decode(xml, strict=True, local_codes=EVERY_CODE, as_columns=True)
    confirmation = to_model(binding, zone)
    assert isinstance(confirmation, Confirmation)
    return confirmation


def as_schedule(confirmation: Confirmation, kind: type[Schedule] = Schedule) -> Schedule:
    """Returns a schedule with a confirmation's header and series. In ESS 2.3, its process type is empty."""
    return kind(
        dialect=confirmation.dialect,
        id=f"{confirmation.id} of {utc_text(confirmation.created)}",  # A sender may use one identification for all.
        created=confirmation.created,
        sender=confirmation.sender,
        sender_role=confirmation.sender_role,
        receiver=confirmation.receiver,
        receiver_role=SYSTEM_OPERATOR,
        version=1,
        type=FROM_A_CONFIRMATION,
        process_type=confirmation.process_type or "",
        classification="",
        interval=confirmation.interval,
        subject=None if confirmation.subject == confirmation.receiver else confirmation.subject,
        series=confirmation.series,
    )


def time_confirmed_by_neighbour(incoming: IncomingDocument) -> Interval | None:
    """Returns the time of a valid confirmation that one of the profile's `neighbours` has sent to this operator.

    For any other document, it returns None.
    """
    header, profile = incoming.header, incoming.profile
    if incoming.entry is None or incoming.entry.kind != "confirmation" or not isinstance(header, Received):
        return None
    is_for_us = not profile.operators or header.receiver in profile.operators
    return header.interval if is_for_us and header.sender in (profile.neighbours or ()) else None


def border_trades_in(incoming: IncomingDocument, kind: type[Schedule]) -> Schedule:
    """Returns a neighbour's confirmation as a schedule, with only the trades that cross a border of this operator."""
    profile = incoming.profile
    schedule = as_schedule(read_confirmation(incoming.payload.data, profile.time_zone), kind)
    external = [series for series in schedule.series if profile.is_trade(series.key) and is_external(series.key)]
    ours = [series for series in external if not profile.areas or border_of(series.key).intersection(profile.areas)]
    return replace(schedule, series=tuple(ours))


def with_time_in_effect(schedules: Sequence[Schedule]) -> Iterator[tuple[Schedule, Interval]]:
    """Yields each schedule with each interval for which it holds. They come in the order in which they were given.

    An order holds for all of its time. A confirmation gives way to those of its neighbour that were created later.
    """
    for index, schedule in enumerate(schedules):
        later = [
            other.interval
            for other_index, other in enumerate(schedules)
            if are_rivals(schedule, other) and (other.created, other_index) > (schedule.created, index)
        ]
        for interval in uncovered(schedule.interval, later):
            yield schedule, interval


def are_rivals(first: Schedule, second: Schedule) -> bool:
    """Whether two schedules stand for confirmations from one neighbour, for one process and subject."""
    if not first.type == second.type == FROM_A_CONFIRMATION:
        return False
    return (first.sender, first.process_type, first.subject) == (second.sender, second.process_type, second.subject)
