"""The fields of a document or a series as lines of text, each with a caption and its value in words."""

import re
from collections.abc import Iterator, Mapping
from datetime import datetime, tzinfo
from decimal import Decimal
from typing import Any

from esmp.formats.any_document.flat import SCHEME_SUFFIX
from esmp.model.series import Identifier
from esmp.model.time import Interval, day_of, local_day, local_text
from esmp.support.digits import has_too_many_digits
from esmp.views.reports.words import code_text, interval_text, plain

_EIC_SCHEME = "A01"
_WIDEST_CAPTION = 40
_ENDINGS_OF_FREE_TEXT = ("text", "description")
_CAPTIONS = {"id": "identification", "received_id": "received document", "confirmed_id": "confirmed document"}
_FILLER = re.compile(r"_mrid(?=_|$)|_date_and_or_time(?=_)|(?<=status)_value$|(time_)?period_time_(?=interval$)")
"""The parts of the bindings' field names that are there for the schema's sake only."""
_CONTINUATION_INDENT = " " * 8
"""Deeper than esmp indents any line, so that a document's own text cannot be mistaken for a verdict or a series."""


def fact_lines(values: Mapping[str, Any], zone: tzinfo) -> Iterator[str]:
    """Yields an indented line for each value that is worth showing, with the values set in a column.

    An `interval` that is exactly one local day gets a further line, which names the day.
    """
    facts = []
    for name, value in _worth_showing(values).items():
        if name == "interval" and isinstance(value, Interval):
            day = day_of(value, zone)
            if value == local_day(day, zone):
                facts.append(("day", f"{day:%A} {day}"))
        facts.append((_caption(name), _value_text(value, zone)))
    longest_caption = max((len(caption) for caption, _ in facts), default=0)
    width = min(longest_caption, _WIDEST_CAPTION)
    for caption, text in facts:
        line = f"  {caption:{width}}  {text}"
        if caption.endswith(_ENDINGS_OF_FREE_TEXT):
            yield from split_free_text(line)
        else:
            yield line


def facts_in_one_line(values: Mapping[str, Any], zone: tzinfo) -> str:
    """Returns each value that is worth showing after its caption, with commas between them."""
    return ", ".join(f"{_caption(name)} {_value_text(value, zone)}" for name, value in _worth_showing(values).items())


def split_free_text(line: str) -> list[str]:
    """Splits a line that ends in free text from a document at the text's line breaks, and indents the later lines."""
    first_line, *other_lines = re.split(r"\r\n?|\n", line.replace("\t", " "))
    continuations = [_CONTINUATION_INDENT + other.strip() for other in other_lines if other.strip()]
    return [first_line.rstrip(), *continuations]


def _worth_showing(values: Mapping[str, Any]) -> dict[str, Any]:
    """Returns the values without those that are absent, those that are lists, and the coding scheme EIC.

    Lists of series or reasons get paragraphs of their own. Nearly every code is an EIC, so only other schemes show.
    """
    shown = {}
    for name, value in values.items():
        if value is None or type(value) is tuple:  # Not isinstance, which would drop an Interval, a named tuple.
            continue
        if name.endswith(SCHEME_SUFFIX) and value == _EIC_SCHEME:
            continue
        shown[name] = value
    return shown


def _caption(field_name: str) -> str:
    """Returns a field's name in words: `in domain` for `in_domain_mrid`."""
    if field_name in _CAPTIONS:
        return _CAPTIONS[field_name]
    return _FILLER.sub("", field_name).replace("_", " ")


def _value_text(value: object, zone: tzinfo) -> str:
    """Returns a field's value in words: a time in local time, a code with its label, a number without an exponent."""
    if isinstance(value, Interval):
        return interval_text(value, zone)
    if isinstance(value, datetime):
        return local_text(value, zone)
    if isinstance(value, Identifier) and value.scheme != _EIC_SCHEME:
        return f"{value} (coding scheme {code_text(value.scheme)})"
    if isinstance(value, Decimal) and not has_too_many_digits([value]):
        return plain(value)
    return code_text(value)
