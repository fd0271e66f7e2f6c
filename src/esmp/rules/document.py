"""Rules on a schedule as a whole. Breaking one refuses the document."""

from collections import defaultdict
from collections.abc import Iterator

from esmp.model.curve import Curve, total
from esmp.model.series import CONSUMPTION, EXTERNAL_TRADES, PRODUCTION, TRADES, SeriesKey
from esmp.model.time import day_of, local_day, utc_text
from esmp.rules.book import Finding, Submission, listing, rule


@rule("A04")
def interval(submission: Submission) -> Iterator[Finding]:
    """The schedule interval is empty or backwards."""
    if submission.schedule.interval.is_empty:
        yield Finding("A04", f"The schedule interval {submission.schedule.interval} must end after it starts.")


@rule("A04", "off")
def delivery_day(submission: Submission) -> Iterator[Finding]:
    """The schedule interval is not one whole day in the profile's time zone."""
    sent, zone = submission.schedule.interval, submission.profile.time_zone
    day = local_day(day_of(sent, zone), zone)
    if sent != day:
        yield Finding("A04", f"{sent} is not one whole day in {zone}. Such a day is {day}.")


@rule("A53")
def receiver(submission: Submission) -> Iterator[Finding]:
    """The receiver is not one of the profile's `operators`."""
    sent, allowed = submission.schedule.receiver, submission.profile.operators
    if allowed and sent not in allowed:
        yield Finding("A53", f"{sent} is not an operator of this market. Send to {listing(allowed)}.")


@rule("A78, A05")
def sender(submission: Submission) -> Iterator[Finding]:
    """The sender's role is not in `sender_roles` (A78), or the sender is not in `parties` (A05)."""
    schedule, profile = submission.schedule, submission.profile
    if profile.sender_roles and schedule.sender_role not in profile.sender_roles:
        allowed = listing(profile.sender_roles)
        yield Finding("A78", f"Role {schedule.sender_role} may not send schedules. Use {allowed}.")
    if profile.parties and schedule.sender not in profile.parties + profile.operators:
        yield Finding("A05", f"{schedule.sender} is not a registered party. Check the code, or register.")


@rule("A79")
def process_type(submission: Submission) -> Iterator[Finding]:
    """The process type is not in the profile's `process_types`."""
    sent, allowed = submission.schedule.process_type, submission.profile.process_types
    if allowed and sent not in allowed:
        yield Finding("A79", f"Process type {sent} is not used in this market. Use {listing(allowed)}.")


@rule("A80")
def domain(submission: Submission) -> Iterator[Finding]:
    """The domain is not in the profile's `domains`."""
    sent, allowed = submission.schedule.domain, submission.profile.domains
    if allowed and sent is not None and sent not in allowed:
        yield Finding("A80", f"{sent} is not a domain of this market. Use {listing(allowed)}.")


@rule("A81")
def matching_period(submission: Submission) -> Iterator[Finding]:
    """The matching period is empty, starts before the schedule, or does not end with it."""
    period, whole = submission.schedule.matching_period, submission.schedule.interval
    if period and (period.is_empty or period.start < whole.start or period.end != whole.end):
        yield Finding("A81", f"The matching period must start within {whole} and end at {utc_text(whole.end)}.")


@rule("A51")
def document_version(submission: Submission) -> Iterator[Finding]:
    """The version is not above the last accepted one, or a second identification is used for the same
    sender, subject, receiver, interval and process†."""
    schedule, previous = submission.schedule, submission.previous
    if previous and schedule.id != previous.id:
        yield Finding("A51", f"This day was already sent as {previous.id}. Send a new version of that.")
    elif previous and schedule.version <= previous.version:
        yield Finding("A51", f"Version {previous.version} is already accepted. Send a higher version.")


@rule("A52")
def series_dropped(submission: Submission) -> Iterator[Finding]:
    """A series that was accepted earlier is absent."""
    schedule, previous = submission.schedule, submission.previous
    if previous and previous.id == schedule.id:
        sent = {series.id for series in schedule.series}
        for dropped in (series.id for series in previous.series if series.id not in sent):
            yield Finding("A52", f"Series {dropped} was accepted earlier and is absent. To cancel it, send zeros.")


@rule("A54", "off")
def balance(submission: Submission) -> Iterator[Finding]:
    """In some interval the party's production, purchases and imports differ from its consumption, sales
    and exports."""
    by_unit: dict[str, list[Curve]] = defaultdict(list)
    for series in submission.schedule.series:
        if direction := _direction(series.key, submission):
            by_unit[series.unit].append(series.curve if direction > 0 else -series.curve)
    for unit, curves in by_unit.items():
        surplus = total(curves)
        if not surplus.is_zero:
            first = next(quantity for quantity in surplus.values if quantity)
            off = f"{first.copy_abs():f} {unit} {'long' if first > 0 else 'short'}"
            text = f"What comes in must equal what goes out. The first such interval is {off}."
            yield Finding("A54", text, intervals=surplus.where(bool))


def _direction(key: SeriesKey, submission: Submission) -> int:
    """1 if the series brings the party energy, -1 if it takes some away, 0 if it is not the party's."""
    schedule = submission.schedule
    if key.business_type in PRODUCTION + CONSUMPTION:
        return 1 if key.business_type in PRODUCTION else -1
    direction = (key.in_party == schedule.party) - (key.out_party == schedule.party)
    if key.business_type in EXTERNAL_TRADES and key.in_party == key.out_party:
        listed = [area for area in (key.in_area, key.out_area) if area in submission.profile.areas]
        area = listed[0] if len(listed) == 1 else schedule.home_area
        return (key.in_area == area) - (key.out_area == area)
    if key.business_type not in TRADES and not direction:
        return bool(key.in_area) - bool(key.out_area)
    return direction
