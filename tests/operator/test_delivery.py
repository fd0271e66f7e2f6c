"""Every reply is delivered, and the latest replies tell the truth."""

import json
import logging
import os
import pickle
from datetime import timedelta

import pytest

import esmp
from tests.kit import ALDER, BIRCH, CEDAR, NOW, Xml, hours, run, schedule, series, status_request
from tests.operator.day import at, order

PAIR = [schedule("ess-2.3", series(points=10)), schedule("cim-5.2", series(points=7), sender=BIRCH)]


def told(outcome):
    return [(reply.party, reply.kind) for reply in outcome.replies]


def fail_to_send(operator, **options):
    """Runs with a transport that is down, and returns the replies that it was given."""
    given = []

    def send(replies):
        given.extend(replies)
        raise ConnectionError

    with pytest.raises(ConnectionError):
        operator.confirm(send=send, **options)
    return given


@pytest.mark.parametrize("stage", ["intermediate", "firm", "final"])
def test_the_next_poll_sends_what_was_not_delivered_as_it_was_stored(day, stage):
    lost = fail_to_send(day.operator, sources=PAIR, stage=stage)
    assert len(lost) == 6
    outcome = day.operator.confirm(sources=PAIR, changes_only=True)
    assert (list(outcome.replies), [receipt.code for receipt in outcome.receipts]) == (lost, ["A01", "A01"])
    assert day.operator.confirm(sources=PAIR, changes_only=True).replies == ()


@pytest.mark.parametrize("stage", ["intermediate", "firm", "final"])
def test_owed_replies_come_first_in_a_run_of_any_stage_and_day(day, stage):
    day.trade(50, 50)
    lost = fail_to_send(day.operator, stage="firm")
    day.send(CEDAR, interval=hours(24, 48), empty=True)
    replies = day.operator.confirm("2026-01-16", stage=stage).replies
    assert (list(replies[:2]), [reply.party for reply in replies[2:]]) == (lost, [CEDAR])


def test_a_final_run_that_is_repeated_gives_each_owed_reply_once(day):
    lost = fail_to_send(day.operator, sources=PAIR, stage="final")
    assert list(day.operator.confirm(sources=PAIR, stage="final").replies) == lost


def test_replies_that_an_error_keeps_from_the_caller_stay_owed(day):
    with pytest.raises(esmp.EsmpError):
        day.operator.confirm(sources=PAIR, stage="final", until=at(1) + timedelta(seconds=1))
    assert [reply.kind for reply in day.operator.confirm().replies[:2]] == ["acknowledgement"] * 2


def test_a_request_brings_only_its_senders_owed_replies(day):
    day.trade(50, 50)
    for_alder, for_birch = fail_to_send(day.operator, stage="firm")
    replies = day.operator.confirm(request=status_request(day.family)).replies
    assert (replies[0], {reply.recipient for reply in replies}) == (for_alder, {ALDER})
    assert day.operator.confirm(changes_only=True).replies == (for_birch,)


@pytest.mark.parametrize("has_schedule", [True, False])
def test_the_lost_answer_to_a_request_is_sent_once(day, has_schedule):
    day.trade(50 if has_schedule else None, None)
    day.operator.confirm()
    poll = {"sources": status_request(day.family), "changes_only": True}
    lost = fail_to_send(day.operator, **poll)
    outcome = day.operator.confirm(**poll)
    assert (list(outcome.replies), len(outcome.receipts)) == (lost, 0 if has_schedule else 1)
    assert day.operator.confirm(**poll).replies == ()


