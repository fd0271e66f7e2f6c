"""Each row holds its own number, so a shift by one step shows."""

from datetime import datetime, time, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

import pytest

import esmp
from tests.kit import ALDER, BIRCH, CEDAR, HOME, hours
from tests.trader.building.sheets.sheets import as_csv, as_workbook, build, by_parts, quantities, table

USUAL, SPRING, AUTUMN = "2026-01-15", "2026-03-29", "2026-10-25"


def ranges(first, last, form="{:02}-{:02}"):
    return [form.format(hour, hour + 1) for hour in range(first, last)]


def numbers(first, last, form="H{}"):
    return [form.format(hour) for hour in range(first, last + 1)]


def ends(first, last, minutes=60):
    return [f"{minute // 60:02}:{minute % 60:02}" for minute in range(first * 60 + minutes, last * 60 + 1, minutes)]


def sheet(day, labels, **header):
    return table(labels, range(len(labels)), Day=day, **header)


READ = {
    "hour ranges": (USUAL, ranges(0, 24)),
    "hour ranges, spelt out": (USUAL, [*ranges(0, 23, "{} – {} Uhr"), "23h-0h"]),
    "hour ranges in spring": (SPRING, [*ranges(0, 2), *ranges(3, 24)]),
    "hour ranges across the gap": (SPRING, ["00-01", "01-03", *ranges(3, 24)]),
    **{
        f"hour ranges with {twice}": (AUTUMN, [*ranges(0, 2), *twice.split(), *ranges(3, 24)])
        for twice in ("02-03 02-03", "02-02 02-03", "02-03a 02-03b", "2A-2B 2B-3", "02-02B 02B-03")
    },
    **{f"hours as {form}": (USUAL, numbers(1, 24, form)) for form in ("H{}", "h{:02}", "Hour {}", "HE{}")},
    "hours counted in spring": (SPRING, numbers(1, 23)),
    "hours by the clock in spring": (SPRING, ["H1", "H2", *numbers(4, 24)]),
    "plain hours by the clock in spring": (SPRING, [1, 2, *range(4, 25)]),
    "hours counted in autumn": (AUTUMN, numbers(1, 25)),
    **{
        f"hours with {twice}": (AUTUMN, ["H1", "H2", *twice.split(), *numbers(4, 24)])
        for twice in ("H3A H3B", "3A 3B", "H3 H3", "H3 H3b")
    },
    "plain hours with 3A 3B": (AUTUMN, [1, 2, "3A", "3B", *range(4, 25)]),
    "ends of hours": (USUAL, ends(0, 24)),
    "ends of quarters": (USUAL, ends(0, 24, 15)),
    "ends with seconds": (USUAL, [f"{end}:00" for end in ends(0, 24)]),
    "ends with a date": (USUAL, [f"15.01.2026 {end}" for end in ends(0, 24)]),
    "ends up to the next day": (USUAL, [f"{datetime(2026, 1, 15) + timedelta(hours=h)}" for h in range(1, 25)]),
    "ends in spring, in the old time": (SPRING, [*ends(0, 2, 15), *ends(3, 24, 15)]),
    "ends in spring, in the new time": (SPRING, ["01:00", *ends(2, 24)]),
    "ends in autumn, in the old time": (AUTUMN, [*ends(0, 3, 15), *ends(2, 24, 15)]),
    "ends in autumn, in the new time": (AUTUMN, [*ends(0, 3, 15)[:-1], "02:00", *ends(2, 24, 15)]),
    "ends in autumn, with letters": (AUTUMN, ["01:00", "02:00", "3A:00", "3B:00", *ends(3, 24)]),
}


@pytest.mark.parametrize("form", READ)
def test_each_row_gives_its_own_step(form):
    day, labels = READ[form]
    assert quantities(sheet(day, labels)) == list(range(len(labels)))


