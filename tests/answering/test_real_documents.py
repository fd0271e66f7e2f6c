"""The three functions on the documents of operators and vendors."""

import gzip

import pytest

import esmp
from tests import oracle
from tests.answering.test_same_as_the_operator import causes_in
from tests.kit import Xml, period, schedule
from tests.profiles.test_real_confirmations import as_sent, content, described, schedules_behind

pytestmark = pytest.mark.filterwarnings("ignore::esmp.EsmpWarning")


def real_confirmation(path):
    return Xml.of(gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes())


def test_each_accepted_schedule_is_acknowledged_and_confirmed_with_one_change(documents):
    paths = [path for path in documents.rglob("schedule*.xml") if "no-sender" not in path.name]
    accepted = [path for path in paths if esmp.acknowledge(path).accepted]
    assert len(accepted) >= 4
    for path in accepted:
        document = esmp.read(path)
        rows = esmp.rows(document)
        changed = [row._replace(quantity=row.quantity + 1) for row in rows[:1]]
        confirmation = esmp.make_confirmation(document, changed, final=True)
        oracle.assert_valid(esmp.write(esmp.make_acknowledgement(document)))
        oracle.assert_valid(esmp.write(confirmation))
        assert esmp.rows(confirmation) == changed + rows[1:]


@pytest.mark.parametrize(
    ("name", "dialect", "final", "document_type"),
    [
        ("germany/confirmation-ess23.xml.gz", "ess-2.3", False, None),
        ("germany/confirmation-cim50.xml", "cim-5.2", False, "A07"),  # The operator's is firm (A09).
        ("estonia/confirmation-cim51.xml", "cim-5.2", True, None),
    ],
)
def test_a_real_confirmation_without_changes_is_reproduced(documents, name, dialect, final, document_type):
    real = real_confirmation(documents / name)
    sent = next(schedules_behind(real, dialect, "A01"))
    reasons = [cause for one in real.confirmed.values() for cause in causes_in(one)]
    made = esmp.make_confirmation(sent, final=final, reasons=reasons, to=type(esmp.read(documents / name)))
    expected = content(real)
    expected["header"][0] = document_type or expected["header"][0]
    assert content(Xml.of(esmp.write(made))) == expected


def before_matching(confirmed):
    """The series as it must have been sent: lower where a point was raised (A43), and higher where it was lowered."""
    change = {"A43": 1, "A44": -1}
    pairs = zip(confirmed.quantities, confirmed.points, strict=True)
    return described(confirmed) | {
        "periods": [period([q - sum(change.get(c, 0) for c in p.codes) for q, p in pairs], "PT15M")]
    }


def test_the_real_confirmation_with_changed_refused_and_imposed_series_is_reproduced(documents):
    real = real_confirmation(documents / "ess41/confirmation.xml")
    interval = real.get("ScheduleTimeInterval")
    sent = schedule("ess-4.1", *map(before_matching, real.confirmed.values()), interval=interval)
    imposed = esmp.read(schedule("ess-4.1", as_sent(real.imposed["TS0001"]) | {"version": 1}, interval=interval))
    made = esmp.make_confirmation(
        sent,
        {name: one.quantities for name, one in real.confirmed.items()},
        final=True,
        reasons=[cause for one in (real.confirmed | real.imposed).values() for cause in causes_in(one)],
        imposed=imposed.schedule_time_series,
    )
    ours = Xml.of(esmp.write(made))
    assert (ours.codes, list(ours.confirmed), list(ours.imposed)) == (real.codes, list(real.confirmed), ["TS0001"])

    differences = []
    for name, one in (real.confirmed | real.imposed).items():
        own = (ours.confirmed | ours.imposed)[name]
        assert (described(own), own.quantities) == (described(one), one.quantities)
        places = zip([name, *range(1, 97)], [one, *one.points], [own, *own.points], strict=True)
        differences += [(name, place, a.codes, b.codes) for place, a, b in places if a.codes != b.codes]
    assert differences == [
        ("TS0002", "TS0002", ["A20"], ["A20", "A26"]),  # esmp says which quantities hold in its place.
        ("TS0003", "TS0003", [], ["A63"]),  # The vendor marks only the points.
        ("TS0003", 3, ["A45"], []),  # esmp has no default quantity.
        ("TS0001", 1, ["A44"], []),  # An imposed series was never sent, so no point of it is lowered or raised.
        ("TS0001", 2, ["A43"], []),
    ]
