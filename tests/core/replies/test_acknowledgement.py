import pickle
from datetime import datetime

import pytest

import esmp
from tests.kit import (
    ALDER,
    BIRCH,
    DIALECTS,
    GRID,
    NEIGHBOUR,
    Xml,
    ack,
    confirm,
    hours,
    period,
    production,
    schedule,
    series,
    status_request,
    swap,
)

RECEIVED_ID = ("received_MarketDocument.mRID", "ReceivingMessageIdentification", "ReceivingDocumentIdentification")
RECEIVED_VERSION = ("received_MarketDocument.revisionNumber", "ReceivingMessageVersion", "ReceivingDocumentVersion")
NEGATIVE = [10, -1, -2, 10, -3] + [10] * 19


@pytest.mark.parametrize(
    ("dialect", "root", "mark"),
    [
        ("ess-2.3", "AcknowledgementMessage", "2"),
        ("ess-3.3", "AcknowledgementDocument", "5"),
        ("ess-4.1", "AcknowledgementDocument", "urn:entsoe.eu:wgedi:acknowledgement:acknowledgementdocument:6:0"),
        ("cim-5.0", "Acknowledgement_MarketDocument", "urn:iec62325.351:tc57wg16:451-1:acknowledgementdocument:8:1"),
    ],
)
@pytest.mark.parametrize("broken", [False, True])
def test_it_goes_back_to_the_sender_in_its_dialect(dialect, root, mark, broken):
    reply = ack(schedule(dialect, version=3)[: -30 if broken else None], new_id=lambda: "MINE")
    assert (reply.name, reply.namespace or reply.node.get("DtdVersion")) == (root, mark)
    assert [reply.field(name) for name in ("sender", "role", "receiver", "receiver_role")] == [
        GRID,
        "A04",
        ALDER,
        "A08",
    ]
    assert (reply.get(*RECEIVED_ID), reply.get(*RECEIVED_VERSION)) == (f"DOC-{ALDER}", "3")
    assert reply.get("mRID", "MessageIdentification", "DocumentIdentification") == "MINE"
    assert (reply.codes, reply.rejected, reply.errors) == (["A02", "A94"] if broken else ["A01"], {}, [])


@pytest.mark.parametrize("dialect", DIALECTS)
def test_a_refused_series_has_its_causes_and_merged_intervals(dialect):
    receipt = esmp.acknowledge(schedule(dialect, series(points=NEGATIVE), production()))
    reply = Xml.of(receipt.reply.xml)
    assert (receipt.accepted, receipt.code, reply.codes, list(reply.rejected)) == (False, "A03", ["A03"], ["S1"])
    assert reply.rejected["S1"].codes == ["A20", "A46"]
    assert reply.rejected["S1"].errors == [(hours(1, 3), "A46"), (hours(4, 5), "A46")]
    assert pickle.loads(pickle.dumps(receipt)).document == receipt.document == esmp.read(receipt.reply.xml)


def test_all_series_refused_or_no_partial_acceptance_refuses_the_document(family, profile):
    for reply in (
        ack(schedule(family, series(points=NEGATIVE))),
        ack(schedule(family, series(points=NEGATIVE), production()), profile=profile(partial=False)),
    ):
        assert (reply.codes, reply.rejected["S1"].codes) == (["A02"], ["A20", "A46"])


def test_every_finding_is_reported_at_once(family, profile):
    settings = profile(operators=[NEIGHBOUR], process_types=["A17"], rules={"balance": "reject"})
    reply = ack(schedule(family, series(points=[0] * 22 + [-1], version=2)), profile=settings)
    assert reply.codes == ["A02", "A53", "A79", "A54"]
    assert reply.errors == [(hours(22, 23), "A54")]
    assert sorted(reply.rejected["S1"].codes) == ["A20", "A46", "A49", "A50"]


