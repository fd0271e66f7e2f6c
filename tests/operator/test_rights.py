from decimal import Decimal

import pytest

import esmp
from tests import oracle
from tests.kit import ABROAD, ALDER, BIRCH, CEDAR, HOME, NEIGHBOUR, Xml, export, hours, run, schedule, swap
from tests.operator.day import at, order, right, rights

ELSEWHERE = "99YELSEWHERE---0"


def using(name, points, **fields):
    return export(name, points, **{"type": "A03", "contract": "A01", "agreement": "AG"} | fields)


@pytest.fixture
def border(start):
    """Sends the same series from Alder and from the neighbour."""

    def send(*listed, **settings):
        day = start(neighbours=[NEIGHBOUR], areas=[HOME], **settings)
        day.send(ALDER, *listed)
        day.send(NEIGHBOUR, *listed, role="A04")
        return day

    return send


def held(day, stage="intermediate"):
    replies = day.confirm(stage)
    own, theirs = ([one.quantities for one in replies.confirmation[p].confirmed.values()] for p in (ALDER, NEIGHBOUR))
    assert own == theirs
    return own


@pytest.mark.parametrize("kind", ["ess", "cim-7.0", "cim-7.1"])
def test_the_matched_value_is_cut_to_the_right(border, kind):
    day = border(using("X", 50))
    day.operator.grant(rights(kind, right([60, 50, "40.12345"], interval=hours(0, 3))))
    replies = day.confirm()
    assert "cut to the capacity right" in replies.outcome.report()
    for party in (ALDER, NEIGHBOUR):
        cut = replies.confirmation[party].confirmed["X"]
        assert (cut.quantities, cut.codes) == ([50, 50, Decimal("40.12345")] + [0] * 21, ["A63", "A27"])
        assert [point.codes for point in cut.points[1:4]] == [[], ["A44"], ["A44"]]
        assert [one.codes for _, one in replies.anomaly[party].anomalies] == [["A27"], ["A27"]]


@pytest.mark.parametrize("kind", ["ess", "cim-7.0", "cim-7.1"])
def test_the_fixtures_pass_their_schemas(reference, kind):
    oracle.assert_valid(rights(kind, right(1)))


@pytest.mark.parametrize(
    "other", [{"holder": BIRCH}, {"agreement": "OTHER"}, {"areas": (HOME, ABROAD)}, {"interval": hours(24, 48)}]
)
def test_on_a_border_with_rights_a_series_without_one_has_zero(border, other):
    day = border(using("X", 50), export("IMPLICIT", 7))
    day.operator.grant(rights(day.family, right(99, **other)))
    assert held(day) == [[0] * 24, [7] * 24]


@pytest.mark.parametrize("other", [{"areas": (ELSEWHERE, HOME)}, {"interval": hours(24, 48)}])
def test_elsewhere_nothing_is_checked_and_the_run_says_so(border, other):
    day = border(using("X", 50))
    assert held(day) == [[50] * 24]
    day.operator.grant(rights(day.family, right(1, **other), interval=other.get("interval", hours(0, 24))))
    with pytest.warns(esmp.EsmpWarning, match=f"between {ABROAD} and {HOME}"):
        assert held(day) == [[50] * 24]


@pytest.mark.parametrize(("settings", "shares"), [({}, ["6.666", "3.333"]), ({"decimals": 1}, ["6.6", "3.3"])])
def test_rights_add_up_and_are_shared_in_proportion(border, settings, shares):
    day = border(using("X", 20), using("Y", 10, buyer=CEDAR), **settings)
    day.operator.grant([rights("ess", right(3), right(3)), rights("cim", right(4000, unit="KWT"), id="MORE")])
    assert held(day) == [[Decimal(share)] * 24 for share in shares]


def test_each_partys_right_serves_its_own_trades(border):
    day = border(using("X", 30, buyer=BIRCH), using("Y", 30, buyer=CEDAR))
    day.operator.grant(rights(day.family, right(10), right(100, holder=BIRCH)))
    assert held(day) == [[30] * 24, [5] * 24]


def test_energy_is_cut_only_in_the_part_of_its_step_that_lacks_the_right(border):
    day = border(using("X", 10, unit="MWH"))
    day.operator.grant(rights(day.family, right([20, 20, 8, 20] + [20] * 92, resolution="PT15M")))
    assert held(day) == [[2.5, 2.5, 2] + [2.5] * 93]


@pytest.mark.parametrize(
    ("later", "left"),
    [({"listed": [right(5)]}, 5), ({"listed": []}, 0), ({"status": "A09"}, 0), ({"status": "A13"}, 0)],
)
def test_a_higher_version_curtails_even_a_firm_trade(border, later, left):
    day = border(using("X", 50))
    first = rights(day.family, right(50))
    day.operator.grant(first)
    assert held(day, "firm") == [[50] * 24]
    day.operator.grant(
        rights(day.family, *later.get("listed", [right(50)]), version=2, status=later.get("status", "A02"))
    )
    day.operator.grant(first)
    assert held(day) == [[left] * 24]


def test_the_operators_series_comes_after_the_right(border):
    day = border(using("X", 50))
    day.operator.grant(rights(day.family, right(10)))
    key = {name: using("X", 0)[name] for name in ("type", "contract", "agreement", "in_area", "buyer")}
    day.operator.impose(order(day.family, [30], 0, 1, **key))
    assert held(day) == [[30] + [10] * 23]


