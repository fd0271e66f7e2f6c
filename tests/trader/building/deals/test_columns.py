"""The columns of a list of deals: the user's own heads, signed quantities, and what is not read."""

import io
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xlsxwriter

import esmp
from tests import kit
from tests.kit import ALDER, BIRCH, CEDAR, GRID, HOME
from tests.trader.desk import build, day_with, deal, flows

SOLD = {(ALDER, BIRCH): day_with(h8_10=10)}
OWN_DEAL = {"Cpty": BIRCH, "From": "08:00", "To": "10:00", "MW": -10, "Trader": "Ann"}
OWN_HEADS = {"Cpty": "counterpart", "From": "start", "To": "end", "MW": "bought", "Trader": None}


def workbook(deals, hidden_row=None):
    """The deals below a title, on the second of two sheets."""
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        book.add_worksheet("Notes").write_row(0, 0, ["Exported", "by", "the", "desk"])
        sheet = book.add_worksheet("Book")
        for number, row in enumerate([["Our deals"], list(deals[0]), *(list(entry.values()) for entry in deals)]):
            sheet.write_row(number, 0, row)
        if hidden_row:
            sheet.set_row(hidden_row - 1, None, None, {"hidden": True})
    return data.getvalue()


FORMS = {
    "mappings": list,
    "pandas": pd.DataFrame,
    "polars": pl.DataFrame,
    "csv": lambda deals: pd.DataFrame(deals).to_csv(index=False).encode(),
    "semicolons": lambda deals: b"Our deals\n" + pd.DataFrame(deals).to_csv(index=False, sep=";").encode(),
    "workbook": workbook,
}


@pytest.fixture(params=FORMS)
def form(request):
    return FORMS[request.param]


def refusal(deals, **options):
    with pytest.raises(esmp.EsmpError) as caught:
        build(deals, **options)
    return str(caught.value)


def signed(**quantities):
    return {"counterpart": BIRCH, "start": "08:00", "end": "10:00"} | quantities


def test_own_heads_are_mapped(form):
    assert flows(build(form([OWN_DEAL]), columns=OWN_HEADS)) == SOLD
    assert flows(build(form([OWN_DEAL]), columns={name.upper(): head for name, head in OWN_HEADS.items()})) == SOLD


def test_one_warning_names_every_unread_column(form):
    extras = {"status": "cancelled", "uom": "kW", "time zone": "UTC", "Trader": "Ann"}
    with pytest.warns(esmp.EsmpWarning) as caught:
        build(form([deal(**extras)]), columns={"Trader": None})
    (message,) = (str(warning.message) for warning in caught)
    assert "'status', 'uom', 'time zone' are passed over" in message
    assert "columns={'status': None}" in message
    assert "Trader" not in message


def test_a_column_without_a_head_is_named_by_its_letter():
    with pytest.warns(esmp.EsmpWarning, match="the column F "):
        build(f"side;counterpart;start;end;quantity\nsell;{BIRCH};08:00;10:00;10;cancelled".encode())


def test_a_mapping_overrides_what_a_head_would_mean(form):
    deals = [deal(area=kit.ABROAD, Date="2025-12-01")]
    draft = build(form(deals), columns={"area": "delivery_area", "Date": None})
    (series,) = kit.Xml.of(draft.xml).series.values()
    assert (series.field("in_area"), series.field("out_area")) == (kit.ABROAD, kit.ABROAD)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"MW": "volume"}, "'MW' is mapped to 'volume', which is no column"),
        ({"Tradre": None}, "no column is headed 'Tradre'; did you mean 'Trader'"),
        ({"Trader": "start"}, "two columns give the start, 'From' and 'Trader'"),
        ({"MW": None}, "no column is headed quantity"),
    ],
)
def test_a_mapping_that_does_not_fit_is_an_error(form, change, said):
    assert said in refusal(form([OWN_DEAL]), columns=OWN_HEADS | change)


def test_columns_must_be_a_mapping_and_is_not_for_a_schedules_sheet():
    assert "expected a mapping" in refusal([deal()], columns=["MW"])
    assert "no column is headed 'MW'" in refusal(kit.PROJECT / "examples" / "sheet.csv", columns={"MW": "bought"})


@pytest.mark.parametrize("delimiter", ",;\t")
def test_a_list_with_unknown_heads_is_told_what_it_lacks(delimiter):
    rows = [["Ref", "Side", "Product", "Begins", "Ends", "Lots"], ["4", "BUY", "Hour", "08:00", "09:00", "3"]]
    message = refusal("\n".join(map(delimiter.join, rows)).encode(), day=None)
    for head in ("start", "end", "quantity", "counterpart"):
        assert f"no column is headed {head}: add it, or name yours with --column HEAD={head}" in message
    assert "'Begins', 'Ends', 'Lots'" in message


@pytest.mark.parametrize("quantities", [{"bought": -10}, {"sold": 10}, {"bought": 0, "sold": 10}, {"Sold": "+10.0"}])
def test_the_sign_gives_the_side(form, quantities):
    assert flows(build(form([signed(**quantities)]))) == SOLD


