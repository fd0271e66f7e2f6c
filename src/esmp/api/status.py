"""`esmp.status`."""

from collections.abc import Iterable
from datetime import date

from esmp.api.histories import Lookup
from esmp.formats.loading import Input
from esmp.operator.ledger import LedgerSource
from esmp.profiles import ProfileSource
from esmp.trader.status.results import Status, status_of


def status(
    paths: Input | Iterable[Input] = (),
    *,
    ledger: LedgerSource = None,
    profile: ProfileSource = None,
    day: date | str | None = None,
) -> list[Status]:
    """Tells where each schedule stands, from the versions that were sent and the replies that came back.

    Args:
        paths: The schedules and replies, as files, folders or documents, in any order. A file that cannot be
            read is passed over with a warning.
        ledger: An operator's ledger. The schedules and replies in it are added. It is only read.
        profile: The market's terms, as `load_profile` takes them. Without one, the profile that the ledger has
            for the day holds, or else that of its latest day, or else the default.
        day: Only the schedules of this delivery day, given as a date or as YYYY-MM-DD.

    Returns:
        One entry for each schedule, with its state, the reasons in its replies and the steps that differ.
        The entries are sorted by day and party.
    """
    lookup = Lookup.from_arguments(paths, ledger, day, profile)
    documents = lookup.load(lookup.stored_replies(), with_unanswered=lookup.day is None)
    return sorted(map(status_of, lookup.histories_in(documents)), key=_sort_key)


def _sort_key(entry: Status) -> tuple[date, str, str, str]:
    """Orders entries by day, party, operator and process. An entry whose day is not known comes last."""
    return entry.day or date.max, entry.party, entry.operator, entry.process or ""
