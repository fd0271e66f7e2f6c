import csv
import decimal
import io
from datetime import timedelta
from decimal import Decimal
from html import escape

import openpyxl
import pandas
import polars
import pytest

import esmp
from tests.kit import ALDER, BIRCH, GRID, HOME, production, run, schedule, series, swap
from tests.views.tables.published import (
    at,
    between,
    generation,
    no_data,
    outage,
    period,
    plant,
    prices,
    window,
    zipped,
)

THREE_HOURS = between("00:00", "03:00")
YEAR = between("2026-01-01T00:00", "2027-01-01T00:00")
LONG = outage(window([0], between("2026-01-01T00:00", "2029-01-01T00:00"), "PT1M"))


def steps(data, key="quantity", **options):
    return [(f"{r['start']:%H:%M}", f"{r['end']:%H:%M}", r[key]) for r in esmp.records(data, **options)]


def test_a_record_is_plain_and_whole():
    first, _ = records = esmp.records(generation(plant("G", period(["4.50", 6], between("00:00", "02:00")))))
    assert first == {
        "start": at("00:00"),
        "end": at("01:00"),
        "position": 1,
        "quantity": Decimal("4.5"),
        "resolution": "PT60M",
        "mrid": "G",
        "business_type": "A01",
        "object_aggregation": "A08",
        "in_bidding_zone_domain_mrid": HOME,
        "in_bidding_zone_domain_mrid_coding_scheme": "A01",
        "quantity_measure_unit_name": "MAW",
        "curve_type": "A01",
        "mkt_psr_type_psr_type": "B10",
        "document_mrid": "OUTPUT",
        "revision_number": "3",
        "type": "A75",
        "process_process_type": "A16",
        "sender_market_participant_mrid": GRID,
        "sender_market_participant_mrid_coding_scheme": "A01",
        "sender_market_participant_market_role_type": "A04",
        "receiver_market_participant_mrid": ALDER,
        "receiver_market_participant_mrid_coding_scheme": "A01",
        "receiver_market_participant_market_role_type": "A08",
        "created_date_time": at("2026-01-13T09:30"),
        "time_period_time_interval_start": at("2026-01-14T23:00"),
        "time_period_time_interval_end": at("23:00"),
    }
    assert {type(value).__name__ for record in records for value in record.values()} == {
        "datetime",
        "int",
        "Decimal",
        "str",
    }
    assert first["start"].utcoffset() == timedelta()


def test_a_binding_and_its_bytes_give_the_same(family):
    data = schedule(family, series(points=list(range(24))), production())
    records = esmp.records(data)
    assert esmp.records(esmp.read(data)) == records
    assert [record.get("qty", record.get("quantity")) for record in records] == [*range(24), *[10] * 24]


def test_every_price_is_there_and_rows_says_where():
    data = prices([(1, "61.25"), (3, -4)], THREE_HOURS)
    high = Decimal("61.25")
    assert steps(data, "price_amount") == [("00:00", "01:00", high), ("01:00", "02:00", high), ("02:00", "03:00", -4)]
    assert steps(data, "price_amount", blocks=True) == [("00:00", "02:00", high), ("02:00", "03:00", -4)]
    with pytest.warns(esmp.EsmpWarning, match="price_amount: use records"):
        assert esmp.rows(data) == []
    with pytest.raises(esmp.DocumentError, match="--long"):
        esmp.convert(data, "csv")


def test_pumping_is_told_from_production():
    data = generation(plant("1", period([9])), plant("2", period([3]), side="out"), plant("3", period([1]), fuel="B19"))
    found = [(r["quantity"], r["mkt_psr_type_psr_type"], r["out_bidding_zone_domain_mrid"]) for r in esmp.records(data)]
    assert found == [(9, "B10", None), (3, "B10", HOME), (1, "B19", None)]