def test_interval_errors_can_be_zeroed(family, profile):
    settings = profile(interval_errors="zero")
    data = schedule(family, series(points=NEGATIVE), production(points=NEGATIVE[:-1]))
    reply = ack(data, profile=settings)
    assert (reply.codes, reply.rejected["S1"].codes) == (["A03"], ["A21", "A46"])
    assert reply.rejected["P1"].codes[0] == "A20"
    kept = [10, 0, 0, 10, 0] + [10] * 19
    replies = confirm(data, schedule(family, series(points=kept), sender=BIRCH), profile=settings)
    assert not replies.anomaly
    confirmed = replies.confirmation[ALDER].confirmed
    assert {name: one.quantities for name, one in confirmed.items()} == {"S1": kept, "P1": [0] * 24}
    unchanged = schedule(family, series(points=NEGATIVE), version=2)
    assert ack(unchanged, previous=data, profile=settings).rejected["S1"].codes == ["A21", "A46"]


def test_an_error_within_a_minute_is_widened_to_the_minute(family):
    minutes = [period([1] * 16 + [-1, 1, -1] + [1] * 11, "PT4S", "2026-01-15T10:00Z/2026-01-15T10:02Z")]
    errors = ack(schedule(family, series(periods=minutes))).rejected["S1"].errors
    assert errors == [("2026-01-15T10:01Z/2026-01-15T10:02Z", "A46")]


@pytest.mark.parametrize("dialect", DIALECTS)
def test_a_broken_file_is_named_and_no_invalid_value_is_echoed(dialect, file):
    path = file("monday.xml", schedule(dialect, id="x" * 61, version=0, role="??", created="noon", interval="a/b"))
    reply = ack(path)
    assert set(reply.codes) == {"A02", "A94"}
    assert "line 3" in reply.text
    assert "monday.xml" in (reply.get("received_MarketDocument.title", "ReceivingPayloadName") or reply.text)
    assert reply.get(*RECEIVED_ID) == ("UNKNOWN" if dialect == "ess-2.3" else None)


def test_the_sender_is_salvaged_from_behind_a_fault_but_never_from_half_a_value(family):
    assert ack(swap(schedule(family), "DOC-", "R&D ")).field("receiver") == ALDER
    data = schedule(family, id="D")
    with pytest.raises(esmp.NoReplyError):
        esmp.acknowledge(data[: data.index(ALDER.encode()) + 8])


def test_a_missing_receiver_is_the_profiles_operator(family, profile):
    assert ack(schedule(family, receiver=None), profile=profile(operators=[GRID])).field("sender") == GRID


@pytest.mark.parametrize(
    "data", [b"", b"hello", b"\x1f\x8bjunk", schedule(sender=None), schedule(sender=""), schedule(sender="x" * 17)]
)
def test_without_a_sender_there_is_no_reply(data):
    with pytest.raises(esmp.NoReplyError, match="no reply can be made"):
        esmp.acknowledge(data)


def test_other_documents_get_a_plain_a01_and_acknowledgements_nothing(family):
    (receipt, *_, confirmation) = esmp.confirm(schedule(family)).replies
    assert ack(confirmation.xml).codes == ack(status_request(family)).codes == ["A01"]
    for data in (receipt.xml, receipt.xml[:-30]):
        with pytest.raises(esmp.NoReplyError, match="never acknowledged"):
            esmp.acknowledge(data)


def test_a_binding_gets_the_verdict_of_its_file():
    document = esmp.read(schedule())
    assert esmp.acknowledge(document).accepted
    document.time_series[0].period[0].point[0].quantity = 0.5
    assert [(f.code, "float" in f.text) for f in esmp.acknowledge(document).findings] == [("A94", True)]
    document.created_date_time = datetime(2026, 1, 1)
    with pytest.raises(esmp.DocumentError, match="time zone"):
        esmp.rows(document)


