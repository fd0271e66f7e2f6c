"""Groups schedules into histories, and puts each reply with the version that it answers.

Real replies often leave out the day, the process or the version, so `acknowledgement_matching` and `report_matching`
choose the likeliest. A reply to a version that is missing adds that version to the history.
"""

from collections import defaultdict

from esmp.model.documents import UNKNOWN, Received, Schedule
from esmp.model.profile import Profile
from esmp.trader.history.acknowledgement_matching import add_acknowledgements
from esmp.trader.history.correspondence import LoadedDocuments
from esmp.trader.history.history import History, HistoryIndex, day_ahead_in_force
from esmp.trader.history.report_matching import place_reports
from esmp.trader.history.sent_version import SentVersion


def build_histories(documents: LoadedDocuments, profile: Profile) -> list[History]:
    """Returns one history for each schedule that the documents show, with all its versions and their replies."""
    index: HistoryIndex = defaultdict(list)
    for schedule, file_name in documents.schedules:
        history = _find_or_add(History.empty_for(schedule, profile), index)
        if not any(_is_a_copy(schedule, other) for other in history.schedules):
            history.sent_versions.append(SentVersion.of(schedule, file_name=file_name))
    for header, file_name in documents.broken_schedules:
        sent = SentVersion(header.id, header.version, header.created, type=header.type, file_name=file_name)
        _history_of_broken(header, index, profile).sent_versions.append(sent)

    # Reports go first. They name their day and acknowledgements do not, so where a schedule is missing, only a
    # report can start a history with the right day for the acknowledgement to join.
    placed_reports = place_reports(documents.reports, index, profile)
    add_acknowledgements(documents, index, profile)
    all_histories = [history for of_one_sender in index.values() for history in of_one_sender]

    # Finding a report's version needs the acknowledgements, and sorted versions. Adding the reports may change the
    # order, so the versions are sorted again afterwards.
    for history in all_histories:
        history.sort_versions()
    for placed_report in placed_reports:
        placed_report.add_to_version()
    for history in all_histories:
        history.sort_versions()

    for history in all_histories:
        history.day_ahead = day_ahead_in_force(history, index[history.operator, history.sender])
    return all_histories


def _history_of_broken(header: Received, index: HistoryIndex, profile: Profile) -> History:
    """Finds or adds the history of a schedule of which only the header can be read.

    Such a header names no party. So the party is that of a history with the same identification, or else the sender.
    """
    operator = header.receiver or UNKNOWN
    with_same_id = [history for history in index[operator, header.sender] if history.has_id(header.id)]
    party = with_same_id[0].party if with_same_id else header.sender
    return _find_or_add(History(operator, header.sender, party, header.interval, header.process_type, profile), index)


def _find_or_add(new: History, index: HistoryIndex) -> History:
    """Returns the index's history with the same parties, day and process as `new`. If there is none, adds `new`."""
    for history in index[new.operator, new.sender]:
        has_same_party_and_day = history.party == new.party and history.interval == new.interval
        if has_same_party_and_day and history.has_process(new.process):
            return history
    index[new.operator, new.sender].append(new)
    return new


def _is_a_copy(schedule: Schedule, other: Schedule) -> bool:
    """Whether two schedules are the same version with the same series, even if their bytes or dialects differ."""
    if (schedule.id, schedule.version, schedule.created) != (other.id, other.version, other.created):
        return False
    return schedule.series == other.series
