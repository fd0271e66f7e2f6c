"""Decides which anomalies still hold, when an operator has reported several times."""

from collections.abc import Sequence

from esmp.model.documents import Anomaly, AnomalyReport, Confirmation
from esmp.model.time import Interval
from esmp.trader.history.confirmations import covers_day, header_says_adjusted, shows_a_mismatch
from esmp.trader.history.sent_version import Report


def open_anomalies(reports: Sequence[Report], day: Interval | None) -> tuple[Anomaly, ...]:
    """The anomalies of the last anomaly report that are not over. The reports are those of one version, oldest first.

    No report says that a mismatch is over. An anomaly counts as over once a later run confirms the whole day, and no
    longer marks the trade as mismatched.
    """
    anomaly_reports = {index: report for index, report in enumerate(reports) if isinstance(report, AnomalyReport)}
    if not anomaly_reports:
        return ()
    last_index = max(anomaly_reports)
    anomalies = anomaly_reports[last_index].anomalies
    confirmations_after = [report for report in reports[last_index + 1 :] if isinstance(report, Confirmation)]
    of_whole_day = [confirmation for confirmation in confirmations_after if covers_day([confirmation], day)]
    if not _any_is_from_a_later_run(of_whole_day, reports[: last_index + 1]):
        return anomalies
    return _still_mismatched(anomalies, of_whole_day[-1])


def _any_is_from_a_later_run(confirmations: Sequence[Confirmation], reports_before: Sequence[Report]) -> bool:
    """Whether any of the confirmations was made by a later run than the anomaly report that ends `reports_before`.

    A run sends its anomaly report and its confirmation in the same second, so a confirmation from another second is
    from a later run. If several runs share one second, a folder lists all their anomaly reports first. There was then a
    later run if that second has more confirmations than anomaly reports.
    """
    second = reports_before[-1].created
    if any(confirmation.created != second for confirmation in confirmations):
        return True
    anomaly_reports_in_second = 0
    for report in reversed(reports_before):
        if not isinstance(report, AnomalyReport) or report.created != second:
            break
        anomaly_reports_in_second += 1
    return len(confirmations) > anomaly_reports_in_second


def _still_mismatched(anomalies: tuple[Anomaly, ...], later: Confirmation) -> tuple[Anomaly, ...]:
    """The anomalies whose trade the later confirmation still shows as mismatched, in either direction.

    If its header says that something was adjusted, but no series has a reason, all the anomalies are returned.
    """
    explains_its_series = any(series.reasons for series in later.series)
    if header_says_adjusted(later) and not explains_its_series:
        return anomalies
    mismatched_trades = {series.key.trade for series in later.series if shows_a_mismatch(series)}
    mismatched_trades |= {trade.mirror for trade in mismatched_trades}
    return tuple(anomaly for anomaly in anomalies if anomaly.series.key.trade in mismatched_trades)