def test_a_cancelled_outage_says_so():
    data = outage(window([0]), status="A09")
    (record,) = esmp.records(data, blocks=True)
    keys = ("doc_status_value", "production_registered_resource_name", "document_reason_text")
    assert [record[key] for key in keys] == ["A09", "Weir 2", "New bearings"]
    with pytest.warns(esmp.EsmpWarning, match="cancelled"):
        esmp.rows(data)


def test_two_kinds_of_period_or_series_stay_apart():
    data = outage(window([5]), window([7], name="WindPowerFeedin_Period"))
    found = [(record["listed_in"], record["quantity"]) for record in esmp.records(data, blocks=True)]
    assert found == [("available_period", 5), ("wind_power_feedin_period", 7)]


def test_both_sides_of_an_anomaly_name_their_sender(family):
    report = esmp.confirm([schedule(family), schedule(family, series(points=7), sender=BIRCH)]).anomaly_reports[0]
    sender, quantity = (
        ("market_participant_mrid", "quantity") if "cim" in family else ("message_sender_identification", "qty")
    )
    assert {(record[sender], record[quantity]) for record in esmp.records(report)} == {(ALDER, 10), (BIRCH, 7)}


def test_a_gap_gives_no_record():
    data = outage(window([8], between("06:00", "07:00")), window([5], between("01:00", "02:00")))
    assert steps(data) == [("01:00", "02:00", 5), ("06:00", "07:00", 8)]
    assert steps(generation(plant("G", period([(3, 8), (1, 5)], THREE_HOURS)))) == [
        ("00:00", "01:00", 5),
        ("02:00", "03:00", 8),
    ]


def test_the_last_step_is_cut_at_the_periods_end():
    data = outage(window([5], between("00:00", "01:20")))
    assert steps(data) == [("00:00", "01:00", 5), ("01:00", "01:20", 5)]
    assert steps(data, blocks=True) == [("00:00", "01:20", 5)]
    assert esmp.rows(data)[-1] == ("U1", at("01:00"), at("01:20"), 5)


@pytest.mark.parametrize("blocks", [False, True])
@pytest.mark.parametrize("curve", ["A02", "A04", "A05"])
def test_points_and_breakpoints_are_instants(curve, blocks):
    data = generation(plant("G", period([(2, 5), (4, 6)], THREE_HOURS), curve=curve))
    assert steps(data, blocks=blocks) == [("01:00", "01:00", 5), ("03:00", "03:00", 6)]
    with pytest.raises(esmp.DocumentError, match="records"):
        esmp.rows(data)


def test_a_lone_point_needs_no_resolution():
    assert steps(outage(window([5], THREE_HOURS, "PT0S"))) == [("00:00", "03:00", 5)]


@pytest.mark.parametrize(
    "data",
    [LONG, generation(*[plant("G", period([0], YEAR, "PT1M"), curve="A03")] * 10)],
    ids=["one period", "all together"],
)
def test_past_the_limit_the_error_names_blocks(data):
    for work in (esmp.records, esmp.rows, lambda data: esmp.convert(data, "csv")):
        with pytest.raises(esmp.DocumentError, match=r"limit of .*blocks=True"):
            work(data)
    assert {(r["start"], r["quantity"]) for r in esmp.records(data, blocks=True)} == {(at("2026-01-01T00:00"), 0)}


def test_long_text_is_not_repeated_without_bound():
    data = outage(window([0], resolution="PT1S"), reason="x" * 20_000)
    with pytest.raises(esmp.DocumentError, match=r"1000 MB.*--blocks"), pytest.warns(match="at most"):
        esmp.convert(data, "csv", long=True)


