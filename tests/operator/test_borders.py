"""Two operators do not end with different quantities for one border in silence."""

import itertools
import runpy
from datetime import timedelta

import pytest

import esmp
from tests.kit import (
    ABROAD,
    ALDER,
    BIRCH,
    CEDAR,
    GRID,
    HOME,
    NEIGHBOUR,
    NOW,
    PROJECT,
    Xml,
    export,
    run,
    schedule,
    series,
    swap,
)
from tests.operator.day import at, order

pytestmark = pytest.mark.filterwarnings("ignore:.*anybody may claim")

SETTINGS = {"operators": [GRID], "neighbours": [NEIGHBOUR], "areas": [HOME]}
ALL_DAY = "2026-01-15 00:00 CET to 2026-01-16 00:00 CET"


def their_confirmation(family, points, minute=0, until=None, ours=(), **fields):
    """What the neighbour, which runs esmp too, confirms to us if its own party and we both send these quantities."""
    identifications = (f"N{minute}-{number}" for number in itertools.count())
    neighbour = esmp.Operator(clock=lambda: NOW + timedelta(minutes=minute), new_id=lambda: next(identifications))
    trade = export(points=points, **fields)
    neighbour.receive(schedule(family, trade, receiver=NEIGHBOUR, domain=ABROAD if family != "ess-2.3" else None))
    neighbour.receive(schedule(family, trade, *ours, sender=GRID, role="A04", receiver=NEIGHBOUR))
    replies = neighbour.confirm(stage="final", until=until).replies
    (reply,) = (reply for reply in replies if (reply.recipient, reply.kind) == (GRID, "confirmation"))
    return reply.xml


@pytest.fixture
def border(start):
    """An export of 50 MW is firm."""
    day = start(**SETTINGS)
    day.send(ALDER, export(points=50))
    day.send(NEIGHBOUR, export(points=50), role="A04")
    day.confirm("firm")
    return day


def exported(border, stage="intermediate", **options):
    return border.confirm(stage, **options).confirmation[ALDER].confirmed["X1"].quantities


def warnings_of(action):
    with pytest.warns(esmp.EsmpWarning) as caught:
        action()
    return [str(warning.message) for warning in caught]


class TestComparing:
    def test_the_run_that_receives_it_warns_and_so_does_each_binding_run(self, border):
        theirs = their_confirmation(border.family, [50] * 18 + [10] * 2 + [50] * 4)
        expected = [
            f"{NEIGHBOUR} has confirmed other quantities for the trade from {ALDER} in {HOME} to {ALDER} in {ABROAD},"
            " in 2026-01-15 18:00 CET to 2026-01-15 20:00 CET: we have 100 MWh and it has 20 MWh, and they differ by"
            " 80 MWh"
        ]
        assert warnings_of(lambda: border.confirm(sources=theirs, changes_only=True)) == expected
        assert border.confirm(sources=theirs, changes_only=True).outcome.replies == ()
        assert exported(border) == [50] * 24
        for stage in ("firm", "final", "final"):
            assert warnings_of(lambda stage=stage: border.confirm(stage)) == expected
        assert exported(border) == [50] * 24

    def test_receive_acknowledges_it_and_warns_at_once(self, border):
        with pytest.warns(esmp.EsmpWarning, match="differ by 960 MWh"):
            (reply,) = border.operator.receive(their_confirmation(border.family, 10))
        assert Xml.of(reply.xml).codes == ["A01"]

    def test_one_that_comes_after_our_cut_off_is_compared_with_the_final_quantities(self, border):
        border.operator.impose(order(border.family, [20] * 24, 0, 24, type="A06", in_area=ABROAD, buyer=ALDER))
        border.confirm("final")
        with pytest.warns(esmp.EsmpWarning, match="we have 480 MWh and it has 1200 MWh"):
            border.confirm(sources=their_confirmation(border.family, 50), changes_only=True)

    @pytest.mark.parametrize("fields", [{"points": 50}, {"points": [12500] * 96, "unit": "KWH", "resolution": "PT15M"}])
    def test_equal_quantities_cause_no_warning(self, border, fields):
        assert (
            exported(border, "final", day="2026-01-15", sources=their_confirmation(border.family, **fields))
            == [50] * 24
        )

    def test_a_trade_that_only_one_operator_has_differs(self, border):
        confirmation = their_confirmation(border.family, 7, buyer=BIRCH)
        ours, theirs = warnings_of(lambda: border.operator.receive(confirmation))
        assert f"to {ALDER} in {ABROAD}, in {ALL_DAY}: we have 1200 MWh and it has 0 MWh" in ours
        assert f"to {BIRCH} in {ABROAD}, in {ALL_DAY}: we have 0 MWh and it has 168 MWh" in theirs

    def test_the_one_that_was_created_last_counts_for_the_time_that_it_covers(self, border):
        morning = their_confirmation(border.family, 50, minute=2, until=at(12))
        border.operator.receive(morning)
        whole_day = their_confirmation(border.family, 10, minute=1)
        (warning,) = warnings_of(lambda: border.operator.receive(whole_day))
        assert "in 2026-01-15 12:00 CET to 2026-01-16 00:00 CET" in warning
        border.operator.receive(their_confirmation(border.family, 50, minute=3))
        assert exported(border, "final") == [50] * 24

    def test_a_stranger_is_only_acknowledged(self, border):
        theirs = swap(their_confirmation(border.family, 10), NEIGHBOUR, CEDAR)
        assert exported(border, "final", day="2026-01-15", sources=theirs) == [50] * 24


