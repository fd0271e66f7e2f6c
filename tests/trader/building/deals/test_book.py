"""`build_all`: a whole deal book, cut to one day and split among operators."""

from collections import defaultdict
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from zoneinfo import ZoneInfo

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import esmp
from tests import kit
from tests.kit import ABROAD, ALDER, BIRCH, CEDAR, GRID, HOME, NEIGHBOUR, Xml
from tests.trader.desk import build, day_with, deal, flows

AMPRION, TENNET = "10XDE-RWENET---W", "10XDE-EON-NETZ-C"
WEST, NORTH = "10YDE-RWENET---I", "10YDE-EON------1"
BERLIN = ZoneInfo("Europe/Berlin")
EVE = datetime(2026, 1, 14, 12, tzinfo=UTC)


def build_all(deals, **options):
    usual = {"sender": ALDER, "day": "2026-01-15", "clock": lambda: EVE}
    market = {} if "profile" in options else {"receiver": GRID, "area": HOME}
    return esmp.build_all(deals, **usual | market | options)


def refusal(deals, **options):
    with pytest.raises(esmp.EsmpError) as caught:
        build_all(deals, **options)
    return str(caught.value)


def receivers(drafts):
    return [Xml.of(draft.xml).field("receiver") for draft in drafts]


def sale_in(area, quantity=10):
    """A sale with the production that covers it."""
    return [deal(side, BIRCH, quantity=quantity, delivery_area=area) for side in ("sell", "produce")]


def test_deals_are_cut_to_the_day_and_other_days_are_left_out():
    book = [
        deal(start="2026-01-01", end="2026-02-01", quantity=1),
        deal(start="2026-01-14 22:07", end="2026-01-15 06:00", quantity=2),
        deal(start="2026-01-15 22:00", end="2026-01-16 06:00", quantity=4),
        deal(start="2026-01-14 08:00", end="2026-01-14 24:00", quantity=8),
        deal(day="2026-01-16", start="00:00", quantity=16),
    ]
    (draft,) = build_all(book)
    assert flows(draft) == {(ALDER, BIRCH): day_with(h0_6=3, h6_22=1, h22_24=5)}
    assert (draft.version, draft.changed, draft.findings) == (1, True, ())
    with pytest.raises(esmp.DocumentError, match="outside the day"):
        build(book)


@pytest.mark.parametrize(
    "fault",
    [
        {"quantity": None},
        {"side": "lend"},
        {"delivery_area": "not an area at all, but a note"},
        {"start": "2026-10-25 02:30"},
        {"start": "01/02/2026 08:00", "end": "01/02/2026 09:00"},
    ],
)
def test_a_fault_of_another_day_does_not_stop_this_one(fault):
    other = deal(start="2026-10-25 01:00", end="2026-10-25 09:00") | fault
    (draft,) = build_all([deal(), other], day="2026-10-26")
    assert flows(draft) == {(ALDER, BIRCH): day_with(h8_10=10)}


@pytest.mark.parametrize(
    ("fault", "said"),
    [
        ({"start": None}, "blank"),
        ({"start": [8]}, "not a time"),
        ({"start": "2026-01-10 08:00", "end": "10:00"}, "only one of its start and end"),
        ({"day": "2026-01-14", "start": "22:00", "end": "06:00"}, "must end after"),
        ({"start": "01/02/2026 08:00", "end": "2026-03-01"}, "may be on 2026-01-02 or 2026-02-01"),
        ({"start": "2026-01-14 23:30 EST", "end": "2026-01-15 12:00"}, "EST"),
        ({"start": "08:07"}, "off the grid"),
        ({"quantity": -1}, "negative"),
    ],
)
def test_a_deal_that_may_touch_the_day_is_never_dropped(fault, said):
    message = refusal(pd.DataFrame([deal(day="2026-01-02"), deal() | fault], index=["a", "b"]))
    assert message.startswith("row 2 (index b)")
    assert said in message


@pytest.mark.parametrize(("proof", "hours"), [("13/01/2026", {"h8_10": 10}), ("01/13/2026", {"h12_14": 10})])
def test_the_books_other_dates_show_whether_the_day_or_the_month_comes_first(proof, hours):
    book = [deal(start="02/01/2026 08:00", end="02/01/2026 10:00"), deal(day="01/02/2026", start="12:00", end="14:00")]
    assert "may be on" in refusal(book, day="2026-01-02")
    (draft,) = build_all([*book, deal(day=proof)], day="2026-01-02")
    assert flows(draft) == {(ALDER, BIRCH): day_with(**hours)}


def test_the_decimal_mark_is_that_of_the_whole_book():
    (draft,) = build_all([deal(quantity="1,250"), deal(day="2026-01-16", quantity="2,5")])
    assert flows(draft) == {(ALDER, BIRCH): day_with(h8_10=Decimal("1.25"))}


