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
from esmp.formats.xml.reader import EVERY_CODE, decode
from esmp.support.files import write_new
from esmp_bindings.registry import AnyAcknowledgement, AnyAnomalyReport, AnyConfirmation


def compressed(xml: bytes) -> bytes:
    """A large day's reports are all held at once, so each is kept as gzip."""
    return gzip.compress(xml, compresslevel=1, mtime=0)


def decompressed(content: bytes) -> bytes:
    return content if content.startswith(b"<") else gzip.decompress(content)


@dataclass(frozen=True)
class Reply:
    """One outgoing document."""

    kind: str
    """`acknowledgement`, `anomaly_report` or `confirmation`."""
    recipient: str
    party: str
    """Whose schedule it is about: the recipient's, unless that sent on another's behalf."""
    file_name: str
    summary: str
    _content: bytes = field(repr=False)

    @property
    def document(self) -> AnyAcknowledgement | AnyAnomalyReport | AnyConfirmation:
        binding, _ = decode(self.xml, strict=True, local_codes=EVERY_CODE)
        return cast("AnyAcknowledgement | AnyAnomalyReport | AnyConfirmation", binding)

    @property
    def xml(self) -> bytes:
        return decompressed(self._content)

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Writes it whole. If another file has its name, the time in the name moves on by a second."""
        return write_new(Path(folder), self._names(), self.xml)

    def _names(self) -> Iterator[str]:
        stem, _, clock = self.file_name.removesuffix(".xml").rpartition("_")
        first = datetime.strptime(clock, NAME_TIME).replace(tzinfo=UTC)
        return (f"{stem}_{first + timedelta(seconds=n):{NAME_TIME}}.xml" for n in itertools.count())


def content_of(reply: Reply) -> bytes:
    """As it is kept."""
    return reply._content