def test_long_identifiers_fit_an_older_reply_and_stay_apart(profile):
    names = ["x" * 59 + "1", "x" * 59 + "2"]
    data = schedule("cim-5.2", series(names[0], -1), production(names[1], -1), id="d" * 60)
    reply = ack(data, profile=profile(replies={"acknowledgement": "7.0"}))
    assert reply.namespace.endswith(":7:0")
    assert (reply.get(*RECEIVED_ID), "d" * 60 in reply.text) == (None, True)
    assert [name in one.text for name, one in zip(names, reply.rejected.values(), strict=True)] == [True, True]


def test_a_previous_version_counts_only_with_its_accepted_series(family):
    first = schedule(family, series(), production(points=-1))
    assert ack(schedule(family, version=2), previous=esmp.read(first)).codes == ["A01"]


def test_a_previous_version_of_something_else_is_not_used(family):
    with pytest.warns(esmp.EsmpWarning, match="not used"):
        assert ack(schedule(family), previous=schedule(family, process="A02")).codes == ["A01"]
    with pytest.raises(esmp.DocumentError, match="schedule is needed"):
        esmp.acknowledge(schedule(family), previous=status_request(family))


def credit_limit(submission):
    for one in submission.schedule.series:
        if over := one.curve.where(lambda quantity: quantity > 100):
            yield esmp.Finding("A10", "Stay within 100 MW.", series=one.id, intervals=over)


def test_a_users_rule_is_a_function(family, profile):
    data = schedule(family, series(points=[101] + [1] * 23))
    assert ack(data, rules=[credit_limit]).rejected["S1"].errors == [(hours(0, 1), "A10")]
    lenient = esmp.load_profile(profile(rules={"credit-limit": "warn"}), rules=[credit_limit])
    receipt = esmp.acknowledge(data, profile=pickle.loads(pickle.dumps(lenient)), rules=[credit_limit])
    assert (receipt.accepted, [finding.rule for finding in receipt.findings]) == (True, ["credit-limit"])


def sign(submission):
    return []


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        (sign, "named sign already"),
        (lambda _: ["text"], "must yield findings"),
        (lambda _: [esmp.Finding("A10", "", series="other")], "must yield findings"),
        (lambda _: [esmp.Finding("A10", "", severity="fatal")], "fatal"),
        (lambda _: [esmp.Finding("Z99", "")], "Z99"),
    ],
)
def test_a_faulty_rule_is_an_error_and_never_a_wrong_reply(rule, cause):
    with pytest.raises(esmp.EsmpError, match=cause):
        esmp.acknowledge(schedule(), rules=[rule])


def test_zeroing_changes_nothing_behind_a_closed_gate(family, profile):
    options = {"profile": profile(interval_errors="zero", gates=[{"minutes_before": 15}])}
    late = {"version": 2, "created": "2026-01-17T00:00:00Z"}
    reverse = schedule(family, series(), series("BACK", 1, buyer=ALDER, seller=BIRCH, version=2), **late)
    rejected = ack(reverse, previous=schedule(family), **options).rejected
    assert {name: one.codes for name, one in rejected.items()} == {"BACK": ["A21", "A56"]}
    first, again = (schedule(family, series(points=NEGATIVE), **fields) for fields in ({}, late))
    assert ack(again, previous=first, **options).rejected["S1"].codes == ["A21", "A46"]


@pytest.mark.parametrize("name", ["capacity", "history", "authority", "own_area"])
def test_an_own_rule_may_have_a_name_that_was_free_in_0_1(name, profile):
    def check(submission):
        yield esmp.Finding("A10", "Ours.")

    check.__name__, dashed = name, name.replace("_", "-")
    settings = esmp.load_profile(profile(rules={dashed: "warn"}), rules=[check])
    receipt = esmp.acknowledge(schedule(), profile=settings)
    assert (receipt.code, [(finding.rule, finding.text) for finding in receipt.findings]) == (
        "A01",
        [(dashed, "Ours.")],
    )
