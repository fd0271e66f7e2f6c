"""Answers a status request."""

from esmp.api.arrival import Arrival, arrive
from esmp.api.desk import stored
from esmp.api.markets import Markets
from esmp.api.results import Receipt, Reply
from esmp.documents import Input
from esmp.errors import DocumentError, Problem
from esmp.model.documents import Market, StatusRequest
from esmp.model.profile import Profile
from esmp.rules.book import Finding
from esmp.rules.verdict import FULLY_REFUSED, Verdict

_NOTHING_KNOWN = Finding(
    "B08", "No accepted schedule of yours is known for that operator, interval and process.", rule="status-request"
)


def open_request(source: Input, profile: Profile) -> Arrival:
    """A broken request is let through, since it is owed an acknowledgement."""
    arrival = arrive(source, profile)
    if isinstance(arrival.header, Problem):
        raise arrival.no_reply()
    if not arrival.problems and not isinstance(arrival.document, StatusRequest):
        raise DocumentError([Problem("a status request is needed here")], arrival.payload.name)
    return arrival


def answer_request(asking: Arrival, markets: Markets, final: bool) -> tuple[list[Receipt], list[Reply]]:
    """The sender's own reports or, if there are none, a refusal."""
    desk, request = markets.desk, asking.document
    # A ledger knows whether cut-off has passed, and a request must never bring it about.
    final = final and not desk.ledger
    reports = _reports(request, markets, final) if isinstance(request, StatusRequest) else []
    refusals = [] if reports else [desk.receipt(asking, Verdict(FULLY_REFUSED, asking.findings or (_NOTHING_KNOWN,)))]
    if markets.records:
        answers = [stored(reply) for reply in (*reports, *(receipt.reply for receipt in refusals))]
        markets.records.add_document(asking.payload.name, asking.payload.data, desk.time_of_receipt(asking), answers)
    return refusals, reports


def _reports(request: StatusRequest, markets: Markets, final: bool) -> list[Reply]:
    reports = []
    for market in (market for market in markets.known() if _is_asked_for(market, request)):
        for reply in markets.replies(market, final, request):
            is_own = request.sender == reply.recipient and request.subject in (None, reply.party)
            after_cut_off = final or markets.settled[market] is None
            if is_own and (reply.kind == "confirmation" or not after_cut_off):
                reports.append(reply)
    return reports


def _is_asked_for(market: Market, request: StatusRequest) -> bool:
    span = request.interval or market.interval
    overlaps = span.start < market.interval.end and market.interval.start < span.end
    return overlaps and market.operator == request.receiver and request.process_type in (None, market.process_type)
