"""`esmp.positions`: what each party was last told, step by step."""

import csv
import random
from collections import defaultdict
from datetime import date, datetime, timedelta
from decimal import Decimal

import pytest

import esmp
from tests.kit import (
    ABROAD,
    ALDER,
    AUTUMN,
    BIRCH,
    CEDAR,
    DAY,
    ELM,
    GRID,
    HOME,
    NEIGHBOUR,
    NOW,
    SPRING,
    Xml,
    export,
    hours,
    period,
    production,
    run,
    schedule,
    series,
    status_request,
)
from tests.operator.day import Day, at, order

pytestmark = pytest.mark.filterwarnings("ignore:.*(mandates|neighbours)")

QUARTER = timedelta(minutes=15)


@pytest.fixture
def ledger(tmp_path):
    return tmp_path / "day.db"


@pytest.fixture
def day(family, ledger):
    return Day(family, ledger)


@pytest.fixture
def imposing_day(family, ledger):
    return Day(family, ledger, "nordic")


def column(rows, party, key):
    return [row[key] for row in rows if row["party"] == party]


def distinct(rows, *keys):
    return {tuple(row[key] for key in keys) for row in rows}


def both_ways(ledger):
    """The positions from a ledger, after checking that its files give the same."""
    rows = esmp.positions(ledger=ledger)
    files = [entry.content for entry in esmp.Ledger(ledger).entries()]
    files += [reply.save(ledger.parent / "out") for reply in esmp.Ledger(ledger).replies()]
    assert esmp.positions(files) == rows
    return rows


def test_a_row_has_plain_values_under_the_same_keys_in_each_dialect(day, ledger):
    day.trade(50, 40)
    day.confirm("final")
    rows = both_ways(ledger)
    expected = {
        "day": date(2026, 1, 15),
        "operator": GRID,
        "process": "A01",
        "party": ALDER,
        "series": "S",
        "business_type": "A02",
        "in_area": HOME,
        "out_area": HOME,
        "counterpart": BIRCH,
        "direction": "out",
        "start": at(0),
        "end": at(1),
        "unit": "MAW",
        "sent": Decimal(50),
        "confirmed": Decimal(40),
        "final": True,
        "agreement": None,
        "contract_type": None,
        "in_force": Decimal(50),
        "reasons": "A63 A09",
    }
    assert list(rows[0].items()) == list(expected.items())
    assert list(map(type, rows[0].values())) == list(map(type, expected.values()))
    of_buyer = {"party": BIRCH, "series": "B", "counterpart": ALDER, "direction": "in"}
    of_buyer |= {"sent": 40, "in_force": 40, "reasons": None}
    assert (len(rows), rows[24]) == (48, expected | of_buyer)


@pytest.mark.parametrize(("interval", "steps"), [(SPRING, 23), (AUTUMN, 25)])
def test_production_comes_in_and_consumption_goes_out(day, ledger, interval, steps):
    consumption = series("C", [3] * steps, type="A04", in_area=None, buyer=None)
    day.send(ALDER, production(points=[7] * steps), consumption, interval=interval)
    day.confirm()
    rows = both_ways(ledger)
    assert len(rows) == 2 * steps
    assert distinct(rows, "series", "direction", "counterpart", "confirmed", "final") == {
        ("P1", "in", None, 7, False),
        ("C", "out", None, 3, False),
    }


def test_a_row_stays_as_it_was_told_until_the_next_run(day, ledger):
    day.trade(50, 50)
    assert distinct(both_ways(ledger), "sent", "confirmed", "final") == {(50, None, False)}
    day.confirm()
    day.trade(20, 20)
    assert distinct(both_ways(ledger), "sent", "confirmed") == {(50, 50)}
    day.confirm()
    assert distinct(both_ways(ledger), "sent", "confirmed") == {(20, 20)}


def test_a_schedule_that_was_not_accepted_has_no_rows(day, ledger):
    assert day.send(ALDER, series(points=[1]), interval=hours(1, 0)).codes[0] == "A02"
    assert both_ways(ledger) == []


def test_a_schedule_without_a_reply_has_only_what_was_sent(family):
    first, second = (schedule(family, series(points=version * 5), version=version) for version in (1, 2))
    for files in ([second], [first, second]):
        rows = esmp.positions(files)
        assert [row["start"] for row in rows] == [at(hour) for hour in range(24)]
        keys = ("direction", "counterpart", "sent", "in_force", "confirmed", "reasons", "final")
        assert distinct(rows, *keys) == {("out", BIRCH, 10, None, None, None, False)}


