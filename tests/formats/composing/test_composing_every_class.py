"""Every built-in class that has periods is composed from plain values, and lxml checks it against its XSD."""

import dataclasses
import re
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from enum import Enum
from functools import cache

import pytest
from lxml import etree
from xsdata.models.datatype import XmlDate, XmlDateTime, XmlDuration, XmlTime

import esmp
from esmp_bindings.registry import DOCUMENTS
from tests import oracle
from tests.conformance.mutants import members
from tests.kit import ALDER

START = datetime(2026, 1, 15, 10, tzinfo=UTC)
MIDDLE, END = START + timedelta(hours=1), START + timedelta(hours=2)
PLAIN_VALUES = {
    int: 1,
    Decimal: 1.5,
    bool: True,
    XmlDuration: "PT60M",
    XmlDate: date(2026, 1, 15),
    XmlTime: time(10, tzinfo=UTC),
    XmlDateTime: START,
}


def field_names(binding):
    return [field.name for field in dataclasses.fields(binding)]


def is_period(binding):
    return "resolution" in field_names(binding)


@cache
def leads_to_period(binding):
    if not dataclasses.is_dataclass(binding):
        return False
    return is_period(binding) or any(leads_to_period(kind) for _, kind, _, _ in members(binding))


def plain_fields(binding, *, repeats_position):
    """A value for each required field, for each party, and for each element on the way to a period."""
    fields = {}
    for field, kind, _, is_required in members(binding):
        is_party = field.name.startswith(("sender_", "receiver_"))
        is_wanted = is_required or is_party or leads_to_period(kind)
        if is_wanted and field.init:
            fields[field.name] = plain_value(field, kind, repeats_position=repeats_position)
    return fields


def plain_value(field, kind, *, repeats_position):
    if dataclasses.is_dataclass(kind):
        return plain_element(kind, repeats_position=repeats_position)
    if issubclass(kind, Enum):
        return next(iter(kind)).value
    if issubclass(kind, datetime):
        return START
    if field.metadata.get("xsd_base") == "interval":
        return START, END
    if kind is not str:
        return PLAIN_VALUES[kind]
    if "revision" in field.name:
        return 1
    pattern, longest = field.metadata.get("pattern", ".*"), field.metadata.get("max_length", 16)
    return next(text for text in (ALDER, "1", "DE") if re.fullmatch(pattern, text) and len(text) <= longest)


def plain_element(binding, *, repeats_position):
    names = field_names(binding)
    if names == ["start", "end"]:
        return START, END
    fields = plain_fields(binding, repeats_position=repeats_position)
    if names[0] in ("v", "value"):
        return fields[names[0]]
    if not is_period(binding):
        return fields
    points_name, point_class = next(
        (field.name, kind) for field, kind, _, _ in members(binding) if field.name in ("point", "interval")
    )
    point = plain_fields(point_class, repeats_position=repeats_position)
    if repeats_position:
        return fields | {points_name: [point, point]}
    point = {name: value for name, value in point.items() if name not in ("position", "pos")}
    return {START: point, MIDDLE: point}


def composed(entry, *, repeats_position):
    binding = entry.load()
    return esmp.compose(binding, **plain_fields(binding, repeats_position=repeats_position))


def texts_of(data, *names):
    return [node.get("v", node.text) for node in etree.fromstring(data).iter(*(f"{{*}}{name}" for name in names))]


def is_acknowledged(entry):
    return any(name.startswith("sender_") for name in field_names(entry.load()))


WITH_PERIODS = [entry for entry in DOCUMENTS if leads_to_period(entry.load())]
each_class = pytest.mark.parametrize("entry", WITH_PERIODS, ids=lambda entry: entry.module.partition(".")[2])


def test_most_classes_take_part():
    assert len(list(filter(is_acknowledged, WITH_PERIODS))) > 150


@each_class
def test_it_is_valid_and_a_repeated_position_is_refused(entry):
    document = composed(entry, repeats_position=False)
    data = esmp.write(document)
    if oracle.REFERENCE:
        oracle.assert_valid(data)
    assert esmp.read(data, type(document), strict=True) == document
    assert set(texts_of(data, "position", "Pos")) == {"1", "2"}
    if not is_acknowledged(entry):
        return
    assert "A49" not in texts_of(esmp.acknowledge(data).reply.xml, "code", "ReasonCode")
    repeated = esmp.write(composed(entry, repeats_position=True))
    assert "A49" in texts_of(esmp.acknowledge(repeated).reply.xml, "code", "ReasonCode")
