"""Runs the rules on an incoming document."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import datetime

from esmp.answering.incoming import IncomingDocument
from esmp.core.capacity import Capacity
from esmp.core.rules.book import DayContext, Submission, context_of, rules_of
from esmp.core.rules.intraday import follows_day_ahead
from esmp.core.rules.marks import is_one_of
from esmp.core.rules.verdict import Verdict, judge, judge_other
from esmp.errors import warn
from esmp.formats.xml.catalogue import entry_of_class
from esmp.model.documents import DAY_AHEAD, Market, Schedule, concurrent_markets
from esmp.model.profile import Profile
from esmp.model.reason_codes import FULLY_REFUSED


def judge_incoming(incoming: IncomingDocument, submission: Submission | None, received_at: datetime) -> Verdict:
    """Runs the rules on a schedule's `submission`, or on any other document. A broken file is refused."""
    _warn_of_rules_for_other_versions(incoming)
    if submission:
        return judge(submission, incoming.binding)
    if incoming.other:
        return judge_other(incoming.other, incoming.binding, incoming.profile, received_at)
    return Verdict(FULLY_REFUSED, incoming.schema_findings)


def _warn_of_rules_for_other_versions(incoming: IncomingDocument) -> None:
    """Warns of each of the user's rules that is marked for this kind of document, but not for this version of it."""
    entry = incoming.entry
    if entry is None or not incoming.profile.own_rules:
        return
    for rule in rules_of(incoming.profile):
        marked_kinds = [marked.kind for marked in map(entry_of_class, rule.classes) if marked]
        is_left_out = entry.kind in marked_kinds and not is_one_of(rule.classes, incoming.binding)
        if is_left_out and rule.severity != "off":
            missing = f"{entry.module}.{entry.class_name}"
            warn(f"rule {rule.name} did not run on this version of the document: add {missing} to its `applies_to`")


def with_earlier_schedules(
    submission: Submission,
    market: Market,
    known_markets: Iterable[Market],
    last_accepted: Callable[[Market], Schedule | None],
) -> Submission:
    """Adds the sender's earlier schedules to a submission in a market, as far as the rules compare it with them.

    `last_accepted` gives what is in force in a market from the same sender and for the same party.
    """
    schedule, context = submission.schedule, context_of(submission)
    if follows_day_ahead(schedule.process_type, submission.profile):
        context = replace(context, day_ahead=last_accepted(market._replace(process_type=DAY_AHEAD)))
    for other_market in concurrent_markets(market, known_markets):
        other = last_accepted(other_market) if other_market.interval != market.interval else None
        if other and other.id == schedule.id:
            context = replace(context, interval_with_same_id=other.interval)
            break
    return replace(submission, previous=last_accepted(market), _context=context)


def submission_after(
    previous: Schedule | None, schedule: Schedule, capacity: Capacity, profile: Profile, received_at: datetime
) -> Submission:
    """Returns a schedule as the rules take it, if nothing is known but one accepted schedule and the rights.

    It warns if no rule will compare the schedule with the `previous` one.
    """
    context = DayContext(capacity=capacity)
    submission = Submission(schedule=schedule, profile=profile, received_at=received_at, _context=context)
    if previous is None:
        return submission
    is_same_submitter = (previous.sender, previous.party) == (schedule.sender, schedule.party)
    accepted = {profile.market_of(previous): previous} if is_same_submitter else {}
    submission = with_earlier_schedules(submission, profile.market_of(schedule), accepted, accepted.get)
    context = context_of(submission)
    if not (submission.previous or context.day_ahead or context.interval_with_same_id):
        warn("the previous schedule has another sender, subject, receiver, day or process, so it is not used")
    return submission
