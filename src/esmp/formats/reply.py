"""A reply that is ready to send."""

import gzip
import itertools
import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import cast

from esmp.formats.file_names import NAME_TIME
from esmp.formats.xml.reader import decode
from esmp.formats.xml.simple_types.values import EVERY_CODE
from esmp.support.files import write_new
from esmp_bindings.registry import AnyAcknowledgement, AnyAnomalyReport, AnyConfirmation


def compressed(xml: bytes) -> bytes:
    """Compresses a reply's XML with gzip, because all the reports of a large day are held in memory at once."""
    return gzip.compress(xml, compresslevel=1, mtime=0)


def decompressed(content: bytes) -> bytes:
    """The XML of a reply's stored content, which is either plain XML or gzip."""
    return content if content.startswith(b"<") else gzip.decompress(content)


@dataclass(frozen=True)
class Reply:
    """One outgoing document, with its recipient and the name to save it under.

    A reply never changes. To send something else, edit its `document`, and pass that to `esmp.write`.
    """

    kind: str
    """`acknowledgement`, `anomaly_report` or `confirmation`."""
    recipient: str
    party: str
    """The party whose schedule the reply is about. This is the recipient, unless it sent on another party's behalf."""
    file_name: str
    summary: str
    _content: bytes = field(repr=False)
    """The XML, either plain or compressed."""

    @property
    def document(self) -> AnyAcknowledgement | AnyAnomalyReport | AnyConfirmation:
        """A new binding, parsed from the XML at each access. Editing it does not change the reply."""
        binding, _ = decode(self.xml, strict=True, local_codes=EVERY_CODE)
        return cast("AnyAcknowledgement | AnyAnomalyReport | AnyConfirmation", binding)

    @property
    def xml(self) -> bytes:
        """The bytes to send."""
        return decompressed(self._content)

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Writes the reply into the folder, whole or not at all, and returns its path.

        If another file has the reply's name, the time in the name moves on by a second.
        """
        return write_new(Path(folder), self._candidate_names(), self.xml)

    def _candidate_names(self) -> Iterator[str]:
        """The reply's file name, and then without end the same name with its time one second later."""
        stem, _, time_text = self.file_name.removesuffix(".xml").rpartition("_")
        created = datetime.strptime(time_text, NAME_TIME).replace(tzinfo=UTC)
        return (f"{stem}_{created + timedelta(seconds=delay):{NAME_TIME}}.xml" for delay in itertools.count())


def content_of(reply: Reply) -> bytes:
    """The reply's bytes as they are stored, which may be compressed. `decompressed` turns them into XML."""
    return reply._content
