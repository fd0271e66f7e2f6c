"""Faults that other libraries have had. Each test is one kind, with its right result."""

import subprocess
import sys
from datetime import UTC, datetime, timedelta, timezone
from decimal import Decimal

import pytest

import esmp
from tests.kit import ALDER, BIRCH, DIALECTS, PROJECT, SPRING, ack, confirm, hours, period, schedule, series

SPARSE = [(1, 10), (3, 20)]


def line_of(data, text):
    return next(number for number, line in enumerate(data.decode().splitlines(), 1) if text in line)


def problem(data, **options):
    with pytest.raises(esmp.DocumentError) as raised:
        esmp.read(data, **options)
    (only,) = raised.value.problems
    return only


def test_variable_blocks_hold_until_the_next_point():
    sparse = schedule("cim-5.2", series(points=SPARSE, curve="A03"))
    assert [row.quantity for row in esmp.rows(sparse)] == [10, 10] + [20] * 22
    replies = confirm(sparse, schedule("ess-2.3", series(points=[10, 10] + [20] * 22), sender=BIRCH))
    assert not replies.anomaly
    assert replies.confirmation[ALDER].codes == replies.confirmation[BIRCH].codes == ["A06"]


def test_fixed_blocks_with_gaps_are_incomplete(family):
    rejected = ack(schedule(family, series(points=SPARSE))).rejected["S1"]
    assert rejected.codes == ["A20", "A49"]
    assert rejected.errors == [(hours(1, 2), "A49"), (hours(3, 24), "A49")]


def test_the_spring_day_has_23_hours(family):
    assert ack(schedule(family, series(points=[1] * 24), interval=SPRING)).rejected["S1"].codes == ["A20", "A49"]
    assert ack(schedule(family, series(points=[1] * 23), interval=SPRING)).codes == ["A01"]


def test_days_step_in_local_time(family):
    week = schedule(family, series(points=[1] * 7, resolution="P1D"), interval="2026-10-18T22:00Z/2026-10-25T23:00Z")
    assert ack(week).codes == ["A01"]
    assert [(row.end - row.start) / timedelta(hours=1) for row in esmp.rows(week)] == [24] * 6 + [25]


def test_each_period_counts_from_its_own_start():
    halves = [period([1] * 48, "PT15M", hours(0, 12)), period(list(range(12)), "PT60M", hours(12, 24))]
    rows = esmp.rows(schedule("cim-5.2", series(periods=halves)))
    assert rows[49] == ("S1", datetime(2026, 1, 15, 12, tzinfo=UTC), datetime(2026, 1, 15, 13, tzinfo=UTC), 1)
    assert len(rows) == 60


def test_any_resolution_that_divides_the_period_is_valid(family):
    minute = [period([1] * 15, "PT4S", "2026-01-15T10:00Z/2026-01-15T10:01Z")]
    assert ack(schedule(family, series(periods=minute))).codes == ["A01"]


@pytest.mark.parametrize("resolution", ["PT7M", "PT0M", "-PT60M", "PT0.0000001S", "P" + "9" * 200 + "Y", "P9999Y"])
def test_other_resolutions_pass_the_schema_and_break_the_rule(family, resolution):
    data = schedule(family, series(resolution=resolution))
    esmp.read(data, strict=True)
    assert ack(data).rejected["S1"].codes == ["A20", "A41"]


def test_an_hour_is_sixty_minutes(family, profile):
    hourly = schedule(family, series(resolution="PT1H"))
    replies = confirm(hourly, schedule(family, sender=BIRCH), profile=profile(resolutions=["PT60M"]))
    assert replies.confirmation[ALDER].codes == replies.confirmation[BIRCH].codes == ["A06"]


def test_series_that_differ_only_in_agreement_are_both_kept(family):
    both = series("S1", 1, agreement="one"), series("S2", 2, agreement="two")
    confirmed = confirm(schedule(family, *both), schedule(family, *both, sender=BIRCH)).confirmation[ALDER].confirmed
    assert {name: one.quantities for name, one in confirmed.items()} == {"S1": [1] * 24, "S2": [2] * 24}


@pytest.mark.parametrize("strict", [True, False])
@pytest.mark.parametrize("quantity", ["1,5", "NaN", "1_000", "1E+2", "Infinity", "٣", "", "1 5"])
def test_a_malformed_quantity_is_an_error_with_its_line(family, quantity, strict):
    data = schedule(family, series(points=[1] * 6 + [quantity] + [1] * 17))
    found = problem(data, strict=strict)
    assert found.line == line_of(data, ">7<" if family == "cim-5.2" else '"7"')
    assert found.element in ("quantity", "Qty")


