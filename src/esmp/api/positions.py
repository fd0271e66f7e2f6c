"""`esmp.positions`, and the same table as a file."""

from collections.abc import Iterable
from datetime import date
from itertools import chain
from pathlib import Path
from typing import Any

from esmp.api.histories import Lookup
from esmp.errors import EsmpError, warn
from esmp.formats.loading import Input
from esmp.formats.spreadsheets.output import Table, as_csv, as_workbook
from esmp.operator.ledger import LedgerSource
from esmp.operator.ledger.archive import ReplyRow
from esmp.profiles import ProfileSource
from esmp.support.files import write_whole
from esmp.trader.status.last_confirmations import LastConfirmations, ranks_of
from esmp.trader.status.positions import KEYS, KEYS_THAT_MAY_BE_EMPTY, position_rows
from esmp.views.tables.frames import fit_for_frames


def positions(
    paths: Input | Iterable[Input] = (),
    ledger: LedgerSource = None,
    day: date | str | None = None,
    profile: ProfileSource = None,
) -> list[dict[str, Any]]:
    """Lists the quantities that each party was last told, as a table that pandas and polars take as it is.

    Args:
        paths: Schedules and replies, as files, folders or documents, in any order. A file that cannot be read
            is passed over with a warning.
        ledger: An operator's ledger. The schedules and delivered replies in it are added. It is only read.
        day: Only the schedules of this delivery day, given as a date or as YYYY-MM-DD.
        profile: The market's terms, as `load_profile` takes them. Without one, the profile that the ledger has
            for the day holds, or else that of its latest day, or else the default.

    Returns:
        One plain dict for each party, series and step, with the keys `day`, `operator`, `process`, `party`,
        `series`, `business_type`, `in_area`, `out_area`, `counterpart`, `direction`, `start`, `end`, `unit`,
        `sent`, `confirmed`, `final`, `agreement`, `contract_type`, `in_force` and `reasons`. `in_force` is the
        accepted quantity, where `sent` may be a refused one. `reasons` has the codes of the confirmation's series, as
        in `A63 A09`, for a step that is imposed or not confirmed as sent. A schedule without a reply has only `sent`.
        Times are in UTC, and what does not apply or is not known is None.
    """
    rows = _load_positions(Lookup.from_arguments(paths, ledger, day, profile))
    return fit_for_frames(rows, list(KEYS_THAT_MAY_BE_EMPTY))


def _load_positions(lookup: Lookup) -> list[dict[str, Any]]:
    """Loads the documents and lists their positions, not yet reordered or padded with zeros for a data frame."""
    documents = lookup.load(_replies_that_count(lookup))
    last_confirmations = LastConfirmations(
        ranks=ranks_of([file.document for file in documents.reports], is_in_order=not lookup.sources),
        open_time=lookup.archive.open_time() if lookup.archive else {},
    )
    return list(position_rows(lookup.histories_in(documents), last_confirmations))


def _replies_that_count(lookup: Lookup) -> list[ReplyRow]:
    """Lists the ledger's acknowledgements and its delivered confirmations. Warns if any confirmation is left out."""
    replies = [reply for reply in lookup.stored_replies() if reply.kind != "anomaly_report"]
    confirmation_ids = {reply.id for reply in replies if reply.kind == "confirmation"}
    undelivered_ids = confirmation_ids & lookup.archive.undelivered_ids() if lookup.archive else set()
    if undelivered_ids:
        warn(
            f"the positions leave out {len(undelivered_ids)} of the ledger's confirmations, which no party has been"
            " given yet: run confirm again to deliver them"
        )
    return [reply for reply in replies if reply.id not in undelivered_ids]


def save_positions(
    file: Path, paths: Iterable[Input], ledger: LedgerSource, day: str | None, profile: ProfileSource
) -> None:
    """Writes the table of `positions` to a CSV file or a workbook, as the ending of the file's name says."""
    ending = file.suffix.lower()
    if ending not in (".csv", ".xlsx"):
        raise EsmpError(f"{file}: positions are written as CSV or as a workbook, so end the name in .csv or .xlsx")
    rows = _load_positions(Lookup.from_arguments(paths, ledger, day, profile))
    table = Table(chain([KEYS], map(dict.values, rows)), len(KEYS), 1 + len(rows))
    if ending == ".csv":
        write_whole(file, as_csv(table, keep_digits=False))
    else:
        write_whole(file, as_workbook(table, "Positions", labels_in_a_row=True))
