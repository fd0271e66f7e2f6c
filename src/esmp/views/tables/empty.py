"""Tells the user why a document or a series gives no rows."""

from esmp.errors import printable, quoted, warn
from esmp.formats.any_document.outline import Outline
from esmp.formats.dialects.reading import to_model
from esmp.formats.spreadsheets.grid import listed
from esmp.formats.xml.catalogue import entry_of
from esmp.model.documents import Acknowledgement
from esmp.views.reports.words import reason_text, title_of


def warn_of_empty(outline: Outline, name: str | None) -> None:
    """Warns if the document, or any of its series, has no points. `name` is that of the document's file.

    A platform that has no data answers with an acknowledgement, which must not be mistaken for an empty result.
    """
    empty_ids = [quoted(series.id) for series in outline.series if not any(period.points for period in series.periods)]
    if len(empty_ids) < len(outline.series):
        if not empty_ids:
            return
        message = f"there are no points, and so no rows, for series {listed(empty_ids)}"
    elif isinstance(document := to_model(outline.document, outline.zone), Acknowledgement):
        reasons = "; ".join(map(reason_text, document.reasons))
        message = f"this is an acknowledgement, which holds no data. It says: {reasons}"
    else:
        message = f"it holds no points, so there are no rows ({title_of(entry_of(outline.document))}): see `esmp show`"
    warn(printable(f"{name}: {message}" if name else message))
