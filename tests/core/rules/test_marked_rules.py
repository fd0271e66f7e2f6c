"""A user's rule that `applies_to` marks for some classes, beside the rules for schedules."""

import runpy
from datetime import datetime
from functools import partial

import pytest

import esmp
from esmp_bindings.cim import reserve_bid_v7_4, reserve_bid_v7_5
from esmp_bindings.cim.reserve_bid_v7_4 import ReserveBidMarketDocument
from tests.core.rules.bids import bid, bids, period
from tests.kit import NOW, PROJECT, Xml, schedule, series


def refuse(document, received_at):
    yield esmp.Finding("999", "Not today.")


def refuse_schedule(submission):
    yield esmp.Finding("999", "Not today.")


def named(name, check):
    copy = partial(check)
    copy.__name__ = name.replace("-", "_")
    return copy


on_another_version = pytest.mark.filterwarnings("ignore:rule .* did not run on this version")


def rules_broken(data, rules, **options):
    return [finding.rule for finding in esmp.acknowledge(data, rules=rules, **options).findings]


@on_another_version
def test_each_kind_of_rule_runs_only_on_its_documents(family):
    rules = [esmp.applies_to(ReserveBidMarketDocument)(refuse), refuse_schedule]
    documents = [bids(), bids(version="7:5"), schedule(family)]
    assert [rules_broken(data, rules) for data in documents] == [["refuse"], [], ["refuse-schedule"]]


@on_another_version
def test_marks_add_up_and_leave_the_function_as_it_was():
    for_one = esmp.applies_to(ReserveBidMarketDocument)(refuse)
    for_both = esmp.applies_to(reserve_bid_v7_5.ReserveBidMarketDocument)(for_one)
    newer = bids(version="7:5")
    assert [rules_broken(*case) for case in ((bids(), [for_both]), (newer, [for_both]), (newer, [for_one]))] == [
        ["refuse"],
        ["refuse"],
        [],
    ]


def test_a_rule_for_another_version_of_the_document_warns_that_it_did_not_run():
    for_bids = esmp.applies_to(ReserveBidMarketDocument)(refuse)
    with pytest.warns(esmp.EsmpWarning, match="rule refuse did not run.*reserve_bid_v7_5.ReserveBidMarketDocument"):
        assert esmp.acknowledge(bids(version="7:5"), rules=[for_bids]).accepted
    for_cim = esmp.applies_to(type(esmp.read(schedule("cim-5.2"))))(refuse)
    with pytest.warns(esmp.EsmpWarning, match="rule refuse did not run.*ess.schedule_v3_3"):
        esmp.confirm([schedule("ess-3.3")], rules=[for_cim])
    assert esmp.acknowledge(schedule(), rules=[for_bids]).accepted


def test_a_rule_gets_the_generated_object_and_the_time_of_receipt(family):
    for data in (bids(bid("B1", period([1, 2, 3], resolution="PT20M"))), schedule(family)):
        calls = {}
        rules = [esmp.applies_to(type(esmp.read(data)))(lambda *arguments, calls=calls: calls.update(last=arguments))]
        esmp.acknowledge(data, rules=rules, received_at=NOW)
        assert calls == {"last": (esmp.read(data), NOW)}


def test_without_a_ledger_a_bid_counts_as_received_when_it_was_created(tmp_path):
    times = []
    rules = [esmp.applies_to(ReserveBidMarketDocument)(lambda document, received_at: times.append(received_at))]
    esmp.acknowledge(bids(), rules=rules, clock=lambda: NOW)
    esmp.Operator(ledger=tmp_path / "day.db", rules=rules, clock=lambda: NOW).receive(bids())
    assert times == [datetime.fromisoformat("2026-01-14T11:30Z"), NOW]


def test_a_marked_rule_can_refuse_one_series_of_a_schedule(family):
    data = schedule(family, series(), series("S2", meter="M"))
    rule = esmp.applies_to(type(esmp.read(data)))(lambda document, received_at: [esmp.Finding("999", "No.", "S2")])
    reply = Xml.of(esmp.acknowledge(data, rules=[rule]).reply.xml)
    assert (reply.codes, list(reply.rejected), reply.rejected["S2"].codes) == (["A03"], ["S2"], ["A20", "999"])


def test_a_profile_sets_the_severity_of_a_marked_rule(profile):
    loaded = esmp.load_profile(
        profile(rules={"refuse": "warn"}), rules=[esmp.applies_to(ReserveBidMarketDocument)(refuse)]
    )
    receipt = esmp.acknowledge(bids(), profile=loaded)
    assert (receipt.code, [finding.severity for finding in receipt.findings]) == ("A01", ["warn"])


def test_a_rule_for_schedules_may_have_the_name_of_a_rule_for_other_documents(family, profile):
    rules = [named("misplaced-point", refuse_schedule)]
    loaded = esmp.load_profile(profile(rules={"misplaced-point": "warn"}), rules=rules)
    assert [str(finding) for finding in esmp.acknowledge(schedule(family), profile=loaded).findings] == [
        "warning 999 [misplaced-point] Not today."
    ]
    assert esmp.acknowledge(bids(bid("B1", period([1, 1]))), profile=loaded).code == "A02"


@on_another_version
def test_a_marked_rule_replaces_a_built_in_one_only_on_its_classes(family):
    rules = [
        esmp.applies_to(ReserveBidMarketDocument)(named(name, lambda document, received_at: ()))
        for name in ("misplaced-point", "document-type")
    ]
    faulty = bid("B1", period([1, 1]))
    documents = [bids(faulty), bids(faulty, version="7:5"), schedule(family, type="A07")]
    assert [rules_broken(data, rules) for data in documents] == [[], ["misplaced-point"], ["document-type"]]


@pytest.mark.parametrize("classes", [[], [refuse], ["ReserveBidMarketDocument"], [dict]])
def test_the_mark_needs_classes(classes):
    with pytest.raises(esmp.EsmpError, match="needs classes of documents"):
        esmp.applies_to(*classes)


def test_a_rule_for_a_part_of_a_document_would_never_run():
    with pytest.raises(esmp.EsmpError, match="rule refuse applies to BidTimeSeries"):
        esmp.acknowledge(bids(), rules=[esmp.applies_to(reserve_bid_v7_4.BidTimeSeries)(refuse)])


def test_a_finding_must_name_a_series_of_the_document():
    rule = esmp.applies_to(ReserveBidMarketDocument)(lambda document, received_at: [esmp.Finding("999", "No.", "B9")])
    with pytest.raises(esmp.EsmpError, match="one of its series"):
        esmp.acknowledge(bids(), rules=[rule])


def test_the_example_refuses_the_divisible_bid_without_a_minimum(capsys):
    runpy.run_path(PROJECT / "examples/reserve_bids/run.py", run_name="__main__")
    assert capsys.readouterr().out.splitlines() == [
        "ELM-BIDS version 1: refused (A02)",
        "999 [minimum-given] series BATTERY: A divisible bid needs a minimum quantity.",
    ]
