"""What one run leaves for the next, and which markets a run is for."""

import os
import sqlite3
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

import pytest

import esmp
from tests.kit import (
    ALDER,
    BIRCH,
    CEDAR,
    NEIGHBOUR,
    NOW,
    Replies,
    Xml,
    confirm,
    export,
    hours,
    production,
    run,
    schedule,
    series,
    status_request,
)
from tests.operator.day import at, order

TOMORROW = schedule(interval=hours(24, 48))
PAIR = [schedule("ess-2.3", series(points=10)), schedule("cim-5.2", series(points=7), sender=BIRCH)]


def told(replies):
    return [(reply.party, reply.kind) for reply in replies.outcome.replies]


def is_open(ledger, interval):
    return esmp.acknowledge(schedule(interval=interval, sender=CEDAR, empty=True), ledger=ledger).accepted


def test_changes_only_leaves_out_what_a_party_was_last_told(day):
    day.trade(10, 7)
    day.send(CEDAR, production(buyer=CEDAR))
    assert len(told(day.confirm(changes_only=True))) == 5
    assert told(day.confirm(changes_only=True)) == []
    day.trade(8, None)
    assert told(day.confirm(changes_only=True)) == [
        (ALDER, "anomaly_report"),
        (ALDER, "confirmation"),
        (BIRCH, "anomaly_report"),
    ]
    for stage in ("firm", "final", "final"):
        assert sorted(day.confirm(stage, changes_only=True).confirmation) == [ALDER, BIRCH, CEDAR]
        assert told(day.confirm(changes_only=True)) == []


def test_a_report_that_was_not_handed_over_is_sent_again(day):
    day.trade(10, 10)
    day.confirm()
    day.operator.impose(order(day.family, [1], 0, 1))
    with pytest.raises(ZeroDivisionError):
        day.confirm(changes_only=True, send=lambda replies: 1 / 0)
    day.operator.impose(order(day.family, [], 0, 1, version=2))
    assert sorted(day.confirm(changes_only=True).confirmation) == [ALDER, BIRCH]


def test_every_reply_is_kept_with_its_time(ledger):
    sent = [
        reply
        for final in (False, True)
        for reply in esmp.confirm(PAIR, ledger=ledger, final=final, clock=lambda: NOW).replies
    ]
    with closing(sqlite3.connect(ledger)) as database:
        kept = database.execute("SELECT file_name, at FROM replies ORDER BY id").fetchall()
    assert {name for name, _ in kept} == {reply.file_name for reply in sent}
    assert [time for _, time in kept] == [NOW.isoformat()] * (2 + 4) + [(NOW + timedelta(seconds=1)).isoformat()] * 4


def test_a_market_goes_on_under_its_profile(ledger, profile):
    seller = profile(matching={"mismatch": "seller"}, decimals=0)
    esmp.confirm(PAIR, ledger=ledger, profile=seller)
    assert confirm(ledger=ledger, final=False).confirmation[BIRCH].confirmed["S1"].quantities == [10] * 24
    assert not esmp.acknowledge(schedule("ess-2.3", series(points="1.5", version=2), version=2), ledger=ledger).accepted
    esmp.confirm(ledger=ledger, profile=seller)
    with pytest.warns(esmp.EsmpWarning, match="another profile"):
        esmp.confirm(ledger=ledger, profile="default")
    assert confirm(ledger=ledger).confirmation[ALDER].confirmed["S1"].quantities == [7] * 24


def test_a_final_run_needs_the_users_policy_again(ledger):
    options = {"ledger": ledger, "policy": lambda mismatch: 1}
    esmp.confirm([*PAIR, schedule(interval=hours(-24, 0))], **options)
    with pytest.warns(esmp.EsmpWarning, match="policy"):
        esmp.confirm(ledger=ledger)
    with pytest.raises(esmp.EsmpError, match="policy of your own"):
        esmp.confirm(ledger=ledger, final=True)
    assert is_open(ledger, hours(0, 24))
    assert confirm(day=date(2026, 1, 15), **options).confirmation[ALDER].confirmed["S1"].quantities == [1] * 24


def test_a_refusal_is_judged_again_under_another_profile_or_time(ledger, profile):
    gated = {"ledger": ledger, "profile": profile(gates=[{"minutes_before": 0}])}
    late = esmp.acknowledge(schedule(), received_at=at(1), **gated)
    assert (late.code, esmp.acknowledge(schedule(), **gated)) == ("A02", late)
    in_time = esmp.acknowledge(schedule(), received_at=at(0), **gated)
    assert (in_time.code, esmp.acknowledge(schedule(), received_at=at(2), **gated)) == ("A01", in_time)

    stranger = schedule(sender=BIRCH)
    assert not esmp.acknowledge(stranger, ledger=ledger, profile=profile(parties=[ALDER]), received_at=at(0)).accepted
    assert esmp.acknowledge(stranger, clock=lambda: at(30), **gated).accepted


