import csv
import decimal
import gzip
import io
import pickle
from collections import defaultdict
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from zoneinfo import ZoneInfo

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import esmp
from tests import kit
from tests.kit import ABROAD, ALDER, AUTUMN, BIRCH, CEDAR, DAY, DIALECTS, GRID, HOME, NEIGHBOUR, SPRING, Xml
from tests.trader.desk import build, day_with, deal, flows

BRUSSELS = ZoneInfo("Europe/Brussels")
DEALS = [
    deal("sell", BIRCH, "2026-01-15 08:00", "2026-01-15 12:00", 10.5),
    deal("buy", BIRCH, "2026-01-15 10:00", "2026-01-15 14:00", 12.25),
    deal("produce", None, "2026-01-15 00:00", "2026-01-16 00:00", 0.1),
]
NETTED = {
    (ALDER, BIRCH): day_with(h8_10=Decimal("10.5")),
    (BIRCH, ALDER): day_with(h10_12=Decimal("1.75"), h12_14=Decimal("12.25")),
    (None, ALDER): [Decimal("0.1")] * 24,
}
SOLD = {(ALDER, BIRCH): day_with(h8_10=10)}


def refusal(deals, **options):
    with pytest.raises(esmp.EsmpError) as caught:
        build(deals, **options)
    return str(caught.value)


def as_csv(deals, delimiter=",", mark="."):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(deals[0]), delimiter=delimiter)
    writer.writeheader()
    writer.writerows(one | {"quantity": str(one["quantity"]).replace(".", mark)} for one in deals)
    return text.getvalue()


def as_workbook(deals):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in (["Our deals"], [], [head.title() for head in deals[0]], *(list(one.values()) for one in deals)):
        book.active.append(row)
    book.save(data)
    return data.getvalue()


def timed(deals, zone=None):
    return [
        one | {end: datetime.fromisoformat(one[end]).replace(tzinfo=zone) for end in ("start", "end")} for one in deals
    ]


FORMS = {
    "mappings": lambda: DEALS,
    "generator": lambda: iter(timed(DEALS, BRUSSELS)),
    "csv reader": lambda: csv.DictReader(io.StringIO(as_csv(DEALS))),
    "pandas text": lambda: pd.DataFrame(DEALS),
    "pandas naive": lambda: pd.DataFrame(timed(DEALS)),
    "pandas aware": lambda: pd.DataFrame(timed(DEALS, BRUSSELS)),
    "pandas nullable": lambda: pd.DataFrame(DEALS).assign(area=None).convert_dtypes(),
    "pandas narrow": lambda: pd.DataFrame(DEALS).astype({"quantity": "float32", "side": "category"}),
    "pandas records": lambda: pd.DataFrame(timed(DEALS)).assign(area=np.nan).to_dict("records"),
    "polars": lambda: pl.DataFrame(timed(DEALS, BRUSSELS)),
    "polars lazy": lambda: pl.DataFrame(timed(DEALS)).cast({"quantity": pl.Float32}).lazy(),
    "csv": lambda: as_csv(DEALS).encode(),
    "csv with commas in quotes": lambda: as_csv(DEALS, ",", ",").encode(),
    "semicolons": lambda: as_csv(DEALS, ";", ",").encode("utf-8-sig"),
    "tabs in UTF-16": lambda: as_csv(DEALS, "\t", ",").encode("utf-16"),
    "gzip": lambda: io.BytesIO(gzip.compress(as_csv(DEALS, ";", ",").encode())),
    "workbook": lambda: as_workbook(timed(DEALS)),
    "workbook of text": lambda: as_workbook([d | {"quantity": str(d["quantity"]).replace(".", ",")} for d in DEALS]),
}


@pytest.mark.parametrize("form", FORMS)
def test_deals_are_summed_netted_and_split_by_direction(form):
    draft = build(FORMS[form](), day=None)
    assert flows(draft) == NETTED
    assert (draft.findings, Xml.of(draft.xml).field("interval")) == ((), DAY)


@pytest.mark.parametrize(
    ("quantity", "meant"),
    [
        (0.1 + 0.2, "0.3"),
        (np.float64(1 / 3), "0.333333333333333"),
        (np.float32(0.1), "0.1"),
        (np.int64(7), "7"),
        (1e-7, "0.0000001"),
        (Decimal("1E+2"), "100"),
        (Decimal("1.23456789012345678"), "1.23456789012345678"),
        (" 2,5 ", "2.5"),
        ("1.234e-05", "0.00001234"),
        ("1e-7", "0.0000001"),
    ],
)
def test_quantities_are_exact_whatever_the_callers_context(quantity, meant):
    with decimal.localcontext(prec=2):
        draft = build([deal(quantity=quantity)])
    assert flows(draft)[ALDER, BIRCH][8] == Decimal(meant)


