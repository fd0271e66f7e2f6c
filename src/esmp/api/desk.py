"""The operator's desk: answers arrivals one by one, and remembers what is in force, in memory or in a ledger."""

import os
import uuid
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import PurePath
from typing import TypeAlias

from esmp.api.arrival import Arrival
from esmp.api.results import Receipt, Reply
from esmp.clock import Clock, aware, read_clock
from esmp.codec.reader import EVERY_CODE, decode
from esmp.codec.writer import encode
from esmp.dialects.writing import to_binding
from esmp.documents import schedule_of
from esmp.errors import Problem
from esmp.ledger import InForce, Ledger, Records, StoredReply, transaction
from esmp.model.documents import Schedule, Submitter
from esmp.model.profile import Profile
from esmp.model.time import day_of, local
from esmp.replies.acknowledgement import acknowledgement
from esmp.replies.stamp import Stamp, file_name
from esmp.replies.summary import summary
from esmp.rules.book import Submission
from esmp.rules.verdict import FULLY_ACCEPTED, FULLY_REFUSED, Verdict, judge

LedgerSource: TypeAlias = Ledger | str | os.PathLike[str] | None
NewId: TypeAlias = Callable[[], str] | None


class Desk:
    def __init__(
        self, profile: Profile, ledger: LedgerSource, received_at: datetime | None, clock: Clock, new_id: NewId
    ) -> None:
        self.profile = profile
        self.ledger = ledger if ledger is None or isinstance(ledger, Ledger) else Ledger(ledger)
        now = read_clock(clock)
        self.stamp = Stamp(now.replace(microsecond=0), new_id or (lambda: uuid.uuid4().hex))
        self.received_at = aware(received_at, "received_at") if received_at else now if self.ledger else None
        self.in_force: dict[Submitter, Schedule] = {}

    def receive(self, arrival: Arrival) -> Receipt:
        if self.ledger:
            return self._receive_and_record(arrival, self.ledger)
        previous = arrival.schedule and self.in_force.get(arrival.schedule.submitter)
        verdict = self._verdict(arrival, previous)
        if verdict.in_force:
            self.in_force[verdict.in_force.submitter] = verdict.in_force
        return self.receipt(arrival, verdict)

    def _receive_and_record(self, arrival: Arrival, ledger: Ledger) -> Receipt:
        (content, name), schedule = arrival.payload, arrival.schedule
        if isinstance(arrival.header, Problem):
            with transaction(ledger) as records:
                records.add_document(name, content, self.time_of_receipt(arrival))
            raise arrival.no_reply()
        with transaction(ledger) as records:
            if known := records.answer_to(arrival.sha256):
                code, findings, reply = known
                return Receipt(code, findings, Reply(*reply), name)
            state = schedule and records.in_force(schedule.submitter)
            closed = bool(schedule and records.cut_off(schedule.market))
            verdict = self._verdict(arrival, state and self.restore(records, state), closed)
            receipt = self.receipt(arrival, verdict)
            answer = (arrival.sha256, receipt.code, receipt.findings)
            number = records.add_document(name, content, self.time_of_receipt(arrival), [stored(receipt.reply)], answer)
            if verdict.in_force:
                series = {
                    s.id: state.series[s.id] if state and s.id in verdict.refused else (number, s.zeroed)
                    for s in verdict.in_force.series
                }
                records.put_in_force(verdict.in_force.submitter, InForce(number, series))
        return receipt

    def restore(self, records: Records, state: InForce) -> Schedule:
        """The schedule in force, put together from the documents that its series came in."""
        numbers = {state.document, *(number for number, _ in state.series.values())}
        read = partial(decode, strict=True, local_codes=EVERY_CODE, as_columns=True)
        schedules = {number: schedule_of(read(records.content(number))[0], self.profile) for number in numbers}
        series = [
            replace(one, zeroed=state.series[one.id][1])
            for number, schedule in schedules.items()
            for one in schedule.series
            if one.id in state.series and state.series[one.id][0] == number
        ]
        place = {name: index for index, name in enumerate(state.series)}
        return replace(schedules[state.document], series=tuple(sorted(series, key=lambda one: place[one.id])))

    def time_of_receipt(self, arrival: Arrival) -> datetime:
        return self.received_at or (arrival.document.created if arrival.document else self.stamp.now)

    def _verdict(self, arrival: Arrival, previous: Schedule | None, closed: bool = False) -> Verdict:
        if arrival.schedule is None:
            return Verdict(FULLY_REFUSED if arrival.problems else FULLY_ACCEPTED, arrival.findings)
        return judge(
            Submission(
                schedule=arrival.schedule,
                profile=self.profile,
                received_at=self.time_of_receipt(arrival),
                previous=previous,
                after_cut_off=closed,
            )
        )

    def receipt(self, arrival: Arrival, verdict: Verdict) -> Receipt:
        header, name, zone = arrival.header, arrival.payload.name, self.profile.time_zone
        if isinstance(header, Problem):
            raise arrival.no_reply()
        received_at = self.time_of_receipt(arrival)
        title = PurePath(name).name if name and arrival.problems else None
        document = acknowledgement(
            header, verdict, self.profile, self.stamp, received_at=received_at, schedule=arrival.schedule, title=title
        )
        day = day_of(header.interval, zone) if header.interval else local(received_at, zone).date()
        reply = Reply(
            "acknowledgement",
            str(header.sender),
            str(arrival.schedule.party if arrival.schedule else header.sender),
            file_name(document, day, header.version),
            summary(document, day),
            encode(to_binding(document)[0], self.profile.local_codes),
        )
        return Receipt(verdict.code, verdict.findings, reply, name)


def stored(reply: Reply) -> StoredReply:
    return StoredReply(reply.kind, reply.recipient, reply.party, reply.file_name, reply.summary, reply.xml)