def test_a_files_own_time_can_be_its_time_of_receipt(file, tmp_path, profile, ledger):
    for name, data, hour in (("a", PAIR[0], 0), ("b", PAIR[1], 1)):
        os.utime(file(f"in/{name}.xml", data), (at(hour).timestamp(),) * 2)
    options = ["--profile", profile(gates=[{"minutes_before": 0}]), "--ledger", ledger, "--received-at", "file"]
    for _ in range(2):
        assert run("confirm", tmp_path / "in", "--out", tmp_path / "out", *options).exit_code == 1
    assert [(e.received_at, Xml.of(e.replies[0]).codes) for e in esmp.Ledger(ledger).entries()] == [
        (at(0), ["A01"]),
        (at(1), ["A02"]),
    ]
    assert run("ack", "-", *options, input=PAIR[0]).exit_code == 2


@pytest.mark.parametrize("data", [TOMORROW[:-40], b"junk", schedule(interval=hours(24, 48), id="OTHER"), None])
def test_a_broken_or_refused_file_closes_nothing(data, ledger, file, tmp_path):
    esmp.confirm([schedule(), TOMORROW], ledger=ledger)
    (tmp_path / "in").mkdir()
    if data:
        file("in/late.xml", data)
    assert run("confirm", tmp_path / "in", "--final", "--ledger", ledger, "--out", tmp_path / "out").exit_code
    assert (is_open(ledger, hours(0, 24)), is_open(ledger, hours(24, 48))) == (True, True)
    assert list(tmp_path.glob("out/*CNF*")) == []


def test_a_cut_off_closes_what_it_names(ledger, tmp_path):
    esmp.confirm([schedule(), schedule("ess-2.3", production(), process="A02"), TOMORROW], ledger=ledger)
    options = ["confirm", "--final", "--ledger", ledger, "--out", tmp_path / "out"]
    assert run(*options, "--day", "2026-01-15", "--process", "A02").stderr.count("final confirmation") == 1
    assert is_open(ledger, hours(0, 24))
    assert "closed now: 2026-01-15, 2026-01-16" in run(*options).stderr


