"""A poll settles only what new schedules can reach, and must send just what it would after settling everything."""

import itertools
from datetime import timedelta
from random import Random

import pytest

import esmp
from tests.kit import ABROAD, ALDER, BIRCH, CEDAR, ELM, GRID, HOME, NEIGHBOUR, NOW, hours, schedule, series
from tests.operator.model import QUARTERS, Right
from tests.operator.short_market import as_rights

pytestmark = pytest.mark.filterwarnings("ignore::esmp.EsmpWarning")

DAY = "2026-01-15"
PARTIES = [f"99XPARTY-{number:02}-----" for number in range(14)]
LENIENT = {"series-dropped": "off", "series-id": "off", "check-character": "off"}


class Twins:
    """Two operators that get the same calls. One gets rights for another day before each poll, so it settles all."""

    def __init__(self, profile, ledger=None):
        self.now = NOW
        self._versions = itertools.count(1)
        options = {"clock": lambda: self.now, "new_id": lambda: "R"}
        self.polling = esmp.Operator(profile, ledger, **options)
        self.thorough = esmp.Operator(profile, **options)

    def both(self, action):
        self.now += timedelta(minutes=1)
        return [action(operator) for operator in (self.polling, self.thorough)]

    def receive(self, data, received_at=None):
        self.both(lambda operator: operator.receive(data, received_at or self.now))

    def poll(self):
        right = Right("EXPORT", ALDER, [1] * len(QUARTERS))
        self.thorough.grant(as_rights(9, "cim-7.0", "OTHER-DAY", next(self._versions), "A02", [right], Random(0)))
        polled, thorough = self.both(lambda operator: operator.confirm(DAY, changes_only=True))
        assert not polled.errors
        assert [reply.xml for reply in polled.replies] == [reply.xml for reply in thorough.replies]
        return polled


def random_series(party, random):
    """Mostly a trade with a neighbour in the list of parties, so that a change leaves most of the market alone."""
    place = PARTIES.index(party)
    other, stranger = (PARTIES[(place + step) % len(PARTIES)] for step in (random.choice([-1, 1]), 2))
    seller, buyer = random.sample([party, other], 2)
    kinds = {
        "trade": {"seller": seller, "buyer": buyer},
        "signed": {"seller": seller, "buyer": buyer, "type": "A08"},
        "energy": {"seller": seller, "buyer": buyer, "unit": "MWH"},
        "of others": {"seller": other, "buyer": stranger, "unit": random.choice(["MAW", "KWT"])},
        "production": {"type": "A01", "out_area": None, "seller": None, "buyer": random.choice([party, other])},
        "export": {"type": "A06", "in_area": ABROAD, "seller": party, "buyer": party},
    }
    [kind] = random.choices(list(kinds), [12, 2, 1, 2, 2, 0.3])
    return {"points": random.choice([0, 10, 10, 20]), **kinds[kind]}


def random_schedule(version, random):
    party = random.choice(PARTIES[:-2])  # The last two never send.
    header = random.choices([{}, {"sender": ELM, "subject": party}, {"sender": NEIGHBOUR, "role": "A04"}], [12, 1, 1])
    listed = [series(f"S{n}", version=version, **random_series(party, random)) for n in range(random.randint(1, 3))]
    created = f"{NOW + timedelta(seconds=version):%Y-%m-%dT%H:%M:%SZ}"
    fields = {"sender": party, "id": f"DOC-{party}", "version": version, "created": created} | header[0]
    return schedule(random.choice(["cim-5.2", "ess-3.3"]), *listed, **fields)


@pytest.mark.parametrize("seed", range(4))
def test_settling_only_what_changed_equals_settling_everything(seed, profile, tmp_path):
    random = Random(seed)
    matching = {"unmatched": ["zero", "impose"][seed % 2], "mismatch": random.choice(["minimum", "zero", "seller"])}
    settings = profile(matching=matching, rules=LENIENT, gates=[{"minutes_before": 0}])
    twins = Twins(settings, tmp_path / "ledger.db" if seed < 2 else None)
    reports = 0
    for version in range(1, 70):
        is_late = version > 45 and random.random() < 0.5
        twins.receive(random_schedule(version, random), NOW + timedelta(hours=12) if is_late else NOW)
        if version == 20:
            ordered = series(**random_series(random.choice(PARTIES), random))
            order = schedule("cim-5.2", ordered, sender=GRID, role="A04")
            twins.both(lambda operator, order=order: operator.impose(order))
        if version == 35:
            twins.both(lambda operator: operator.confirm(DAY, stage="firm"))
        if version > 5 and random.random() < 0.7:
            reports += len(twins.poll().replies)
    assert reports > 50


def test_a_party_is_told_when_a_trade_that_was_imposed_on_it_is_dropped(profile, tmp_path):
    twins = Twins(profile(matching={"unmatched": "impose"}, rules=LENIENT), tmp_path / "ledger.db")
    with_cedar = series("S2", seller=ALDER, buyer=CEDAR)
    twins.receive(schedule("cim-5.2", series(), with_cedar))
    twins.receive(schedule("cim-5.2", series(seller=BIRCH, buyer=ELM), sender=BIRCH))
    twins.poll()
    for version in (2, 3):
        twins.receive(schedule("cim-5.2", with_cedar, version=version))
    assert BIRCH in {reply.party for reply in twins.poll().replies if reply.kind == "confirmation"}


def test_a_party_is_told_when_a_stranger_frees_a_share_of_its_right(profile):
    twins = Twins(profile(areas=[HOME]))
    right = Right("IMPORT", NEIGHBOUR, [20] * len(QUARTERS))
    rights = as_rights(0, "cim-7.0", "RIGHTS", 1, "A02", [right], Random(0))
    twins.both(lambda operator: operator.grant(rights))

    def imported(buyer, quantity, version=1):
        fields = {"type": "A03", "out_area": ABROAD, "contract": "A01", "agreement": "IMPORT", "version": version}
        return series(f"TO-{buyer}", [quantity], seller=NEIGHBOUR, buyer=buyer, **fields)

    first_hour = {"interval": hours(0, 1)}
    far_sides = [imported(BIRCH, 15), imported(CEDAR, 15)]
    twins.receive(schedule("cim-5.2", *far_sides, sender=NEIGHBOUR, role="A04", **first_hour))
    for buyer in (BIRCH, CEDAR):
        twins.receive(schedule("cim-5.2", imported(buyer, 15), sender=buyer, **first_hour))
    twins.poll()
    twins.receive(schedule("cim-5.2", imported(BIRCH, 0, version=2), sender=BIRCH, version=2, **first_hour))
    assert CEDAR in {reply.party for reply in twins.poll().replies if reply.kind == "confirmation"}


def test_the_report_of_a_poll_shows_the_whole_market(profile):
    twins = Twins(profile())
    twins.receive(schedule())
    twins.receive(schedule("cim-5.2", series(points=20), sender=BIRCH))
    twins.receive(schedule("cim-5.2", series(seller=CEDAR, buyer=ELM), sender=CEDAR))
    twins.poll()
    twins.receive(schedule("cim-5.2", series(seller=CEDAR, buyer=ELM), sender=ELM))
    outcome = twins.poll()
    assert {reply.party for reply in outcome.replies} == {CEDAR, ELM}
    assert BIRCH in outcome.report()
