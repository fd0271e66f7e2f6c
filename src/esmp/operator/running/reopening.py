"""Returns final markets to the firm stage."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

from esmp.core.matching.context import Confirmed, MatchingContext
from esmp.core.matching.pairing import oldest_first
from esmp.core.matching.parts import where_parts_differ
from esmp.core.matching.settlement import Settlement
from esmp.core.matching.settling import settle
from esmp.core.matching.sharing import confirmed_records
from esmp.errors import EsmpError
from esmp.formats.reply import Reply
from esmp.model.documents import Schedule, Submitter
from esmp.model.periods import as_repeated_in_replies
from esmp.model.series import Series
from esmp.operator.environment import Environment
from esmp.operator.ledger.stored_types import ConfirmedTrades
from esmp.operator.ledger.transaction import Transaction
from esmp.operator.receiving.neighbours import as_schedule, read_confirmation
from esmp.operator.running.markets import MarketOverview
from esmp.operator.running.reporting import FINAL_CHECKSUM
from esmp.operator.running.selection import markets_of_day
from esmp.operator.running.snapshot import Snapshot

_log = logging.getLogger("esmp")


def reopen_markets(environment: Environment, day: date, process: str | None) -> None:
    """Reopens each market of a day that is wholly or partly final, in one transaction. Raises if there is none."""
    with environment.store.reading() as transaction:  # A mistyped name must not create a ledger.
        if not any(overview.takes_process(process) for overview in markets_of_day(environment, transaction, day)):
            raise EsmpError(f"there is nothing to reopen for {day}: {environment.store.explain_missing_market()}")
    reopened_at = environment.new_stamp().now
    with environment.store.writing() as transaction:
        overviews = markets_of_day(environment, transaction, day)
        final = [
            overview for overview in overviews if overview.takes_process(process) and overview.state.has_final_time
        ]
        if not final:
            raise EsmpError(f"there is nothing to reopen for {day}: none of its time is final")
        for overview in final:
            _reopen(transaction, overview)
            transaction.add_reopening(overview.market, reopened_at)
    for overview in final:
        _log.info("reopened %s", overview.description)


def _reopen(transaction: Transaction, overview: MarketOverview) -> None:
    """Returns one wholly or partly final market to the firm stage, with its final quantities as standing values.

    Those of a closed market are rebuilt from its confirmations. Any other market has them, but what its parties have
    agreed on since the last run must be stored now: replayed later, it would reach into the time that was final.
    """
    market, state = overview.market, overview.state
    transaction.replacements.forget_agreed(market)
    stored = transaction.standing(market)
    if state.is_closed:
        final = confirmed_records(final_settlements(transaction, overview), MatchingContext(profile=overview.profile))
        standing = _with_capacity_requests(final, stored)
    else:
        standing = Snapshot.take(transaction, overview).context.confirmed
    transaction.put_standing(market, stored, standing)
    firm = replace(state, runs=state.runs + 1, is_firm=True, final_until=None, is_closed=False, reported_inputs=None)
    transaction.put_state(market, firm)
    # Each party must get a new confirmation, even with the same quantities. No report's checksum equals this one.
    confirmations = [key for key in transaction.last_told(market) if key.kind == "confirmation"]
    transaction.put_last_told(market, dict.fromkeys(confirmations, FINAL_CHECKSUM))


def final_settlements(transaction: Transaction, overview: MarketOverview) -> list[Settlement]:
    """Returns the trades of a closed market as its final confirmations give them.

    Settling the market again could give other quantities, because orders, rights, the profile or esmp itself may have
    changed. So each confirmation is taken as its party's schedule. The two sides of every trade then agree, and a side
    that got no confirmation takes the other's quantities.
    """
    market = overview.market
    confirmations = [reply for reply in transaction.final_replies(market) if reply.kind == "confirmation"]
    schedules = [_as_schedule(transaction, overview, reply) for reply in confirmations]
    schedules.sort(key=oldest_first)
    profile = replace(overview.profile, unmatched="impose", priority=(), parties=())
    return settle(schedules, MatchingContext(profile=profile, far_sides=transaction.far_sides(market.operator)))


def _with_capacity_requests(final: ConfirmedTrades, stored: ConfirmedTrades) -> ConfirmedTrades:
    """Adds what each trade that was cut had asked of its capacity right, which no confirmation shows.

    Without that, a trade whose sides disagree would ask only for what it got, and be cut again. The request is copied
    from the pair's record in `stored`, if that record has the same quantities as the one in `final`.
    """

    def with_request(record: Confirmed, candidates: Iterable[Confirmed]) -> Confirmed:
        for candidate in candidates:
            if candidate.detail == record.detail and not where_parts_differ(candidate.parts, record.parts):
                return replace(record, asked=candidate.asked)
        return record

    return {
        trade: [with_request(record, stored.get(trade, ())) for record in records] for trade, records in final.items()
    }


def _as_schedule(transaction: Transaction, overview: MarketOverview, reply: Reply) -> Schedule:
    """Returns the schedule of a confirmation's party, with the confirmed and the imposed series in place of its own."""
    confirmation = read_confirmation(reply.xml, overview.profile.time_zone)
    schedule = transaction.schedule_of(Submitter(overview.market, reply.recipient, reply.party))
    if schedule is None:
        schedule = replace(
            as_schedule(confirmation),
            receiver=confirmation.sender,
            series=(),
            sender=confirmation.receiver,
            sender_role=confirmation.receiver_role or "",
            domain=confirmation.domain,
        )
    all_series = (*_with_confirmed_quantities(schedule.series, confirmation.confirmed), *confirmation.imposed)
    return replace(schedule, series=tuple(map(as_repeated_in_replies, all_series)))


def _with_confirmed_quantities(sent: Iterable[Series], confirmed: Sequence[Series]) -> list[Series]:
    """Returns the sent series as they were confirmed. ESS may list one series once for each period."""
    confirmed_by_id: dict[str, Series] = {}
    for part in confirmed:
        earlier = confirmed_by_id.get(part.id)
        confirmed_by_id[part.id] = replace(earlier, periods=earlier.periods + part.periods) if earlier else part
    return [replace(confirmed_by_id[series.id], key=series.key) for series in sent if series.id in confirmed_by_id]
