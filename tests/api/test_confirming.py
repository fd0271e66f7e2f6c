import itertools
import pickle
from concurrent.futures import ProcessPoolExecutor
from datetime import date
from multiprocessing import get_context

import pytest

import esmp
from tests.kit import ALDER, BIRCH, CEDAR, GRID, NOW, Xml, confirm, hours, production, schedule, series, status_request


@pytest.fixture(params=[False, True], ids=["memory", "ledger"])
def ledger(request, tmp_path):
    return tmp_path / "ledger.db" if request.param else None


def test_versions_are_taken_in_order_whatever_the_order_of_the_files(family):
    versions = [
        schedule(family, production(points=1), production("P2", 1, meter="M")),
        schedule(family, production(points=2, version=2), production("P2", -1, meter="M", version=2), version=2),
        schedule(family, production(points=3, version=3), version=3),
        schedule(family, production(points=4), id="SECOND", created="2026-01-14T12:00:00Z"),
    ]
    for files in itertools.permutations(versions):
        replies = confirm(*files)
        assert [[f.code for f in r.findings] for r in replies.outcome.receipts] == [
            [],
            ["A46"],
            ["A52"],
            ["A51", "A50"],
        ]
        confirmed = replies.confirmation[ALDER].confirmed
        assert {n: (one.field("version"), one.quantities[0]) for n, one in confirmed.items()} == {
            "P1": ("2", 2),
            "P2": ("1", 1),
        }


def test_one_bad_file_never_stops_the_others(file, tmp_path, ledger):
    file("in/a.xml", schedule("ess-2.3"))
    file("in/copy of a.xml", schedule("ess-2.3"))
    file("in/below/b.dat", schedule(sender=BIRCH))
    file("in/cut.xml", schedule(sender=CEDAR)[:-40])
    file("in/junk.xml", b"\x00\x01")
    file("in/.hidden", b"\x00")
    file("in/ack.xml", esmp.acknowledge(schedule()).reply.xml)
    with pytest.warns(esmp.EsmpWarning, match="ack.xml.*never acknowledged"):
        outcome = esmp.confirm([tmp_path / "in", tmp_path / "gone.xml"], ledger=ledger)
    assert [receipt.code for receipt in outcome.receipts] == ["A01", "A01", "A02"]
    assert sorted("junk.xml" in str(error) for error in outcome.errors) == [False, True]
    assert [Xml.of(esmp.write(document)).codes for document in outcome.confirmations] == [["A06"], ["A06"]]
    assert (len(outcome.acknowledgements), outcome.anomaly_reports) == (3, [])


def test_a_day_can_be_chosen(ledger):
    days = [schedule(), schedule(interval=hours(24, 48))]
    outcome = esmp.confirm(days, day=date(2026, 1, 16), ledger=ledger)
    assert [reply.file_name[:8] for reply in outcome.replies] == ["20260115"] + ["20260116"] * 3


def test_days_can_be_spread_over_processes():
    days = [[esmp.read(schedule()), schedule(sender=BIRCH, id="x" * 61)], [schedule("ess-2.3"), b"junk"]]
    with ProcessPoolExecutor(2, mp_context=get_context("spawn")) as pool:
        outcomes = list(pool.map(esmp.confirm, days))
    assert [[receipt.code for receipt in outcome.receipts] for outcome in outcomes] == [["A01", "A02"], ["A01"]]
    for outcome in outcomes:
        assert Xml.of(outcome.replies[-1].xml).codes == ["A08"]
        assert pickle.loads(pickle.dumps(outcome)).confirmations == outcome.confirmations
        assert "Without counterpart: 1" in outcome.report()


def test_reply_files_are_named_safely_and_never_overwritten(tmp_path):
    hostile = [schedule(sender=sender, version=7) for sender in ("../..\\x:", "../../x*")]
    receipts = [esmp.acknowledge(data, clock=lambda: NOW) for data in hostile]
    paths = [receipt.reply.save(tmp_path) for receipt in (*receipts, receipts[0])]
    stem = f"20260115_TPS_------x-_{GRID}_007_ACK_2026-01-14T13-00-0"
    assert paths == [tmp_path / f"{stem}{second}Z.xml" for second in (0, 1, 0)]
    assert sorted(path.read_bytes() for path in tmp_path.iterdir()) == sorted(r.reply.xml for r in receipts)


def test_a_status_request_is_answered_to_its_sender_alone(family, ledger):
    files = [schedule(family), schedule(family, series(points=7), sender=BIRCH)]
    if ledger:
        esmp.confirm(files, ledger=ledger)
    replies = confirm(*([] if ledger else files), request=status_request(family), ledger=ledger, final=False)
    assert [(r.kind, r.recipient) for r in replies.outcome.replies] == [
        ("anomaly_report", ALDER),
        ("confirmation", ALDER),
    ]
    assert replies.confirmation[ALDER].get("type", "MessageType") == "A07"
    assert replies.confirmation[ALDER].confirmed["S1"].quantities == [7] * 24
    assert "<svg" not in replies.outcome.report()


def test_after_cut_off_a_request_gets_the_final_confirmation_again(family, tmp_path):
    final = esmp.confirm(schedule(family), ledger=tmp_path / "db", final=True).replies[-1]
    (again,) = esmp.confirm(request=status_request(family), ledger=tmp_path / "db").replies
    assert (again.xml, again.file_name) == (final.xml, final.file_name)
    assert list(esmp.Ledger(tmp_path / "db").entries())[-1].replies == (final.xml,)


@pytest.mark.parametrize(
    ("sent", "asked", "root"),
    [("ess-2.3", "cim", "Confirmation_MarketDocument"), ("cim-5.2", "ess", "ConfirmationReport")],
)
def test_a_request_is_answered_in_its_own_family(sent, asked, root):
    assert confirm(schedule(sent), request=status_request(asked)).confirmation[ALDER].name == root


@pytest.mark.parametrize(
    ("request_", "code"),
    [
        (status_request("ess", sender=BIRCH), "B08"),
        (status_request("cim", sender=CEDAR, subject=ALDER), "B08"),
        (status_request("ess", interval=hours(24, 48)), "B08"),
        (status_request("cim", interval="tomorrow"), "A94"),
        (status_request("ess")[:-9], "A94"),
    ],
)
def test_a_request_with_nothing_to_tell_is_refused(request_, code, ledger):
    outcome = esmp.confirm(schedule(), request=request_, ledger=ledger)
    assert {reply.kind for reply in outcome.replies} == {"acknowledgement"}
    assert Xml.of(outcome.receipts[-1].reply.xml).codes == ["A02", code]


def test_a_request_must_be_one():
    with pytest.raises(esmp.DocumentError, match="status request is needed"):
        esmp.confirm(schedule(), request=schedule())


def test_a_request_never_causes_a_cut_off(tmp_path):
    replies = confirm(schedule(), request=status_request("cim"), ledger=tmp_path / "db", final=True)
    assert replies.confirmation[ALDER].get("type") == "A07"
    assert esmp.acknowledge(schedule(version=2), ledger=tmp_path / "db").accepted


def test_a_refused_series_keeps_its_place(ledger):
    def sent(version, *refused):
        listed = (production(name, -1 if name in refused else 1, meter=name, version=version) for name in "abc")
        return schedule("cim-5.2", *listed, version=version)

    replies = confirm(sent(1), sent(2, "a"), sent(3, "a", "b"), ledger=ledger)
    versions = [(name, one.field("version")) for name, one in replies.confirmation[ALDER].confirmed.items()]
    assert versions == [("a", "1"), ("b", "2"), ("c", "3")]
