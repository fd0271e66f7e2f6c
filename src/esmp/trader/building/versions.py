"""Turns a header and its series into the next version of a schedule, for a sheet, for deals and for `adopt` alike."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from esmp.core.rules.changes import changes_in, refuses
from esmp.errors import warn
from esmp.model.curve import Curve
from esmp.model.cutting import series_of_zeros
from esmp.model.documents import Schedule
from esmp.model.periods import with_curve
from esmp.model.series import Series
from esmp.model.step_limits import fits_a_reply
from esmp.model.time import Interval
from esmp.trader.building.series_names import NamingScheme, with_names_and_units
from esmp.trader.history.history import History


def next_version(
    header: Schedule,
    all_series: Sequence[Series],
    history: History,
    naming_scheme: NamingScheme,
    version: int | None = None,
) -> Schedule:
    """Makes a schedule of the header and the series, and names the series that have no name.

    After earlier versions it keeps their identification, and takes the next number unless `version` gives one. A
    series in force that is not among the given ones is added as zeros. `with_series_versions` then numbers the series.
    """
    named_series = with_names_and_units(all_series, history, naming_scheme)
    if not history.id:
        if version:
            named_series = tuple(replace(series, version=version) for series in named_series)
        return replace(header, version=version or header.version, series=named_series)

    new_version = version or 1 + max(sent.version or 1 for sent in history.sent_versions if sent.id)
    cancellations = _cancellations(history, named_series, header.interval)
    return replace(header, id=history.id, version=new_version, series=(*named_series, *cancellations))


def with_series_versions(schedule: Schedule, history: History) -> Schedule:
    """The schedule with each series' version set: the document's if the series changed, and else the one in force.

    The versions that may still arrive count too. If it is not certain what is in force, every series has changed.
    """
    earlier = [history.series_in_force if history.is_certain else ()]
    earlier += [unanswered.series for unanswered in history.may_still_arrive]
    earlier_by_id = [{series.id: series for series in all_series} for all_series in earlier]
    refuses_needless_numbers = refuses("unchanged-version", history.profile)
    numbered_series = []
    for series in schedule.series:
        in_force, *unanswered = (by_id.get(series.id) for by_id in earlier_by_id)
        version = _version_after(in_force, series, schedule.version)
        for each in unanswered:
            version_if_it_arrives = _version_after(each, series, schedule.version)
            if not refuses_needless_numbers:
                version = max(version, version_if_it_arrives)
            # Here only the unanswered series' own number is right in both cases. If that differs from this series,
            # no number is, and the one that follows from what is in force stays.
            elif in_force is None or version_if_it_arrives > in_force.version:
                version = min(version, version_if_it_arrives)
        numbered_series.append(replace(series, version=version))
    return replace(schedule, series=tuple(numbered_series))


def _version_after(earlier: Series | None, series: Series, new_version: int) -> int:
    """The earlier series' version if this one has the same unit, key and quantities, and else the new version."""
    if earlier is None or series.unit != earlier.unit or series.key != earlier.key:
        return new_version
    return new_version if changes_in(series, earlier) else earlier.version


def _cancellations(history: History, given: Sequence[Series], day: Interval) -> Iterator[Series]:
    """Yields as zeros each series that is in force, or may still arrive, and is not among the given ones.

    Warns of each that had quantities.
    """
    taken_ids = {series.id for series in given}
    for series in chain(history.series_in_force, *(schedule.series for schedule in history.may_still_arrive)):
        if series.id in taken_ids:
            continue
        taken_ids.add(series.id)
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