def test_signed_deals_are_rounded_by_size_netted_and_mixed_with_production():
    deals = [signed(bought=Decimal("-2.5")), signed(sold="-8,5"), signed(bought=0), deal("produce", None)]
    assert flows(build(deals, round=0)) == {(BIRCH, ALDER): day_with(h8_10=6), (None, ALDER): day_with(h8_10=10)}


@pytest.mark.parametrize(
    ("quantities", "said"),
    [
        ({"bought": 1, "sold": 1}, "both bought and sold"),
        ({"bought": 1, "side": "sell"}, "takes the place of side and quantity"),
        ({"bought": 1, "quantity": 1}, "takes the place of side and quantity"),
        ({"bought": None}, "blank"),
        ({"bought": "--1"}, "not a quantity"),
        ({"sold": Decimal("-1e999")}, "not a quantity that can be scheduled"),
    ],
)
def test_a_signed_deal_that_is_unclear_is_named_by_its_row(quantities, said):
    message = refusal([signed(bought=1), signed(**quantities)])
    assert message.startswith("row 2 (index 1)")
    assert said in message


def test_a_negative_number_with_a_decimal_comma_is_not_split():
    data = f"counterpart,start,end,bought,price\n{CEDAR},08:00,10:00,-10,5,\n".encode()
    assert "row 2: it has more cells" in refusal(data, columns={"price": None})


def test_a_spreadsheets_exponent_is_read_with_a_warning_unless_whole_megawatts_may_be_lost():
    with pytest.warns(esmp.EsmpWarning, match="may have dropped decimals") as caught:
        assert flows(build([signed(bought="-1.25E+01"), signed(bought="2.5E+00")])) == SOLD
    assert len(caught) == 1
    assert "with all its digits" in refusal([signed(bought="1.2E+02")])


@pytest.mark.parametrize(
    "column",
    [
        pd.Series([10.1, None], dtype="float32").astype("category"),
        pd.Series([10.1, None], dtype="Float32").astype("category"),
        pd.Series([10.1, None], dtype=pd.SparseDtype(np.float32)),
        pd.Series([10.1, None], dtype="float16"),
    ],
    ids=["categorical", "nullable categorical", "sparse", "half"],
)
def test_a_narrow_float_gains_no_digits(column):
    frame = pd.DataFrame([signed(), signed(bought=0)]).assign(sold=column)
    assert flows(build(frame)) == {(ALDER, BIRCH): day_with(h8_10=Decimal("10.1"))}


@pytest.mark.parametrize("width", [pl.Float16, pl.Float32])
def test_a_narrow_float_of_polars_gains_no_digits(width):
    frame = pl.DataFrame([signed(sold=10.1), signed(bought=0)]).cast({"sold": width})
    assert flows(build(frame)) == {(ALDER, BIRCH): day_with(h8_10=Decimal("10.1"))}


def test_a_hidden_deal_counts_with_a_warning():
    with pytest.warns(esmp.EsmpWarning, match="row 3 is hidden, but is read"):
        assert flows(build(workbook([deal()], hidden_row=3))) == SOLD


def test_an_impossible_offset_is_refused():
    assert refusal([deal(start="2026-01-15T06:00+01:75")]).startswith("row 1 (index 0), start")


def test_the_flag(tmp_path):
    (tmp_path / "deals.csv").write_bytes(FORMS["csv"]([OWN_DEAL]))
    command = ["build", tmp_path / "deals.csv", "--sender", ALDER, "--receiver", GRID, "--area", HOME]
    command += ["--day", "2026-01-15", *(f"--column={name}={head or ''}" for name, head in OWN_HEADS.items())]
    result = kit.run(*command)
    assert (result.exit_code, result.stderr) == (0, "")
    assert kit.Xml.of(result.stdout_bytes).series[f"SELL-{BIRCH}"].quantities == day_with(h8_10=10)
    assert "write HEAD=NAME" in kit.run(*command, "--column", "Price").stderr
    assert "given twice" in kit.run(*command, "--column", "MW=sold").stderr


@pytest.mark.parametrize("text", ["(1.250,5)", "1.250,5-", "\u22121.250,5"])
def test_negative_numbers_as_accounting_systems_write_them(text):
    assert flows(build([signed(bought=text)])) == {(ALDER, BIRCH): day_with(h8_10=Decimal("1250.5"))}


def lines(*rows):
    return "\n".join(["counterpart;start;end;sold", *rows]).encode()


def test_a_row_of_units_and_a_total_are_no_deals():
    sale = f"{BIRCH};08:00;10:00;10"
    assert flows(build(lines("EIC;;;[MW]", sale, "Total;;;10"))) == SOLD
    assert "cell D2: deals are in MW, not in 'kW'" in refusal(lines(";;;kW", sale))
    assert refusal(lines(sale, f"{CEDAR};;;10")).startswith("row 3")
    assert refusal(lines(sale, "Total;08:00;;10")).startswith("row 3")


def test_a_count_of_days_is_read_as_a_date_with_a_warning():
    # In a spreadsheet, 15 January 2026 is day 46037.
    as_numbers = workbook([signed(start=46037.3333333333, end=46037.4166666667, sold=10)])
    for data in (lines(f"{BIRCH};46037,3333333333;46037,4166666667;10"), as_numbers):
        with pytest.warns(esmp.EsmpWarning, match="count of days, here 2026-01-15 08:00"):
            assert flows(build(data, day=None)) == SOLD
