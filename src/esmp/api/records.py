"""`esmp.records`, and the same long table as a file: any document, with a row for each step."""

from typing import Any

from esmp.errors import EsmpError, quoted
from esmp.formats.loading import Input, binding_of, documents_in
from esmp.formats.spreadsheets.output import as_csv, as_workbook
from esmp.model.profile import Profile
from esmp.profiles import ProfileSource, load_profile
from esmp.views.tables.long_table import PeriodRecords, long_table, period_records_of, records_for_frames

SHEET_FORMATS = ("csv", "xlsx")


def records(source: Input, *, blocks: bool = False, profile: ProfileSource = None) -> list[dict[str, Any]]:
    """Lists every value of any document that has periods, as a table that pandas and polars take as it is.

    Args:
        source: A path, bytes, a binary file or a document. A zip may hold several documents.
        blocks: True gives one record for each point, however many steps it spans, and not one for each step.
        profile: A profile, as `load_profile` takes it. It gives the local codes, and the time zone in which
            days and months are counted.

    Returns:
        One plain dict for each step. It holds `start` and `end` in UTC, the values of the point and of its
        series, and every field of the document's header.
    """
    return records_for_frames(_records_by_period(source, load_profile(profile), blocks=blocks))


def long_table_file(source: Input, file_format: str, profile: Profile, *, blocks: bool) -> bytes:
    """Returns the table of `records` as a CSV file or a workbook."""
    if file_format not in SHEET_FORMATS:
        raise EsmpError(f"a long table is written as csv or xlsx, not as {quoted(file_format)}")
    table = long_table(_records_by_period(source, profile, blocks=blocks), file_format)
    if file_format == "csv":
        return as_csv(table, keep_digits=False)
    return as_workbook(table, "Records", labels_in_a_row=True)


def _records_by_period(source: Input, profile: Profile, *, blocks: bool) -> list[PeriodRecords]:
    """Reads each document in the source, and returns what is needed to make the records of each of its periods."""
    documents = [binding_of(document, profile, as_columns=True) for document in documents_in(source)]
    return period_records_of(documents, profile.time_zone, blocks=blocks)
