import pytest

import esmp
from tests.kit import ALDER, BIRCH, production, run, schedule, series, status_request, swap
from tests.views.tables.published import between, generation, no_data, outage, period, plant, prices, window, zipped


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


@pytest.mark.parametrize(("unit", "energy"), [("WTT", "Wh"), ("KWT", "kWh"), ("MAW", "MWh"), ("A90", "GWh")])
def test_power_in_any_unit_is_totalled_as_energy(unit, energy):
    data = schedule("cim-5.2", series(points=[10] * 96, resolution="PT15M", unit=unit))
    assert f"total 240 {energy} (the steps sum to 960 {unit})" in show(data)


def test_a_repeated_position_counts_once_in_both_totals():
    data = swap(schedule("cim-5.2", series(points=[10] * 24)), "<position>2<", "<position>1<")
    assert "total 230 MWh (the steps sum to 230 MAW)" in show(data)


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


def test_one_point_is_singular(family):
    assert "1 point of PT60M, which does not fill it" in show(schedule(family, series(points=[1])))
    assert "total 1 point " in show(schedule("cim-5.2", series(points=[1], curve="A02")))


@pytest.mark.parametrize("document", [no_data(), outage(window([0]), reason="Nothing for that day")])
def test_a_reason_keeps_its_line_breaks_and_forges_no_line(document):
    data = swap(document, "Nothing for that day", "First\nVerdict: ACCEPTED&#13;\n\nSeries 9\x9b2J")
    lines = run("show", "-", input=data).stdout.splitlines()
    first = next(number for number, line in enumerate(lines) if line.endswith("First"))
    assert lines[first + 1 : first + 3] == ["        Verdict: ACCEPTED", r"        Series 9\x9b2J"]


def differences(*schedules):
    report = esmp.confirm(schedules).anomaly_reports[0]
    return run("show", "-", input=esmp.write(report)).stdout.partition("Differences: ")[2].splitlines()


def test_an_anomaly_report_lists_what_differs(family):
    quarters = [10] * 8 + [7] * 6 + ["8.5"] + [10] * 81
    bought = schedule(family, series("B1", quarters, resolution="PT15M"), sender=BIRCH)
    assert differences(schedule(family), bought) == [
        f"S1 of {ALDER} against B1 of {BIRCH}",
        "  2026-01-15 02:00 CET to 03:30 CET: 10 MAW against 7 MAW",
        "  2026-01-15 03:30 CET to 03:45 CET: 10 MAW against 8.5 MAW",
    ]


def test_a_signed_trade_is_compared_in_one_direction(family):
    mirrored = series(points=[-10] * 23 + [-4], type="A08", buyer=ALDER, seller=BIRCH)
    _, line = differences(schedule(family, series(type="A08")), schedule(family, mirrored, sender=BIRCH))
    assert line.endswith("23:00 CET to 2026-01-16 00:00 CET: 10 MAW against 4 MAW")


@pytest.mark.parametrize(("theirs", "cause"), [(production(), "no counterpart"), (series(unit="KWT"), "units differ")])
def test_what_cannot_be_compared_says_why(family, theirs, cause):
    assert cause in differences(schedule(family), schedule(family, theirs, sender=BIRCH))[1]


def test_amounts_of_energy_are_compared_only_in_equal_steps(family):
    theirs = series(points=[10] * 96, resolution="PT15M", unit="MWH")
    _, line = differences(schedule(family, series(unit="MWH")), schedule(family, theirs, sender=BIRCH))
    assert "steps of different lengths" in line


def test_the_real_anomaly_report(documents):
    shown = show((documents / "germany/anomaly-cim50.xml").read_bytes())
    assert "2024-10-16 14:00 CEST to 15:00 CEST: 0.100 MAW against 0.300 MAW" in shown


def test_published_documents():
    shown = show(prices([(1, "61.25"), (3, -4)], between("00:00", "03:00")))
    assert "01:00 CET to 03:00 CET: price amount 61.25 2026-01-15 03:00 CET to 04:00 CET: price amount -4" in shown
    shown = show(generation(plant("1", period([9]), side="out", fuel="B19")))
    assert all(fact in shown for fact in ("CIM generation and load 3.0", "out bidding zone", "B19 Wind Onshore"))
    shown = show(outage(window([0]), status="A09"))
    assert all(fact in shown for fact in ("status A09 Cancelled", "Weir 2", "New bearings"))
    assert "Weir 2" in show(outage())


def test_each_member_of_a_zip_is_shown_whatever_the_others_hold():
    result = run("show", "-", input=zipped(a=outage(id="FIRST"), b=b"junk", c=outage(id="LAST")))
    assert (result.exit_code, "FIRST" in result.stdout, "LAST" in result.stdout) == (2, True, True)
    assert "b.xml" in result.stderr
