"""Reads the argument `previous`: one schedule that the caller says was accepted, or a whole outbox and inbox."""

from typing import Any

from esmp.core.rules.verdict import accepted_part
from esmp.formats.loading import as_source_list, read_schedule
from esmp.model.profile import Profile
from esmp.model.time import Interval
from esmp.support.files import is_folder
from esmp.trader.building.versions import EarlierVersions
from esmp.trader.history.correspondence import load_correspondence
from esmp.trader.history.history import History
from esmp.trader.history.reply_matching import build_histories


class Correspondence:
    """The schedules that were sent and their replies. The files are read only once the day is known."""

    def __init__(self, previous: Any, profile: Profile) -> None:
        """`previous` is None, or any number of documents and folders."""
        self._sources = [] if previous is None else list(as_source_list(previous))
        self._profile = profile
        self._histories_by_day: dict[Interval, list[History]] = {}

    def histories_for(self, day: Interval) -> list[History]:
        """The histories of all the schedules for this interval. Some for other days may be among them."""
        if day not in self._histories_by_day:
            documents = load_correspondence(self._sources, self._profile.time_zone, day=day)
            self._histories_by_day[day] = build_histories(documents, self._profile)
        return self._histories_by_day[day]


def read_previous(previous: Any, profile: Profile) -> EarlierVersions | Correspondence:
    """Reads the argument `previous` of `esmp.build`.

    A single document is taken to be the schedule that was last accepted. A folder or a list, even a list of one,
    may hold any schedules and replies.
    """
    is_collection = as_source_list(previous) is previous
    if previous is None or is_collection or is_folder(previous):
        return Correspondence(previous, profile)
    schedule = accepted_part(read_schedule(previous, profile), profile)
    return EarlierVersions(id=schedule.id, highest_version=schedule.version, sent=(schedule,), in_force=schedule)
