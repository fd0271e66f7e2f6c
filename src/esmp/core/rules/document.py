"""Rules on a schedule as a whole. Breaking one refuses the document."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from esmp.core.rules.book import Finding, Submission, context_of, listing, local_listing, rule
from esmp.core.rules.changes import changes_in, refuses, unchangeable_time
from esmp.model.curve import equal_intervals, total, zeroed
from esmp.model.documents import OPERATOR_ROLES, Schedule
from esmp.model.profile import Profile
from esmp.model.series import CONSUMPTION, ENERGY_UNITS, PRODUCTION, SIGNED_PRODUCTION, Series, SeriesKey, is_external
from esmp.model.time import HOUR, Interval, day_of, local_day, to_tick, utc_text
from esmp.model.units import measure_of, rates, rounded_down

# Document types
_USUAL_DOCUMENT_TYPE = "A01"
_TYPES_THAT_ARE_NO_NOMINATION = ("A07", "A08", "A16", "A17", "A44")

# The sign with which a series counts in its party's balance
_INCOMING = 1
_OUTGOING = -1
_NEITHER = 0

_IMBALANCE_DECIMALS = 12


@rule("A04")
def interval(submission: Submission) -> Iterator[Finding]:
    """The schedule interval is empty or backwards."""
    if submission.schedule.interval.is_empty:
        yield Finding("A04", f"The schedule interval {submission.schedule.interval} must end after it starts.")


@rule("A04", "off")
def delivery_day(submission: Submission) -> Iterator[Finding]:
    """The schedule interval is not one whole day in the profile's time zone."""
    sent, zone = submission.schedule.interval, submission.profile.time_zone
    whole_day = local_day(day_of(sent, zone), zone)
    if sent != whole_day:
        yield Finding("A04", f"{sent} is not one whole day in {zone}. Such a day is {whole_day}.")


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
    registered = profile.parties + profile.operators + (profile.neighbours or ())
    if profile.parties and schedule.sender not in registered:
        yield Finding("A05", f"{schedule.sender} is not a registered party. Check the code, or register.")


@rule("A78", user_may_override=True)
def authority(submission: Submission) -> Iterator[Finding]:
    """The sender has an operator's role (A04, A49) and is not in `neighbours`, or it names another subject
    party than its `mandates` allow."""
    schedule, profile = submission.schedule, submission.profile
    has_operator_role = schedule.sender_role in OPERATOR_ROLES
    if has_operator_role and not profile.may_operate(schedule.sender):
        yield Finding("A78", f"{schedule.sender} is not a neighbouring operator. Send with your own role.")
    # A listed neighbour needs no mandate to send for a party.
    is_neighbour = has_operator_role and schedule.sender in (profile.neighbours or ())
    if not is_neighbour and not profile.may_represent(schedule.sender, schedule.party):
        yield Finding("A78", f"{schedule.sender} has no mandate to send for {schedule.party}. Register one first.")


@rule("A59", user_may_override=True)
def document_type(submission: Submission) -> Iterator[Finding]:
    """The document type is not in the profile's `document_types`. Without that list: it is A07, A08, A16, A17
    or A44, which are no nominations†."""
    sent, allowed = submission.schedule.type, submission.profile.document_types
    is_nomination = sent in allowed if allowed else sent not in _TYPES_THAT_ARE_NO_NOMINATION
    if not is_nomination:
        suggested = listing(allowed or [_USUAL_DOCUMENT_TYPE])
        yield Finding("A59", f"A document of type {sent} is no nomination here. Use {suggested}.")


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
    if sent is None:
        return
    if allowed and sent not in allowed:
        yield Finding("A80", f"{sent} is not a domain of this market. Use {listing(allowed)}.")


@rule("A81")
def matching_period(submission: Submission) -> Iterator[Finding]:
    """The matching period is empty, starts before the schedule, or does not end with it."""
    period, whole = submission.schedule.matching_period, submission.schedule.interval
    if period is None:
        return
    fits_the_schedule = period.start >= whole.start and period.end == whole.end
    if period.is_empty or not fits_the_schedule:
        yield Finding("A81", f"The matching period must start within {whole} and end at {utc_text(whole.end)}.")


@rule("A51")
def document_version(submission: Submission) -> Iterator[Finding]:
    """The version is not above the last accepted one; a second identification is used for the same sender,
    subject, receiver, interval and process†; or an accepted identification is used for an overlapping interval."""
    schedule, previous = submission.schedule, submission.previous
    other_interval = context_of(submission).interval_with_same_id
    if other_interval:
        yield Finding("A51", f"{schedule.id} was accepted for {other_interval}. Keep that interval in each version.")
    if previous is None:
        return
    if schedule.id != previous.id:
        yield Finding("A51", f"This day was already sent as {previous.id}. Send a new version of that.")
    elif schedule.version <= previous.version:
        yield Finding("A51", f"Version {previous.version} is already accepted. Send a higher version.")


