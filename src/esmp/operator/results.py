"""What the operator hands back. All of it can be pickled."""

from dataclasses import dataclass, field
from datetime import tzinfo
from functools import cached_property
from typing import Any, cast

from esmp.core.matching.settlement import Settlement
from esmp.core.rules.book import Finding
from esmp.errors import EsmpError
from esmp.formats.reply import Reply
from esmp.model.documents import Market
from esmp.model.reason_codes import FULLY_ACCEPTED
from esmp_bindings.registry import AnyAcknowledgement, AnyAnomalyReport, AnyConfirmation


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
    """One for each input that could not even be answered, and each thing that could not be done."""
    _settled: dict[Market, list[Settlement] | None] = field(repr=False, compare=False)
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
        from esmp.views.reports.page import render

        return render(by_party(self), [str(error) for error in self.errors], self._settled, self._zone)

    def _documents(self, kind: str) -> list[Any]:
        return [reply.document for reply in self.replies if reply.kind == kind]


def by_party(outcome: Outcome) -> dict[str, list[tuple[str, tuple[Finding, ...]]]]:
    """For each party: the summary and findings of each reply."""
    findings = {receipt.reply: receipt.findings for receipt in outcome.receipts}
    verdicts: dict[str, list[tuple[str, tuple[Finding, ...]]]] = {}
    for reply in sorted(outcome.replies, key=lambda reply: reply.party):
        found = findings[reply] if reply.kind == "acknowledgement" else ()
        verdicts.setdefault(reply.party, []).append((reply.summary, found))
    return verdicts