def test_rounding_is_deal_by_deal_and_only_on_request(profile):
    deals, three = [deal(quantity=Decimal("0.0005"))] * 3, profile(decimals=3)
    assert [finding.code for finding in build(deals, profile=three).findings] == ["A42"]
    assert flows(build(deals, profile=three, round=3))[ALDER, BIRCH][8] == Decimal("0.003")
    assert flows(build([deal(quantity=2.5)], round=0))[ALDER, BIRCH][8] == 3


@pytest.mark.parametrize(
    ("start", "end"),
    [
        (time(8), time(10)),
        (timedelta(hours=8), timedelta(hours=10)),
        ("2026-01-15T07:00Z", "2026-01-15T04:00-05:00"),
        ("15.01.2026 08:00", "15/01/2026 10:00 CET"),
        (np.datetime64("2026-01-15T08:00", "ns"), pd.Timestamp("2026-01-15T09:00Z")),
    ],
)
def test_spellings_of_time(start, end):
    assert flows(build([deal(start=start, end=end)])) == SOLD


@pytest.mark.parametrize("end", ["24:00", "00:00", "2026-01-15 24:00", "2026-01-15T24:00:00", date(2026, 1, 16)])
def test_the_end_of_the_day(end):
    assert flows(build([deal(start=date(2026, 1, 15), end=end)])) == {(ALDER, BIRCH): [10] * 24}


def test_the_halves_of_the_repeated_hour_stay_apart():
    first, second, third = (datetime(2026, 10, 25, h, tzinfo=UTC).astimezone(BRUSSELS) for h in (0, 1, 2))
    aware = [deal(start=first, end=second, quantity=1), deal(start=second, end=third, quantity=2)]
    marked = [deal(start="02:00 CEST", end="02:00B", quantity=1), deal(start="02:00+01:00", end="03:00", quantity=2)]
    for deals in (aware, marked, pd.DataFrame(aware), pl.DataFrame(aware)):
        assert flows(build(deals, day=date(2026, 10, 25))) == {(ALDER, BIRCH): day_with(25, h2_3=1, h3_4=2)}


def test_a_deal_may_end_where_the_clock_jumps():
    deals = [deal(start="01:00", end="02:00", quantity=1), deal(start="03:00", end="24:00", quantity=2)]
    assert flows(build(deals, day="2026-03-29")) == {(ALDER, BIRCH): day_with(23, h1_2=1, h2_23=2)}


@pytest.mark.parametrize(
    ("fault", "day", "said"),
    [
        *(({"quantity": blank}, None, "blank") for blank in (None, "", float("nan"), pd.NA, Decimal("NaN"))),
        *(({"quantity": odd}, None, "not a quantity") for odd in ("ten", True, float("inf"), [1], Decimal("1e999"))),
        ({"quantity": -1}, None, "negative"),
        ({"start": pd.NaT}, None, "blank"),
        ({"start": 8}, None, "not a time"),
        ({"start": "08:07"}, None, "off the grid"),
        ({"start": "2026-01-15 08:00:20"}, None, "off the grid"),
        ({"start": "2026-01-14 23:00"}, None, "outside the day"),
        ({"day": "2026-01-16"}, None, "outside the day"),
        ({"end": "08:00"}, None, "must end after"),
        ({"start": "02:30"}, "2026-10-25", "ambiguous"),
        ({"start": "01:00", "end": datetime(2026, 10, 25, 2)}, "2026-10-25", "ambiguous"),
        ({"start": "02:00"}, "2026-03-29", "there is no 2026-03-29 02:00"),
        ({"side": "lend"}, None, "buy, sell"),
        ({"counterpart": None}, None, "counterpart is blank"),
        ({"counterpart": ALDER}, None, "itself"),
        ({"agreement": "X"}, None, "border"),
        ({"area": ABROAD, "contract_type": "daily"}, None, "not a ContractType code; give one such as A01"),
        ({"side": "produce", "area": ABROAD}, None, "cannot produce"),
        ({"unit": "kW"}, None, "in MW"),
    ],
)
def test_a_faulty_deal_is_named_by_its_row(fault, day, said):
    message = refusal([deal(), deal(), deal() | fault], day=day or "2026-01-15")
    assert message.startswith("row 3 (index 2)")
    assert said in message
    assert "\n" not in message