def test_only_a_step_that_was_changed_or_imposed_has_reasons(imposing_day, ledger):
    imposing_day.trade([50, 50] + [7] * 22, [50, 40] + [7] * 22)
    imposing_day.send(CEDAR, series("C", 3, seller=CEDAR, buyer=ELM))
    imposing_day.confirm()
    rows = both_ways(ledger)
    assert column(rows, ALDER, "reasons") == [None, "A63 A09"] + [None] * 22
    assert (column(rows, ELM, "reasons"), column(rows, CEDAR, "reasons")) == (["A30"] * 24, [None] * 24)
    assert column(rows, ELM, "in_force") == [None] * 24


def test_two_rights_on_one_border_are_told_apart(day, ledger, tmp_path):
    rights = {"YEAR": "A04", "DAY": "A01"}
    day.send(ALDER, *(export(name, type="A03", agreement=name, contract=kind) for name, kind in rights.items()))
    day.confirm()
    assert distinct(both_ways(ledger), "agreement", "contract_type") == set(rights.items())
    run("status", "--ledger", ledger, "--positions", tmp_path / "all.csv")
    lines = list(csv.DictReader((tmp_path / "all.csv").read_text().splitlines()))
    assert list(lines[0])[-5:] == ["final", "agreement", "contract_type", "in_force", "reasons"]
    assert distinct(lines, "agreement", "contract_type", "in_force") == {(*right, "10") for right in rights.items()}


@pytest.mark.parametrize("dialect", ["ess-2.3", "ess-3.3", "cim-5.2"])
def test_a_party_without_a_schedule_has_what_is_imposed_on_it(dialect, ledger):
    day = Day(dialect, ledger, "nordic")
    day.trade(50, None)
    day.confirm("final")
    assert distinct(both_ways(ledger), "party", "process", "direction", "counterpart", "sent", "confirmed") == {
        (ALDER, "A01", "out", BIRCH, 50, 50),
        (BIRCH, "A01", "in", ALDER, None, 50),
    }


@pytest.mark.parametrize("sender", [BIRCH, CEDAR], ids=["the party", "an agent"])
def test_what_was_imposed_counts_no_longer_once_somebody_sends_it(imposing_day, ledger, sender):
    imposing_day.trade(50, None)
    imposing_day.confirm()
    imposing_day.send(sender, series("B", 30), subject=BIRCH)
    imposing_day.confirm()
    rows = esmp.positions(ledger=ledger)
    assert (column(rows, BIRCH, "confirmed"), column(rows, ALDER, "confirmed")) == ([30] * 24, [30] * 24)
    assert column(rows, CEDAR, "series") == []


def test_what_is_imposed_on_an_agent_itself_is_its_own(imposing_day, ledger):
    imposing_day.send(BIRCH, series("S", 50), subject=ALDER)
    imposing_day.confirm()
    rows = both_ways(ledger)
    assert (len(rows), distinct(rows, "party", "direction", "confirmed")) == (
        48,
        {(ALDER, "out", 50), (BIRCH, "in", 50)},
    )


def test_an_order_of_the_operator_has_rows_until_it_is_lifted(day, family, ledger):
    day.send(ALDER, production())
    day.operator.impose(order(family, [5, 6], 18, 20))
    with pytest.warns(esmp.EsmpWarning, match="neither party has sent"):
        day.confirm()
    rows = both_ways(ledger)
    assert (column(rows, BIRCH, "start"), column(rows, BIRCH, "confirmed")) == ([at(18), at(19)], [5, 6])
    assert column(rows, ALDER, "confirmed") == [10] * 24 + [5, 6]
    day.operator.impose(order(family, None, 18, 20, version=2))
    day.confirm()
    assert distinct(both_ways(ledger), "party", "series") == {(ALDER, "P1")}


def test_a_refused_series_shows_what_was_sent_and_what_holds(day, ledger):
    day.send(ALDER, production("KEPT", 4))
    refused = [production("KEPT", -1), production("NEW", -2, meter="M"), production("BROKEN", [1] * 30, meter="N")]
    assert day.send(ALDER, *refused, production("GOOD", 3, meter="O")).codes[0] == "A03"
    day.confirm()
    rows = both_ways(ledger)
    assert (len(rows), distinct(rows, "series", "sent", "in_force", "confirmed")) == (
        96,
        {("KEPT", -1, 4, 4), ("NEW", -2, 0, 0), ("BROKEN", None, 0, 0), ("GOOD", 3, 3, 3)},
    )
    assert distinct(rows, "series", "reasons") == {("GOOD", None), *((one["id"], "A20 A26") for one in refused)}


