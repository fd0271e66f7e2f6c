"""Rules on what a series is about and how it is laid out. Breaking one refuses that series."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from string import ascii_uppercase, digits

from esmp.core.rules.book import Finding, Submission, listing, rule, series_rule
from esmp.core.rules.changes import changes_in
from esmp.model.calendar import has_known_calendar
from esmp.model.documents import OPERATOR_ROLES
from esmp.model.series import EXTERNAL_TRADES, INTERNAL_TRADES, Identifier, Series, SeriesKey, is_external
from esmp.model.time import Interval, merged, uncovered
from esmp.support.limits import MAX_STEPS

# For each coding scheme: its name, its length, and its characters.
_SCHEMES = {"A01": ("EIC", 16, ascii_uppercase + digits + "-"), "A10": ("GLN", 13, digits)}


@rule("A78, A80, A22, A23", "warn")
def check_character(submission: Submission) -> Iterator[Finding]:
    """An EIC or GLN of the sender (A78), the domain (A80), a party (A22) or an area (A23) is mistyped."""
    schedule = submission.schedule
    checked: list[tuple[str, Identifier | None, str | None]]
    checked = [("A78", schedule.sender, None), ("A22", schedule.subject, None), ("A80", schedule.domain, None)]
    for series in schedule.series:
        key, name = series.key, series.id
        checked += [("A22", key.in_party, name), ("A22", key.out_party, name)]
        checked += [("A23", key.in_area, name), ("A23", key.out_area, name)]
    for reason, code, about in checked:
        if code and (complaint := _mistyped(code, code.scheme)):
            yield Finding(reason, complaint, about)


@lru_cache(maxsize=4096)
def _mistyped(code: str, scheme: str) -> str | None:
    if scheme not in _SCHEMES:
        return None
    from stdnum import ean  # Slow to import, and only this rule needs it.
    from stdnum.eu import eic

    kind, length, characters = _SCHEMES[scheme]
    # stdnum would quietly take a character for the one that it looks like, but the code would pair with nothing.
    for place, character in enumerate(code, 1):
        if character not in characters:
            name = f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip()
            return f"{code} is not a valid {kind}: character {place} is {character!r} ({name}). Type it again."
    is_valid = len(code) == length and (eic if kind == "EIC" else ean).is_valid(code)
    return None if is_valid else f"{code} is not a valid {kind}. Check it for a typing error."


@rule("A55")
def series_id(submission: Submission) -> Iterator[Finding]:
    """Two series share an identification (both are refused), or a series' key changed between versions."""
    for shared, count in Counter(series.id for series in submission.schedule.series).items():
        if count > 1:
            yield Finding("A55", f"{count} series have this identification. Give each its own.", shared)
    for series in submission.schedule.series:
        if (earlier := submission.earlier(series)) and earlier.key != series.key:
            text = "Its type, areas, parties or agreement changed. Send zeros for it, and add a new series."
            yield Finding("A55", text, series.id)


@rule("A55")
def series_key(submission: Submission) -> Iterator[Finding]:
    """Two series share product, business type, aggregation, areas, parties, metering point, line, contract
    type and agreement†."""
    holders: dict[SeriesKey, dict[str, None]] = defaultdict(dict)
    for series in submission.schedule.series:
        holders[series.key][series.id] = None
        if earlier := submission.earlier(series):
            holders[earlier.key][series.id] = None  # It stays in force if the change of key is refused.
    for series in submission.schedule.series:
        if len(holders[series.key]) > 1:
            other = next(holder for holder in holders[series.key] if holder != series.id)
            yield Finding("A55", f"Series {other} describes the same thing. Send one series for it.", series.id)


@series_rule("A50")
def series_version(series: Series, submission: Submission) -> Iterator[Finding]:
    """The series' version is above the document's, is below the last accepted, or is unchanged while the
    quantities changed."""
    latest, earlier = submission.schedule.version, submission.earlier(series)
    if series.version > latest:
        yield Finding("A50", f"Its version {series.version} is above the document's. Use {latest} at most.")
    elif earlier and series.version < earlier.version:
        yield Finding("A50", f"Version {earlier.version} of it is already accepted. Do not go below that.")
    elif earlier and series.version == earlier.version:
        as_sent_before = replace(earlier, zeroed=()) if earlier.zeroed else earlier
        if series.unit != earlier.unit or (changes_in(series, earlier) and changes_in(series, as_sent_before)):
            yield Finding("A50", f"Its quantities changed, but its version did not. Give it version {latest}.")


@series_rule("A62")
def business_type(series: Series, submission: Submission) -> Iterator[Finding]:
    """The business type is not in the profile's `business_types`."""
    sent, allowed = series.key.business_type, submission.profile.business_types
    if allowed and sent not in allowed:
        yield Finding("A62", f"Business type {sent} is not used in this market. Use {listing(allowed)}.")


@series_rule("A59")
def unit(series: Series, submission: Submission) -> Iterator[Finding]:
    """The unit is not in the profile's `units`†."""
    allowed = submission.profile.units
    if allowed and series.unit not in allowed:
        yield Finding("A59", f"Unit {series.unit} is not used in this market. Use {listing(allowed)}.")


