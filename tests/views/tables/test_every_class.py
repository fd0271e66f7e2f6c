"""Every value of every point and series is in `records`, for each class with periods. lxml says what they are."""

from collections import Counter
from datetime import datetime
from decimal import Decimal
from random import Random

import polars
import pytest
from lxml import etree

import esmp
from esmp_bindings.registry import DOCUMENTS
from tests.conformance import mutants
from tests.kit import run
from tests.views.tables.published import zipped

START, END = "2026-01-15T10:00Z", "2026-01-15T12:00Z"
WITH_PERIODS = [e for e in DOCUMENTS if {"resolution", "Resolution"} & set(mutants.element_names(e.load()))]


def name_of(node):
    return etree.QName(node).localname


def is_period(node):
    return any(name_of(child).lower() == "resolution" for child in node)


def points_of(period):
    return [child for child in period if name_of(child) in ("Point", "Interval")]


def instance(entry, fullness):
    """With points that lie in their periods, and numbers and identifiers that differ wherever they may."""
    random = Random(f"{entry.module} {fullness}")
    root, places = mutants.instance(entry, random, fullness)
    while not any(points_of(node) for node in root.iter() if is_period(node)):
        root, places = mutants.instance(entry, random, fullness)
    nodes = list(root.iter())
    for number, (index, attribute, kind, facets) in enumerate(places):
        if kind is Decimal or (kind is str and facets.get("max_length", 0) > 9 and "pattern" not in facets):
            mutants._put(nodes[index], attribute, f"{number}.5" if kind is Decimal else f"T{number}")
    for period in filter(is_period, nodes):
        for interval in period.iterchildren("{*}TimeInterval"):
            interval.set("v", f"{START}/{END}")
        for interval in period.iterchildren("{*}timeInterval"):
            interval[0].text, interval[1].text = START, END
        for position, point in enumerate(points_of(period), 1):
            (node,) = point.iterchildren("{*}position", "{*}Pos")
            mutants._put(node, "v" if "v" in node.attrib else None, str(position))
    return root


def values_in(node):
    for text in (node.text, *node.attrib.values()):
        if text:
            yield text.replace(":00:00Z", ":00Z")
    for child in node:
        if not is_period(child):
            yield from values_in(child)


def as_text(value):
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%dT%H:%MZ}"
    return str(value).lower() if isinstance(value, bool) else str(value).replace(":00:00Z", ":00Z")


def test_most_classes_have_periods():
    assert len(WITH_PERIODS) > 150


@pytest.mark.filterwarnings("ignore:.*no points")
@pytest.mark.parametrize("entry", WITH_PERIODS, ids=lambda entry: entry.module.partition(".")[2])
def test_each_value_of_each_point_and_series_appears(entry):
    for fullness in (1, 0.6):
        root = instance(entry, fullness)
        records = esmp.records(etree.tostring(root), blocks=True)
        points = [point for node in root.iter() if is_period(node) for point in points_of(node)]
        assert len(records) == len(points)
        held = [Counter(map(as_text, record.values())) for record in records]
        for point in points:
            wanted = Counter([*values_in(point), *values_in(point.getparent().getparent())])
            assert any(wanted <= values for values in held), wanted - max(held, key=lambda values: len(values & wanted))
        assert polars.DataFrame(records).to_dicts() == records


@pytest.mark.filterwarnings("ignore:.*no points")
@pytest.mark.parametrize("kind", sorted({entry.kind for entry in WITH_PERIODS if entry.family == "cim"}))
def test_a_field_has_one_column_in_a_zip_of_all_versions(kind):
    roots = {e.module: instance(e, 1) for e in WITH_PERIODS if (e.family, e.kind) == ("cim", kind)}
    records = iter(esmp.records(zipped(**{name: etree.tostring(root) for name, root in roots.items()}), blocks=True))
    columns_by_path = {}
    for root in roots.values():
        periods = [node for node in root.iter() if is_period(node) and points_of(node)]
        own_records = [next(records) for period in periods for _ in points_of(period)]
        for level in {root, *periods, *(period.getparent() for period in periods)}:
            for node in (child for child in level if child.text):
                text = next(values_in(node))
                columns = {key for record in own_records for key, value in record.items() if as_text(value) == text}
                path = name_of(level), name_of(node)
                columns_by_path[path] = columns & columns_by_path.get(path, columns)
    assert [path for path, columns in columns_by_path.items() if not columns] == []


@pytest.mark.parametrize(
    "entry",
    list({entry.kind: entry for entry in WITH_PERIODS if entry.family == "cim"}.values())
    + [entry for entry in WITH_PERIODS if entry.family == "ess"],
    ids=lambda entry: entry.module,
)
def test_show_prints_every_field_of_a_series(entry):
    root = instance(entry, 1)
    shown = run("show", "-", input=etree.tostring(root)).stdout
    for series in {node.getparent() for node in root.iter() if is_period(node)}:
        texts = [node.get("v", node.text) for child in series if not is_period(child) for node in child.iter()]
        assert [
            text for text in texts if text and not text.startswith("2026-") and text.lower() not in shown.lower()
        ] == []