def test_after_a_partial_cut_off_each_step_says_whether_it_is_final(day, ledger):
    day.trade(50, 50)
    day.confirm("final", until=at(6))
    assert column(both_ways(ledger), ALDER, "confirmed") == [50] * 6 + [None] * 18
    day.trade([50] * 6 + [20] * 18, [50] * 6 + [20] * 18)
    day.confirm()
    rows = both_ways(ledger)
    for party in (ALDER, BIRCH):
        assert column(rows, party, "confirmed") == [50] * 6 + [20] * 18
        assert column(rows, party, "final") == [True] * 6 + [False] * 18


@pytest.mark.parametrize("runs_again", [False, True])
@pytest.mark.parametrize(("unit", "in_first_quarter"), [("MAW", 10), ("MWH", Decimal("2.5"))])
def test_a_cut_off_inside_a_step_splits_its_row(day, ledger, unit, in_first_quarter, runs_again):
    for party in (ALDER, BIRCH):
        day.send(party, series(unit=unit))
    day.confirm()
    day.confirm("final", until=at(6.25))
    if runs_again:
        day.confirm()
    rows = [row for row in both_ways(ledger) if row["party"] == ALDER]
    assert [row["start"] for row in rows] + [at(24)] == [at(0)] + [row["end"] for row in rows]
    last_final = [row for row in rows if row["final"]][-1]
    assert (last_final["end"], last_final["sent"], last_final["confirmed"]) == (at(6.25), *[in_first_quarter] * 2)
    assert sum(quarters_in(rows)[ALDER, "S1"]) == 24 * 4 * in_first_quarter


def test_a_reopened_day_is_not_final_until_it_is_closed_again(day, ledger):
    day.trade(50, 50)
    day.confirm("final")
    day.operator.reopen("2026-01-15")
    assert distinct(esmp.positions(ledger=ledger), "confirmed", "final") == {(50, False)}
    day.trade(20, 20)
    day.confirm()
    assert distinct(both_ways(ledger), "confirmed", "final") == {(20, False)}
    day.confirm("final")
    assert distinct(both_ways(ledger), "confirmed", "final") == {(20, True)}


def test_a_confirmation_counts_once_it_is_delivered(day, ledger):
    def fail(_):
        raise ConnectionError

    day.trade(50, 50)
    day.confirm()
    day.trade(20, 20)
    with pytest.raises(ConnectionError):
        day.confirm("final", send=fail)
    with pytest.warns(esmp.EsmpWarning, match="leave out 2 of the ledger's confirmations"):
        assert distinct(esmp.positions(ledger=ledger), "confirmed", "final") == {(50, False)}
    day.confirm()
    assert distinct(esmp.positions(ledger=ledger), "confirmed", "final") == {(20, True)}


def test_a_signed_trade_keeps_the_direction_in_which_each_side_states_it(day, ledger):
    day.send(ALDER, series(points=10, type="A08"))
    day.send(BIRCH, series(points=-10, type="A08", buyer=ALDER, seller=BIRCH))
    day.confirm()
    assert distinct(both_ways(ledger), "party", "direction", "counterpart", "confirmed") == {
        (ALDER, "out", BIRCH, 10),
        (BIRCH, "out", ALDER, -10),
    }


@pytest.mark.parametrize("buyer", [ALDER, ELM])
@pytest.mark.parametrize("domain", [HOME, ABROAD])
def test_an_export_comes_in_for_the_neighbouring_operator(day, ledger, buyer, domain):
    day.send(ALDER, export(buyer=buyer))
    day.send(NEIGHBOUR, export(buyer=buyer), role="A04", domain=domain)
    day.confirm()
    assert distinct(both_ways(ledger), "party", "direction", "counterpart", "confirmed") == {
        (ALDER, "out", buyer, 10),
        (NEIGHBOUR, "in", ALDER, 10),
    }


def test_confirmations_alone_give_all_but_what_was_sent(day, ledger):
    day.trade(50, 40)
    replies = day.confirm("final").outcome.replies
    expected = [row | {"sent": None, "in_force": None} for row in esmp.positions(ledger=ledger)]
    assert esmp.positions([reply.xml for reply in reversed(replies)]) == expected


def test_the_time_between_two_periods_has_no_row(ledger):
    periods = [period([1, 2], interval=hours(0, 2)), period([3], interval=hours(5, 6))]
    esmp.confirm(schedule("cim-5.2", production(periods=periods)), ledger=ledger)
    assert [(row["start"], row["confirmed"]) for row in both_ways(ledger)] == [(at(0), 1), (at(1), 2), (at(5), 3)]


