"""A unit or a time zone above a sheet's column is used, warned of or refused. Any other warning is an error here."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest

import esmp
from tests.kit import ALDER, BIRCH, CEDAR, HOME, NOW
from tests.trader.building.sheets.sheets import HOURLY, as_csv, as_workbook, build, by_parts, quantities, table

IN_ORDER = list(range(24))
HOURLY_IN_UTC = ["23:00", *HOURLY[:-1]]
TWO_SERIES = {"InArea": [HOME] * 2, "OutArea": [HOME] * 2, "InParty": [BIRCH, CEDAR], "OutParty": [ALDER] * 2}


def named(names, labels=HOURLY, **header):
    """The header rows, a row of names, and steps that each hold their own number."""
    return [*table([], [], **header), names, *([label, number] for number, label in enumerate(labels))]


def unit_of(rows):
    return build(rows).series["TS001"].field("unit")


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("kWh", "KWH"),
        ("MW", "MAW"),
        ("MAW", "MAW"),
        ("mwh", "MWH"),
        ("[kW]", "KWT"),
        ("Wind 2 (kW)", "KWT"),
        ("Energy [in GWh]", "GWH"),
        ("Load (GW)", "A90"),
        ("Load (W)", "WTT"),
        ("kWh/h", "KWT"),
        ("Kilowatt hours", "KWH"),
    ],
)
@pytest.mark.parametrize("time_name", ["Time", "Tijd", ""])
def test_a_unit_alone_or_in_brackets_is_used(time_name, name, code):
    assert unit_of(named([time_name, name])) == code


def test_names_may_take_two_rows_or_stand_first():
    rows = named(["Time", "Wind"])
    assert unit_of([*rows[:8], ["", "kW"], *rows[8:]]) == "KWT"
    assert unit_of([["Time", "kW"], *table()]) == "KWT"
    assert unit_of(as_workbook(plan=named(["Time", "kW"]))) == "KWT"


@pytest.mark.parametrize("names", [["Time", "Wind"], ["Uhrzeit", "MW"], ["Date", "MW"], ["Delivery period", "West"]])
def test_a_plain_row_of_names_gives_no_warning(names):
    assert quantities(named(names)) == IN_ORDER


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (named(["Time", "Battery 200 MWh"]), "B8: 'MWh' in the head 'Battery 200 MWh'"),
        (named(["Time", "Battery (200 MWh)"]), "B8: 'MWh'"),
        (named(["Time", "load_kw"]), "B8: 'kw'"),
        (named(["Time", "VolumeMWh"]), "B8: 'MWh'"),
        (named(["Time (kWh)", "Wind"]), "A8: 'kWh'"),
        (named(["Time", "MW (UTC)"], Unit="MW"), "B9: 'UTC'"),
        (table(Series="Wind (kWh)"), "B8: 'kWh'"),
        (named(["Created (UTC)", "2026-01-14 10:00"]), "row 8 is passed over"),
        (named(["To", BIRCH]), "row 8 is passed over"),
    ],
)
def test_what_does_not_count_is_warned_of(rows, said):
    with pytest.warns(esmp.EsmpWarning, match=said):
        assert build(rows).series.popitem()[1].field("unit") == "MAW"


def test_a_note_with_a_number_and_a_unit_names_no_column():
    rows = [["Sold so far", "120", "MWh"], *table(values=[[1, 2]] * 24, **TWO_SERIES)]
    with pytest.warns(esmp.EsmpWarning, match="row 1 is passed over"):
        assert [series.field("unit") for series in build(rows).series.values()] == ["MAW", "MAW"]


def test_a_name_may_repeat_the_row_of_units():
    assert unit_of(named(["Time", "kW"], Unit="KWT")) == "KWT"


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (named(["Time", "kWh"], Unit="MW"), "B9: 'kWh' contradicts the unit MAW"),
        ([["Time", "MW"], *named(["", "kW"])], "B9: 'kW' contradicts"),
        ([["Time", "kW"], *table(values=[[1, 2]] * 24, **TWO_SERIES)], "C9: .* names no unit"),
        (named(["Time", "Wh"]), "'WH'"),
        (named(["Time (UTC)", "MW"]), "A32: '23:00' is no time in UTC .* within 2026-01-14T23:00Z/2026-01-15T23:00Z"),
        (named(["Hour (UTC)", "MW"], range(1, 25)), "A9: .* does not start at midnight in UTC"),
        (named(["Hour (UTC)", "MW"], [f"H{hour}" for hour in range(1, 25)]), "A9: .* no time in UTC"),
        (named(["Time (EET)", "MW"]), "names EET, but the profile's time zone is Europe/Brussels"),
        (named(["Time (Europe/Helsinki)", "MW"]), "names Europe/Helsinki"),
        ([["Time (CET)", "MW"], *named(["UTC", "MW"])], "names UTC, but .* Europe/Brussels"),
        (named(["Time (UTC)", "MW"], [f"{label}+01:00" for label in HOURLY]), "A9: .* is not in UTC"),
        (named(["Time (CET)", "MW"], [f"{label}Z" for label in HOURLY_IN_UTC]), "A9: .* is not in Europe/Brussels"),
    ],
)
def test_a_name_that_does_not_fit_is_refused(rows, said):
    with pytest.raises(esmp.DocumentError, match=said):
        build(rows)


@pytest.mark.parametrize("name", ["Time (UTC)", "UTC", "time_utc", "HourUTC", "Tijd [GMT]", "Time (Z)"])
def test_times_are_in_the_zone_that_is_named(name):
    assert quantities(named([name, "MW"], HOURLY_IN_UTC)) == IN_ORDER


def test_a_zone_counts_without_other_names_and_as_an_offset():
    assert quantities(named(["Tijd UTC"], HOURLY_IN_UTC)) == IN_ORDER
    assert quantities(named(["Time (UTC+1)", "MW"], HOURLY_IN_UTC, Day="2026-07-15")) == IN_ORDER


@pytest.mark.parametrize("name", ["Time (CET)", "Zeit [MEZ]", "MTU (CET/CEST)", "CEST", "Time (Europe/Brussels)"])
def test_the_profiles_own_zone_is_local_time_all_year(name):
    for day in ("2026-01-15", "2026-07-15"):
        assert quantities(named([name, "MW"], Day=day)) == IN_ORDER
    autumn = [*HOURLY[:2], "02:00+02:00", "02:00+01:00", *HOURLY[3:]]
    assert quantities(named([name, "MW"], autumn, Day="2026-10-25")) == list(range(25))


def test_which_zone_is_the_own_one_depends_on_the_profile():
    helsinki = esmp.Profile(time_zone=ZoneInfo("Europe/Helsinki"))
    draft = esmp.build(as_csv(named(["Time (EET)", "MW"], Day="2026-07-15")), profile=helsinki, clock=lambda: NOW)
    assert esmp.rows(draft)[0].start == datetime(2026, 7, 14, 21, tzinfo=UTC)


def with_dates(names, labels, label_column=0):
    """The steps' labels take several columns, and the header's labels stand in one of them."""
    width = len(names) - 1
    header = [
        [*[""] * label_column, label, *[""] * (width - label_column - 1), value] for label, value in table([], [])
    ]
    return [*header, names, *([*label, number] for number, label in enumerate(labels))]


def on(day, labels):
    return [[day, label] for label in labels]


DATED = {
    "times": (["Date", "Time", "MW"], on("2026-01-15", HOURLY)),
    "German": (["Datum", "Uhrzeit", "Leistung"], on("15.01.2026", HOURLY)),
    "hours": (["Day", "Hour", "MW"], on("15/01/2026", range(1, 25))),
    "hour numbers": (["Date", "Hour", "MW"], on("2026-01-15", [f"H{hour}" for hour in range(1, 25)])),
    "ends": (["Date", "Time", "MW"], on("2026-01-15", [*HOURLY[1:], "24:00"])),
    "one date": (["Date", "Time", "MW"], [["2026-01-15", "00:00"], *on("", HOURLY[1:])]),
    "UTC": (["Date (UTC)", "Time", "MW"], [["2026-01-14", "23:00"], *on("2026-01-15", HOURLY[:-1])]),
    "from and to": (["Date", "From", "To", "MW"], [["2026-01-15", f"{h}:00", f"{h + 1}:00"] for h in range(24)]),
}


@pytest.mark.parametrize("label_column", [0, 1])
@pytest.mark.parametrize("form", DATED)
def test_a_date_and_a_time_are_one_label(form, label_column):
    assert quantities(as_csv(with_dates(*DATED[form], label_column), ";")) == IN_ORDER


def test_a_date_and_a_time_in_a_workbook():
    rows = with_dates(["Date", "Time", "MW"], on(date(2026, 1, 15), map(time, range(24))))
    assert quantities(as_workbook(plan=rows)) == IN_ORDER


@pytest.mark.parametrize("label_column", [0, 1])
@pytest.mark.parametrize("labels", [HOURLY, range(1, 25)])
@pytest.mark.parametrize(("wrong", "said"), [("2026-01-16", "on 2026-01-15, not on"), ("2026-02-30", "not a day")])
def test_a_date_that_is_not_the_steps_is_refused(wrong, said, labels, label_column):
    dated = on("2026-01-15", labels)
    dated[5][0] = wrong
    with pytest.raises(esmp.DocumentError, match=f"14: .*{said}"):
        build(with_dates(["Date", "Time", "MW"], dated, label_column))


QUARTERS = [f"{quarter // 4:02}:{quarter % 4 * 15:02}" for quarter in range(96)]


@pytest.mark.parametrize("header", [{}, {"Resolution": "PT15M"}])
@pytest.mark.parametrize("mistyped", ["14:17", "14:13", "14:20", "14:15:01"])
def test_a_mistyped_time_is_named_by_its_own_row(mistyped, header):
    rows = table([mistyped if label == "14:15" else label for label in QUARTERS], range(96), **header)
    with pytest.raises(esmp.DocumentError, match=f"cell A{rows.index([mistyped, 57]) + 1}: .*14:15"):
        build(rows)


def test_a_row_between_two_steps_is_named():
    with pytest.raises(esmp.DocumentError, match="B10: no step starts in this row"):
        build(table([*QUARTERS[:2], "00:20", *QUARTERS[2:]], range(97)))


def test_a_range_may_end_with_its_last_minute():
    starts = [datetime(2026, 1, 15) + timedelta(minutes=15 * quarter) for quarter in range(96)]
    exact = [f"{start:%H:%M}-{start + timedelta(minutes=15):%H:%M}" for start in starts]
    inclusive = [f"{start:%H:%M}-{start + timedelta(minutes=14):%H:%M}" for start in starts]
    for labels in (inclusive, [*exact[:-1], "23:45-23:59"], [*exact[:-1], "23:45:00-23:59:59"]):
        assert quantities(table(labels, range(96))) == list(range(96))
    with pytest.raises(esmp.DocumentError, match="A103: no row covers"):
        build(table([*exact[:-1], "23:45-23:58"], range(96)))


@pytest.mark.parametrize("stored", ["1_0.5", "1_0", "\u0661\u0662", "nan", "1e1_0"])
@pytest.mark.parametrize("style", ["0", "1"])
def test_a_workbooks_number_is_only_what_a_spreadsheet_stores(stored, style):
    with pytest.raises(esmp.DocumentError, match=r"B8: .* does not fit the cell's type"):
        build(by_parts(table(values=[f'<c s="{style}"><v>{stored}</v></c>', *range(23)])))
