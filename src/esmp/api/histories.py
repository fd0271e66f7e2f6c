"""What `status` and `positions` both start from: the schedules and replies in some files and in a ledger."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import chain
from typing import Any, Self

from esmp.formats.loading import Input, as_source_list
from esmp.formats.sources import Payload
from esmp.model.profile import Profile
from esmp.model.time import local_day, overlap
from esmp.operator.ledger import LedgerSource, path_of
from esmp.operator.ledger.archive import Archive, ReplyRow
from esmp.profiles import ProfileSource, load_profile
from esmp.profiles.stored import profile_from
from esmp.support.clock import parse_day
from esmp.trader.history.correspondence import LoadedDocuments, load_correspondence
from esmp.trader.history.history import History
from esmp.trader.history.other_days import summary_of
from esmp.trader.history.reply_matching import build_histories


@dataclass(frozen=True)
class Lookup:
    """Where a caller wants schedules and replies to be looked for, for which day, and under which terms."""

    sources: Sequence[Any]
    archive: Archive | None
    day: date | None
    profile: Profile

    @classmethod
    def from_arguments(
        cls, paths: Input | Iterable[Input], ledger: LedgerSource, day: date | str | None, profile: ProfileSource
    ) -> Self:
        """Checks a caller's arguments. Without a profile, the one that the ledger remembers holds, or the default."""
        delivery_day = parse_day(day)
        archive = None if ledger is None else Archive(path_of(ledger))
        remembered_text = None
        if archive:
            archive.check_exists()
            remembered_text = archive.profile_text(delivery_day) if profile is None else None
        market_terms = profile_from(remembered_text) if remembered_text else load_profile(profile)
        return cls(list(as_source_list(paths)), archive, delivery_day, market_terms)

    def stored_replies(self) -> list[ReplyRow]:
        """Lists the ledger's replies that may concern the day, or all of them without a day, the oldest first."""
        if self.archive is None:
            return []
        days = None if self.day is None else [self.day, *_overlapping_days(self.archive, self.day, self.profile)]
        return self.archive.reply_rows(days)

    def load(self, stored_replies: Sequence[ReplyRow], *, with_unanswered: bool = False) -> LoadedDocuments:
        """Reads the files, and then these replies of the ledger with the documents that they answer.

        `with_unanswered` reads all the ledger's documents, even those that could not be answered and so have no day.
        """
        stored: Iterable[Payload] = ()
        if self.archive:
            received = self.archive.all_files() if with_unanswered else self.archive.answered_documents(stored_replies)
            stored = chain(received, self.archive.reply_files(stored_replies))
        zone = self.profile.time_zone
        return load_correspondence(self.sources, zone, stored, local_day(self.day, zone) if self.day else None)

    def histories_in(self, documents: LoadedDocuments) -> list[History]:
        """Puts the documents together by schedule, and returns the histories of the day."""
        return [history for history in build_histories(documents, self.profile) if self.day in (None, history.day)]


def _overlapping_days(archive: Archive, day: date, profile: Profile) -> Iterator[date]:
    """Yields the day before and the day after, if the ledger has filed a schedule there that reaches into the day.

    A ledger files a schedule under the date of its start. That can be another date if it was sent for another time
    zone's day, or was received under a profile with another time zone.
    """
    interval = local_day(day, profile.time_zone)
    for days_later in (-1, 1):
        with suppress(OverflowError):  # The calendar has no such day.
            other_day = day + timedelta(days=days_later)
            documents = archive.answered_documents(archive.reply_rows([other_day]))
            summaries = (summary_of(document.data) for document in documents)
            if any(each and each.interval and overlap(each.interval, interval) for each in summaries):
                yield other_day