def test_each_side_keeps_its_own_unit_and_steps(day, ledger):
    day.send(ALDER, series("S", 10, unit="MWH"))
    day.send(BIRCH, series("B", [2500] * 95 + [500], unit="KWH", resolution="PT15M"))
    day.confirm("final")
    rows = both_ways(ledger)
    assert distinct(rows, "party", "unit") == {(ALDER, "MWH"), (BIRCH, "KWH")}
    assert column(rows, BIRCH, "confirmed") == [2500] * 95 + [500]
    assert quarters_in(rows)[ALDER, "S"] == [Decimal("2.5")] * 95 + [Decimal("0.5")]
    assert sum(column(rows, ALDER, "sent")) == 240


def test_a_variable_block_has_a_row_for_each_step(ledger):
    blocks = production(periods=[period([(1, 5), (19, 8)])], curve="A03")
    esmp.confirm(schedule("cim-5.2", blocks), ledger=ledger)
    assert column(both_ways(ledger), ALDER, "confirmed") == [5] * 18 + [8] * 6


def test_a_sender_that_is_outranked_adds_nothing(day, ledger):
    day.trade(50, 50)
    day.send(CEDAR, series("BY-AGENT", 70), subject=BIRCH)
    day.confirm()
    assert distinct(both_ways(ledger), "party", "series", "sent", "confirmed") == {
        (ALDER, "S", 50, 50),
        (BIRCH, "B", 50, 50),
        (BIRCH, "BY-AGENT", 70, 0),
    }


def test_the_answer_to_a_status_request_is_told_too(day, family, ledger):
    day.trade(50, 50)
    day.confirm()
    day.trade(20, 20)
    day.operator.receive(status_request(family))
    assert distinct(both_ways(ledger), "party", "confirmed") == {(ALDER, 20), (BIRCH, 50)}


def test_days_and_processes_are_kept_apart(ledger):
    for quantity, fields in enumerate([{}, {"process": "A02", "id": "INTRADAY"}, {"interval": hours(24, 48)}]):
        esmp.confirm(schedule("cim-5.2", production(points=quantity), **fields), ledger=ledger)
    first_day = {(date(2026, 1, 15), "A01", 0), (date(2026, 1, 15), "A02", 1)}
    assert distinct(both_ways(ledger), "day", "process", "confirmed") == first_day | {(date(2026, 1, 16), "A01", 2)}
    assert distinct(esmp.positions((), ledger, "2026-01-15"), "day", "process", "confirmed") == first_day


