"""Turns a header and its series into the next version of a schedule, for a sheet, for deals and for `adopt` alike."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from esmp.core.rules.book import Submission
from esmp.core.rules.changes import changes_in
from esmp.errors import warn
from esmp.model.curve import Curve
from esmp.model.cutting import series_of_zeros
from esmp.model.documents import Confirmation, Schedule
from esmp.model.periods import with_curve
from esmp.model.profile import Profile
from esmp.model.series import Series
from esmp.model.step_limits import fits_a_reply
from esmp.model.time import Interval
from esmp.trader.building.series_names import NamingScheme, with_names_and_units
from esmp.trader.history.submissions import submission_for


@dataclass(frozen=True, kw_only=True)
class EarlierVersions:
    """What the next version of a schedule has to follow."""

    id: str
    """The identification that the next version keeps. It is empty if the party has sent nothing, but was confirmed."""
    highest_version: int
    """The highest number that was sent, whether or not it was accepted."""
    sent: tuple[Schedule, ...]
    """The versions at hand, the oldest first."""
    in_force: Schedule | None
    is_certain: bool = True
    """False if `in_force` may be out of date, because a later version was accepted and is not at hand."""
    final_confirmations: Sequence[Confirmation] = ()
    """Those that still hold, the oldest first."""

    @property
    def latest(self) -> Schedule | None:
        """The schedule whose header the next version continues: the one in force, or else the last at hand."""
        if self.in_force:
            return self.in_force
        return self.sent[-1] if self.sent else None

    @property
    def series_in_force(self) -> tuple[Series, ...]:
        """The series that hold at present. There are none if no version is in force."""
        return self.in_force.series if self.in_force else ()

    @property
    def all_series(self) -> list[Series]:
        """The series of every version at hand, the oldest first, and then those in force."""
        sent_series = [series for schedule in self.sent for series in schedule.series]
        return [*sent_series, *self.series_in_force]


def next_version(
    header: Schedule,
    all_series: Sequence[Series],
    earlier: EarlierVersions | None,
    naming_scheme: NamingScheme,
    version: int | None = None,
) -> Schedule:
    """Makes a schedule of the header and the series, and names the series that have no name.

    After earlier versions it keeps their identification, and takes the next number unless `version` gives one. Only
    the series that changed take that number. A series in force that is not among the given ones is added as zeros.
    """
    sent_before = earlier.all_series if earlier else []
    named_series = with_names_and_units(all_series, sent_before, header.party, naming_scheme)
    if earlier is None or not earlier.id:
        return replace(header, series=named_series)

    new_version = version or earlier.highest_version + 1
    cancellations = _cancellations(earlier.series_in_force, named_series, header.interval)
    schedule = replace(header, id=earlier.id, version=new_version, series=(*named_series, *cancellations))
    return with_series_versions(schedule, earlier)


def with_series_versions(schedule: Schedule, earlier: EarlierVersions) -> Schedule:
    """The schedule with each series' version set: the document's if the series changed, and else the one in force.

    If it is not certain what is in force, every series counts as changed.
    """
    in_force_by_id = {series.id: series for series in earlier.series_in_force} if earlier.is_certain else {}
    numbered_series = []
    for series in schedule.series:
        in_force = in_force_by_id.get(series.id)
        if in_force and _is_unchanged(series, in_force):
            numbered_series.append(replace(series, version=in_force.version))
        else:
            numbered_series.append(replace(series, version=schedule.version))
    return replace(schedule, series=tuple(numbered_series))


def submission_after(
    earlier: EarlierVersions | None, schedule: Schedule, day_ahead: Schedule | None, profile: Profile
) -> Submission:
    """The submission with which the rules judge the schedule as the next version after `earlier`, or as the first."""
    return submission_for(
        schedule,
        profile,
        in_force=earlier.in_force if earlier else None,
        day_ahead=day_ahead,
        final_confirmations=earlier.final_confirmations if earlier else (),
    )


def _is_unchanged(series: Series, in_force: Series) -> bool:
    """Whether the series has the same unit, key and quantities as the one in force."""
    if series.unit != in_force.unit or series.key != in_force.key:
        return False
    return not changes_in(series, in_force)


def _cancellations(in_force: Sequence[Series], given: Sequence[Series], day: Interval) -> Iterator[Series]:
    """Yields as zeros each series in force that is not among the given ones, and warns if it had quantities."""
    given_ids = {series.id for series in given}
    for series in in_force:
        if series.id in given_ids:
            continue
        if not series.curve.is_zero:
            warn(f"series {series.id} is no longer in the sheet or the deals, so it is sent as zeros")
        yield as_zeros(series, day)


def as_zeros(series: Series, day: Interval) -> Series:
    """The series with every quantity zero.

    It keeps its own steps, unless they are too many to list one by one. Then it gets new steps that span the day.
    """
    if fits_a_reply(series):
        return with_curve(series, Curve())
    return series_of_zeros(series, day)