def test_no_point_is_lost_or_given_an_invented_time():
    stray = generation(plant("G", period([(1, 5), (4, 6)], THREE_HOURS)))
    with pytest.raises(esmp.DocumentError, match=r"position 4 lies outside .*blocks=True"):
        esmp.records(stray)
    with pytest.warns(esmp.EsmpWarning, match="no start or end"):
        assert [(r["start"], r["quantity"]) for r in esmp.records(stray, blocks=True)] == [(at("00:00"), 5), (None, 6)]
    with pytest.warns(esmp.EsmpWarning, match="repeats a position"):
        found = steps(outage(window([(1, 5), (1, 6), (3, 7)], THREE_HOURS)), blocks=True)
    assert found == [("00:00", "02:00", 5), ("00:00", "02:00", 6), ("02:00", "03:00", 7)]


@pytest.mark.parametrize("table", [esmp.records, esmp.rows])
def test_no_data_comes_with_its_reason(table):
    with pytest.warns(esmp.EsmpWarning, match="acknowledgement.*999.*Nothing for that day"):
        assert table(no_data()) == []
    with pytest.warns(esmp.EsmpWarning, match="no points"):
        assert table(outage()) == []
    with pytest.warns(esmp.EsmpWarning, match="series 'IDLE'"):
        assert len(table(generation(plant("G", period([1])), plant("IDLE")))) == 1


def test_a_zip_gives_each_members_records(file):
    data = zipped(a=outage(window([1]), id="A"), b=outage(window([2]), id="B", status="A09"), c=prices([3]))
    frame = polars.DataFrame(esmp.records(data, blocks=True))
    assert frame.select("document_mrid", "quantity", "price_amount", "doc_status_value").rows() == [
        ("A", 1, None, None),
        ("B", 2, None, "A09"),
        ("PRICES", None, 3, None),
    ]
    with pytest.raises(esmp.DocumentError, match=r"all\.zip/b\.xml"):
        esmp.records(file("all.zip", zipped(a=prices([3]), b=b"junk")))


def test_polars_rounds_no_late_decimals():
    sent = [*range(150), "0.125", *range(41)]
    with decimal.localcontext(prec=2):
        records = esmp.records(prices(sent, between("2026-01-01T00:00", "2026-01-03T00:00"), "PT15M"))
    assert polars.DataFrame(records)["price_amount"].to_list() == list(map(Decimal, sent))


def test_frames_take_columns_that_start_late():
    day = period(list(range(96)), resolution="PT15M")
    last = period([(1, 7)]).replace("</quantity>", "</quantity><secondaryQuantity>1.5</secondaryQuantity>")
    records = esmp.records(generation(plant("1", day), plant("2", day), plant("3", day, side="out"), plant("4", last)))
    assert polars.DataFrame(records).to_dicts() == records
    frame = pandas.DataFrame(records)
    assert frame.groupby("mrid").quantity.agg(list).to_dict() == {id: [*range(96)] for id in "123"} | {"4": [7]}
    assert set(frame[frame.out_bidding_zone_domain_mrid.notna()].mrid) == {"3"}
    assert list(frame.secondary_quantity.dropna()) == [Decimal("1.5")]
    assert str(frame.start.dt.tz) == "UTC"


def test_reasons_are_numbered_and_move_no_row():
    data = schedule("cim-5.2", series(points=list(range(288)), resolution="PT5M"))
    reasons = "<Reason><code>A43</code></Reason><Reason><code>A44</code></Reason>"
    data = swap(data, "<quantity>200</quantity>", f"<quantity>200</quantity>{reasons}")
    data = swap(data, "</Period>", "</Period><Reason><code>A48</code></Reason>")
    found = polars.DataFrame(esmp.records(data)).select(
        "quantity", "reason_code", "reason_2_code", "series_reason_code"
    )
    assert found.rows() == [(n, *(("A43", "A44") if n == 200 else ("", "")), "A48") for n in range(288)]


def test_the_long_table_as_csv():
    data = outage(window(["0.10", 5], between("00:00", "02:30")), reason="=1+1")
    result = run("convert", "-", "--to", "csv", "--long", input=data)
    found = [(r["start"], r["quantity"], r["document_reason_text"]) for r in csv.DictReader(io.StringIO(result.stdout))]
    assert found == [(f"2026-01-15T0{n}:00:00Z", sent, "'=1+1") for n, sent in enumerate(["0.10", "5", "5"])]
    for flags in (["--blocks"], ["--long", "--blocks"]):
        assert len(run("convert", "-", "--to", "csv", *flags, input=LONG).stdout.splitlines()) == 2


