"""A unit or a time zone above a column of deals is used, warned of or refused."""

from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pandas as pd
import polars as pl
import pytest

import esmp
from tests.kit import ALDER, BIRCH, GRID, HOME, NOW
from tests.trader.building.deals.test_columns import FORMS, refusal
from tests.trader.desk import build, day_with, flows

FROM_8 = {(ALDER, BIRCH): day_with(h8_10=10)}
FROM_9 = {(ALDER, BIRCH): day_with(h9_11=10)}


@pytest.fixture(params=FORMS)
def form(request):
    return FORMS[request.param]


def sale(start="start", end="end", quantity="quantity", times=("2026-01-15 08:00", "2026-01-15 10:00")):
    """One deal, with these names for its columns."""
    return [{"side": "sell", "counterpart": BIRCH, start: times[0], end: times[1], quantity: 10}]


def build_all(deals):
    return esmp.build_all(deals, sender=ALDER, receiver=GRID, area=HOME, day="2026-01-15", clock=lambda: NOW)


@pytest.mark.parametrize("names", [("Start (UTC)", "End (UTC)"), ("start_utc", "end"), ("StartUTC", "End [GMT]")])
def test_times_are_in_the_zone_that_is_named(form, names):
    assert flows(build(form(sale(*names)))) == FROM_9
    assert [flows(draft) for draft in build_all(form(sale(*names)))] == [FROM_9]


def test_the_zone_of_a_mapped_column_counts(form):
    deals = sale("Delivery from UTC", "To", times=(datetime(2026, 1, 15, 8), datetime(2026, 1, 15, 10)))
    if form is FORMS["workbook"]:
        deals = sale("Delivery from UTC", "To")
    assert flows(build(form(deals), columns={"Delivery from UTC": "start", "To": "end"})) == FROM_9


def test_the_profiles_own_zone_is_local_time_in_summer():
    draft = build(sale("start (CET)", "end (CET)", times=("08:00", "10:00")), day="2026-07-15")
    assert [row.start for row in esmp.rows(draft) if row.quantity] == [
        datetime(2026, 7, 15, hour, tzinfo=UTC) for hour in (6, 7)
    ]


def test_a_name_with_a_zone_or_a_unit_beside_a_plain_one_stays_unread():
    deals = [sale()[0] | {"start_utc": "07:00", "Quantity (MWh)": 20}]
    with pytest.warns(esmp.EsmpWarning, match="'start_utc'.*passed over"):
        assert flows(build(deals)) == FROM_8


@pytest.mark.parametrize(
    ("deals", "said"),
    [
        (sale(quantity="Quantity (kW)"), "deals are in MW, but a column is headed 'Quantity (kW)'"),
        (sale(quantity="sold [MWh]"), "deals are in MW"),
        (sale(quantity="quantity_kwh"), "no column is headed quantity"),
        (sale("start (UTC)", "end (CET)"), "names CET, but the times are also said to be in UTC"),
        (sale("start (EET)", "end (EET)"), "names EET"),
        (sale("start (CET)", times=("08:00Z", "10:00Z")), "start: '08:00Z' is not in Europe/Brussels"),
    ],
)
def test_a_name_that_does_not_fit_is_refused(form, deals, said):
    assert said in refusal(form(deals))


@pytest.mark.parametrize("name", ["kW", "MWh", "Volume (kWh)"])
def test_a_mapped_column_in_another_unit_is_refused(form, name):
    assert "deals are in MW" in refusal(form(sale(quantity=name)), columns={name: "quantity"})


def test_a_unit_among_other_words_is_warned_of_unless_it_is_megawatts(form):
    with pytest.warns(esmp.EsmpWarning, match="'MWh' in the head 'Battery 200 MWh'"):
        assert flows(build(form(sale(quantity="Battery 200 MWh")), columns={"Battery 200 MWh": "quantity"})) == FROM_8
    assert flows(build(form(sale(quantity="Volume MW")), columns={"Volume MW": "quantity"})) == FROM_8


def test_a_deal_without_a_date_is_not_cut_off_by_its_zone():
    with pytest.raises(esmp.DocumentError, match="is not within 2026-01-15: give its date"):
        build_all(sale("start (UTC)", times=("23:00", "24:00")))


@pytest.mark.parametrize("zone", ["Europe/Brussels", "Europe/Helsinki", "America/New_York", "UTC"])
@pytest.mark.parametrize("frame", [list, pd.DataFrame, pl.DataFrame])
def test_an_aware_midnight_is_a_day(frame, zone):
    deals = frame([sale(times=("08:00", "10:00"))[0] | {"day": datetime(2026, 1, 15, tzinfo=ZoneInfo(zone))}])
    assert flows(build(deals, day=None)) == FROM_8
    assert [flows(draft) for draft in build_all(deals)] == [FROM_8]


def test_a_local_midnight_may_be_stored_in_utc_but_no_other_time_is_a_day():
    def at(hour):
        return pd.DataFrame([sale(times=("08:00", "10:00"))[0] | {"day": datetime(2026, 1, 14, hour, tzinfo=UTC)}])

    assert flows(build(at(23), day=None)) == FROM_8
    assert "is not a day" in refusal(at(22))
