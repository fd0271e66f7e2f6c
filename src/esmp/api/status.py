"""`esmp.status`."""

from collections.abc import Iterable
from datetime import date

from esmp.formats.loading import Input, listed
from esmp.operator.ledger import LedgerSource, correspondence, last_profile
from esmp.profiles import ProfileSource, load_profile
from esmp.profiles.stored import profile_from
from esmp.trader.correspondence import open_mail
from esmp.trader.reply_matching import histories
from esmp.trader.status.progress import ScheduleProgress
from esmp.trader.status.results import Status, status_of


def status(
    paths: Input | Iterable[Input] = (),
    *,
    ledger: LedgerSource = None,
    profile: ProfileSource = None,
) -> list[Status]:
    """One entry for each schedule in these files and folders, with what its replies say. Sorted by day and party.

    A `ledger` adds all that it holds, and is only read. Without a `profile`, that of its latest day holds.
    A file that cannot be read is passed over with a warning.
    """
    remembered = last_profile(ledger) if profile is None else None
    settings, kept = profile_from(remembered) if remembered else load_profile(profile), correspondence(ledger)
    mail = open_mail(list(listed(paths)), settings.time_zone, kept)
    entries = [status_of(ScheduleProgress(history, settings)) for history in histories(mail, settings)]
    return sorted(entries, key=lambda one: (one.day or date.max, one.party, one.operator, one.process or ""))