REFUSED = {
    "24 ranges in spring": (SPRING, ranges(0, 24), "A10"),
    "24 ranges in autumn": (AUTUMN, ranges(0, 24), "position 4"),
    "a range left out": (USUAL, [*ranges(0, 5), *ranges(6, 24)], "A12: no row covers"),
    "ranges from one o'clock": (USUAL, [*ranges(1, 24), "00-01"], "A31"),
    "24 hours in spring": (SPRING, numbers(1, 24), "A31"),
    "the wrong hour left out in spring": (SPRING, [1, *range(3, 25)], "A30"),
    "24 hours in autumn": (AUTUMN, numbers(1, 24), "A31: no row covers"),
    "25 hours on a usual day": (USUAL, numbers(1, 25), "A32"),
    "hours from zero": (USUAL, numbers(0, 23), "A8: .* from 1"),
    "hour 25 as the repeated one": (AUTUMN, [*numbers(1, 3), "H25", *numbers(4, 24)], "A11"),
    "3B on a usual day": (USUAL, [1, 2, "3A", "3B", *range(4, 25)], "A11"),
    "3B before 3A": (AUTUMN, [1, 2, "3B", "3A", *range(4, 25)], "A11"),
    "2A and 2B": (AUTUMN, [1, "2A", "2B", *range(3, 25)], "A10"),
    "3A and 3B with hour 25": (AUTUMN, [1, 2, "3A", "3B", *range(5, 26)], "A32"),
    "24 ends in spring": (SPRING, ends(0, 24), "A10"),
    "24 ends in autumn": (AUTUMN, ends(0, 24), "position 4"),
    "starts and 24:00": (USUAL, ["00:00", *ends(0, 24)], "A32"),
    "ends without the first": (USUAL, ends(1, 24), "position 1"),
    "ends without the last": (USUAL, ends(0, 23), "position 1"),
    "ends up to 00:00": (USUAL, [*ends(0, 23), "00:00"], "A31: .* up to 24:00"),
}


@pytest.mark.parametrize("form", REFUSED)
def test_what_could_shift_a_quantity_is_refused(form):
    day, labels, cause = REFUSED[form]
    with pytest.raises(esmp.DocumentError, match=cause):
        build(sheet(day, labels))


def test_a_day_in_another_zone_than_the_labels():
    """In Helsinki the Central European day runs from 01:00 to 01:00."""
    helsinki = {"profile": esmp.Profile(time_zone=ZoneInfo("Europe/Helsinki"))}
    starts = [timedelta(hours=hour) for hour in range(1, 25)]
    assert quantities(as_workbook(plan=sheet(None, starts, ScheduleTimeInterval=hours(0, 24))), **helsinki) == [
        *range(24)
    ]
    for labels in (ends(0, 24), numbers(1, 24), ranges(0, 24)):
        with pytest.raises(esmp.DocumentError, match="is no time"):
            build(sheet(None, labels, ScheduleTimeInterval=hours(0, 24)), **helsinki)
    assert quantities(sheet(AUTUMN, [1, 2, 3, "4A", "4B", *range(5, 25)]), **helsinki) == list(range(25))


@pytest.mark.parametrize(("day", "blank"), [(USUAL, {"3B"}), (SPRING, {"3A", "3B"}), (AUTUMN, set())])
@pytest.mark.parametrize("form", ["{}", "H{}"])
def test_one_form_serves_all_days(day, blank, form):
    labels, counter = [1, 2, "3A", "3B", *range(4, 25)], iter(range(25))
    rows = table(map(form.format, labels), ["" if label in blank else next(counter) for label in labels], Day=day)
    assert quantities(rows) == list(range(25 - len(blank)))


@pytest.mark.parametrize("form", [lambda h: timedelta(hours=h), lambda h: datetime(2026, 1, 15) + timedelta(hours=h)])
def test_ends_in_a_workbook(form):
    assert quantities(as_workbook(plan=sheet(USUAL, [form(hour) for hour in range(1, 25)]))) == list(range(24))


def test_ends_in_a_workbook_that_shows_the_last_as_zero():
    labels = [f'<c s="1"><v>{quarter / 96}</v></c>' for quarter in range(1, 97)]
    assert quantities(by_parts(sheet(USUAL, labels))) == list(range(96))