def test_the_long_table_as_a_workbook():
    data = outage(window(["0.1"], THREE_HOURS), reason="=1+1")
    heads, row = openpyxl.load_workbook(io.BytesIO(esmp.convert(data, "xlsx", blocks=True))).active.rows
    cells = {head.value: (cell.value, cell.data_type) for head, cell in zip(heads, row, strict=True)}
    found = [cells[key] for key in ("end", "quantity", "document_reason_text")]
    assert found == [("2026-01-15T03:00:00Z", "s"), (0.1, "n"), ("=1+1", "s")]


def test_both_kinds_of_file_hold_any_text_and_every_digit():
    said, long_number = ' a <b> & "c",\nØ ', "0.1234567890123456789"
    data = outage(window(["1.0", "1.00", long_number], THREE_HOURS), reason="?")
    data = swap(data, ">?<", f">{escape(said)}<")
    lines = list(csv.DictReader(io.StringIO(esmp.convert(data, "csv", long=True).decode("utf-8-sig"), newline="")))
    sheet = openpyxl.load_workbook(io.BytesIO(esmp.convert(data, "xlsx", long=True))).active
    heads, *values = sheet.values
    cells = [dict(zip(heads, row, strict=True)) for row in values]
    assert [line["quantity"] for line in lines] == ["1.0", "1.00", long_number]
    assert [line["quantity"] for line in cells] == [1, 1, long_number]
    assert {line["document_reason_text"] for line in lines + cells} == {said}
    assert (sheet.freeze_panes, sheet["B1"].font.b, sheet["A2"].font.b) == ("A2", True, False)


@pytest.mark.parametrize(("to", "count", "limit"), [("csv", 10, "48000000 cells.*blocks"), ("xlsx", 2, "a workbook")])
def test_a_few_blocks_do_not_become_a_huge_file(to, count, limit):
    with pytest.raises(esmp.DocumentError, match=f"limit of {limit}"):
        esmp.convert(generation(*[plant("G", period([0], YEAR, "PT1M"), curve="A03")] * count), to, long=True)


def test_a_text_is_not_cut_to_fit_a_workbook():
    data = outage(window([0], THREE_HOURS), reason="x" * 32_768)
    with pytest.warns(esmp.EsmpWarning), pytest.raises(esmp.DocumentError, match="limit of 32767 characters"):
        esmp.convert(data, "xlsx", blocks=True)


def test_a_long_table_is_a_sheet():
    result = run("convert", "-", "--to", "json", "--long", input=LONG)
    assert (result.exit_code, "csv or xlsx" in result.stderr) == (2, True)


def test_a_million_digits_are_refused_before_they_are_repeated(family):
    curve = {"curve": "A03"} if "cim" in family else {}
    data = schedule(family, series(points=["9" * 1_000_000], **curve))
    tables = (esmp.records, esmp.rows, lambda data: esmp.convert(data, "csv"), lambda data: esmp.convert(data, "xlsx"))
    for work in (*tables, *[lambda data: esmp.convert(data, "ess-3.3")] * len(curve)):
        with pytest.raises(esmp.DocumentError, match="limit of 200 digits"):
            work(data)
    assert "limit of 200 digits" in run("show", "-", input=data).stdout
    longest = "-" + "9" * 100 + "." + "9" * 100
    assert esmp.rows(schedule(family, series(points=longest)))[0].quantity == Decimal(longest)


def test_a_sheet_has_no_minus_before_zero():
    assert b"00:00,0.0\r\n" in esmp.convert(schedule("cim-5.2", series(points="-0.0")), "csv")
