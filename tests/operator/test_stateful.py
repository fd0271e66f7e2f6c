"""Seeded random days, run beside the model. ESMP_DAYS sets how many pairs of days."""

import itertools
import os
from contextlib import suppress
from datetime import timedelta
from functools import cache
from random import Random

import pytest

import esmp
from tests.kit import ALDER, BIRCH, CEDAR, HOME, NEIGHBOUR, NOW, Xml
from tests.operator.model import Day
from tests.operator.short_market import TRADES
from tests.operator.walk import Walk

pytestmark = pytest.mark.filterwarnings("ignore::esmp.EsmpWarning")

DAYS = int(os.environ.get("ESMP_DAYS", "18"))
STEPS = 60


class Operators:
    """Operators that are given the same calls, and must give the same replies.

    With ledgers, two have one, and one of those opens its ledger anew for each call. One with a memory takes part until
    the profile changes, or the clock is to time the schedules. One more is spared every intermediate run, and must bind
    the same quantities.
    """

    def __init__(self, profile, folder, has_ledgers):
        self.profile, self.now, self.has_gates = profile, NOW, bool(profile.gates)
        self._in_memory = [cache(self._opener(None))]
        self._kept, self._reopened = [], []
        self._folder, self._numbers = folder, itertools.count()
        if has_ledgers:
            self._kept = [cache(self._opener(folder / "kept.db"))]
            self._reopened = [self._opener(folder / "reopened.db")]
        self._never_looks = self._opener(folder / "unseen.db") if has_ledgers else cache(self._opener(None))

    def _opener(self, ledger):
        numbers = itertools.count()
        return lambda: esmp.Operator(self.profile, ledger, clock=lambda: self.now, new_id=lambda: f"R{next(numbers)}")

    @property
    def all_have_ledgers(self):
        return not self._in_memory

    def put_in_inbox(self, data, received_at):
        """Gives the file's path. The operator that never polls receives the file at once."""
        path = self._folder / f"{next(self._numbers)}.xml"
        path.write_bytes(data)
        os.utime(path, (received_at.timestamp(),) * 2)
        self._never_looks().receive(path, "file")
        return path

    def change_profile(self, profile):
        self.profile, self._in_memory = profile, []
        self._kept[0].cache_clear()

    def call(self, action, only_looks=False):
        """The replies, which must be the same from all."""
        self.now += timedelta(minutes=1)
        results = [action(operator()) or () for operator in (*self._in_memory, *self._kept, *self._reopened)]
        first, *others = ([(one.file_name, one.xml) for one in replies] for replies in results)
        for other in others:
            assert other == first
        if not only_looks:
            assert quantities_in(action(self._never_looks()) or ()) == quantities_in(results[0])
        return results[0]

    def confirm(self, day, stage="intermediate", **options):
        def action(operator):
            outcome = operator.confirm(day, stage=stage, **options)
            assert not outcome.errors
            return outcome.replies

        return self.call(action, only_looks=stage == "intermediate")

    def fail_to_send(self, day, stage):
        """The replies of a run whose `send` raises."""

        def action(operator):
            unsent = []

            def send(replies):
                unsent.extend(replies)
                raise ConnectionError

            with suppress(ConnectionError):
                operator.confirm(day, stage=stage, send=send)
            return unsent

        unsent = self.call(action, only_looks=True)
        if stage != "intermediate":
            assert quantities_in(self._never_looks().confirm(day, stage=stage).replies) == quantities_in(unsent)
        return unsent


def quantities_in(replies):
    """The quantities of each confirmed or imposed series, by its recipient and identification."""
    quantities = {}
    for reply in replies:
        if reply.kind == "confirmation":
            document = Xml.of(reply.xml)
            for name, series in (document.confirmed | document.imposed).items():
                quantities[reply.recipient, name] = series.quantities
    return quantities


def random_matching(random):
    return {
        "mismatch": random.choice(["minimum", "zero", "buyer", "seller"]),
        "unmatched": random.choice(["zero", "impose"]),
        "priority": random.sample([ALDER, BIRCH, CEDAR], random.choice([0, 0, 0, 1, 2])),
    }


def random_step(walk):
    weights = {walk.send: 8, walk.agree: 4, walk.send_zeros: 2, walk.send_again: 1, walk.send_broken: 0.5}
    weights |= {walk.impose: 3, walk.grant: 2, walk.direct_again: 1, walk.close_a_gate: 2}
    weights |= {walk.intermediate: 4, walk.poll: 1.5, walk.ask: 1.5, walk.fail_to_send: 1}
    weights |= {walk.firm: 2, walk.partial_cut_off: 1.5, walk.reopen: 1.5, walk.overtake: 2}
    [step] = walk.random.choices(list(weights), list(weights.values()))
    print("day", walk.day, end=": ")
    step()


@pytest.mark.parametrize("seed", range(DAYS))
def test_random_days_go_as_the_model_says(seed, profile, tmp_path):
    random = Random(seed)
    settings = {"areas": [HOME]}
    for choice in ({"decimals": 1}, {"neighbours": [NEIGHBOUR]}, {"gates": [{"minutes_before": 0}]}):
        settings |= random.choice([{}, choice])
    matching = random_matching(random)
    print(matching, settings)
    # The ledgers cost most of the time, so they take part in every third case. Only they can change their profile.
    has_ledgers = seed % 3 == 0
    operators = Operators(esmp.load_profile(profile(matching=matching, **settings)), tmp_path, has_ledgers)
    if seed % 6 == 0:
        operators.change_profile(operators.profile)  # So the clock times schedules from the start.
    decimals = settings.get("decimals", 3)
    walks = [Walk(day, operators, Day(TRADES, **matching, decimals=decimals), random) for day in range(2)]
    for walk in walks:
        while not walk.model.sent:
            walk.send()

    for _ in range(STEPS):
        random_step(random.choice(walks))
        if has_ledgers and random.random() < 0.03:
            matching = random_matching(random)
            print("profile", matching)
            operators.change_profile(esmp.load_profile(profile(matching=matching, **settings)))
            for walk in walks:
                vars(walk.model).update(matching)

    for walk in walks:
        walk.cut_off()
    walk = random.choice(walks)
    for step in (
        walk.send,
        walk.impose,
        walk.grant,
        walk.ask,
        walk.intermediate,
        walk.reopen,
        walk.agree,
        walk.cut_off,
    ):
        step()