@rule("A50", "off", user_may_override=True)
def unchanged_version(submission: Submission) -> Iterator[Finding]:
    """A series has a new version, though its quantities are unchanged."""
    for series in submission.schedule.series:
        earlier = submission.earlier(series)
        if earlier is None:
            continue
        if series.version > earlier.version and not changes_in(series, earlier):
            yield Finding("A50", f"Series {series.id} is unchanged, so it must keep version {earlier.version}.")


@rule("A52")
def series_dropped(submission: Submission) -> Iterator[Finding]:
    """A series that was accepted earlier is absent."""
    schedule, previous = submission.schedule, submission.previous
    if previous is None or previous.id != schedule.id:
        return
    sent_ids = {series.id for series in schedule.series}
    for earlier in previous.series:
        if earlier.id not in sent_ids:
            yield Finding("A52", f"Series {earlier.id} was accepted earlier and is absent. To cancel it, send zeros.")


@rule("A54", "off")
def balance(submission: Submission) -> Iterator[Finding]:
    """In some interval the party's production, purchases and imports differ from its consumption, sales
    and exports."""
    # Power and energy are one measure, and are set against each other. Any other unit must balance by itself.
    schedule, profile = submission.schedule, submission.profile
    series_by_measure: dict[str, list[Series]] = defaultdict(list)
    for series in schedule.series:
        if direction_of(series.key, schedule, profile) != _NEITHER:
            series_by_measure[measure_of(series.unit)].append(series)
    for all_series in series_by_measure.values():
        # The series may differ in unit and steps. A value of these curves times the scale is in the first series' unit
        # and, for energy, is the amount in an hour.
        curves, scale = rates(all_series)
        curves_by_direction = defaultdict(list)
        for series, curve in zip(all_series, curves, strict=True):
            curves_by_direction[direction_of(series.key, schedule, profile)].append(curve)
        surplus = total([total(curves_by_direction[_INCOMING]), -total(curves_by_direction[_OUTGOING])])
        if not surplus.is_zero and refuses("balance", profile):
            # The text must name a time in which the sender can still act.
            surplus = zeroed(surplus, unchangeable_time(schedule.series, submission))
        if surplus.is_zero:
            continue
        # An amount of energy is given for one step, and power for as long as it stays the same.
        unit = all_series[0].unit
        blocks = surplus if unit in ENERGY_UNITS else equal_intervals(surplus.edges, surplus.values)
        first_interval, first_surplus = next((span, quantity) for span, quantity in blocks if quantity)
        imbalance = _describe_imbalance(first_surplus, scale, unit, first_interval)
        when = local_listing([first_interval], profile.time_zone)
        text = f"What comes in must equal what goes out. The first imbalance is {imbalance}, from {when}."
        yield Finding("A54", text, intervals=surplus.where(bool))


def _describe_imbalance(surplus: Decimal, scale: Fraction, unit: str, span: Interval) -> str:
    """Words such as `a surplus of 5 MAW` or `a deficit of 2.5 MWH`, for a surplus that `scale` turns into the unit."""
    hours = Fraction(to_tick(span.end) - to_tick(span.start), HOUR) if unit in ENERGY_UNITS else 1
    if scale == 1 and hours == 1:
        size = surplus.copy_abs()  # There is nothing to convert, so the digits stay as they were sent.
    else:
        size = rounded_down(abs(Fraction(surplus)) * scale * hours, _IMBALANCE_DECIMALS)
    word = "surplus" if surplus > 0 else "deficit"
    return f"a {word} of {size:f} {unit}"


def direction_of(key: SeriesKey, schedule: Schedule, profile: Profile) -> int:
    """1 if a series with this key brings the schedule's party energy, -1 if it takes some away, and 0 if neither."""
    if key.business_type in PRODUCTION:
        return _INCOMING
    if key.business_type in CONSUMPTION:
        return _OUTGOING
    by_party = _direction(is_in=key.in_party == schedule.party, is_out=key.out_party == schedule.party)
    if by_party != _NEITHER:
        return by_party
    # The party is on both sides of the key or on neither, so the areas decide.
    if key.business_type == SIGNED_PRODUCTION and key.in_area:
        return _INCOMING
    if not profile.is_trade(key):
        return _direction(is_in=bool(key.in_area), is_out=bool(key.out_area))
    if is_external(key) and key.in_party == key.out_party:
        home = _home_area_of_trade(key, schedule, profile)
        return _direction(is_in=key.in_area == home, is_out=key.out_area == home)
    return _NEITHER


def _direction(*, is_in: bool, is_out: bool) -> int:
    """The sign of a flow for a party or area that is on its in side, on its out side, or on both or neither."""
    if is_in == is_out:
        return _NEITHER
    return _INCOMING if is_in else _OUTGOING


def _home_area_of_trade(key: SeriesKey, schedule: Schedule, profile: Profile) -> str | None:
    """The area from which a trade across a border is seen, as an import or as an export.

    If the profile lists just one of the trade's two areas, it is that one. Otherwise it is the area that the profile
    gives for the receiver, or else the area that the schedule is mostly about.
    """
    listed_areas = [area for area in (key.in_area, key.out_area) if area in profile.areas]
    if len(listed_areas) == 1:
        return listed_areas[0]
    return profile.operator_areas.get(schedule.receiver, schedule.home_area)
