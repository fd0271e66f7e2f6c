"""Given what the operator decided, the three functions make the operator's own replies. The days are seeded."""

from datetime import datetime, timedelta
from itertools import pairwise
from random import Random

import pytest

import esmp
from esmp import Finding
from tests.kit import ALDER, AUTUMN, BIRCH, DAY, DIALECTS, GRID, NOW, SPRING, Xml, period, schedule, series

STAMP = {"clock": lambda: NOW, "new_id": lambda: "REPLY"}
SEEDS = [*range(10), 69, 85]


def random_periods(random, day, *, is_cim, has_blocks):
    """Periods that cover the day, each with a resolution of its own."""
    start, end = map(datetime.fromisoformat, day.split("/"))
    cuts = sorted(random.sample(range(1, 23), random.randrange(3) if is_cim else 0))
    periods = []
    for first, last in pairwise([start, *(start + timedelta(hours=cut) for cut in cuts), end]):
        minutes = random.choice([15, 30, 60])
        positions = range(1, (last - first) // timedelta(minutes=minutes) + 1)
        if has_blocks:
            positions = sorted({1, *random.choices(positions, k=3)})
        values = random.choice([[0], [12], [0, 6, 12, "7.5"]])
        points = [(position, random.choice(values)) for position in positions]
        periods.append(period(points, f"PT{minutes}M", f"{first:%Y-%m-%dT%H:%MZ}/{last:%Y-%m-%dT%H:%MZ}"))
    return periods


def random_series(random, dialect, day, name, **fields):
    is_cim = dialect.startswith("cim")
    has_blocks = is_cim and random.random() < 0.4
    periods = random_periods(random, day, is_cim=is_cim, has_blocks=has_blocks)
    return series(name, periods=periods, curve="A03" if has_blocks else None, **fields)


def random_day(random, dialect):
    """Alder's and Birch's schedules, and perhaps an order. Some trades match, some have one side, one is refused."""
    day = random.choice([DAY, SPRING, AUTUMN])
    other_dialect = random.choice(DIALECTS)
    alders, birchs, ordered = [], [], []
    for number in range(5):
        trade = {"agreement": f"TRADE-{number}", "unit": random.choice(["MAW", "MAW", "MWH"])}
        own = random_series(random, dialect, day, f"A{number}", **trade)
        other = random_series(random, other_dialect, day, f"B{number}", **trade)
        kind = random.choice(["differs", "differs", "matches", "only alder", "only birch", "ordered"])
        if kind == "matches" and other_dialect.startswith("cim"):
            other = own
        if kind == "ordered":
            ordered.append(random_series(random, "cim-5.2", day, f"G{number}", **trade))
        alders += [own] * (kind != "only birch")
        birchs += [other] * (kind != "only alder")
    if alders and random.random() < 0.4:
        alders.insert(1, series("FAULTY", [5, -1], agreement="FAULTY"))
    header = {"interval": day, "empty": True}
    order = schedule("cim-5.2", *ordered, sender=GRID, role="A04", **header) if ordered else None
    return schedule(dialect, *alders, **header), schedule(other_dialect, *birchs, sender=BIRCH, **header), order


def causes_in(one):
    reasons = [(reason.get("code", "ReasonCode"), reason.get("text", "ReasonText")) for reason in one.all("Reason")]
    return [Finding(code, text, one.field("id")) for code, text in reasons if code != "A63"]


def as_series_object(imposed, day):
    periods = []
    for part in imposed.all("Period"):
        points = [(p.get("position", "Pos"), p.get("quantity", "Qty")) for p in part.all("Point", "Interval")]
        periods.append(period(points, part.get("resolution", "Resolution"), part.get("timeInterval", "TimeInterval")))
    fields = {"agreement": imposed.field("agreement"), "curve": imposed.get("curveType")}
    fields["unit"] = imposed.get("measure_Unit.name", "measurement_Unit.name", "MeasurementUnit")
    sent = series(imposed.field("id"), periods=periods, **fields)
    return esmp.read(schedule("cim-5.2", sent, interval=day)).time_series[0]


def content(confirmation):
    listed = {"own": confirmation.confirmed, "imposed": confirmation.imposed}
    day = confirmation.get("schedule_Period.timeInterval", "ScheduleTimeInterval")
    return confirmation.codes, [
        (kind, name, one.codes, one.quarters(day), one.resolutions, one.quantities, [p.codes for p in one.points])
        for kind, by_name in listed.items()
        for name, one in by_name.items()
    ]


@pytest.mark.filterwarnings("ignore::esmp.EsmpWarning")
@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("dialect", DIALECTS)
def test_the_replies_to_a_random_day(dialect, seed, profile):
    random = Random(f"{dialect} {seed}")
    alder, birch, order = random_day(random, dialect)
    matching = {"mismatch": random.choice(["minimum", "zero", "buyer"]), "unmatched": random.choice(["zero", "impose"])}
    terms = esmp.load_profile(profile(matching=matching, replies={"mark_matched": random.random() < 0.5}))
    final = random.random() < 0.5
    outcome = esmp.confirm([alder, birch], profile=terms, impose=order, final=final, **STAMP)
    assert outcome.errors == ()
    replies = {reply.kind: reply for reply in outcome.replies if reply.recipient == ALDER}

    (receipt,) = (receipt for receipt in outcome.receipts if receipt.reply.recipient == ALDER)
    assert esmp.make_acknowledgement(alder, receipt.findings, profile=terms, **STAMP) == receipt.document

    theirs = Xml.of(replies["confirmation"].xml)
    day = theirs.get("schedule_Period.timeInterval", "ScheduleTimeInterval")
    ours = esmp.make_confirmation(
        esmp.read(alder),
        [row for row in esmp.rows(replies["confirmation"]) if row.series in theirs.confirmed],
        final=final,
        reasons=[cause for one in (theirs.confirmed | theirs.imposed).values() for cause in causes_in(one)],
        imposed=[as_series_object(one, day) for one in theirs.imposed.values()],
        profile=terms,
    )
    assert type(ours) is type(replies["confirmation"].document)
    assert content(Xml.of(esmp.write(ours))) == content(theirs)

    if report := replies.get("anomaly_report"):
        by_sender = {ALDER: alder, BIRCH: birch}
        pairs = [(by_sender[who], cause) for who, one in Xml.of(report.xml).anomalies for cause in causes_in(one)]
        assert esmp.make_anomaly_report(alder, pairs, profile=terms, **STAMP) == report.document


@pytest.mark.parametrize("dialect", DIALECTS)
def test_the_findings_of_rules_that_the_profile_mends_with_zeros(dialect, profile):
    terms = profile(interval_errors="zero")
    data = schedule(dialect, series(points=[-1] + [5] * 23))
    receipt = esmp.acknowledge(data, profile=terms, **STAMP)
    assert Xml.of(receipt.reply.xml).rejected["S1"].codes == ["A21", "A46"]
    assert esmp.make_acknowledgement(data, receipt.findings, profile=terms, **STAMP) == receipt.document


def test_a_callers_zeros_mend_the_fault_that_a_rule_found_in_that_time():
    data = schedule("cim-5.2", series(points=[-1] + [5] * 23))
    (fault,) = esmp.acknowledge(data).findings
    reply = esmp.make_acknowledgement(data, [fault, Finding("A21", "Zero.", "S1", fault.intervals)])
    assert Xml.of(esmp.write(reply)).rejected["S1"].codes == ["A21", "A46"]