def test_the_trader_is_warned_before_sending(family):
    data = schedule(family, using("X", [10] * 22 + [11, 12]))
    receipt = esmp.acknowledge(data, rights=rights(family, right(10)))
    found = [(f.rule, f.code, f.severity, f.series, list(map(str, f.intervals))) for f in receipt.findings]
    assert (receipt.accepted, found) == (True, [("capacity", "A27", "warn", "X", [hours(22, 24)])])
    assert esmp.acknowledge(data, rights=[rights(family, right(12))]).findings == ()
    with pytest.warns(esmp.EsmpWarning, match="none are checked"):
        esmp.acknowledge(data, rights=rights(family, right(1, areas=(ELSEWHERE, HOME))))


def test_only_the_flag_grants_and_the_ledger_remembers(file, tmp_path, profile):
    def confirmed(name, *options):
        settings = profile(neighbours=[NEIGHBOUR])
        run(
            "confirm",
            tmp_path / "in",
            "--profile",
            settings,
            "--ledger",
            tmp_path / "db",
            "--out",
            tmp_path / name,
            *options,
        )
        (path,) = (tmp_path / name).glob(f"*{ALDER}*CNF*")
        return Xml.of(path.read_bytes()).confirmed["X"].quantities[0]

    file("in/a.xml", schedule("ess-2.3", using("X", 50)))
    file("in/n.xml", schedule("cim-5.2", using("X", 50), sender=NEIGHBOUR, role="A04"))
    given = file("in/rights.xml", rights("ess", right(10)))
    more = file("more.xml", rights("cim", right(5), id="MORE"))
    assert [confirmed("a"), confirmed("b", "--rights", given, "--rights", more), confirmed("c")] == [50, 15, 15]
    assert "A27" in run("ack", tmp_path / "in/a.xml", "--rights", given).stderr


def test_the_older_document_is_read_tolerantly():
    data = swap(rights("ess", right(1)), "<Domain ", '<Note v="x"/><Domain ')
    with pytest.warns(esmp.EsmpWarning, match="Note"):
        assert esmp.acknowledge(schedule("ess-2.3", using("X", 2)), rights=data).findings[0].code == "A27"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (schedule(), "rights document is needed"),
        (rights("cim", right(-1)), "negative"),
        (rights("ess", right([1] * 23)), "position 24 is missing"),
        (rights("ess", right("1" * 300)), "digits"),
    ],
)
def test_a_fault_in_the_rights_stops_the_run(data, cause, ledger):
    with pytest.raises(esmp.DocumentError, match=cause):
        esmp.confirm(schedule(), rights=data, ledger=ledger)
    assert not ledger.exists()


def test_a_dispute_does_not_wear_a_firm_share_away(border):
    day = border(using("X", 50), using("Y", 50, buyer=CEDAR))
    day.operator.grant(rights(day.family, right(50)))
    assert held(day, "firm") == [[25] * 24] * 2
    day.send(ALDER, using("X", 50), using("Y", 49, buyer=CEDAR))
    assert held(day) == held(day) == [[25] * 24] * 2
    day.operator.grant(rights(day.family, right(20), version=2))
    assert held(day) == held(day) == [[10] * 24] * 2


def test_reopening_does_not_wear_a_final_share_away(border):
    day = border(using("X", 50), using("Y", 50, buyer=CEDAR))
    day.operator.grant(rights(day.family, right(50)))
    assert held(day, "final") == [[25] * 24] * 2
    day.operator.grant(rights(day.family, right(20), version=2))
    day.operator.reopen("2026-01-15")
    day.send(ALDER, using("X", 50), using("Y", 49, buyer=CEDAR))
    assert held(day) == [[10] * 24] * 2


def test_rights_for_other_hours_of_the_day_make_the_border_checked(family):
    evening = schedule(family, using("X", [9999] * 6), interval=hours(18, 24))
    morning = rights(family, right([5] * 6, interval=hours(0, 6)), interval=hours(0, 6))
    assert [finding.code for finding in esmp.acknowledge(evening, rights=morning).findings] == ["A27"]


def test_a_right_that_is_curtailed_for_final_time_is_no_anomaly(border):
    day = border(using("X", 50))
    day.operator.grant(rights(day.family, right(50)))
    day.confirm("final", until=at(12))
    day.operator.grant(rights(day.family, right([0] * 12 + [50] * 12), version=2))
    assert (held(day), day.confirm().anomaly) == ([[50] * 24], {})


def test_a_second_interval_that_uses_a_right_again_is_pointed_out(border):
    day = border(using("X", 50))
    day.operator.grant(rights(day.family, right(50)))
    day.send(ALDER, using("X", [50] * 23), id="SHORT", interval=hours(0, 23))
    with pytest.warns(esmp.EsmpWarning) as caught:
        day.confirm()
    assert sum("agreement AG count in full in both" in str(warning.message) for warning in caught) == 1


def test_a_level_right_in_finer_steps_leaves_energy_in_its_own(border):
    day = border(using("X", 10, unit="MWH"), using("Y", 20, unit="MWH", buyer=CEDAR))
    day.operator.grant(rights(day.family, right([10] * 96, resolution="PT15M")))
    assert held(day) == [[Decimal("3.333")] * 24, [Decimal("6.666")] * 24]
