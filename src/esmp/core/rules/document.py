"""Rules on a schedule as a whole. Breaking one refuses the document."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from esmp.core.rules.book import Finding, Submission, context_of, listing, rule
from esmp.core.rules.changes import changes_in
from esmp.model.curve import total
from esmp.model.documents import OPERATOR_ROLES
from esmp.model.series import CONSUMPTION, ENERGY_UNITS, PRODUCTION, SIGNED_PRODUCTION, Series, SeriesKey, is_external
from esmp.model.time import HOUR, day_of, local_day, to_tick, utc_text
from esmp.model.units import measure_of, rates, rounded_down

_NO_NOMINATIONS = ("A07", "A08", "A16", "A17", "A44")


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
    """The sender's role is not in `sender_roles` (A78), or the sender is in none of `parties`, `operators`
    and `neighbours` (A05)."""
    schedule, profile = submission.schedule, submission.profile
    if profile.sender_roles and schedule.sender_role not in profile.sender_roles:
        allowed = listing(profile.sender_roles)
        yield Finding("A78", f"Role {schedule.sender_role} may not send schedules. Use {allowed}.")
    if profile.parties and schedule.sender not in profile.parties + profile.operators + (profile.neighbours or ()):
        yield Finding("A05", f"{schedule.sender} is not a registered party. Check the code, or register.")


@rule("A78", user_may_override=True)
def authority(submission: Submission) -> Iterator[Finding]:
    """The sender has an operator's role (A04, A49) and is not in `neighbours`, or it names another subject
    party than its `mandates` allow."""
    schedule, profile = submission.schedule, submission.profile
    as_operator = schedule.sender_role in OPERATOR_ROLES
    if as_operator and not profile.may_operate(schedule.sender):
        yield Finding("A78", f"{schedule.sender} is not a neighbouring operator. Send with your own role.")
    is_neighbour = as_operator and schedule.sender in (profile.neighbours or ())
    if not is_neighbour and not profile.may_represent(schedule.sender, schedule.party):
        yield Finding("A78", f"{schedule.sender} has no mandate to send for {schedule.party}. Register one first.")


@rule("A59", user_may_override=True)
def document_type(submission: Submission) -> Iterator[Finding]:
    """The document type is not in the profile's `document_types`. Without that list: it is A07, A08, A16, A17
    or A44, which are no nominations†."""
    sent, allowed = submission.schedule.type, submission.profile.document_types
    if sent not in allowed if allowed else sent in _NO_NOMINATIONS:
        yield Finding("A59", f"A document of type {sent} is no nomination here. Use {listing(allowed or ['A01'])}.")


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
    """The version is not above the last accepted one; a second identification is used for the same sender,
    subject, receiver, interval and process†; or an accepted identification is used for an overlapping interval."""
    schedule, previous = submission.schedule, submission.previous
    if interval_with_same_id := context_of(submission).interval_with_same_id:
        yield Finding(
            "A51", f"{schedule.id} was accepted for {interval_with_same_id}. Keep that interval in each version."
        )
    if previous and schedule.id != previous.id:
        yield Finding("A51", f"This day was already sent as {previous.id}. Send a new version of that.")
    elif previous and schedule.version <= previous.version:
        yield Finding("A51", f"Version {previous.version} is already accepted. Send a higher version.")


@rule("A50", "off", user_may_override=True)
def unchanged_version(submission: Submission) -> Iterator[Finding]:
    """A series has a new version, though its quantities are unchanged."""
    for series in submission.schedule.series:
        earlier = submission.earlier(series)
        if earlier and series.version > earlier.version and not changes_in(series, earlier):
            yield Finding("A50", f"Series {series.id} is unchanged, so it must keep version {earlier.version}.")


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
    by_measure: dict[str, list[tuple[Series, int]]] = defaultdict(list)
    for series in submission.schedule.series:
        if direction := direction_of(series.key, submission):
            by_measure[measure_of(series.unit)].append((series, direction))
    for flows in by_measure.values():
        curves, worth = rates([series for series, _ in flows])
        coming = [curve for curve, (_, direction) in zip(curves, flows, strict=True) if direction > 0]
        going = [curve for curve, (_, direction) in zip(curves, flows, strict=True) if direction < 0]
        surplus = total([total(coming), -total(going)])
        for (start, end), first in (block for block in surplus if block[1]):
            unit = flows[0][0].unit
            hours = Fraction(to_tick(end) - to_tick(start), HOUR) if unit in ENERGY_UNITS else 1
            size = first.copy_abs() if worth == hours == 1 else rounded_down(abs(Fraction(first)) * worth * hours, 12)
            off = f"{size:f} {unit} {'long' if first > 0 else 'short'}"
            text = f"What comes in must equal what goes out. The first such interval is {off}."
            yield Finding("A54", text, intervals=surplus.where(bool))
            break


def direction_of(key: SeriesKey, submission: Submission) -> int:
    """1 if the series brings the party energy, -1 if it takes some away, 0 if it is not the party's."""
    schedule, profile = submission.schedule, submission.profile
    if key.business_type in PRODUCTION + CONSUMPTION:
        return 1 if key.business_type in PRODUCTION else -1
    direction = (key.in_party == schedule.party) - (key.out_party == schedule.party)
    if direction:
        return direction
    if key.business_type == SIGNED_PRODUCTION and key.in_area:
        return 1
    if not profile.is_trade(key):
        return bool(key.in_area) - bool(key.out_area)
    if is_external(key) and key.in_party == key.out_party:
        listed = [area for area in (key.in_area, key.out_area) if area in profile.areas]
        area = listed[0] if len(listed) == 1 else profile.operator_areas.get(schedule.receiver, schedule.home_area)
        return (key.in_area == area) - (key.out_area == area)
    return 0
