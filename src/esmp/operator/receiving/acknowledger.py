"""The operator's desk: its store and its settings, and the acknowledgement of each arrival."""

import hashlib
import uuid
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from datetime import datetime
from functools import cached_property
from pathlib import PurePath
from typing import TypeAlias

from esmp.core.replies import summary
from esmp.core.replies.acknowledgement import acknowledgement
from esmp.core.replies.stamp import Stamp
from esmp.core.rules.book import Check, describe
from esmp.core.rules.verdict import Verdict, judge, refusals
from esmp.errors import Problem
from esmp.formats.dialects.writing import to_xml
from esmp.formats.file_names import file_name
from esmp.formats.loading import Input
from esmp.formats.reply import Reply
from esmp.formats.xml.catalogue import is_document
from esmp.model.documents import InForce, Market, Received, Submitter, concurrent, far_sides_in
from esmp.model.profile import Profile
from esmp.model.reason_codes import FULLY_ACCEPTED, FULLY_REFUSED
from esmp.model.time import day_of, local
from esmp.operator.ledger import LedgerSource, open_store
from esmp.operator.ledger.store import MarketState, Records, StoredVerdict
from esmp.operator.receiving.context import market_for, submission_of
from esmp.operator.receiving.incoming import IncomingDocument, ReceivedAt, arrive
from esmp.operator.results import Receipt
from esmp.profiles import ProfileSource, load_profile
from esmp.profiles.stored import profile_from, profile_text
from esmp.support.clock import Clock, read_clock

NewId: TypeAlias = Callable[[], str] | None


class Acknowledger:
    def __init__(
        self, profile: ProfileSource, ledger: LedgerSource, rules: Iterable[Check], clock: Clock, new_id: NewId
    ) -> None:
        self.profile = load_profile(profile, rules=rules)
        self.names_profile = profile is not None
        self.store = open_store(ledger, self.profile.time_zone)
        self.clock = clock
        self.new_id = new_id or (lambda: uuid.uuid4().hex)

    def stamp(self) -> Stamp:
        return Stamp(read_clock(self.clock), self.new_id)

    def profile_of(self, market: Market, states: Mapping[Market, MarketState]) -> Profile:
        """The one that was named; else the one that the market was last settled under; else one of its day's."""
        if self.names_profile:
            return self.profile
        beside = concurrent(market, states)
        stored = next(filter(None, (states[one].profile for one in (market, *beside) if one in states)), None)
        if stored is None or stored == self._settings:
            return self.profile
        return replace(profile_from(stored), own_rules=self.profile.own_rules)

    def settings_of(self, profile: Profile) -> str:
        return self._settings if profile is self.profile else profile_text(profile)

    @cached_property
    def _settings(self) -> str:
        return profile_text(self.profile)

    def open(self, source: Input, received_at: ReceivedAt) -> IncomingDocument:
        """Which profile holds is known only from the document's header, so it may have to be read twice."""
        arrival = arrive(source, self.profile, received_at)
        header = arrival.header
        if self.names_profile or isinstance(header, Problem) or not (header.receiver and header.interval):
            return arrival
        with self.store.reading() as records:
            states = records.markets(header.interval)
        profile = self.profile_of(Market(header.receiver, header.interval, header.process_type or ""), states)
        if (profile.local_codes, profile.time_zone) == (self.profile.local_codes, self.profile.time_zone):
            return replace(arrival, profile=profile)
        return arrive(source if is_document(source) else arrival.payload, profile, arrival.received_at)

    def acknowledge(self, arrival: IncomingDocument, stamp: Stamp) -> Receipt:
        """The verdict and its record are one transaction."""
        with self.store.writing() as records:
            if isinstance(arrival.header, Received):
                return self._acknowledge(records, arrival, arrival.header, stamp)
            records.add_unanswered(arrival.payload, self.time_of_receipt(arrival, stamp), arrival.sha256)
        raise arrival.no_reply()

    def _acknowledge(self, records: Records, arrival: IncomingDocument, header: Received, stamp: Stamp) -> Receipt:
        profile, markets = arrival.profile, records.markets(header.interval) if header.interval else {}
        checksum, before = self._checksum(profile), records.answer_to(arrival.sha256)
        if before and not self._deserves_another_look(before, checksum, arrival.received_at):
            return Receipt(before.code, before.findings, before.reply, arrival.payload.name)
        # A second look does not make a document late.
        received_at = arrival.received_at or (before.received_at if before else self.time_of_receipt(arrival, stamp))

        schedule = arrival.schedule
        if schedule:
            verdict = judge(submission_of(schedule, received_at, profile, records, markets))
        else:
            verdict = Verdict(FULLY_REFUSED if arrival.problems else FULLY_ACCEPTED, arrival.findings)
        if before and (before.profile, before.received_at, verdict.code) == (None, received_at, FULLY_REFUSED):
            return Receipt(before.code, before.findings, before.reply, arrival.payload.name)
        receipt = receipt_for(arrival, verdict, stamp, received_at)
        refused = refusals(schedule, verdict.findings, verdict.refused) if schedule and verdict.refused else ()

        answer = StoredVerdict(arrival.sha256, receipt.code, receipt.findings, receipt.reply, received_at, checksum)
        number = records.add_document(arrival.payload, received_at, [receipt.reply], answer)
        if accepted := verdict.in_force:
            submitter = Submitter(market_for(accepted, profile, markets), accepted.sender, accepted.party)
            records.put_in_force(submitter, InForce(accepted, refused), number)
            for border in far_sides_in(accepted):
                records.hold_far_side(accepted.receiver, border, accepted.sender)
        return receipt

    def time_of_receipt(self, arrival: IncomingDocument, stamp: Stamp) -> datetime:
        created = arrival.document.created if arrival.document else stamp.now
        return arrival.received_at or self.store.time_of_receipt(created, stamp.moment)

    def _checksum(self, profile: Profile) -> str:
        own = [(name := describe(check).name, profile.severities.get(name)) for check in profile.own_rules]
        return hashlib.sha256(f"{self.settings_of(profile)}{own}".encode()).hexdigest()

    def _deserves_another_look(self, before: StoredVerdict, checksum: str, received_at: datetime | None) -> bool:
        """A refusal may have been due to the operator's settings, or to a wrong time of receipt."""
        # Format 1 kept no profile, so only naming one says that it may have changed.
        has_changed = self.names_profile if before.profile is None else before.profile != checksum
        return before.code == FULLY_REFUSED and (has_changed or received_at not in (None, before.received_at))


def receipt_for(arrival: IncomingDocument, verdict: Verdict, stamp: Stamp, received_at: datetime) -> Receipt:
    header, name, schedule, profile = arrival.header, arrival.payload.name, arrival.schedule, arrival.profile
    if isinstance(header, Problem):
        raise arrival.no_reply()
    title = PurePath(name).name.encode(errors="replace").decode() if name and arrival.problems else None
    document = acknowledgement(header, verdict, profile, stamp, received_at=received_at, schedule=schedule, title=title)
    day = (
        day_of(header.interval, profile.time_zone) if header.interval else local(received_at, profile.time_zone).date()
    )
    reply = Reply(
        "acknowledgement",
        str(header.sender),
        str(schedule.party if schedule else header.sender),
        file_name(document, day, header.version),
        summary.of_acknowledgement(document, was_judged=bool(schedule or verdict.findings)),
        to_xml(document, profile.local_codes),
    )
    return Receipt(verdict.code, verdict.findings, reply, name)