def test_rows_are_named_as_their_source_shows_them():
    deals = [deal(), deal(quantity=None), deal(end="10:01")]
    assert "row 2 (index b), quantity" in refusal(pd.DataFrame(deals, index=list("abc")))
    assert "row 2 (index 1), quantity" in refusal(pl.DataFrame(deals))
    assert [line[:5] for line in refusal(as_workbook(deals)).split("\n")] == ["row 5", "row 6"]
    assert refusal(as_csv([deal(), deal(quantity="")], ";").encode()).startswith("row 3, quantity")


@pytest.mark.parametrize(
    ("deals", "options", "said"),
    [
        (b"side,counterpart,start,end,quantity\nbuy,X,08:00,09:00,12,5", {}, "row 2: it has more cells"),
        (b"side,counterpart,start,quantity\n", {}, "no column is headed end"),
        (b"side,start,end,quantity,Quantity\n", {}, "two columns"),
        ([deal(quantity="1,234")], {}, "--decimal-mark"),
        ([deal(quantity="1,5"), deal(quantity="1.5")], {}, "row 2"),
        ([("buy", BIRCH)], {}, "must be a mapping"),
        (deal(), {}, "list of mappings"),
        ([deal()], {"sender": None}, "--sender"),
        ([deal()], {"area": None}, "--area"),
        ([deal()], {"day": None}, "--day"),
        ([], {"day": None}, "--day"),
        ([deal(start="2026-10-25 02:30")], {"day": None}, "row 1 (index 0), start: 2026-10-25 02:30 is ambiguous"),
        ([deal()], {"day": "02/01/2026"}, "YYYY-MM-DD"),
        ([deal()], {"version": 0}, "1 to 999"),
        ([deal()], {"round": True}, "whole number"),
    ],
)
def test_what_cannot_be_built_says_what_to_change(deals, options, said):
    assert said in refusal(deals, **options)


def test_a_misspelt_column_is_not_passed_over_in_silence():
    with pytest.warns(esmp.EsmpWarning, match="did you mean agreement"):
        build([deal(area=ABROAD, agreemnt="X", price=50)])


@pytest.mark.parametrize(
    ("end", "allowed", "resolution"),
    [("10:00", [], "PT60M"), ("09:30", [], "PT30M"), ("09:45", [], "PT15M"), ("10:00", ["PT15M"], "PT15M")],
)
def test_the_resolution_is_the_coarsest_that_fits(end, allowed, resolution, profile):
    (series,) = Xml.of(build([deal(end=end)], profile=profile(resolutions=allowed)).xml).series.values()
    assert series.resolutions == [resolution]


def test_each_border_and_agreement_is_a_series_of_its_own():
    rights = {"area": ABROAD, "contract_type": "a01"}
    deals = [deal("buy", area=ABROAD), deal(agreement="R1", **rights), deal(agreement="R2", **rights), deal(area=HOME)]
    draft = build(deals)
    fields = ("type", "out_area", "in_area", "seller", "contract", "agreement")
    found = [[s.get("businessType"), *map(s.field, fields[1:])] for s in Xml.of(draft.xml).series.values()]
    assert found == [
        ["A06", ABROAD, HOME, BIRCH, None, None],
        ["A03", HOME, ABROAD, ALDER, "A01", "R1"],
        ["A03", HOME, ABROAD, ALDER, "A01", "R2"],
        ["A02", HOME, HOME, ALDER, None, None],
    ]
    assert draft.findings == ()


def test_a_profile_gives_the_area_and_the_parties_for_production_and_consumption():
    deals = [deal("produce", None), deal("consume", None)]
    draft = build(deals, "ess-2.3", profile="de", receiver="10XDE-RWENET---W", area=None)
    assert flows(draft).keys() == {("11XFC-PROD-----E", ALDER), (ALDER, "11XFC-CONS-----0")}
    assert {s.field("in_area") for s in Xml.of(draft.xml).series.values()} == {"10YDE-RWENET---I"}
    assert draft.findings == ()