def quarters_in(rows):
    """The confirmed quantity in each quarter-hour of the day, by party and series. Energy is divided evenly."""
    by_series = defaultdict(lambda: [Decimal(0)] * 96)
    for row in rows:
        first, last = ((row[end] - at(0)) // QUARTER for end in ("start", "end"))
        for quarter in range(first, last):
            share = row["confirmed"] / (last - first if row["unit"] == "MWH" else 1)
            by_series[row["party"], row["series"]][quarter] += share
    return dict(by_series)


def random_trade(chance, seller, buyer):
    resolution, steps = chance.choice([("PT60M", 24), ("PT15M", 96)])
    points = [chance.choice([0, 5, 5, 5, "7.25"]) for _ in range(steps)]
    return series(f"{seller[3]}-{buyer[3]}", points, resolution=resolution, seller=seller, buyer=buyer)


@pytest.mark.parametrize("seed", range(8))
def test_both_sides_of_every_trade_are_equal_and_equal_the_confirmations(seed, ledger):
    chance = random.Random(seed)
    parties = [ALDER, BIRCH, CEDAR, ELM]
    dialects = dict(zip(parties, chance.sample(["ess-2.3", "ess-3.3", "cim-5.0", "cim-5.2"], 4), strict=True))
    trades = [(seller, buyer) for seller in parties for buyer in parties if seller < buyer]
    sent_by = {party: [trade for trade in trades if party in trade and chance.random() < 0.8] for party in parties}
    operator = esmp.Operator(chance.choice(["default", "nordic"]), ledger, clock=lambda: NOW)
    last_told = {}
    for version, stage in enumerate(["intermediate", "firm", "intermediate", "final"], 1):
        for party in chance.sample(parties, 2):
            all_series = [random_trade(chance, *trade) | {"version": version} for trade in sent_by[party]]
            operator.receive(schedule(dialects[party], *all_series, sender=party, version=version, empty=True))
        replies = operator.confirm(stage=stage, changes_only=True).replies
        last_told |= {reply.party: Xml.of(reply.xml) for reply in replies if reply.kind == "confirmation"}
        rows = esmp.positions(ledger=ledger)

        assert quarters_in(rows) == {
            (party, name): listed.quarters(DAY)
            for party, confirmation in last_told.items()
            for name, listed in (confirmation.confirmed | confirmation.imposed).items()
        }
        for seller, buyer in trades:
            sold = [row for row in rows if (row["party"], row["counterpart"]) == (seller, buyer)]
            bought = [row for row in rows if (row["party"], row["counterpart"]) == (buyer, seller)]
            assert distinct(sold, "direction") <= {("out",)}
            assert distinct(bought, "direction") <= {("in",)}
            assert total_of(sold) == total_of(bought)
        assert distinct(rows, "final") == {(stage == "final",)}
    assert both_ways(ledger) == rows


def total_of(rows):
    return [sum(quantities) for quantities in zip([0] * 96, *quarters_in(rows).values(), strict=True)]


def test_polars_takes_the_rows_without_losing_a_decimal(ledger):
    polars = pytest.importorskip("polars")
    early = [production(name, [1] * 96, resolution="PT15M", meter=name) for name in ("P1", "P2")]
    esmp.confirm(schedule("cim-5.2", *early, series(points="0.125")), ledger=ledger, profile="nordic")
    frame = polars.DataFrame(esmp.positions(ledger=ledger))
    assert frame["confirmed"].sum() == 2 * 96 + 2 * 24 * Decimal("0.125")


def test_the_command_writes_the_rows_as_csv(imposing_day, ledger, tmp_path):
    imposing_day.trade("50.5", None)
    imposing_day.confirm("final")
    assert run("status", "--ledger", ledger, "--positions", tmp_path / "all.csv").exit_code == 0
    lines = list(csv.DictReader((tmp_path / "all.csv").read_text().splitlines()))
    assert [datetime.fromisoformat(line["start"]) for line in lines] == [at(hour) for hour in range(24)] * 2
    assert list(lines[0]) == list(esmp.positions(ledger=ledger)[0])
    assert distinct(lines, "day", "party", "sent", "confirmed", "final") == {
        ("2026-01-15", ALDER, "50.5", "50.5", "true"),
        ("2026-01-15", BIRCH, "", "50.5", "true"),
    }
    run("status", "--ledger", ledger, "--positions", tmp_path / "none.csv", "--day", "2026-01-16")
    assert (tmp_path / "none.csv").read_text().splitlines() == [",".join(lines[0])]


def test_a_quantity_in_the_file_does_not_depend_on_other_rows(ledger, tmp_path):
    whole = production("P1", [1] * 96, resolution="PT15M", meter="P1")
    late_fraction = production("P2", [1] * 95 + ["0.125"], resolution="PT15M", meter="P2")
    esmp.confirm(schedule("cim-5.2", whole, late_fraction), ledger=ledger, profile="nordic")
    run("status", "--ledger", ledger, "--positions", tmp_path / "all.csv")
    lines = list(csv.DictReader((tmp_path / "all.csv").read_text().splitlines()))
    assert distinct(lines, "confirmed") == {("1",), ("0.125",)}


def test_the_command_writes_the_rows_as_a_workbook(day, ledger, tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    day.trade(50, 40)
    day.confirm()
    assert run("status", "--ledger", ledger, "--positions", tmp_path / "day.XLSX").exit_code == 1
    with (tmp_path / "day.XLSX").open("rb") as file:
        heads, *lines = openpyxl.load_workbook(file).active.values
    rows = [dict(zip(heads, line, strict=True)) for line in lines]
    assert (len(rows), distinct(rows, "party", "sent", "confirmed")) == (48, {(ALDER, 50, 40), (BIRCH, 40, 40)})


def test_the_command_refuses_another_kind_of_file_and_an_input(day, ledger, tmp_path):
    day.trade(50, 50)
    done = run("status", "--ledger", ledger, "--positions", tmp_path / "day.txt")
    assert (done.exit_code, ".csv or .xlsx" in done.stderr, (tmp_path / "day.txt").exists()) == (2, True, False)
    assert "overwrite" in run("status", "--ledger", ledger, "--positions", ledger).stderr
    with pytest.raises(esmp.EsmpError, match="there is no ledger"):
        esmp.positions(ledger=tmp_path / "mistyped.db")
