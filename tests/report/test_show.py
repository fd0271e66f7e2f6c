import pytest

import esmp
from tests.kit import ALDER, BIRCH, production, run, schedule, series, status_request, swap


def show(data, *options):
    result = run("show", "-", *options, input=data)
    assert result.exit_code == 0
    return " ".join(result.stdout.split())


def test_a_schedule(family, profile):
    data = schedule(family, series(points=["2.5"] * 96, resolution="PT15M"), production(points=[1, 2], unit="MWH"))
    shown = show(data)
    for fact in (ALDER, "Thursday 2026-01-15", "A02 Internal trade", "60 MWh", "240.0 MAW", "3 MWH", "do not fill"):
        assert fact in shown
    assert "2026-01-15 01:00 EET" in show(data, "--profile", profile(time_zone="Europe/Tallinn"))


def test_replies(family):
    files = [schedule(family, series(), production(points=[1] * 23)), schedule(family, series(points=7), sender=BIRCH)]
    receipt, anomalies, confirmation = (show(r.xml) for r in esmp.confirm(files).replies if r.party == ALDER)
    assert "Verdict: PARTLY ACCEPTED" in receipt
    assert "2026-01-15 23:00 CET to 2026-01-16 00:00 CET: A49 Position inconsistency" in receipt
    assert all(fact in anomalies for fact in (f"sent by {BIRCH}", "168 MWh", "240 MWh", "A09 Time series not matching"))
    assert "A44 Quantity decreased" in confirmation


def test_a_refusal_outweighs_an_acceptance():
    data = swap(esmp.acknowledge(schedule()).reply.xml, "</Reason>", "</Reason><Reason><code>A02</code></Reason>")
    assert "Verdict: REFUSED" in show(data)


def test_requests_empty_schedules_and_points(family):
    assert "2026-01-15" in show(status_request(family))
    assert "no series" in show(schedule(family, empty=True))
    assert "total 24 points" in show(schedule("cim-5.2", series(curve="A02")))


@pytest.mark.parametrize("command", ["show", "ack"])
def test_identifiers_are_whole_and_text_is_never_markup_or_control(command, monkeypatch):
    monkeypatch.setenv("COLUMNS", "20")
    result = run(command, "-", input=schedule("cim-5.2", series("[red]\x9b2J\u202e\nX", -1), id="i" * 60))
    words = result.stdout if command == "show" else result.stderr
    assert ("i" * 60 in words, r"[red]\x9b2J\u202e\nX" in words) == (True, True)