def test_a_coarser_series_stands_at_its_end():
    values = [[quarter, quarter // 4 if quarter % 4 == 3 else ""] for quarter in range(96)]
    columns = {"InArea": [HOME] * 2, "OutArea": [HOME] * 2, "InParty": [BIRCH, CEDAR], "OutParty": [ALDER] * 2}
    read = build(table(ends(0, 24, 15), values, Resolution=["PT15M", "PT60M"], **columns))
    assert [one.quantities for one in read.series.values()] == [list(range(96)), list(range(24))]


def from_and_to(pairs, day=USUAL, heads=(), labels_above="from"):
    header = [[label, "", value] if labels_above == "from" else ["", label, value] for label, value in sheet(day, [])]
    return [*header, list(heads), *([*pair, number] for number, pair in enumerate(pairs))]


def pairs_of(labels):
    return [label.split("-") for label in labels]


TIMES = "{:02}:00-{:02}:00"
PAIRS = {
    "times": (USUAL, pairs_of(ranges(0, 24, TIMES))),
    "up to 00:00": (USUAL, pairs_of([*ranges(0, 23, TIMES), "23:00-00:00"])),
    "hours": (USUAL, [[hour, hour + 1] for hour in range(24)]),
    "spring": (SPRING, pairs_of([*ranges(0, 2, TIMES), *ranges(3, 24, TIMES)])),
    "autumn": (AUTUMN, pairs_of([*ranges(0, 3, TIMES), *ranges(2, 24, TIMES)])),
}


@pytest.mark.parametrize("labels_above", ["from", "to"])
@pytest.mark.parametrize("heads", [(), ("From", "To", "MW"), ("von", "bis")])
@pytest.mark.parametrize("form", PAIRS)
def test_a_from_and_a_to_column(form, heads, labels_above):
    day, pairs = PAIRS[form]
    assert quantities(from_and_to(pairs, day, heads, labels_above)) == list(range(len(pairs)))


def test_to_may_name_the_last_minute():
    pairs = [[f"{hour}:00", f"{hour}:59"] for hour in range(24)]
    assert quantities(from_and_to(pairs)) == list(range(24))


def test_from_and_to_in_a_workbook():
    pairs = [[time(hour), time((hour + 1) % 24)] for hour in range(24)]
    assert quantities(as_workbook(plan=from_and_to(pairs))) == list(range(24))


@pytest.mark.parametrize(
    ("to", "cause"), [("05:30", "A14: no row covers"), ("", "B14: .* two times"), ("#REF!", "B14")]
)
def test_the_to_column_is_checked(to, cause):
    pairs = pairs_of(ranges(0, 24, TIMES))
    pairs[5][1] = to
    with pytest.raises(esmp.DocumentError, match=cause):
        build(as_csv(from_and_to(pairs, heads=("From", "To"))))


def test_a_note_that_looks_like_heads():
    with pytest.warns(esmp.EsmpWarning, match="From and To are passed over"):
        assert quantities(sheet(USUAL, range(1, 25), From="To")) == list(range(24))


def test_a_summary_beside_start_times_is_no_step():
    rows = table([f"{hour}:00" for hour in range(24)], range(24), **{"08-20": "50", "H1": "7"})
    with pytest.warns(esmp.EsmpWarning, match="passed over"):
        assert quantities([*rows, ["24:00"]]) == list(range(24))


def test_the_time_in_another_zone_beside_start_times_is_no_from():
    pairs = [[f"{(hour - 1) % 24}:00", f"{hour}:00"] for hour in range(24)]
    assert quantities(from_and_to(pairs, labels_above="to")) == list(range(24))


@pytest.mark.parametrize("label", ["13:00 AM", "37:00 PM"])
def test_a_time_that_no_twelve_hour_clock_shows_is_refused(label):
    labels = [f"{hour:02}:00" for hour in range(24)]
    labels[1 if "AM" in label else 13] = label
    with pytest.raises(esmp.DocumentError):
        build(sheet(USUAL, labels))


def test_rows_from_one_minute_to_the_next():
    starts = ["00:00", *ends(0, 24, minutes=1)]
    header = [[name, "", value] for name, value in table([], [])]
    rows = [[start, end, number] for number, (start, end) in enumerate(pairwise(starts))]
    assert quantities([*header, ["From", "To"], *rows]) == list(range(1440))
