"""What `acknowledge`, `confirm` and `build` hand back. All of it can be pickled."""

import itertools
import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta, tzinfo
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from esmp.codec.reader import EVERY_CODE, decode
from esmp.codec.writer import encode
from esmp.dialects.writing import to_binding
from esmp.errors import EsmpError
from esmp.files import write_new
from esmp.model.documents import Document, Market
from esmp.replies.stamp import NAME_TIME
from esmp.rules.book import Finding
from esmp.rules.verdict import FULLY_ACCEPTED
from esmp_bindings.registry import AnyAcknowledgement, AnyAnomalyReport, AnyConfirmation

if TYPE_CHECKING:
    from esmp.matching.settling import Settlement


@dataclass(frozen=True)
class Reply:
    """One outgoing document. It is built when asked for, so that a large day need not fit in memory."""

    kind: str
    """`acknowledgement`, `anomaly_report` or `confirmation`."""
    recipient: str
    party: str
    """Whose schedule it is about: the recipient's, unless that sent on another's behalf."""
    file_name: str
    summary: str
    _content: Document | bytes = field(repr=False)

    @property
    def document(self) -> AnyAcknowledgement | AnyAnomalyReport | AnyConfirmation:
        if isinstance(self._content, bytes):
            binding, _ = decode(self._content, strict=True, local_codes=EVERY_CODE)
        else:
            binding, _ = to_binding(self._content)
        return cast("AnyAcknowledgement | AnyAnomalyReport | AnyConfirmation", binding)

    @property
    def xml(self) -> bytes:
        return self._content if isinstance(self._content, bytes) else encode(self.document)

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Writes it whole. If another file has its name, the time in the name moves on by a second."""
        return write_new(Path(folder), self._names(), self.xml)

    def _names(self) -> Iterator[str]:
        stem, _, clock = self.file_name.removesuffix(".xml").rpartition("_")
        first = datetime.strptime(clock, NAME_TIME).replace(tzinfo=UTC)
        return (f"{stem}_{first + timedelta(seconds=n):{NAME_TIME}}.xml" for n in itertools.count())


@dataclass(frozen=True)
class Receipt:
    """The answer to one received document."""

    code: str
    """A01: all accepted. A03: some series are refused or zeroed. A02: the document is refused."""
    findings: tuple[Finding, ...]
    reply: Reply
    source: str | None = None
    """The file's name, if it had one."""

    @property
    def accepted(self) -> bool:
        """Nothing at all was refused. Warnings do not count."""
        return self.code == FULLY_ACCEPTED

    @cached_property
    def document(self) -> AnyAcknowledgement:
        return cast("AnyAcknowledgement", self.reply.document)


@dataclass(frozen=True)
class Outcome:
    """All that one run of `confirm` answered."""

    receipts: tuple[Receipt, ...]
    replies: tuple[Reply, ...]
    """Everything to send: the acknowledgements, then each party's anomaly report and confirmation."""
    errors: tuple[EsmpError, ...]
    """One for each input that could not even be answered, and each reply that could not be built."""
    _settled: "dict[Market, list[Settlement] | None]" = field(repr=False, compare=False)
    _zone: tzinfo = field(repr=False)

    @cached_property
    def acknowledgements(self) -> list[AnyAcknowledgement]:
        return self._documents("acknowledgement")

    @cached_property
    def anomaly_reports(self) -> list[AnyAnomalyReport]:
        return self._documents("anomaly_report")

    @cached_property
    def confirmations(self) -> list[AnyConfirmation]:
        return self._documents("confirmation")

    def report(self) -> str:
        """One self-contained HTML page: each party's verdicts, and a chart of each mismatch."""
        from esmp.report.page import render

        return render(self._verdicts(), [str(error) for error in self.errors], self._settled, self._zone)

    def _documents(self, kind: str) -> list[Any]:
        return [reply.document for reply in self.replies if reply.kind == kind]

    def _verdicts(self) -> dict[str, list[tuple[str, tuple[Finding, ...]]]]:
        """For each party: the summary and findings of each reply."""
        findings = {id(receipt.reply): receipt.findings for receipt in self.receipts}
        verdicts: dict[str, list[tuple[str, tuple[Finding, ...]]]] = {}
        for reply in sorted(self.replies, key=lambda reply: reply.party):
            verdicts.setdefault(reply.party, []).append((reply.summary, findings.get(id(reply), ())))
        return verdicts
