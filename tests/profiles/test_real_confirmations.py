"""From an operator's confirmation back to the schedules behind it, and forward again."""

import gzip
from collections import defaultdict
from datetime import datetime, timedelta

import pytest

import esmp
from tests.kit import NEIGHBOUR, Replies, Xml, period, schedule

FIELDS = ["id", "version", "type", "product", "aggregation", "in_area", "out_area", "buyer", "seller"]


def described(series):
    unit = series.get("measure_Unit.name", "MeasurementUnit")
    return {name: series.field(name) for name in FIELDS} | {"unit": unit}


def as_sent(series):
    """Elering gives a day's period with only its first point. A schedule like that gets A49, so the period is cut."""
    (only,), quantities = series.all("Period"), series.quantities
    start, resolution = only.get("timeInterval", "TimeInterval").split("/")[0], series.resolutions[0]
    end = datetime.fromisoformat(start) + len(quantities) * timedelta(minutes=int(resolution[2:-1]))
    return described(series) | {"periods": [period(quantities, resolution, f"{start}/{end:%Y-%m-%dT%H:%MZ}")]}


def schedules_behind(real, dialect, process):
    party = real.field("receiver")
    interval = real.get("schedule_Period.timeInterval", "ScheduleTimeInterval")
    header = {"receiver": real.field("sender"), "interval": interval, "process": process}
    header |= {"domain": real.field("domain"), "created": f"{interval[:10]}T10:00:00Z"}
    sent = [as_sent(series) for series in real.confirmed.values()]
    name = real.get("confirmed_MarketDocument.mRID", "ConfirmedMessageIdentification")
    version = real.get("confirmed_MarketDocument.revisionNumber", "ConfirmedMessageVersion")
    own = {"sender": party, "role": real.field("receiver_role"), "id": name, "version": version, "empty": True}
    yield schedule(dialect, *sent, **header | own)

    halves = defaultdict(list)
    for series in sent:
        if series["type"] == "A06":
            halves[NEIGHBOUR, "A04"].append(series)
        elif series["type"] == "A02":
            halves[series["seller" if series["buyer"] == party else "buyer"], "A08"].append(series)
    for (sender, role), theirs in halves.items():
        yield schedule(dialect, *theirs, sender=sender, role=role, **header)


def content(confirmation):
    header = ("type", "sender", "role", "receiver", "receiver_role", "domain")
    return {
        "root": (confirmation.namespace, confirmation.name, confirmation.node.get("DtdVersion")),
        "header": [confirmation.field(name) for name in header],
        "interval": confirmation.get("schedule_Period.timeInterval", "ScheduleTimeInterval"),
        "id": confirmation.get("confirmed_MarketDocument.mRID", "ConfirmedMessageIdentification"),
        "version": confirmation.get("confirmed_MarketDocument.revisionNumber", "ConfirmedMessageVersion"),
        "codes": confirmation.codes,
        "imposed": list(confirmation.imposed),
        "series": [
            (described(one), one.codes, one.resolutions, one.quantities, [point.codes for point in one.points])
            for one in confirmation.confirmed.values()
        ],
    }


@pytest.mark.filterwarnings("ignore:.*`?neighbours")
@pytest.mark.parametrize(
    ("name", "profile", "dialect", "process", "stage", "count"),
    [
        ("germany/confirmation-ess23.xml.gz", "de", "ess-2.3", "A17", "intermediate", 5),
        ("germany/confirmation-cim50.xml", "de", "cim-5.2", "A17", "firm", 0),
        ("estonia/confirmation-cim51.xml", "ee", "cim-5.2", "A01", "final", 28),
    ],
)
def test_a_real_confirmation_is_reproduced(documents, name, profile, dialect, process, stage, count):
    data = (documents / name).read_bytes()
    real = Xml.of(gzip.decompress(data) if name.endswith(".gz") else data)
    assert len(real.confirmed) == count
    outcome = esmp.Operator(profile).confirm(sources=list(schedules_behind(real, dialect, process)), stage=stage)
    assert [finding for receipt in outcome.receipts for finding in receipt.findings if finding.severity != "warn"] == []
    assert content(Replies(outcome).confirmation[real.field("receiver")]) == content(real)


def test_the_real_german_schedule_is_accepted(documents):
    receipt = esmp.acknowledge(documents / "germany/schedule-ess23.xml", profile="de")
    assert (receipt.code, receipt.findings) == ("A01", ())