def test_only_the_reply_that_could_not_be_saved_is_sent_again(ledger, tmp_path, file, monkeypatch):
    def save(reply, folder, real=esmp.Reply.save):
        if (reply.party, reply.kind) == (BIRCH, "confirmation"):
            raise esmp.EsmpError("the disk is full")
        return real(reply, folder)

    inputs = [file(f"{number}.xml", data) for number, data in enumerate(PAIR)]
    with monkeypatch.context() as patch:
        patch.setattr(esmp.Reply, "save", save)
        result = run("confirm", *inputs, "--firm", "--ledger", ledger, "--out", tmp_path / "out", "--json")
    printed = json.loads(result.stdout)
    assert (result.exit_code, [bool(reply["path"]) for reply in printed["replies"]]) == (2, [True] * 5 + [False])
    assert "the disk is full" in printed["errors"][0]
    (reply,) = esmp.Operator(ledger=ledger).confirm(changes_only=True).replies
    assert (reply.party, reply.summary.split()[:2]) == (BIRCH, ["firm", "confirmation"])


def test_an_acknowledgement_that_ack_could_not_write_is_sent_by_the_next_run(ledger, file):
    blocked = file("plain-file", "") / "ack.xml"
    assert run("ack", "-", "--ledger", ledger, "-o", blocked, input=PAIR[0]).exit_code == 2
    assert esmp.Operator(ledger=ledger).confirm(changes_only=True).replies[0].kind == "acknowledgement"


@pytest.mark.parametrize("has_ledger", [False, True])
def test_a_later_report_is_created_later_when_the_clock_steps_back(ledger, has_ledger):
    times = (NOW - timedelta(hours=hours_back) for hours_back in range(100))
    operator = esmp.Operator(ledger=ledger if has_ledger else None, clock=lambda: next(times))
    runs = [operator.confirm(sources=PAIR).replies[2:], operator.receive(status_request("cim"))]
    runs += [operator.confirm(stage=stage).replies for stage in ("firm", "final")]
    operator.reopen("2026-01-15")
    runs.append(operator.confirm(stage="final").replies)
    created = [{Xml.of(reply.xml).field("created") for reply in replies if reply.party == ALDER} for replies in runs]
    assert created == [{f"2026-01-14T13:00:0{second}Z"} for second in range(5)]


def test_the_reports_of_one_run_share_their_time_across_markets(day):
    for start in (0, 24, 48):
        day.send(ALDER, interval=hours(start, start + 24), empty=True)
    assert {Xml.of(reply.xml).field("created") for reply in day.operator.confirm().replies} == {"2026-01-14T13:00:00Z"}


def test_a_refusal_after_cut_off_is_not_dated_before_the_final_confirmation(ledger):
    operator = esmp.Operator(ledger=ledger, clock=lambda: NOW)
    for stage in ("intermediate", "firm", "final"):
        operator.confirm(sources=PAIR, stage=stage)
    operator.receive(schedule("ess-2.3", series(points=1, version=2), version=2))
    assert [entry.state for entry in esmp.status(ledger=ledger)] == ["refused", "final"]


def test_each_confirmation_comes_with_its_anomaly_report_until_the_mismatch_ends(ledger):
    operator = esmp.Operator(ledger=ledger)
    operator.confirm(sources=PAIR)
    both = [(party, kind) for party in (ALDER, BIRCH) for kind in ("anomaly_report", "confirmation")]
    assert told(operator.confirm(stage="firm", changes_only=True)) == both
    assert [entry.state for entry in esmp.status(ledger=ledger)] == ["mismatched"] * 2
    operator.impose(order("cim-5.2", [1], 0, 1))
    assert told(operator.confirm(changes_only=True)) == both


def test_the_side_whose_quantity_stays_is_told_that_the_mismatch_is_over(day):
    day.trade(10, 7)
    day.confirm(changes_only=True)
    day.trade(7, None)
    assert told(day.operator.confirm(changes_only=True)) == [(ALDER, "confirmation"), (BIRCH, "confirmation")]
    assert told(day.operator.confirm(changes_only=True)) == []


