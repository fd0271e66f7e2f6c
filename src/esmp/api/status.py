"""`esmp.status`."""

from collections.abc import Iterable
from datetime import date

from esmp.formats.loading import Input, as_source_list
from esmp.model.profile import Profile
from esmp.operator.ledger import LedgerSource, correspondence, last_profile
from esmp.profiles import ProfileSource, load_profile
from esmp.profiles.stored import profile_from
from esmp.trader.correspondence import load_correspondence
from esmp.trader.reply_matching import build_histories
from esmp.trader.status.progress import ScheduleProgress
from esmp.trader.status.results import Status, status_of


def status(
    paths: Input | Iterable[Input] = (),
    *,
    ledger: LedgerSource = None,
    profile: ProfileSource = None,
) -> list[Status]:
    """Tells where each schedule stands, from the versions that were sent and the replies that came back.

    Args:
        paths: The schedules and replies, as files, folders or documents, in any order. A file that cannot be
            read is passed over with a warning.
        ledger: An operator's ledger. All the schedules and replies in it are added. It is only read.
        profile: The market's terms, as `load_profile` takes them. Without one, the profile of the ledger's
            latest day holds, or else the default.

    Returns:
        One entry for each schedule, with its state, the reasons in its replies and the steps that differ.
        The entries are sorted by day and party.
    """
    market_terms = _given_or_remembered_profile(profile, ledger)
    documents = load_correspondence(list(as_source_list(paths)), market_terms.time_zone, correspondence(ledger))
    entries = [
        status_of(ScheduleProgress(history, market_terms)) for history in build_histories(documents, market_terms)
    ]
    return sorted(entries, key=_sort_key)


def _given_or_remembered_profile(profile: ProfileSource, ledger: LedgerSource) -> Profile:
    """Returns the profile that was given, or else that of the ledger's latest day, or else the default."""
    if profile is None:
        remembered_text = last_profile(ledger)
        if remembered_text:
            return profile_from(remembered_text)
    return load_profile(profile)


def _sort_key(entry: Status) -> tuple[date, str, str, str]:
    """Orders entries by day, party, operator and process. An entry whose day is not known comes last."""
    return entry.day or date.max, entry.party, entry.operator, entry.process or ""