@pytest.mark.parametrize(("value", "text"), [("1.2E-7", "0.00000012"), ("1E+3", "1000"), ("0E-8", "0.00000000")])
def test_a_quantity_is_written_in_plain_digits(value, text):
    document = esmp.read(schedule())
    document.time_series[0].period[0].point[3].quantity = Decimal(value)
    assert f"<quantity>{text}</quantity>".encode() in esmp.write(document)


def test_the_clock_is_written_in_whole_seconds_of_utc(family):
    clock = datetime(2026, 1, 14, 14, 30, 5, 123456, timezone(timedelta(hours=1)))
    reply = ack(schedule(family), clock=lambda: clock)
    assert reply.get("createdDateTime", "DocumentDateTime") == "2026-01-14T13:30:05Z"
    document = esmp.read(schedule())
    document.created_date_time = clock
    assert b">2026-01-14T13:30:05Z<" in esmp.write(document)


def test_a_naive_time_is_refused():
    naive, document = datetime(2026, 1, 14, 12), esmp.read(schedule())
    document.created_date_time = naive
    for attempt in (
        lambda: esmp.write(document),
        lambda: esmp.acknowledge(schedule(), clock=lambda: naive),
        lambda: esmp.acknowledge(schedule(), received_at=naive),
    ):
        with pytest.raises(esmp.EsmpError, match="time zone"):
            attempt()


def test_a_file_cut_off_anywhere_is_an_error(family):
    data = schedule(family).rstrip()
    for length in range(0, len(data), 37):
        with pytest.raises(esmp.DocumentError):
            esmp.read(data[:length])


@pytest.mark.parametrize("spelling", ["1<!--x-->5", "1<?x?>5", "1<![CDATA[5]]>", "1&#53;"])
def test_markup_inside_a_value_does_not_cut_it(spelling):
    assert esmp.rows(schedule("cim-5.2", series(points=spelling)))[0].quantity == 15


@pytest.mark.parametrize(
    ("data", "element", "line"),
    [
        (schedule(id=None), "mRID", 2),
        (schedule(id="x" * 61), "mRID", 3),
        (schedule("cim-5.2", series(points=[(0, 1)])), "position", 29),
        (schedule("ess-2.3", series(points=[(0, 1)])), "Pos", 28),
    ],
)
def test_schema_faults_name_line_and_element(data, element, line):
    found = problem(data, strict=True)
    assert (found.element, found.line) == (element, line)


@pytest.mark.parametrize("strict", [True, False])
def test_an_unknown_version_lists_the_known_ones(strict):
    assert "5.0, 5.1, 5.2" in problem(schedule("cim-5.9"), strict=strict).message
    assert "2.3, 3.3" in problem(schedule("ess-7.0"), strict=strict).message


def test_latin_1_is_parsed_as_bytes():
    data = schedule(id="Müller").decode().replace("UTF-8", "ISO-8859-1").encode("latin-1")
    assert esmp.read(data).mrid == "Müller"


@pytest.mark.parametrize("dialect", DIALECTS)
def test_every_rejection_has_a_reason_and_long_text_is_cut(dialect):
    def wordy(submission):
        yield esmp.Finding("A59", "\x00" + "word " * 120, series="S1")

    reasons = ack(schedule(dialect), rules=[wordy]).rejected["S1"].all("Reason")
    assert [len(reason.get("text", "ReasonText")) for reason in reasons] == [26, 512]


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("import esmp", []),
        ("from esmp.cli import main; main(['--help'], standalone_mode=False)", []),
        ("import esmp; esmp.read('examples/day/birch.xml')", ["esmp_bindings.cim.schedule_v5_2"]),
    ],
)
def test_only_what_is_used_is_loaded(code, expected):
    heavy = "'esmp_bindings.cim.', 'esmp_bindings.ess.', 'openpyxl', 'jinja2', 'rich'"
    probe = f"{code}; import sys; print([name for name in sys.modules if name.startswith(({heavy}))])"
    printed = subprocess.run([sys.executable, "-c", probe], cwd=PROJECT, check=True, capture_output=True, text=True)
    assert printed.stdout.splitlines()[-1] == str(expected)
