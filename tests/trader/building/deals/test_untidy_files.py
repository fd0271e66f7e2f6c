"""A book in a file that somebody has sorted, pasted or typed in: each deal counts, or a message says why not."""

import pytest

import esmp
from tests.kit import ALDER, BIRCH, GRID, HOME, NOW
from tests.trader.desk import day_with, flows

HEADS = "counterpart,start,end,sold"
SALE = f"{BIRCH},2026-01-15 08:00,2026-01-15 10:00,10"
SOLD = {(ALDER, BIRCH): day_with(h8_10=10)}


def flows_of(*lines, **options):
    book = "\n".join(lines).encode()
    (draft,) = esmp.build_all(
        book, sender=ALDER, receiver=GRID, area=HOME, day="2026-01-15", clock=lambda: NOW, **options
    )
    return flows(draft)


def test_a_code_fence_is_no_deal():
    assert flows_of("```csv", HEADS, SALE, "```", "") == SOLD


def test_full_width_digits_are_digits():
    sale = f"{BIRCH},08:00,10:00,\uff0d\uff11\uff12\uff0e\uff15"
    assert flows_of(HEADS, sale) == {(BIRCH, ALDER): day_with(h8_10=12.5)}


@pytest.mark.parametrize("above", [SALE, f"{BIRCH},46037,46038,10"])
def test_a_deal_above_the_heads_is_not_lost(above):
    with pytest.raises(esmp.DocumentError, match="row 1: this deal stands above the heads"):
        flows_of(above, HEADS, SALE)


def test_the_period_of_an_export_is_no_deal():
    assert flows_of("Period,2026-01-01,2026-02-01", HEADS, SALE) == SOLD


def test_a_zone_in_the_row_of_units_counts():
    for zone in ("UTC", "[UTC+0]"):
        assert flows_of(HEADS, f",{zone},{zone},MW", SALE) == {(ALDER, BIRCH): day_with(h9_11=10)}
    with pytest.warns(esmp.EsmpWarning, match="cell B2: 'Zulu' is passed over"):
        assert flows_of(HEADS, ",Zulu,Zulu,MW", SALE) == SOLD


def test_the_row_of_units_is_checked_in_the_column_unit_too():
    with pytest.raises(esmp.DocumentError, match="cell E2: deals are in MW, not in 'kW'"):
        flows_of(HEADS + ",unit", ",,,,kW", SALE)


def test_a_failed_formula_in_another_days_quantity_does_not_block_the_day():
    assert flows_of(HEADS, SALE, f"{BIRCH},2026-01-20,2026-01-21,#N/A") == SOLD


@pytest.mark.parametrize(
    ("row", "cell"),
    [("#N/A,2026-01-01,2026-02-01,5", "A3"), (f"{BIRCH},2026-01-20,#N/A,5", "C3"), (SALE[:-2] + "#N/A", "D3")],
)
def test_a_failed_formula_that_may_bear_on_the_day_is_refused(row, cell):
    with pytest.raises(esmp.DocumentError, match=f"cell {cell}: '#N/A' is a spreadsheet's error"):
        flows_of(HEADS, SALE, row)


def test_an_absent_head_that_resembles_none_gets_the_list_of_heads():
    with pytest.raises(esmp.DocumentError, match="'Trader'; the heads are 'counterpart', 'start', 'end', 'sold'"):
        flows_of(HEADS, SALE, columns={"Trader": None})
