"""Days and months follow the clock that a period's ends show."""

import pytest

import esmp
from tests.kit import ack, run, schedule, series
from tests.views.tables.published import between, generation, period, plant


def spans(edges, resolution):
    return [1] * (len(edges) - 1), between(edges[0], edges[-1]), resolution


def in_2026(text):
    return [f"2026-{edge}:00" for edge in text.split()]


def edges_of(rows):
    return [f"{moment:%Y-%m-%dT%H:%M}" for moment in (rows[0][0], *(end for _, end in rows))]


@pytest.mark.parametrize(
    ("resolution", "edges"),
    [
        pytest.param("P1M", "08-31T21 09-30T21 10-31T22 11-30T22", id="Helsinki into winter"),
        pytest.param("P1M", "01-31T22 02-28T22 03-31T21", id="Helsinki from February"),
        pytest.param("P1M", "06-30T21 07-31T21 08-31T21", id="two clocks that agree"),
        pytest.param("P3M", "03-31T21 06-30T21 09-30T21 12-31T22", id="quarters"),
        pytest.param("P1M", "02-01T00 03-01T00 03-31T23 04-30T23", id="Lisbon"),
        pytest.param("P1M", "03-01T00 04-01T00 05-01T00", id="UTC"),
        pytest.param("P1M", "02-28T23 03-31T22 04-30T22", id="the profile's own"),
        pytest.param("P1M", "03-01T05 04-01T04 05-01T04", id="gas months"),
        pytest.param("P1D", "03-28T00 03-29T00 03-30T00 03-31T00", id="UTC days over the change of clock"),
        pytest.param("P1D", "10-23T21 10-24T21 10-25T21", id="days without summer time"),
        pytest.param("P1D", "10-24T04 10-25T05 10-26T05", id="gas days"),
        pytest.param("P7D", "03-23T00 03-30T00 04-06T00", id="UTC weeks"),
    ],
)
def test_steps_follow_the_one_clock_that_fits(family, resolution, edges):
    points, interval, _ = spans(edges := in_2026(edges), resolution)
    sent = schedule(family, series(points=points, resolution=resolution), interval=interval)
    assert edges_of([(row.start, row.end) for row in esmp.rows(sent)]) == edges
    assert ack(sent).codes == ["A01"]
    published = esmp.records(generation(plant("G", period(points, interval, resolution))))
    assert edges_of([(record["start"], record["end"]) for record in published]) == edges


@pytest.mark.parametrize(
    ("zone", "edges"),
    [
        pytest.param("Asia/Tokyo", "04-30T15 05-31T15 06-30T15", id="no clock of Europe"),
        pytest.param("UTC", "01-01T00 06-01T00 11-01T00", id="UTC or Lisbon"),
    ],
)
def test_where_no_one_clock_fits_the_profile_must_say(family, profile, zone, edges):
    resolution = "P5M" if zone == "UTC" else "P1M"
    points, interval, _ = spans(edges := in_2026(edges), resolution)
    sent = schedule(family, series(points=points, resolution=resolution), interval=interval)
    for data in (sent, generation(plant("G", period(points, interval, resolution), curve="A03"))):
        for work in (esmp.records, esmp.rows, lambda data: esmp.convert(data, "csv")):
            with pytest.raises(esmp.DocumentError, match="set time_zone"):
                work(data)
        assert "set time_zone" in run("show", "-", input=data).stdout
        assert edges_of([(row.start, row.end) for row in esmp.rows(data, profile=profile(time_zone=zone))]) == edges


@pytest.mark.parametrize(
    ("resolution", "interval"),
    [
        ("P1M", "01-14T23 01-15T23"),
        ("P7D", "01-14T23 01-15T23"),
        ("P1M", "04-30T15 06-12T03"),
        ("P1D", "01-14T22 01-16T03"),
    ],
)
def test_a_resolution_that_does_not_divide_stays_a_finding(family, resolution, interval):
    sent = schedule(family, series(points=[1], resolution=resolution), interval=between(*in_2026(interval)))
    assert "A41" in ack(sent).rejected["S1"].codes


def test_a_last_month_may_be_cut():
    edges = in_2026("04-30T21 05-31T21 06-10T08")
    records = esmp.records(generation(plant("G", period(*spans(edges, "P1M")))))
    assert edges_of([(record["start"], record["end"]) for record in records]) == edges
