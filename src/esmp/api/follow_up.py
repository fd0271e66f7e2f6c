"""What a trader does with the entries of `status`: reads them, sees which need action, and adopts other values."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from warnings import WarningMessage

from esmp.errors import LostReplyWarning
from esmp.trader.status.adopting import why_nothing_to_adopt
from esmp.trader.status.net_position import net_positions
from esmp.trader.status.results import Status, progress_of
from esmp.views.reports.summaries import DRAFT_NOT_WRITTEN
from esmp.views.status.entries import Plot, StatusEntry
from esmp.views.status.page import as_html
from esmp.views.status.text import as_text

_STATES_THAT_NEED_ACTION = ("unanswered", "refused", "mismatched")


def status_text(entries: Iterable[Status]) -> str:
    """Returns the entries as a table for a terminal."""
    return as_text([_to_show(entry, positions=[]) for entry in entries])


def status_page(entries: Iterable[Status]) -> str:
    """Returns the entries as a page for a browser, with each party's net position."""
    return as_html([_to_show(entry, net_positions(progress_of(entry))) for entry in entries])


def _to_show(entry: Status, positions: Sequence[Plot]) -> StatusEntry:
    """What the views show of one schedule."""
    progress = progress_of(entry)
    plots = []
    for compared in progress.differing:
        columns = (compared.sent, compared.counterpart_sent, compared.confirmed)
        caption = (compared.series.id, compared.counterpart, compared.series.unit)
        plots.append(Plot(*caption, compared.edges, columns, compared.differing_steps))
    return StatusEntry(entry, progress.history.whole_interval, progress.history.zone, plots, positions)


def needs_action(entry: Status) -> bool:
    """Whether the trader must still do something about this schedule."""
    return entry.state in _STATES_THAT_NEED_ACTION


def is_all_well(entries: Iterable[Status], caught_warnings: Iterable[WarningMessage]) -> bool:
    """Whether no schedule needs action, and `status` warned of no unreadable reply, which could hide a problem."""
    has_lost_reply = any(warning.category is LostReplyWarning for warning in caught_warnings)
    return not has_lost_reply and not any(needs_action(entry) for entry in entries)


def adopt_all(entries: Iterable[Status], folder: Path) -> Iterator[str]:
    """Saves the next version of each schedule that needs action, and yields lines that say what became of each.

    Each schedule is saved only when the caller asks for its lines, so a later failure does not hide what was saved.
    """
    for entry in filter(needs_action, entries):
        schedule_name = f"{entry.day or 'day unknown'}, {entry.party} at {entry.operator}"
        for message in _adopt(entry, folder):
            yield f"{schedule_name}: {message}"


def _adopt(entry: Status, folder: Path) -> Iterator[str]:
    """Saves a schedule's next version, with the counterpart's or the confirmed values, if the rules accept it.

    Yields the findings on that version, and then where it was saved or why it was not.
    """
    cause = why_nothing_to_adopt(progress_of(entry))
    if cause:
        yield f"nothing was adopted, because {cause}"
        return
    draft = entry.adopt()
    for finding in draft.findings:
        yield str(finding)
    if draft.accepted:
        yield f"wrote {draft.save(folder)}"
    else:
        yield DRAFT_NOT_WRITTEN
