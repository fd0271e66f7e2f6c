"""Reading one day, or one party's replies, from a ledger that holds more."""

import json
from datetime import date

import pytest

import esmp
from tests.kit import ALDER, BIRCH, CEDAR, hours, run, schedule, series

pytestmark = pytest.mark.filterwarnings("ignore:.*mandates")

DAYS = {date(2026, 1, 15 + number): hours(24 * number, 24 * number + 24) for number in range(3)}
MIDDLE = date(2026, 1, 16)


@pytest.fixture
def sent(family, ledger):
    """Runs three days, each under the same identifications. Gives each day's schedules and replies."""
    by_day = {}
    for quantity, (day, interval) in enumerate(DAYS.items(), 1):
        schedules = [
            schedule(family, series(points=quantity), interval=interval),
            schedule(family, series(points=2), sender=CEDAR, subject=BIRCH, interval=interval),
        ]
        by_day[day] = schedules, list(esmp.confirm(schedules, ledger=ledger).replies)
    return by_day


def test_replies_come_again_as_they_were_sent(sent, ledger):
    stored = esmp.Ledger(ledger)
    everything = [reply for _, replies in sent.values() for reply in replies]
    assert stored.replies() == everything
    assert stored.replies(MIDDLE) == stored.replies("2026-01-16") == sent[MIDDLE][1]
    assert stored.replies(party=ALDER) == [reply for reply in everything if reply.recipient == ALDER]
    assert [(reply.kind, reply.recipient) for reply in stored.replies(MIDDLE, BIRCH)] == [
        ("acknowledgement", CEDAR),
        ("confirmation", CEDAR),
    ]
    assert stored.replies("2026-02-01") == []


def test_a_ledger_that_has_recorded_nothing_has_no_replies(ledger):
    assert (esmp.Ledger(ledger).replies(), ledger.exists()) == ([], False)


@pytest.mark.parametrize("day", DAYS)
def test_the_status_of_a_day_is_that_part_of_the_whole(sent, ledger, day, tmp_path):
    expected = [entry for entry in esmp.status(ledger=ledger) if entry.day == day]
    assert [entry.state for entry in expected] == ["confirmed" if day == MIDDLE else "mismatched"] * 2
    assert esmp.status(ledger=ledger, day=day) == expected
    files = [data for schedules, _ in sent.values() for data in schedules]
    files += [reply.save(tmp_path / "out") for reply in esmp.Ledger(ledger).replies()]
    assert esmp.status(files, day=str(day)) == expected


def test_the_exit_status_is_that_of_the_day(sent, ledger):
    done = run("status", "--ledger", ledger, "--day", MIDDLE, "--json")
    assert (done.exit_code, [entry["day"] for entry in json.loads(done.stdout)]) == (0, ["2026-01-16"] * 2)
    assert run("status", "--ledger", ledger, "--day", "2026-01-15").exit_code == 1
    assert "found for 2026-02-01" in run("status", "--ledger", ledger, "--day", "2026-02-01").stderr
    done = run("status", "--ledger", ledger, "--day", "16.1.2026")
    assert (done.exit_code, "YYYY-MM-DD" in done.stderr) == (2, True)


def test_a_refused_schedule_for_the_day_of_another_time_zone_is_found(ledger, profile):
    strict = profile(rules={"delivery-day": "reject"})
    esmp.acknowledge(schedule(interval=hours(-1, 23)), ledger=ledger, profile=strict)
    assert [entry.state for entry in esmp.status(ledger=ledger, day="2026-01-15")] == ["refused"]
    assert esmp.status(ledger=ledger, day="2026-01-14") == []


@pytest.mark.filterwarnings("ignore:.*profile")
def test_a_day_is_read_under_its_own_profile(ledger, profile):
    versions = [schedule(), schedule(process="A18", version=2)]
    esmp.confirm(versions, ledger=ledger, profile=profile(same_schedule=["A01", "A18"]))
    esmp.confirm(schedule(interval=hours(24, 48)), ledger=ledger, profile="default")
    assert [entry.sent_version for entry in esmp.status(ledger=ledger, day="2026-01-15")] == [2]