def test_a_market_that_takes_only_energy_gets_energy():
    draft = build([deal(end="08:15", quantity=10.001)], profile="fi")
    assert flows(draft) == {(ALDER, BIRCH): day_with(96, h32_33=Decimal("2.50025"))}
    assert draft.accepted


def test_glns_survive_a_frame_that_holds_them_as_floats():
    draft = build(pd.DataFrame([deal(counterpart=5790000000005), deal("produce", None)]))
    assert (ALDER, "5790000000005") in flows(draft)
    assert b'codingScheme="A10">5790000000005<' in draft.xml


@pytest.mark.parametrize(("delimiter", "mark"), [",.", ";,"])
def test_a_file_that_pandas_wrote_means_what_its_frame_did(delimiter, mark):
    frame = pd.DataFrame([deal(counterpart=5790000000005, quantity=1.5e-5), deal("produce", None, quantity=1e-5)])
    assert flows(build(frame.to_csv(sep=delimiter, decimal=mark).encode())) == {
        (ALDER, "5790000000005"): day_with(h8_10=Decimal("0.000015")),
        (None, ALDER): day_with(h8_10=Decimal("0.00001")),
    }


@pytest.mark.parametrize(
    ("quantities", "said"),
    [
        (["1", "1.23E+03"], "row 3, quantity: '1.23E+03' is not a quantity"),
        (["1", "-1e-05"], "row 3, quantity: '-1e-05' is negative"),
        (["1", "1e+999"], "row 3, quantity: '1e+999' is not a quantity that can be scheduled"),
        (["2.5", "3.5", "4,5", "5,5"], "'4,5' has another decimal mark than quantity in row 2"),
        (["1.125", "0.125", "2,5"], "'2,5' has another decimal mark than quantity in row 3"),
    ],
)
def test_a_quantity_in_a_file_is_not_guessed(quantities, said):
    assert said in refusal(as_csv([deal(quantity=quantity) for quantity in quantities]).encode())


def test_a_side_may_be_a_member_of_an_enumeration():
    assert flows(build([deal(Enum("Side", {"SELL": "sell"}).SELL)])) == SOLD


def test_identifications_hold_without_the_previous_version_and_differ_for_each_receiver():
    first, second = (Xml.of(build(deals).xml) for deals in ([deal()], [deal("buy", CEDAR), deal()]))
    assert list(first.series) == list(second.series)[1:]
    assert first.field("id") == second.field("id") != Xml.of(build([deal()], receiver=NEIGHBOUR).xml).field("id")


@pytest.mark.parametrize("dialect", DIALECTS)
def test_a_draft_is_saved_under_its_name_and_never_over_another(dialect, tmp_path):
    draft, other = build([deal()], dialect), build([], dialect)
    assert draft.save(tmp_path / "out") == draft.save(tmp_path / "out") == tmp_path / "out" / draft.file_name
    assert draft.file_name == f"20260115_TPS_{ALDER}_{GRID}_001.xml"
    assert other.save(tmp_path / "out").read_bytes() == other.xml != draft.xml
    assert (tmp_path / "out" / draft.file_name).read_bytes() == pickle.loads(pickle.dumps(draft)).xml
    assert kit.ack(draft.xml).codes == ["A01"]


def test_the_command(tmp_path):
    flags = ["--sender", kit.ELM, "--receiver", GRID, "--area", HOME, "--day", "2026-01-15", "--round", 0]
    arguments = ["build", kit.PROJECT / "examples" / "deals.csv", *flags]
    built = Xml.of(kit.run(*arguments, "--version", 7).stdout_bytes)
    assert built.field("version") == "7"
    assert built.series[f"BUY-{CEDAR}"].quantities == day_with(h6_8=10, h8_11=15, h11_12=13, h12_18=10)
    for _ in range(2):
        assert kit.run(*arguments, "--previous", tmp_path, "-o", tmp_path).exit_code == 0
    assert sorted(path.name[-7:] for path in tmp_path.iterdir()) == ["001.xml", "002.xml"]


TRADES = st.lists(
    st.tuples(
        st.permutations([ALDER, BIRCH, CEDAR]),
        st.lists(st.integers(0, 23), min_size=2, max_size=2, unique=True).map(sorted),
        st.sampled_from([1, 2, 4]),
        st.decimals(0, 1000, places=5),
    ),
    max_size=12,
)


