"""Records carry every field of the header, after all other columns and as far as the limits leave room."""

import csv
import io

import polars
import pytest

import esmp
from esmp.formats.spreadsheets import output
from esmp.views.tables import long_table
from tests.kit import ALDER, BIRCH, GRID, HOME, schedule, series, swap
from tests.views.tables.published import at, between, generation, outage, period, plant, prices, window, zipped

ONE_HOUR = between("00:00", "01:00")
SENDER = "sender_market_participant_mrid"


def heads(data):
    return next(csv.reader(io.StringIO(esmp.convert(data, "csv", long=True).decode())))


def test_the_header_tells_two_documents_apart():
    ours = prices([50], ONE_HOUR)
    theirs = swap(prices([500], ONE_HOUR), GRID, BIRCH)
    records = esmp.records(zipped(ours=ours, theirs=theirs))
    assert [(record[SENDER], record["price_amount"]) for record in records] == [(GRID, 50), (BIRCH, 500)]
    assert records[0]["period_time_interval_end"] == at("01:00")


def test_both_dialects_name_the_parties(family):
    record = esmp.records(schedule(family, series()))[0]
    assert record[SENDER if "cim" in family else "sender_identification"] == ALDER
    assert record.get("domain_mrid", HOME) == HOME


def test_the_header_comes_after_every_other_column_of_every_document():
    data = zipped(first=prices([50] * 24), second=generation(plant("G", period([1] * 24))))
    keys = list(esmp.records(data)[0])
    assert keys == heads(data)
    assert keys.index(SENDER) == keys.index("process_process_type") + 1
    assert keys.index("mkt_psr_type_psr_type") < keys.index(SENDER)


def test_polars_takes_a_field_that_only_a_late_header_has():
    records = esmp.records(zipped(first=prices([50] * 288, resolution="PT5M"), second=outage(window([0], ONE_HOUR))))
    assert polars.DataFrame(records).to_dicts() == records


def test_the_header_gives_way_at_the_limit_on_cells(monkeypatch):
    data = prices([50], resolution="PT1M")
    other_columns = heads(data).index(SENDER)
    monkeypatch.setattr(long_table, "MAX_TABLE_CELLS", 1440 * (other_columns + 1))
    with pytest.warns(esmp.EsmpWarning, match=rf"too large to hold the header's {SENDER}_coding_scheme(, \w+){{7}}:"):
        assert list(esmp.records(data)[-1].items())[-1] == (SENDER, GRID)


def test_a_header_that_does_not_fit_a_workbook_is_cut(monkeypatch):
    data = prices([50], ONE_HOUR)
    monkeypatch.setattr(output, "MAX_COLUMNS", heads(data).index(SENDER) + 1)
    with pytest.warns(esmp.EsmpWarning, match=rf"too large to hold the header's {SENDER}_coding_scheme(, \w+){{7}}:"):
        esmp.convert(data, "xlsx", long=True)


def test_a_long_text_in_the_header_is_not_repeated_without_bound():
    data = swap(prices([50], resolution="PT5S"), GRID, "x" * 80_000)
    with pytest.warns(esmp.EsmpWarning) as warnings:
        written = heads(data)
    assert f"too large to hold the header's {SENDER}:" in str(warnings[-1].message)
    assert (SENDER in written, "created_date_time" in written) == (False, True)
