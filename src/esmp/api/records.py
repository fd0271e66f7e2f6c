"""Any document as a long table."""

from collections.abc import Iterator
from datetime import tzinfo
from typing import Any

from esmp.errors import EsmpError, printable, quoted, warn
from esmp.formats.dialects.outline import Outline, outline_of
from esmp.formats.dialects.reading import to_model
from esmp.formats.loading import Input, binding_of, documents_in
from esmp.formats.sources import named
from esmp.formats.spreadsheets.output import as_csv, as_workbook
from esmp.formats.xml.catalogue import entry_of
from esmp.model.documents import Acknowledgement
from esmp.model.profile import Profile
from esmp.profiles import ProfileSource, load_profile
from esmp.views.reports.words import reason_text, title_of
from esmp.views.tables.long_table import PeriodRecords, long_table, records_for_frames, stretches_of

SHEETS = ("csv", "xlsx")


def records(source: Input, *, blocks: bool = False, profile: ProfileSource = None) -> list[dict[str, Any]]:
    """One plain dict for each step of any document with periods, or of each document in a zip.

    It holds `start` and `end` in UTC, the values of the point and of its series, and the document's identification,
    type and status. `blocks=True` gives one for each point. pandas and polars take the list as it is.
    """
    return records_for_frames(list(_stretches(source, load_profile(profile), blocks)))


def long_file(source: Input, to: str, profile: Profile, *, blocks: bool) -> bytes:
    if to not in SHEETS:
        raise EsmpError(f"a long table is written as csv or xlsx, not as {quoted(to)}")
    table = long_table(list(_stretches(source, profile, blocks)), to)
    return as_csv(table, keep_digits=False) if to == "csv" else as_workbook(table, "Records", labels_in_a_row=True)


def _stretches(source: Input, profile: Profile, blocks: bool) -> Iterator[PeriodRecords]:
    for document in documents_in(source):
        binding, name = binding_of(document, profile, as_columns=True)
        with named(name):
            outline = outline_of(binding, profile.time_zone)
            warn_of_empty(binding, outline, name, profile.time_zone)
            yield from stretches_of(outline, blocks=blocks)


def warn_of_empty(binding: object, outline: Outline, name: str | None, zone: tzinfo) -> None:
    """Says why a document or a series gives no row, so that nobody takes "no data" for an empty result."""
    prefix = f"{name}: " if name else ""
    empty = [series.id for series in outline.series if not any(period.points for period in series.periods)]
    document = None if len(empty) < len(outline.series) else to_model(binding, zone)
    if isinstance(document, Acknowledgement):
        reasons = "; ".join(map(reason_text, document.reasons))
        warn(printable(f"{prefix}this is an acknowledgement, which holds no data. It says: {reasons}"))
    elif len(empty) == len(outline.series):
        warn(f"{prefix}it holds no points, so there are no rows ({title_of(entry_of(binding))}): see `esmp show`")
    elif empty:
        more = f" and {len(empty) - 1} more" if len(empty) > 1 else ""
        warn(f"{prefix}there are no points, and so no rows, for series {quoted(empty[0])}{more}")