@given(TRADES, st.sampled_from([DAY, SPRING, AUTUMN]), st.sampled_from([None, 2]), st.sampled_from(DIALECTS))
def test_each_schedule_sums_to_its_deals_and_the_same_deals_always_match(trades, interval, places, dialect):
    midnight = datetime.fromisoformat(interval[:17])
    books, expected = defaultdict(list), defaultdict(Fraction)
    for (seller, buyer, _), (first, last), quarters, quantity in trades:
        start, end = (midnight + timedelta(minutes=15 * quarters * step) for step in (first, last))
        books[seller].append(deal("sell", buyer, start, end, float(quantity)))
        books[buyer].insert(0, deal("buy", seller, start.astimezone(BRUSSELS), end.isoformat(), quantity))
        counted = Fraction(int(Fraction(quantity) * 100 + Fraction(1, 2)), 100) if places else Fraction(quantity)
        for step in range(first * quarters, last * quarters):
            expected[seller, buyer, step] += counted
            expected[buyer, seller, step] -= counted
    drafts = {
        party: build(books[party], to, sender=party, day=midnight.astimezone(BRUSSELS).date(), round=places)
        for party, to in ((ALDER, dialect), (BIRCH, "cim"), (CEDAR, "ess-2.3"))
    }
    for party, draft in drafts.items():
        found = defaultdict(Fraction)
        for series in Xml.of(draft.xml).series.values():
            for step, quantity in enumerate(series.quarters(interval)):
                found[series.field("seller"), series.field("buyer"), step] += Fraction(quantity)
                found[series.field("buyer"), series.field("seller"), step] -= Fraction(quantity)
        assert {k: v for k, v in found.items() if v} == {k: v for k, v in expected.items() if v and party in k}
        assert draft.findings == ()
    told = kit.confirm(*(draft.xml for draft in drafts.values()))
    assert told.anomaly == {}
    assert [confirmation.codes for confirmation in told.confirmation.values()] == [["A06"]] * 3


@pytest.mark.parametrize("market", ["fi", "dk", "no", "se"])
def test_the_same_deals_match_as_energy_whatever_else_a_party_books(market):
    sold = build([deal(), deal("produce", None, end="08:15")], profile=market)
    bought = build([deal("buy", ALDER)], sender=BIRCH, profile=market)
    amount = Decimal("2.5")
    assert flows(sold) == {(ALDER, BIRCH): day_with(96, h32_40=amount), (None, ALDER): day_with(96, h32_33=amount)}
    outcome = esmp.confirm([sold, bought], profile=market)
    assert [Xml.of(reply.xml).codes for reply in outcome.replies[2:]] == [["A06"], ["A06"]]


def test_the_first_of_the_repeated_hours_may_end_at_three():
    halves = [deal(start="02:00A", end="03:00A"), deal(start="02:00B", end="03:00B", quantity=4)]
    assert flows(build(halves, day="2026-10-25")) == {(ALDER, BIRCH): day_with(25, h2_3=10, h3_4=4)}
    assert "row 1" in refusal([deal(start="02:00A", end="05:00A")], day="2026-10-25")


def test_deals_for_another_area_do_not_wipe_out_the_first():
    first = build([deal()])
    assert f"in force in {HOME}" in refusal([deal()], area=ABROAD, previous=first)
    with pytest.warns(esmp.EsmpWarning, match="sent as zeros"):
        emptied = build([], previous=first)
    assert build([deal()], area=ABROAD, previous=emptied).accepted


def test_a_decimal_comma_is_not_taken_for_a_price():
    heads = f"side,counterpart,start,end,quantity,price\nsell,{BIRCH},08:00,10:00,"
    for number in ("10,5", "1,234.5", "1.234,5"):
        assert "row 2: it has more cells" in refusal(f"{heads}{number},\n".encode())
    for quantity_and_price in ("10,5", "10,,"):
        assert flows(build(f"{heads}{quantity_and_price}\n".encode(), columns={"price": None})) == SOLD


def test_a_key_that_is_misspelt_in_one_mapping_is_not_passed_over_in_silence():
    with pytest.warns(esmp.EsmpWarning, match="'aera' is passed over; did you mean area"):
        build([deal(area=ABROAD), deal(aera=ABROAD)])


def test_the_digits_of_a_quantity_are_counted_after_rounding():
    deals = [deal(), deal(quantity=Decimal("1." + "3" * 200))]
    assert "row 2 (index 1), quantity" in refusal(deals)
    assert flows(build(deals, round=1)) == {(ALDER, BIRCH): day_with(h8_10=Decimal("11.3"))}