def test_each_area_goes_to_its_operator():
    drafts = build_all([*sale_in(WEST, 1), *sale_in(NORTH, 2)], profile="de")
    assert receivers(drafts) == [TENNET, AMPRION]
    assert [flows(draft)[ALDER, BIRCH][32] for draft in drafts] == [2, 1]
    assert [Xml.of(draft.xml).field("domain") for draft in drafts] == [NORTH, WEST]
    assert [draft.findings for draft in drafts] == [(), ()]


@pytest.mark.parametrize("options", [{"area": WEST}, {"receiver": AMPRION}])
def test_a_deal_without_an_area_takes_that_of_the_arguments(options):
    assert receivers(build_all([*sale_in(None), *sale_in(NORTH)], profile="de", **options)) == [TENNET, AMPRION]


def test_an_area_without_an_operator_is_named_by_its_rows():
    book = [*sale_in(WEST), *sale_in(ABROAD), deal()]
    lines = refusal(book, profile="de").split("\n")
    assert [line[:5] for line in lines] == ["row 3", "row 4", "row 5"]
    assert f"the operator of {ABROAD} is not known" in lines[0]


def test_several_areas_of_one_operator_are_one_schedule(profile):
    market = profile(operators=[GRID])
    book = [deal(delivery_area=HOME), deal("buy", quantity=4, delivery_area=ABROAD)]
    for draft in (*build_all(book, profile=market), build(book, profile=market, receiver=None, area=None)):
        areas = {series.field("in_area"): series.quantities[8] for series in Xml.of(draft.xml).series.values()}
        assert (areas, draft.accepted) == ({HOME: 10, ABROAD: 4}, True)


def test_a_flow_between_two_areas_of_one_schedule_counts_once():
    export, imported = deal("sell", ALDER, area=ABROAD), deal("buy", ALDER, area=HOME, delivery_area=ABROAD)
    for book in ([export], [imported], [export, imported]):
        (draft,) = build_all(book)
        assert flows(draft) == {(ALDER, ALDER): day_with(h8_10=10)}
    assert "booked in both areas" in refusal([export, imported | {"quantity": 9}])


def test_build_takes_the_deals_of_one_operator_only():
    options = {"profile": "de", "receiver": None, "area": None}
    assert receivers([build(sale_in(NORTH), **options)]) == [TENNET]
    with pytest.raises(esmp.DocumentError, match=f"row 3 .* goes to {AMPRION}, not to {TENNET}"):
        build([*sale_in(NORTH), *sale_in(WEST)], **options)


def test_only_what_differs_from_the_schedule_in_force_is_changed():
    first = build_all([*sale_in(WEST), *sale_in(NORTH)], profile="de")
    second = build_all([*sale_in(WEST, 11), *sale_in(NORTH, 4), *sale_in(NORTH, 6)], profile="de", previous=first)
    assert [(draft.version, draft.changed) for draft in second] == [(2, False), (2, True)]
    assert not build([deal(end="09:15"), deal(start="09:15")], previous=build([deal()])).changed


def test_a_refused_version_is_not_in_force(profile):
    first, second = build([deal()]), build([deal(quantity=1.5)], version=2)
    refused = esmp.acknowledge(second, profile=profile(decimals=0, partial=False)).reply
    for quantity, is_changed in ((10, False), (1.5, True)):
        (draft,) = build_all([deal(quantity=quantity)], previous=[first, second, refused])
        assert draft.changed == is_changed


def test_a_schedule_whose_deals_are_gone_becomes_zeros_once():
    first = build_all([*sale_in(WEST), *sale_in(NORTH)], profile="de")
    with pytest.warns(esmp.EsmpWarning, match="sent as zeros"):
        emptied, kept = build_all(sale_in(WEST), profile="de", previous=first)
    assert (emptied.changed, emptied.accepted, emptied.version, kept.changed) == (True, True, 2, False)
    assert list(flows(emptied).values()) == [[0] * 96] * 2
    again = build_all(sale_in(WEST), profile="de", previous=[*first, emptied])
    assert [draft.changed for draft in again] == [False, False]


def test_a_book_leaves_other_markets_days_and_senders_alone():
    others = [build([deal()], **other) for other in ({"receiver": NEIGHBOUR}, {"day": "2026-01-16"}, {"sender": CEDAR})]
    assert build_all([], previous=others) == []
    assert build_all([], previous=others, profile="de") == []


def test_a_schedule_that_was_only_refused_needs_no_zeros(profile):
    sent = build([deal(quantity=1.5)])
    refused = esmp.acknowledge(sent, profile=profile(decimals=0, partial=False)).reply
    assert build_all([], previous=[sent, refused]) == []


def test_what_a_book_cannot_do_without():
    assert "--day" in refusal([deal()], day=None)
    assert "--sender" in refusal([deal()], sender=None)
    assert "the file is empty" in refusal(b"")


