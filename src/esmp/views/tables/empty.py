"""Tells the user why a document or a series gives no rows."""

from esmp.errors import printable, quoted, warn
from esmp.formats.any_document.outline import Outline
from esmp.formats.dialects.reading import to_model
from esmp.formats.xml.catalogue import entry_of
from esmp.model.documents import Acknowledgement
from esmp.views.reports.words import reason_text, title_of


def warn_of_empty(outline: Outline, name: str | None) -> None:
    """Warns if the document, or any of its series, has no points. `name` is that of the document's file.

    A platform that has no data answers with an acknowledgement, which must not be mistaken for an empty result.
    """
    prefix = f"{name}: " if name else ""
    empty_ids = [series.id for series in outline.series if not any(period.points for period in series.periods)]
    if len(empty_ids) == len(outline.series):
        warn(printable(prefix + _why_no_rows(outline)))
    elif empty_ids:
        others = f" and {len(empty_ids) - 1} more" if len(empty_ids) > 1 else ""
        warn(f"{prefix}there are no points, and so no rows, for series {quoted(empty_ids[0])}{others}")


def _why_no_rows(outline: Outline) -> str:
    """The warning for a document without any point. For an acknowledgement, it quotes the reasons."""
    document = to_model(outline.document, outline.zone)
    if isinstance(document, Acknowledgement):
        reasons = "; ".join(map(reason_text, document.reasons))
        return f"this is an acknowledgement, which holds no data. It says: {reasons}"
    return f"it holds no points, so there are no rows ({title_of(entry_of(outline.document))}): see `esmp show`"