@pytest.mark.parametrize(
    "options",
    [["--ledger", "gone.db"], ["--ledger", "gone.db", "--final"], ["--ledger", "day.db", "--day", "2026-02-01"]],
)
def test_with_nothing_to_settle_no_file_is_created(options, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    esmp.acknowledge(schedule(), ledger="day.db")
    result = run("confirm", *options, "--out", "out", "--report", "report.html")
    assert (result.exit_code, "nothing to" in result.stderr, [p.name for p in tmp_path.iterdir()]) == (
        2,
        True,
        ["day.db"],
    )
    assert "does not exist" in str(esmp.confirm(ledger="gone.db").errors[0])
    assert not Path("gone.db").exists()


@pytest.mark.parametrize(
    "options", [["--firm"], ["--firm", "--final", "--ledger", "db"], ["--until", "2026-01-15T00:00Z"]]
)
def test_flags_that_do_not_go_together(options, tmp_path):
    assert run("confirm", "-", "--out", tmp_path, *options, input=schedule()).exit_code == 2


def test_a_request_among_the_inputs_is_answered_as_one(day):
    day.trade(10, 7)
    request = status_request(day.family)
    answer = [(ALDER, "anomaly_report"), (ALDER, "confirmation")]
    with pytest.warns(esmp.EsmpWarning, match="nothing is final"):
        assert told(day.confirm("final", sources=request)) == answer
    assert [(reply.party, reply.kind) for reply in day.operator.receive(request)] == answer
    assert told(day.confirm(sources=[request], changes_only=True)) == []
    with_others = told(day.confirm(sources=[request, schedule(sender=CEDAR, empty=True)]))
    assert (len(with_others), len(set(with_others))) == (6, 6)


@pytest.fixture
def old_ledger(ledger):
    with closing(sqlite3.connect(ledger)) as database:
        database.executescript((Path(__file__).parent / "running_ledger_format_1.sql").read_text())
    return ledger


def test_reading_a_ledger_of_format_1_changes_nothing(old_ledger):
    before = old_ledger.read_bytes()
    assert [entry.state for entry in esmp.status(ledger=old_ledger) if entry.day == date(2026, 1, 16)] == ["final"]
    assert (len(list(esmp.Ledger(old_ledger).entries())), old_ledger.read_bytes()) == (6, before)


@pytest.mark.filterwarnings("ignore:.*neighbours")
def test_a_ledger_of_format_1_runs_on(old_ledger):
    entries, today = list(esmp.Ledger(old_ledger).entries()), {"interval": hours(0, 2)}
    operator = esmp.Operator(ledger=old_ledger)
    assert [operator.receive(entry.content)[0].xml for entry in entries] == [entry.replies[0] for entry in entries]
    operator.receive(schedule("ess-2.3", export("N", [1, 1]), sender="IMPOSTOR", role="A04", **today))
    confirmed = Replies(operator.confirm("2026-01-15", stage="firm")).confirmation[ALDER].confirmed
    assert {name: (one.codes, one.quantities) for name, one in confirmed.items()} == {
        "S": (["A20", "A26", "A63", "A09"], [10, 7]),
        "X": ([], [6, 6]),
        "P": (["A20", "A26"], [0, 0]),
    }
    operator.receive(schedule("cim-5.2", series("B", [0, 0], version=2), sender=BIRCH, version=2, **today))
    final = Replies(operator.confirm("2026-01-15", stage="final"))
    assert (final.confirmation[BIRCH].confirmed["B"].quantities, final.confirmation[NEIGHBOUR].codes) == (
        [10, 7],
        ["A06"],
    )

    assert [Xml.of(reply.xml).field("id") for reply in operator.confirm("2026-01-16").replies] == ["R6", "R7"]
    assert not is_open(old_ledger, hours(24, 26))
    assert list(esmp.Ledger(old_ledger).entries())[:6] == entries


def test_status_reads_a_ledger_under_its_profile(ledger, profile):
    versions = [schedule("cim-5.2", production()), schedule("cim-5.2", production(), process="A18", version=2)]
    esmp.confirm(versions, ledger=ledger, profile=profile(same_schedule=["A01", "A18"]))
    assert [(entry.sent_version, entry.state) for entry in esmp.status(ledger=ledger)] == [(2, "confirmed")]


def test_an_order_for_tomorrow_does_not_close_tomorrow(day):
    day.operator.impose(order(day.family, [3] * 24, 24, 48))
    day.confirm("final", sources=PAIR)
    assert day.send(CEDAR, production(buyer=CEDAR), interval=hours(24, 48)).codes == ["A01"]


@pytest.mark.filterwarnings("ignore:.*(mandates|do not pair)")
@pytest.mark.parametrize("sender", [CEDAR, None])
def test_schedules_for_a_few_hours_do_not_draw_an_order_away(day, sender):
    day.trade(50, 50)
    day.operator.impose(order(day.family, [3, 3], 18, 20))
    for party in (ALDER, BIRCH):
        day.send(sender or party, id=party, subject=party, interval=hours(18, 24), empty=True)
    told = [Xml.of(reply.xml) for reply in day.operator.confirm().replies if reply.kind == "confirmation"]
    assert [one.confirmed["S"].quantities[18] for one in told if "S" in one.confirmed] == [3]
    assert not any(one.imposed for one in told)


def test_a_new_market_is_judged_under_the_profile_of_its_day(ledger, profile):
    stranger = schedule(sender=CEDAR, process="A02")
    esmp.confirm([*PAIR, stranger], ledger=ledger, profile=profile(parties=[ALDER, BIRCH]))
    assert [receipt.code for receipt in esmp.confirm([*PAIR, stranger], ledger=ledger).receipts] == [
        "A01",
        "A01",
        "A02",
    ]


@pytest.mark.local_codes
def test_a_batch_is_read_and_sorted_under_the_remembered_profile(ledger, profile):
    def version(number, process):
        return schedule("cim-5.2", production(type="Z01"), version=number, process=process)

    settings = profile(local_codes={"BusinessType": ["Z01"]}, same_schedule=["A01", "A18", "A13"])
    esmp.confirm(version(1, "A01"), ledger=ledger, profile=settings)
    replies = confirm(version(4, "A18"), version(3, "A13"), version(2, "A18"), ledger=ledger)
    assert [receipt.code for receipt in replies.outcome.receipts] == ["A01"] * 3
    assert replies.confirmation[ALDER].get("confirmed_MarketDocument.revisionNumber") == "4"


@pytest.mark.filterwarnings("ignore:.*another profile")
def test_markets_that_began_apart_stay_apart(ledger, profile):
    def version(number, process):
        return schedule("cim-5.2", production(points=number, version=number), version=number, process=process)

    esmp.confirm([version(1, "A01"), version(2, "A18")], ledger=ledger)
    outcome = esmp.confirm(version(3, "A18"), ledger=ledger, profile=profile(same_schedule=["A01", "A18"]), final=True)
    assert [Xml.of(reply.xml).confirmed["P1"].quantities[0] for reply in outcome.replies[1:]] == [3]


@pytest.mark.parametrize(
    "options", [["--until", "2026-01-15T11:30:20Z"], ["--day", "2026-01-16"], ["--process", "A18"]]
)
def test_a_cut_off_that_cannot_be_made_still_acknowledges(options, ledger, tmp_path):
    result = run("confirm", "-", "--final", "--ledger", ledger, "--out", tmp_path / "out", *options, input=schedule())
    assert (result.exit_code, [path.name.split("_")[5] for path in (tmp_path / "out").iterdir()]) == (2, ["ACK"])


def test_a_mistyped_ledger_makes_no_order_final(ledger, tmp_path):
    options = ["--impose", "-", "--final", "--ledger", ledger, "--out", tmp_path / "out"]
    assert run("confirm", *options, input=order("cim-5.2", [1], 0, 1)).exit_code == 2
    assert list(tmp_path.iterdir()) == []


def test_a_polled_inbox_repeats_nothing(file, tmp_path, ledger):
    request = file("in/request.xml", status_request("cim"))
    file("in/junk", "junk")

    def poll():
        run(
            "confirm",
            request.parent,
            "--ledger",
            ledger,
            "--out",
            tmp_path / "out",
            "--changes-only",
            "--received-at",
            "file",
        )
        return len(list((tmp_path / "out").iterdir())), len(list(esmp.Ledger(ledger).entries()))

    assert poll() == poll() == (1, 2)
    os.utime(request, (0, 0))
    assert poll() == (2, 3)


def test_an_old_document_past_todays_limits_locks_nothing(old_ledger):
    with closing(sqlite3.connect(old_ledger)) as database, database:
        (content,) = database.execute("SELECT content FROM documents WHERE id = 3").fetchone()
        padded = content.replace(b"?>", b"?><!--%b-->" % (b"x" * 110_000), 1)
        database.execute("UPDATE documents SET content = ? WHERE id = 3", [padded])
    with pytest.warns(esmp.EsmpWarning, match="neighbours"):
        replies = confirm(ledger=old_ledger, day=date(2026, 1, 15))
    assert replies.confirmation[BIRCH].confirmed["B"].quantities == [10, 7]


def test_the_operators_series_may_run_across_midnight(day):
    day.trade(50, 50)
    day.operator.impose(order(day.family, [10] * 4, 22, 26))
    assert day.settled() == [50] * 22 + [10] * 2
    for sender in (ALDER, BIRCH):
        day.send(sender, series("S", 50), id="NEXT", interval=hours(24, 48))
    replies = Replies(day.operator.confirm("2026-01-16", stage="final"))
    assert [one.confirmed["S"].quantities for one in replies.confirmation.values()] == [[10] * 2 + [50] * 22] * 2


@pytest.mark.local_codes
def test_the_operators_series_are_read_under_the_remembered_profile(family, profile, ledger):
    local = profile(local_codes={"BusinessType": ["Z01"]})
    esmp.confirm(schedule(family, series("S", 5, type="Z01")), ledger=ledger, profile=local)
    outcome = esmp.confirm(ledger=ledger, impose=order(family, [1] * 24, 0, 24, type="Z01"))
    assert Replies(outcome).confirmation[ALDER].confirmed["S"].quantities == [1] * 24


def test_a_request_does_not_hide_that_the_day_of_a_cut_off_is_unknown(day):
    day.trade(50, 50)
    (error,) = day.operator.confirm("2026-02-20", stage="final", sources=status_request("cim")).errors
    assert "nothing to settle for 2026-02-20" in str(error)
    assert day.trade(40, None)[0].codes == ["A01"]


def test_a_higher_version_replaces_an_order_on_both_sides_of_midnight(day):
    day.trade(50, 50)
    day.operator.impose(order(day.family, [10] * 4, 22, 26))
    day.operator.impose(order(day.family, None, 27, 29, version=2))
    assert day.settled() == [50] * 24


def test_a_cut_off_on_an_empty_folder_says_that_no_day_is_named(day, tmp_path):
    day.trade(50, 50)
    (tmp_path / "inbox").mkdir()
    (error,) = day.operator.confirm(stage="final", sources=tmp_path / "inbox").errors
    assert "the inputs hold no file, and no day is named" in str(error)
