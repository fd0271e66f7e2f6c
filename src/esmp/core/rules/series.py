"""Rules on a series' identification and version, and on what it is about. Breaking one refuses that series."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from esmp.core.rules.book import Finding, Submission, listing, rule, series_rule
from esmp.core.rules.changes import changes_in
from esmp.model.documents import OPERATOR_ROLES
from esmp.model.series import (
    CONSUMPTION,
    EXPLICIT_CAPACITY,
    EXTERNAL_TRADES,
    INTERNAL_TRADES,
    Series,
    SeriesKey,
    is_external,
)

_GENERAL_PRODUCTION = "A01"
"""The business type for production of no particular kind. Wind and solar production have types of their own."""


@rule("A55")
def series_id(submission: Submission) -> Iterator[Finding]:
    """Two series share an identification (both are refused), or a series' key changed between versions."""
    id_counts = Counter(series.id for series in submission.schedule.series)
    for identification, count in id_counts.items():
        if count > 1:
            yield Finding("A55", f"{count} series have this identification. Give each its own.", identification)
    for series in submission.schedule.series:
        earlier = submission.earlier(series)
        if earlier and earlier.key != series.key:
            text = "Its type, areas, parties or agreement changed. Send zeros for it, and add a new series."
            yield Finding("A55", text, series.id)


@rule("A55")
def series_key(submission: Submission) -> Iterator[Finding]:
    """Two series share product, business type, aggregation, areas, parties, metering point, line, contract
    type and agreement†."""
    # Each inner dict serves as a set of identifications that keeps its order.
    ids_by_key: dict[SeriesKey, dict[str, None]] = defaultdict(dict)
    for series in submission.schedule.series:
        ids_by_key[series.key][series.id] = None
        # The earlier key counts too, because it stays in force if a change of key is refused.
        if earlier := submission.earlier(series):
            ids_by_key[earlier.key][series.id] = None
    for series in submission.schedule.series:
        ids_with_this_key = ids_by_key[series.key]
        if len(ids_with_this_key) > 1:
            other_id = next(identification for identification in ids_with_this_key if identification != series.id)
            yield Finding("A55", f"Series {other_id} describes the same thing. Send one series for it.", series.id)


@series_rule("A50")
def series_version(series: Series, submission: Submission) -> Iterator[Finding]:
    """The series' version is above the document's, is below the last accepted, or is unchanged while the
    quantities changed."""
    document_version = submission.schedule.version
    if series.version > document_version:
        yield Finding("A50", f"Its version {series.version} is above the document's. Use {document_version} at most.")
        return
    earlier = submission.earlier(series)
    if earlier is None:
        return
    if series.version < earlier.version:
        yield Finding("A50", f"Version {earlier.version} of it is already accepted. Do not go below that.")
    elif series.version == earlier.version and _needs_new_version(series, earlier):
        yield Finding("A50", f"Its quantities changed, but its version did not. Give it version {document_version}.")


def _needs_new_version(series: Series, earlier: Series) -> bool:
    """Whether the series has another unit or other quantities than its earlier version.

    If the operator zeroed some of the earlier version, the party may repeat it either with or without those zeros.
    """
    if series.unit != earlier.unit:
        return True
    if not changes_in(series, earlier):
        return False
    earlier_as_sent = replace(earlier, zeroed=())
    return bool(changes_in(series, earlier_as_sent))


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
    key, profile = series.key, submission.profile
    names_two_areas = key.in_area and key.out_area and key.in_area != key.out_area
    if key.business_type == _GENERAL_PRODUCTION:
        if not key.in_area:
            yield Finding("A77", "Production needs its in area.")
        if profile.production_party and key.out_party != profile.production_party:
            yield Finding("A77", f"Production needs the out party {profile.production_party}.")
    elif key.business_type in CONSUMPTION:
        if not key.out_area:
            yield Finding("A77", "Consumption needs its out area.")
        if profile.consumption_party and key.in_party != profile.consumption_party:
            yield Finding("A77", f"Consumption needs the in party {profile.consumption_party}.")
    elif key.business_type in INTERNAL_TRADES:
        if not (key.in_party and key.out_party):
            yield Finding("A77", "An internal trade needs both parties.")
        if names_two_areas:
            yield Finding("A77", "An internal trade must stay in one area.")
    elif key.business_type in EXTERNAL_TRADES:
        if not names_two_areas:
            yield Finding("A77", "An external trade needs two different areas.")
        names_its_right = key.contract_type and key.agreement
        if key.business_type == EXPLICIT_CAPACITY and not names_its_right:
            yield Finding("A77", "Add the contract type and agreement.")


@series_rule("A22", "warn")
def own_trade(series: Series, submission: Submission) -> Iterator[Finding]:
    """A trade names two parties, and neither is the schedule's subject party, or else its sender. System
    operators (roles A04 and A49) are exempt."""
    schedule = submission.schedule
    if schedule.sender_role in OPERATOR_ROLES or not submission.profile.is_trade(series.key):
        return
    parties = (series.key.in_party, series.key.out_party)
    if all(parties) and schedule.party not in parties:
        yield Finding("A22", f"{schedule.party} is neither its in party nor its out party. Send your own trades.")


@series_rule("A23")
def area(series: Series, submission: Submission) -> Iterator[Finding]:
    """Neither area is one of the profile's `areas`."""
    allowed = submission.profile.areas
    has_allowed_area = series.key.in_area in allowed or series.key.out_area in allowed
    if allowed and not has_allowed_area:
        yield Finding("A23", f"Its in area or its out area must be one of {listing(allowed)}.")


@series_rule("A23", user_may_override=True)
def own_area(series: Series, submission: Submission) -> Iterator[Finding]:
    """An internal trade lies outside the area that `operator_areas` gives for the receiver."""
    key = series.key
    receivers_area = submission.profile.operator_areas.get(submission.schedule.receiver)
    if not receivers_area or key.business_type not in INTERNAL_TRADES:
        return
    if receivers_area not in (key.in_area, key.out_area):
        yield Finding(
            "A23", f"An internal trade must lie in {receivers_area}. Send it to the operator of its own area."
        )


@series_rule("A58", user_may_override=True)
def one_to_one(series: Series, submission: Submission) -> Iterator[Finding]:
    """A trade between two of the profile's `one_to_one_areas` has different parties on its two sides."""
    key, areas = series.key, submission.profile.one_to_one_areas
    both_areas_are_listed = key.in_area in areas and key.out_area in areas
    if not both_areas_are_listed or key.in_area == key.out_area:
        return
    is_external_trade = submission.profile.is_trade(key) and is_external(key)
    if is_external_trade and key.in_party != key.out_party:
        yield Finding("A58", "Between these areas a party trades only with itself. Name it on both sides.")
