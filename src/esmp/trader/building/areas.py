"""Decides which area a list of deals is scheduled in, and which domain the schedule then names."""

from collections.abc import Collection, Iterable

from esmp.errors import refusal
from esmp.model.documents import Dialect, Schedule
from esmp.model.profile import Profile
from esmp.model.series import EXTERNAL_TRADES, Identifier, Series
from esmp.trader.building.deals.values import identifier

_DIALECT_WITHOUT_DOMAIN = Dialect("ess", "2.3")


def default_area(operator: str, profile: Profile, previous: Schedule | None) -> Identifier:
    """The area of a schedule for which the user named none. Raises DocumentError if that is not known.

    It is the operator's area in the profile, or else the profile's only area, or else that of the previous version.
    """
    if operator in profile.operator_areas:
        return identifier(profile.operator_areas[operator])
    if len(profile.areas) == 1:
        return identifier(profile.areas[0])
    area = _area_shown_by(previous) if previous else None
    if not area:
        raise refusal("the area that the schedule is for is not known: give --area, or each deal's delivery_area")
    return area


def _area_shown_by(schedule: Schedule) -> Identifier | None:
    """The one area in which the schedule's series show its party to be, or None if they show several.

    A party's trade with itself across a border does not show which of the two areas the schedule is for. If no series
    shows an area, the schedule's domain is returned, provided that it is the schedule's home area.
    """
    areas = set()
    for series in schedule.series:
        key = series.key
        if key.business_type not in EXTERNAL_TRADES:
            areas.add(key.in_area or key.out_area)
        elif key.in_party != key.out_party:
            is_buyer = key.in_party == schedule.party
            areas.add(key.in_area if is_buyer else key.out_area)
    if not areas and schedule.home_area == schedule.domain:
        return schedule.domain
    return areas.pop() if len(areas) == 1 else None


def check_no_other_area_in_force(in_force: Iterable[Series], areas: Collection[Identifier]) -> None:
    """Refuses deals for these areas while a series with quantities is in force in another area.

    A party has one schedule with an operator, so deals for a second area would wipe out those of the first.
    """
    for series in in_force:
        key = series.key
        if key.in_area in areas or key.out_area in areas:
            continue
        other_area = key.in_area or key.out_area
        if other_area and not series.curve.is_zero:
            raise refusal(
                f"series {series.id} is in force in {other_area}, and deals for {', '.join(areas)} would set it to"
                " zero: give the deals of all areas, with a column delivery_area, or the whole book to build --all"
            )


def domain_for(header: Schedule, areas: Collection[Identifier], profile: Profile) -> Identifier | None:
    """The domain of a schedule for these areas: the header's own, the profile's only one, or else one of the areas.

    Of several areas, the operator's own is taken, or else the first in the alphabet. ESS 2.3 has no domain, so in that
    dialect the result is None.
    """
    if header.dialect == _DIALECT_WITHOUT_DOMAIN:
        return None
    if header.domain:
        return header.domain
    if len(profile.domains) == 1:
        return identifier(profile.domains[0])
    operators_area = profile.operator_areas.get(header.receiver)
    if operators_area in areas:
        return identifier(operators_area)
    return min(areas, default=None)