class TestImposing:
    @pytest.mark.parametrize("dialect", ["ess-2.3", "ess-3.3", "ess-4.1", "cim-5.0", "cim-5.2"])
    def test_its_series_are_set_as_ours_would_be(self, border, dialect):
        theirs = their_confirmation(dialect, 10)
        with pytest.warns(esmp.EsmpWarning, match="differ by 960 MWh"):
            border.operator.receive(theirs)
        for _ in range(2):
            border.operator.impose(theirs)
        for confirmation in border.confirm("final").confirmation.values():
            (one,) = confirmation.confirmed.values()
            assert (one.quantities, one.codes) == ([10] * 24, ["A63", "A26"])

    @pytest.mark.parametrize("step", [1, -1])
    def test_the_one_that_was_created_last_holds_for_the_time_that_it_covers(self, border, step):
        whole_day = their_confirmation(border.family, 10, minute=1)
        morning = their_confirmation(border.family, 30, minute=2, until=at(12))
        for confirmation in [whole_day, morning][::step]:
            border.operator.impose(confirmation)
        assert exported(border, "final") == [30] * 12 + [10] * 12

    def test_a_later_one_warns_of_the_delivered_time_that_it_changes(self, border):
        border.operator.impose(their_confirmation(border.family, 10, minute=1))
        border.now = at(16)
        border.operator.impose(their_confirmation(border.family, [10] * 16 + [20] * 8, minute=2))
        with pytest.warns(esmp.EsmpWarning, match="changes 2026-01-15 14:00 CET to 2026-01-15 16:00 CET, whose gate"):
            border.operator.impose(their_confirmation(border.family, [10] * 14 + [30] * 10, minute=3))
        assert exported(border, "final") == [10] * 14 + [30] * 10

    def test_an_earlier_one_changes_no_delivered_time(self, border):
        border.operator.impose(their_confirmation(border.family, 10, minute=2))
        border.now = at(16)
        border.operator.impose(their_confirmation(border.family, 30, minute=1))
        assert exported(border, "final") == [10] * 24

    def test_a_later_order_of_our_own_overrules_it(self, border):
        border.operator.impose(their_confirmation(border.family, 10))
        border.operator.impose(order(border.family, [3], 0, 1, type="A06", in_area=ABROAD, buyer=ALDER))
        assert exported(border, "final") == [3] + [10] * 23

    def test_only_the_trades_across_our_border_are_taken(self, border):
        border.send(BIRCH, series("B", 50))
        others = [series("INLAND", 9), export("FAR", 9, out_area="99YTHIRD-------5")]
        border.operator.impose(their_confirmation(border.family, 10, ours=others))
        confirmations = border.confirm("final").confirmation
        assert [one.imposed for one in confirmations.values()] == [{}] * 3
        assert confirmations[BIRCH].confirmed["B"].codes == ["A63", "A28"]

    def test_a_stranger_is_refused(self, border):
        with pytest.raises(esmp.DocumentError, match="one of its `neighbours`"):
            border.operator.impose(swap(their_confirmation(border.family, 10), NEIGHBOUR, CEDAR))

    def test_a_negative_quantity_is_refused(self, border):
        with pytest.raises(esmp.DocumentError, match="A46"):
            border.operator.impose(swap(their_confirmation(border.family, 12345), "12345", "-1"))

    def test_one_without_a_process_is_refused_if_two_markets_fit(self, border):
        border.send(ALDER, export(points=50), process="A18")
        with pytest.raises(esmp.DocumentError, match="names no process"):
            border.operator.impose(their_confirmation("ess-2.3", 10))


def test_acknowledging_on_a_ledger_compares_too(ledger, profile):
    ours = [schedule("cim-5.2", export(points=50), **fields) for fields in ({}, {"sender": NEIGHBOUR, "role": "A04"})]
    esmp.confirm(ours, ledger=ledger, profile=profile(**SETTINGS), final=True)
    with pytest.warns(esmp.EsmpWarning, match="differ by 960 MWh"):
        assert esmp.acknowledge(their_confirmation("cim-5.2", 10), ledger=ledger).code == "A01"


def test_the_command_compares_and_imposes(tmp_path, ledger, file, profile):
    file("in/alder.xml", schedule("cim-5.2", export(points=50)))
    file("in/border.xml", schedule("cim-5.2", export(points=50), sender=NEIGHBOUR, role="A04"))
    command = ["confirm", tmp_path / "in", "--ledger", ledger, "--out", tmp_path / "out", "--changes-only"]
    run(*command, "--profile", profile(**SETTINGS), "--firm")
    theirs = file("in/theirs.xml", their_confirmation("cim-5.2", 10))
    polled = run(*command)
    assert (polled.exit_code, "differ by 960 MWh" in polled.stderr) == (0, True)
    assert "differ" not in run(*command, "--impose", theirs, "--final").stderr
    assert {row["confirmed"] for row in esmp.positions(ledger=ledger)} == {10}


def test_the_example_of_two_operators_ends_with_equal_finals(capsys):
    runpy.run_path(PROJECT / "examples/border/run.py", run_name="__main__")
    mismatch, firm, curtailed, warning, final = capsys.readouterr().out.splitlines()
    assert [line[27:] for line in (mismatch, firm, curtailed, final)] == [
        "home 40 40, abroad 40 40",
        "home 50 50, abroad 50 50",
        "home 50 50, abroad 50 10",
        "home 50 10, abroad 50 10",
    ]
    assert warning.endswith("differ by 80 MWh")
