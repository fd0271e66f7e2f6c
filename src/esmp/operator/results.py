"""What the operator hands back to its caller. All of it can be pickled."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import tzinfo
from functools import cached_property
from typing import Any

from esmp.answering.acknowledging import Receipt
from esmp.core.matching.settlement import Settlement
from esmp.core.rules.book import Finding
from esmp.errors import EsmpError
from esmp.formats.reply import Reply
from esmp.model.documents import Market
from esmp_bindings.registry import AnyAcknowledgement, AnyAnomalyReport, AnyConfirmation


@dataclass(frozen=True)
class Outcome:
    """All that one run of `confirm` answered.

    The lists of bindings are copies. Editing one changes no reply, so pass it to `esmp.write`.
    """

    receipts: tuple[Receipt, ...]
    """One for each document that was acknowledged."""
    replies: tuple[Reply, ...]
    """Everything to send: what earlier runs did not deliver, the acknowledgements, and then each party's reports."""
    errors: tuple[EsmpError, ...]
    """One for each input that could not even be answered, and each thing that could not be done."""
    _settled: Mapping[Market, list[Settlement] | str] = field(repr=False, compare=False)
    """How each market's trades settled, for the report, or else why it cannot show them."""
    _parties: Collection[str] = field(repr=False, compare=False)
    """The parties that have a schedule in those markets."""
    _zone: tzinfo = field(repr=False)
    """The time zone in which the report shows times."""

    @cached_property
    def acknowledgements(self) -> list[AnyAcknowledgement]:
        """The acknowledgements among the replies, as bindings."""
        return self._documents("acknowledgement")

    @cached_property
    def anomaly_reports(self) -> list[AnyAnomalyReport]:
        """The anomaly reports among the replies, as bindings."""
        return self._documents("anomaly_report")

    @cached_property
    def confirmations(self) -> list[AnyConfirmation]:
        """The confirmations among the replies, as bindings."""
        return self._documents("confirmation")

    def report(self) -> str:
        """Returns one self-contained HTML page, with each party's verdicts and a chart of each mismatch."""
        from esmp.views.reports.page import render

        return render(by_party(self, self._parties), [str(error) for error in self.errors], self._settled, self._zone)

    def _documents(self, kind: str) -> list[Any]:
        """Reads the replies of one kind back into bindings."""
        return [reply.document for reply in self.replies if reply.kind == kind]


def by_party(outcome: Outcome, also: Iterable[str] = ()) -> dict[str, list[tuple[str, tuple[Finding, ...]]]]:
    """Groups a run's replies by party, each as its summary and its findings. Only an acknowledgement has findings.

    The parties in `also` are listed even if they got no reply.
    """
    findings_by_reply = {receipt.reply: receipt.findings for receipt in outcome.receipts}
    verdicts: dict[str, list[tuple[str, tuple[Finding, ...]]]] = {party: [] for party in also}
    for reply in outcome.replies:
        findings = findings_by_reply[reply] if reply.kind == "acknowledgement" else ()
        verdicts.setdefault(reply.party, []).append((reply.summary, findings))
    return dict(sorted(verdicts.items()))
