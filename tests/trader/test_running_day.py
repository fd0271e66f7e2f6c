"""`status` and `previous` beside an operator whose day goes on."""

from datetime import UTC, datetime, timedelta
from itertools import count

import pytest
from hypothesis import given
from hypothesis import strategies as st

import esmp
from tests import kit
from tests.kit import ALDER, BIRCH, CEDAR, DIALECTS, GRID, NOW, Xml, hours, period, schedule, series
from tests.trader.desk import build, day_with, deal, flows

NINE = datetime(2026, 1, 15, 8, tzinfo=UTC)


def rights(quantity):
    """Alder's right R1 to export, for the whole day."""
    coded = {"Sender": GRID, "Receiver": ALDER}
    parties = "".join(f'<{n}Identification v="{c}" codingScheme="A01"/><{n}Role v="A04"/>' for n, c in coded.items())
    points = "".join(f'<Interval><Pos v="{n}"/><Qty v="{quantity}"/></Interval>' for n in range(1, 25))
    return f"""<RightsDocument DtdVersion="4" DtdRelease="0">
    <DocumentIdentification v="R"/><DocumentVersion v="1"/><DocumentType v="A23"/>{parties}
    <CreationDateTime v="2026-01-14T09:00:00Z"/><ApplicableTimeInterval v="{kit.DAY}"/>
    <Domain v="{kit.HOME}" codingScheme="A01"/><DocumentStatus v="A02"/>
    <RightsTimeSeries><TimeSeriesIdentification v="1"/><BusinessType v="A33"/>
    <InArea v="{kit.ABROAD}" codingScheme="A01"/><OutArea v="{kit.HOME}" codingScheme="A01"/>
    <RightsHolder v="{ALDER}" codingScheme="A01"/><ContractIdentification v="R1"/><ContractType v="A01"/>
    <MeasureUnitQuantity v="MAW"/><Period><TimeInterval v="{kit.DAY}"/><Resolution v="PT60M"/>{points}</Period>
    </RightsTimeSeries></RightsDocument>""".encode()


class Day:
    """Keeps all that each party sent and was told. The clock moves on by `pace` seconds at each reading."""

    def __init__(self, dialect="cim", pace=1, **options):
        seconds = count(step=pace)
        self.clock = lambda: NOW + timedelta(seconds=next(seconds))
        self.operator = esmp.Operator(clock=self.clock, **options)
        self.dialect, self.profile = dialect, options.get("profile")
        self.mail = {ALDER: [], BIRCH: []}

    def book(self, party, deals):
        self.send(party, build(deals, self.dialect, sender=party, previous=self.mail[party], clock=self.clock))

    def trade(self, party, quantity):
        self.book(party, [deal(quantity=quantity) if party == ALDER else deal("buy", ALDER, quantity=quantity)])

    def send(self, party, draft):
        self.mail[party] += [draft, *self.operator.receive(draft.xml)]

    def confirm(self, **options):
        for reply in self.operator.confirm("2026-01-15", **options).replies:
            self.mail[reply.recipient].append(reply)

    def status(self, party=ALDER):
        (entry,) = esmp.status(self.mail[party], profile=self.profile)
        return entry

    def seen(self, party=ALDER):
        entry = self.status(party)
        return entry.state, [row[4:] for row in entry.differences]


@pytest.mark.parametrize("firm_type", ["A07", "A09"])
def test_a_firm_value_stands_against_a_one_sided_change(firm_type, family, profile):
    day = Day(family, profile=profile(replies={"firm_type": firm_type}))
    day.trade(ALDER, 10)
    day.trade(BIRCH, 10)
    day.confirm(stage="firm")
    assert day.seen() == ("confirmed", [])
    day.trade(ALDER, 4)
    day.confirm(changes_only=True)
    assert day.seen() == ("mismatched", [(4, 10, 10)] * 2)
    assert day.seen(BIRCH) == ("mismatched", [(10, 4, 10)] * 2)
    day.send(BIRCH, day.status(BIRCH).adopt(clock=day.clock))
    day.confirm()
    assert day.seen() == day.seen(BIRCH) == ("confirmed", [])


def test_a_partial_cut_off_is_final_only_for_its_own_time(family):
    day = Day(family)
    day.trade(ALDER, 10)
    day.trade(BIRCH, 12)
    day.confirm(stage="final", until=NINE)
    assert day.seen() == ("mismatched", [(10, 12, 10), (10, 12, None)])
    adopted = day.status().adopt(clock=day.clock)
    assert flows(adopted) == {(ALDER, BIRCH): day_with(h8_9=10, h9_10=12)}
    day.send(ALDER, adopted)
    assert day.seen() == ("accepted", [])
    day.confirm()
    assert day.seen(BIRCH) == ("confirmed", [(12, 10, 10)])
    day.confirm(stage="final")
    assert day.status().state == "final"
    assert esmp.status(day.mail[ALDER][3])[0].state == "accepted"