def test_the_command_writes_only_what_is_changed_and_accepted(tmp_path, profile):
    market = profile(operator_areas={GRID: HOME, NEIGHBOUR: ABROAD}, decimals=1)
    sent, book = tmp_path / "sent", tmp_path / "book.csv"
    sent.mkdir()
    command = ["build", book, "--all", "--sender", ALDER, "--day", "2026-01-15", "--profile", market]

    def run(at_home, abroad):
        pd.DataFrame([*sale_in(HOME, at_home), *sale_in(ABROAD, abroad)]).to_csv(book, index=False)
        return kit.run(*command, "--previous", sent, "-o", sent).exit_code, len(list(sent.iterdir()))

    assert [run(1, 1), run(1, 1), run(1, 2), run(1.25, 3), run(1, 3)] == [(0, 2), (0, 2), (0, 3), (1, 4), (0, 4)]
    assert "give a folder" in kit.run(*command).stderr


def test_a_late_change_is_held_back_and_the_rest_of_the_book_goes_out(profile):
    market = profile(operators=[GRID], areas=[HOME], gates=[{"minutes_before": 15}])
    first = build_all([deal()], profile=market)
    at_noon = {"profile": market, "previous": first, "clock": lambda: datetime(2026, 1, 15, 11, tzinfo=UTC)}
    book = [deal(quantity=12), deal(start="18:00", end="19:00", quantity=3)]
    assert [draft.accepted for draft in build_all(book, **at_noon)] == [False]
    (held,) = build_all(book, hold_late=True, **at_noon)
    assert (held.accepted, held.changed, flows(held)) == (True, True, {(ALDER, BIRCH): day_with(h8_10=10, h18_19=3)})
    (again,) = build_all(book, hold_late=True, **at_noon | {"previous": [*first, held]})
    assert (again.changed, [finding.code for finding in again.findings]) == (False, ["A57"])


def test_the_command_holds_a_late_change(tmp_path, profile):
    market = profile(operators=[GRID], areas=[HOME], gates=[{"minutes_before": 15}])
    day = "2020-01-15"
    (first,) = build_all([deal()], day=day, profile=market, clock=lambda: datetime(2020, 1, 14, tzinfo=UTC))
    first.save(tmp_path / "sent")
    pd.DataFrame([deal(quantity=12)]).to_csv(tmp_path / "book.csv", index=False)
    command = ["build", tmp_path / "book.csv", "--all", "--sender", ALDER, "--day", day, "--profile", market]
    command += ["--previous", tmp_path / "sent", "-o", tmp_path / "sent"]
    assert kit.run(*command).exit_code == 1
    held = kit.run(*command, "--hold-late")
    assert held.exit_code == 0
    assert "A57" in held.stderr
    assert "unchanged" in held.stderr


QUARTER = timedelta(minutes=15)
RANDOM_DEALS = st.lists(
    st.tuples(
        st.sampled_from([BIRCH, CEDAR]),
        st.sampled_from([WEST, NORTH, HOME, ABROAD]),
        st.one_of(st.integers(-8, 104), st.integers(-3000, 200)),
        st.one_of(st.integers(1, 100), st.integers(1, 4000)),
        st.decimals(-500, 500, places=3),
    ),
    min_size=1,
    max_size=15,
)


@given(
    RANDOM_DEALS,
    st.sampled_from([date(2026, 1, 15), date(2026, 3, 29), date(2026, 10, 25)]),
    st.sampled_from(["mappings", "frame", "csv"]),
    st.sampled_from(kit.DIALECTS),
)
def test_the_drafts_net_is_the_deals_net_for_each_counterpart_area_and_step(random_deals, day, form, dialect):
    midnight, next_midnight = (datetime.combine(day + timedelta(n), time(), BERLIN).astimezone(UTC) for n in (0, 1))
    step_count = (next_midnight - midnight) // QUARTER
    rows, expected = [], defaultdict(Fraction)
    for counterpart, area, first, length, bought in random_deals:
        start, end = ((midnight + step * QUARTER).astimezone(BERLIN) for step in (first, first + length))
        rows.append({"Cpty": counterpart, "delivery_area": area, "start": start, "end": end, "MW": bought})
        for step in range(max(first, 0), min(first + length, step_count)):
            expected[counterpart, area, step] += Fraction(bought)
    frame = pd.DataFrame(rows)
    book = {"mappings": rows, "frame": frame, "csv": frame.to_csv(index=False).encode()}[form]

    columns = {"Cpty": "counterpart", "MW": "bought"}
    drafts = build_all(book, to=dialect, day=day, profile="de", receiver=GRID, columns=columns)

    scheduled = defaultdict(Fraction)
    for draft, receiver in zip(drafts, receivers(drafts), strict=True):
        for series in Xml.of(draft.xml).series.values():
            area, is_purchase = series.field("in_area"), series.field("buyer") == ALDER
            assert receiver == {WEST: AMPRION, NORTH: TENNET}.get(area, GRID)
            assert len(series.quantities) == step_count
            counterpart = series.field("seller" if is_purchase else "buyer")
            for step, quantity in enumerate(series.quantities):
                scheduled[counterpart, area, step] += Fraction(quantity) * (1 if is_purchase else -1)
    assert len(set(receivers(drafts))) == len(drafts)
    assert {key: net for key, net in scheduled.items() if net} == {key: net for key, net in expected.items() if net}
