"""Schedules and replies, free of any dialect. A user's rule or policy sees these types."""

from esmp.model.curve import Curve
from esmp.model.documents import Schedule
from esmp.model.series import Identifier, Period, Series, SeriesKey
from esmp.model.time import Interval, Resolution

__all__ = ["Curve", "Identifier", "Interval", "Period", "Resolution", "Schedule", "Series", "SeriesKey"]
