"""Which clock a period's days and months follow."""

from datetime import tzinfo

from esmp.model.time import Interval, Resolution


def resolution_of(text: str, interval: Interval, zone: tzinfo) -> Resolution:
    return Resolution.parse(text, zone)