@series_rule("A77")
def dependencies(series: Series, submission: Submission) -> Iterator[Finding]:
    """Production (A01) lacks the in area, or does not come from the profile's `production_party`;
    consumption (A04) lacks the out area, or does not go to its `consumption_party`; an internal trade (A02,
    A08) lacks a party or has two different areas; an external one (A03, A06) lacks two different areas;
    A03 lacks its contract type or agreement†."""
    key, kind = series.key, series.key.business_type
    source, sink = submission.profile.production_party, submission.profile.consumption_party
    crosses_border = key.in_area and key.out_area and key.in_area != key.out_area
    for broken, advice in (
        (kind == "A01" and not key.in_area, "Production needs its in area."),
        (kind == "A01" and source and key.out_party != source, f"Production needs the out party {source}."),
        (kind == "A04" and not key.out_area, "Consumption needs its out area."),
        (kind == "A04" and sink and key.in_party != sink, f"Consumption needs the in party {sink}."),
        (kind in INTERNAL_TRADES and not (key.in_party and key.out_party), "An internal trade needs both parties."),
        (kind in INTERNAL_TRADES and crosses_border, "An internal trade must stay in one area."),
        (kind in EXTERNAL_TRADES and not crosses_border, "An external trade needs two different areas."),
        (kind == "A03" and not (key.contract_type and key.agreement), "Add the contract type and agreement."),
    ):
        if broken:
            yield Finding("A77", advice)


@series_rule("A22", "warn")
def own_trade(series: Series, submission: Submission) -> Iterator[Finding]:
    """A trade names two parties, and neither is the schedule's subject party, or else its sender. System
    operators (roles A04 and A49) are exempt."""
    schedule, parties = submission.schedule, (series.key.in_party, series.key.out_party)
    is_trade = submission.profile.is_trade(series.key) and all(parties)
    if is_trade and schedule.party not in parties and schedule.sender_role not in OPERATOR_ROLES:
        yield Finding("A22", f"{schedule.party} is neither its in party nor its out party. Send your own trades.")


@series_rule("A23")
def area(series: Series, submission: Submission) -> Iterator[Finding]:
    """Neither area is one of the profile's `areas`."""
    allowed = submission.profile.areas
    if allowed and series.key.in_area not in allowed and series.key.out_area not in allowed:
        yield Finding("A23", f"Its in area or its out area must be one of {listing(allowed)}.")


@series_rule("A23", user_may_override=True)
def own_area(series: Series, submission: Submission) -> Iterator[Finding]:
    """An internal trade lies outside the area that `operator_areas` gives for the receiver."""
    key, own = series.key, submission.profile.operator_areas.get(submission.schedule.receiver)
    if own and key.business_type in INTERNAL_TRADES and own not in (key.in_area, key.out_area):
        yield Finding("A23", f"An internal trade must lie in {own}. Send it to the operator of its own area.")


@series_rule("A58", user_may_override=True)
def one_to_one(series: Series, submission: Submission) -> Iterator[Finding]:
    """A trade between two of the profile's `one_to_one_areas` has different parties on its two sides."""
    key, areas = series.key, submission.profile.one_to_one_areas
    is_between = key.in_area in areas and key.out_area in areas and key.in_area != key.out_area
    if is_between and submission.profile.is_trade(key) and is_external(key) and key.in_party != key.out_party:
        yield Finding("A58", "Between these areas a party trades only with itself. Name it on both sides.")


@series_rule("A04")
def period(series: Series, submission: Submission) -> Iterator[Finding]:
    """A period is empty, lies outside the schedule interval, or overlaps another."""
    whole, covered_until = submission.schedule.interval, None
    for span in sorted(period.interval for period in series.periods):
        if span.is_empty:
            yield Finding("A04", f"The period {span} must end after it starts.")
            continue
        if span.start < whole.start or span.end > whole.end:
            yield Finding("A04", f"The period {span} must lie within {whole}.", intervals=uncovered(span, [whole]))
        if covered_until and span.start < covered_until:
            overlap = merged([Interval(span.start, min(span.end, covered_until))])
            yield Finding("A04", f"The period {span} overlaps another. Give each time once.", intervals=overlap)
        covered_until = max(span.end, covered_until or span.end)


@series_rule("A04", "off")
def coverage(series: Series, submission: Submission) -> Iterator[Finding]:
    """The periods do not cover the schedule interval."""
    if gaps := uncovered(submission.schedule.interval, (period.interval for period in series.periods)):
        yield Finding("A04", f"No period covers {listing(gaps)}. Send zeros for that time.", intervals=gaps)


@series_rule("A41")
def resolution(series: Series, submission: Submission) -> Iterator[Finding]:
    """The resolution is not positive, does not divide the period, cuts it into more than 999,999 steps, or
    is not in the profile's `resolutions`."""
    allowed = submission.profile.resolutions
    for period in series.periods:
        step = period.resolution
        if not step.is_positive:
            yield Finding("A41", f"The resolution {step} must be a positive number of microseconds, as PT15M is.")
        elif not period.divides and not period.interval.is_empty:
            yield Finding("A41", f"The resolution {step} must divide the period {period.interval}.")
        elif not has_known_calendar(period):
            yield Finding("A41", f"The steps of {step} in {period.interval} fit no one time zone. Start at midnight.")
        elif period.steps > MAX_STEPS:
            yield Finding("A41", f"{step} gives more than the limit of {MAX_STEPS} steps. Use a coarser one.")
        elif allowed and step not in allowed:
            yield Finding("A41", f"The resolution {step} is not used in this market. Use {listing(allowed)}.")


@series_rule("A59")
def curve_type(series: Series, submission: Submission) -> Iterator[Finding]:
    """The curve is not made of blocks (A01 or A03)."""
    if not series.is_blocks:
        yield Finding("A59", f"Curve type {series.curve_type} cannot be scheduled. Use A01 or A03.")
