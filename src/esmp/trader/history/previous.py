"""Reads the argument `previous`: one schedule that the caller says was accepted, or a whole outbox and inbox."""

from typing import Any

from esmp.core.rules.verdict import accepted_part
from esmp.formats.loading import as_source_list, read_schedule
from esmp.model.documents import Schedule
from esmp.model.profile import Profile
from esmp.model.time import Interval
from esmp.support.files import is_folder
from esmp.trader.history.correspondence import load_correspondence
from esmp.trader.history.history import History, day_ahead_in_force
from esmp.trader.history.reply_matching import build_histories
from esmp.trader.history.sent_version import SentVersion


class Previous:
    """What was sent before a draft, and the replies. Folders are read only once the day is known."""

    def __init__(self, previous: Any, profile: Profile, *, may_be_single: bool) -> None:
        """`previous` is None, or any number of documents and folders.

        With `may_be_single`, one document that is not in a list is taken to be the schedule that was last accepted.
        """
        self._profile = profile
        self._histories_by_day: dict[Interval, list[History]] = {}
        self._sources = [] if previous is None else list(as_source_list(previous))
        self.single: Schedule | None = None
        is_one_source = previous is not None and as_source_list(previous) is not previous
        if may_be_single and is_one_source and not is_folder(previous):
            self.single = accepted_part(read_schedule(self._sources.pop(), profile), profile)

    def histories_for(self, day: Interval) -> list[History]:
        """The histories of all the schedules for this interval. Some for other days may be among them."""
        if day not in self._histories_by_day:
            documents = load_correspondence(self._sources, self._profile.time_zone, day=day)
            self._histories_by_day[day] = build_histories(documents, self._profile)
        return self._histories_by_day[day]

    def history_before(self, header: Schedule, process: str | None) -> History:
        """The history that a schedule with this header continues. It has no versions if the schedule is the first.

        `process` is the process type that the user stated. Without one, the schedules of several processes may fit,
        and the one that was sent last is continued.
        """
        new = History.empty_for(header, self._profile)
        if self.single:
            new.sent_versions.append(SentVersion.of(self.single, is_said_to_be_accepted=True))
            return new
        histories = self.histories_for(header.interval)
        fitting = [history for history in histories if _has_same_parties_and_day(history, header)]
        candidates = [history for history in fitting if history.has_process(process)]
        history = max(reversed(candidates), key=_time_of_last_schedule, default=new)
        if not history.schedules:
            history.day_ahead = day_ahead_in_force(new, histories)
        return history


def _has_same_parties_and_day(history: History, header: Schedule) -> bool:
    """Whether the history has the header's operator, sender, party and day."""
    if (history.operator, history.sender, history.party) != (header.receiver, header.sender, header.party):
        return False
    if history.interval is None:
        # There are only acknowledgements, and they name no day. Compare the ids, which usually contain the date.
        return history.has_id(header.id)
    return history.whole_interval == header.interval


def _time_of_last_schedule(history: History) -> float:
    """When the last version among the files was created, in seconds since 1970. It is 0 if there is none."""
    return history.schedules[-1].created.timestamp() if history.schedules else 0