class TestPolling:
    @pytest.fixture
    def poll(self, tmp_path, ledger):
        def poll(*options):
            result = run(
                "confirm",
                tmp_path / "in",
                *("--ledger", ledger, "--out", tmp_path / "out", "--changes-only", "--json"),
                *options,
            )
            return result, json.loads(result.stdout)

        return poll

    @pytest.fixture
    def arrive(self, file):
        def arrive(name, data, hour):
            os.utime(file(f"in/{name}", data), (at(hour).timestamp(),) * 2)

        return arrive

    @pytest.mark.parametrize("options", [["--received-at", "file"], []])
    def test_an_idle_poll_is_silent_whatever_lies_in_the_inbox(self, poll, arrive, options, ledger):
        acknowledgement = esmp.acknowledge(PAIR[0]).reply.xml
        broken = schedule(sender=CEDAR)[:-40]
        for number, data in enumerate([*PAIR, PAIR[0], b"junk", broken, acknowledgement, status_request("cim")]):
            arrive(number, data, -number - 1)
        result, printed = poll(*options)
        assert (result.exit_code, len(printed["errors"])) == (1, 1)
        assert [verdict["code"] for verdict in printed["verdicts"]] == ["A01", "A01", "A02"]
        before = ledger.read_bytes()
        result, printed = poll(*options)
        assert (result.exit_code, printed) == (0, {"verdicts": [], "replies": [], "errors": []})
        assert ("warning" in result.stderr, ledger.read_bytes()) == (False, before)

    def test_moving_a_gate_accepts_no_old_file_but_one_that_is_sent_again(self, poll, arrive, profile, ledger):
        late = [schedule("ess-2.3", series(points=90, version=2), version=2, sender=side) for side in (ALDER, BIRCH)]
        for side, data in zip((ALDER, BIRCH), late, strict=True):
            arrive(f"{side}-1", schedule("ess-2.3", series(points=50), sender=side), -5)
            arrive(f"{side}-2", data, -1)
        poll("--received-at", "file", "--profile", profile(gates=[{"minutes_before": 120}]))
        moved = ["--received-at", "file", "--profile", profile(gates=[{"minutes_before": 15}])]
        assert poll(*moved)[1]["verdicts"] == []
        assert {row["confirmed"] for row in esmp.positions(ledger=ledger)} == {50}
        arrive(f"{ALDER}-2", late[0], -0.5)
        assert [verdict["code"] for verdict in poll(*moved)[1]["verdicts"]] == ["A01"]

    def test_an_accepted_file_that_is_sent_again_gets_its_acknowledgement_once_more(self, poll, arrive):
        arrive("a", PAIR[0], -3)
        first = poll("--received-at", "file")[1]["replies"]
        arrive("again", PAIR[0], -2)
        assert poll("--received-at", "file")[1]["replies"] == first[:1]
        assert poll("--received-at", "file")[1]["replies"] == []

    def test_files_that_are_passed_over_still_select_their_market(self, poll, arrive):
        arrive("a", PAIR[0], -3)
        poll()
        assert "final confirmation" in poll("--final")[1]["replies"][-1]["summary"]

    def test_a_poll_sees_what_changed_outside_the_inbox(self, poll, arrive, ledger, profile):
        arrive("a", PAIR[0], -3)
        poll()
        esmp.acknowledge(PAIR[1], ledger=ledger)
        assert len(poll()[1]["replies"]) == 4
        assert len(poll("--profile", profile(matching={"mismatch": "zero"}))[1]["replies"]) == 4

    def test_the_report_of_an_idle_poll_still_shows_the_mismatch(self, day):
        day.trade(10, 7)
        day.operator.confirm()
        idle = day.operator.confirm(changes_only=True)
        copy = pickle.loads(pickle.dumps(idle))
        assert (idle.replies, "<svg" in idle.report(), copy.report()) == ((), True, idle.report())


def test_receipts_and_runs_are_logged_but_not_shown(caplog):
    esmp.confirm(PAIR)
    assert caplog.records == []
    with caplog.at_level(logging.INFO, logger="esmp"):
        esmp.confirm(PAIR, final=True)
    assert [(record.name, record.message.split()[0]) for record in caplog.records] == [
        ("esmp", word) for word in ("received", "received", "final", "run")
    ]