def test_a_curtailment_is_adopted_and_is_no_schedule_in_the_ledger(tmp_path):
    day = Day(ledger=tmp_path / "day.db")
    day.trade(ALDER, 10)
    day.trade(BIRCH, 10)
    day.operator.impose(
        schedule("cim-5.2", series(periods=[period([3], interval=hours(9, 10))]), sender=GRID, role="A04")
    )
    day.confirm()
    assert day.seen() == ("mismatched", [(10, None, 3)])
    assert [entry.party for entry in esmp.status(ledger=tmp_path / "day.db")] == [ALDER, BIRCH]
    day.send(ALDER, day.status().adopt(clock=day.clock))
    day.confirm()
    assert day.seen() == ("mismatched", [(3, 10, 3)])


def test_where_both_sides_exceed_the_right_the_confirmed_value_is_adopted():
    day, border = Day(), {"area": kit.ABROAD, "contract_type": "A01", "agreement": "R1"}
    day.book(ALDER, [deal(**border)])
    day.send(BIRCH, build([deal("buy", ALDER, **border | {"area": kit.HOME})], sender=BIRCH, area=kit.ABROAD))
    day.operator.grant(rights(4))
    day.confirm()
    assert day.seen() == ("mismatched", [(10, 10, 4)] * 2)
    assert "A27" in day.status().reasons
    assert flows(day.status().adopt()) == {(ALDER, BIRCH): day_with(h8_10=4)}


def test_a_refused_series_shows_in_the_confirmation_alone(family, profile):
    own = build([deal("produce", None), deal("consume", None, quantity=1.5)], family)
    (entry,) = esmp.status([own, *esmp.confirm([own.xml], profile=profile(decimals=0)).confirmations])
    assert (entry.state, {(row.series, row.confirmed) for row in entry.differences}) == ("refused", {("CONSUME", 0)})


def test_a_matched_series_is_no_change():
    own = {"sender": ALDER, "receiver": "10XAT-APG------Z", "area": None, "profile": "at"}
    sent = [build([deal()], **own), build([deal("buy", ALDER)], **own | {"sender": BIRCH})]
    confirmation = esmp.confirm([draft.xml for draft in sent], profile="at").confirmations[0]
    (entry,) = esmp.status(confirmation)
    assert (entry.state, entry.reasons, entry.differences) == ("confirmed", ["A06", "A88"], [])


def test_one_schedule_across_process_types_is_one_entry(family, profile):
    market = profile(same_schedule=["A01", "A18"])
    sent = [schedule(family, kit.production()), schedule(family, kit.production(), version=2, process="A18")]
    (entry,) = esmp.status([*sent, *esmp.confirm(sent, profile=market).replies], profile=market)
    assert (entry.process, entry.accepted_version, entry.state) == ("A18", 2, "confirmed")


QUANTITIES = st.sampled_from([0, 5, 10, 2.5])
BOOKINGS = st.tuples(st.sampled_from([ALDER, BIRCH]), st.sampled_from(["buy", "sell"]), QUANTITIES, QUANTITIES)
RUNS = st.sampled_from([{}, {"stage": "firm"}, {"changes_only": True}])


@given(st.lists(BOOKINGS | RUNS, max_size=7), st.sampled_from(DIALECTS), st.sampled_from([0, 1]))
def test_the_next_version_is_always_in_order_and_the_differences_lead_to_the_confirmation(
    tmp_path_factory, events, dialect, pace
):
    market = tmp_path_factory.mktemp("market") / "whole.toml"
    market.write_text(kit.toml(decimals=0, partial=dialect != "ess-2.3"))
    day = Day(dialect, pace, profile=market)
    for event in [(ALDER, "sell", 5, 5), *events]:
        if isinstance(event, dict):
            day.confirm(**event)
            continue
        party, side, quantity, produced = event
        other = BIRCH if party == ALDER else ALDER
        day.book(party, [deal(side, other, quantity=quantity), deal("produce", CEDAR, quantity=produced)])
        assert not {"A50", "A51", "A52", "A55"} & set(day.status(party).reasons)
    day.confirm()
    entry, last = day.status(), [one for one in day.mail[ALDER] if isinstance(one, esmp.Draft)][-1]
    expected = {name: one.quantities for name, one in Xml.of(last.xml).series.items()}
    for row in entry.differences:
        if row.series in expected:
            expected[row.series][row.start.hour + 1] = row.confirmed
    confirmed = {name: one.quantities for name, one in Xml.of(day.mail[ALDER][-1].xml).confirmed.items()}
    assert {name: q for name, q in expected.items() if any(q)} == {name: q for name, q in confirmed.items() if any(q)}
    assert entry.state != "confirmed" or not entry.differences
