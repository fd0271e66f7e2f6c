"""`esmp.status`."""

import os
from collections.abc import Iterable
from datetime import date
from typing import TYPE_CHECKING

from esmp.documents import Input
from esmp.ledger import Ledger, correspondence
from esmp.profiles import ProfileSource, load_profile
from esmp.trader.draft import Draft
from esmp.trader.filing import histories
from esmp.trader.mail import listed, open_mail
from esmp.trader.standing import Standing
from esmp.trader.status import Status, status_of

if TYPE_CHECKING:
    from esmp import Reply


def status(
    paths: "Input | Draft | Reply | Iterable[Input | Draft | Reply]" = (),
    *,
    ledger: Ledger | str | os.PathLike[str] | None = None,
    profile: ProfileSource = None,
) -> list[Status]:
    """One entry for each schedule in these files and folders, with what its replies say. Sorted by day and party.

    A `ledger` adds all that it holds, and is only read. A file that cannot be read is passed over with a warning.
    """
    settings = load_profile(profile)
    kept = () if ledger is None else correspondence(ledger if isinstance(ledger, Ledger) else Ledger(ledger))
    mail = open_mail(listed(paths), settings.time_zone, kept)
    entries = [status_of(Standing(history, settings)) for history in histories(mail, settings)]
    return sorted(entries, key=lambda one: (one.day or date.max, one.party, one.operator, one.process or ""))
