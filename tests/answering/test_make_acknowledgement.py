"""`make_acknowledgement`, and the findings of a user's rule, which take the same way."""

import json
import pickle
import subprocess
import sys
from datetime import datetime

import pytest

import esmp
from esmp import Finding
from esmp_bindings.cim import acknowledgement_v7_0, confirmation_v5_3
from tests import oracle
from tests.answering.test_make_confirmation import at
from tests.core.rules.bids import bid, bids
from tests.kit import DIALECTS, NOW, Xml, ack, confirm, hours, production, schedule, series, swap

STAMP = {"clock": lambda: NOW, "new_id": lambda: "ACK1"}
MORNING = [(at(6), at(8))]


def made(*arguments, **options):
    data = esmp.write(esmp.make_acknowledgement(*arguments, **options))
    if oracle.REFERENCE:
        oracle.assert_valid(data)
    return Xml.of(data)


def by_a_rule(data, findings):
    return ack(data, rules=[lambda submission: findings])


@pytest.mark.parametrize("answer", [made, by_a_rule])
@pytest.mark.parametrize(
    ("findings", "verdict", "codes_of_series"),
    [
        ([], ["A01"], None),
        ([Finding("A22", "Only a warning.", "S1", severity="warn")], ["A01"], None),
        ([Finding("A53", "Not ours.")], ["A02", "A53"], None),
        ([Finding("A10", "Over the limit.", "S1")], ["A03"], ["A20", "A10"]),
        ([Finding("A10", "Over.", "S1"), Finding("A10", "Over.", "P1")], ["A02"], ["A20", "A10"]),
        ([Finding("A21", "Zero there.", "S1", MORNING)], ["A03"], ["A21"]),
        ([Finding("A21", "Zero.", "S1", MORNING), Finding("A10", "Over.", "S1", MORNING)], ["A03"], ["A21", "A10"]),
        ([Finding("A21", "Zero.", "S1", MORNING), Finding("A22", "Who?", "S1")], ["A03"], ["A20", "A22"]),
        ([Finding("A21", "Zero.", "S1", MORNING), Finding("A53", "Not ours.")], ["A02", "A53"], ["A20"]),
        ([Finding("A21", "No time is named.", "S1")], ["A03"], ["A20"]),
        ([Finding("A10", "At no time.", "S1", None)], ["A03"], ["A20", "A10"]),
        ([Finding("A20", "Refused.", "S1")], ["A03"], ["A20"]),
        ([Finding("A03", "A verdict of its own.")], ["A02"], None),
    ],
)
def test_the_verdict_follows_from_the_findings(family, answer, findings, verdict, codes_of_series):
    reply = answer(schedule(family, series(), production()), findings)
    rejected = reply.rejected.get("S1")
    assert (reply.codes, rejected and rejected.codes) == (verdict, codes_of_series)
    told = reply.text + "".join(one.text for one in reply.rejected.values())
    assert [finding.text in told for finding in findings] == [finding.severity == "reject" for finding in findings]


@pytest.mark.parametrize("answer", [made, by_a_rule])
@pytest.mark.parametrize("pair", [MORNING[0], ["2026-01-15T06:00+01:00", "2026-01-15T07:00Z"]])
def test_a_pair_of_times_is_an_interval_in_error(family, answer, pair):
    reply = answer(schedule(family), [Finding("A21", "Zero there.", "S1", [pair])])
    assert reply.rejected["S1"].errors == [(hours(6, 8), "A21")]


@pytest.mark.parametrize("answer", [made, by_a_rule])
@pytest.mark.parametrize(
    ("finding", "message"),
    [
        (Finding("A01", "Fine."), "A01 means fully accepted, and is no fault"),
        (Finding("A10", "", "S9"), "no series 'S9'"),
        (Finding("A10", "", "S1", [(datetime(2026, 1, 15), at(3))]), "series S1: `intervals` takes .* time zone"),
        (Finding("A10", "", "S1", MORNING[0]), "series S1: `intervals` takes a list of pairs"),
        (Finding("Q99", "", "S1"), "'Q99' is not in the code list"),
        ("A10", "must yield findings"),
    ],
)
def test_a_mistake_in_a_finding(answer, finding, message):
    with pytest.raises(esmp.EsmpError, match=message):
        answer(schedule(), [finding])


def test_the_operator_confirms_zero_where_a_rule_gave_a21(family):
    rule = [lambda submission: [Finding("A21", "Zero there.", "P1", MORNING)]]
    (confirmation,) = confirm(schedule(family, production()), rules=rule).confirmation.values()
    assert confirmation.confirmed["P1"].quantities == [10] * 6 + [0, 0] + [10] * 16


def test_a21_keeps_a_series_whose_fault_a_built_in_rule_found():
    data = schedule("cim-5.2", series(points=[-1] + [10] * 23), production())
    (negative,) = esmp.acknowledge(data).findings
    reply = made(data, [negative, Finding("A21", "Zero there.", "S1", negative.intervals)])
    assert (reply.codes, reply.rejected["S1"].codes) == (["A03"], ["A21", "A46"])


def test_no_rule_runs_but_the_profile_says_whether_a_part_is_accepted(profile):
    data = schedule("cim-5.2", series(points=-1), production())
    assert made(data).codes == ["A01"]
    assert made(data, [Finding("A46", "Negative.", "S1")], profile=profile(partial=False)).codes == ["A02"]


def test_any_other_document_is_accepted_wholly_or_not_at_all():
    document = esmp.read(bids(bid("B1"), bid("B2")))
    reply = made(document, [Finding("999", "Too dear.", "B2")])
    assert (made(document).codes, reply.codes, reply.rejected["B2"].codes) == (["A01"], ["A02"], ["999"])


@pytest.mark.parametrize("dialect", DIALECTS)
def test_a_broken_file_is_answered_as_by_acknowledge(dialect, file):
    path = file("broken.xml", schedule(dialect)[:-40])
    assert made(path).codes == ["A02", "A94"]
    assert esmp.make_acknowledgement(path, **STAMP) == esmp.acknowledge(path, **STAMP).document
    with pytest.raises(esmp.NoReplyError):
        esmp.make_acknowledgement(b"<nothing/>")


def test_to_names_the_class():
    older = acknowledgement_v7_0.AcknowledgementMarketDocument
    assert type(esmp.make_acknowledgement(schedule("ess-2.3"), to=older)) is older
    with pytest.raises(esmp.EsmpError, match="`to` must be a class of acknowledgement"):
        esmp.make_acknowledgement(schedule(), to=confirmation_v5_3.ConfirmationMarketDocument)


def test_a_local_code_in_an_object_needs_its_profile(profile):
    terms = profile(local_codes={"BusinessType": ["Q99"]})
    document = esmp.read(swap(schedule(), ">A02<", ">Q99<"), profile=terms)
    assert (esmp.acknowledge(document, profile=terms).code, ack(document).codes) == ("A01", ["A02", "A94"])


def test_editing_a_replys_document_changes_only_that_copy():
    receipt = esmp.acknowledge(schedule())
    receipt.document.reason[0].text = "Thank you."
    assert b"Thank you." in esmp.write(receipt.document)
    assert b"Thank you." not in receipt.reply.xml


PROBE = """
import ast, json, pickle, sys
import esmp
document = pickle.load(sys.stdin.buffer)
{}
paths = [module.__file__ for name, module in sys.modules.items() if name.partition(".")[0] == "esmp"]
nodes = sum(isinstance(n, ast.expr | ast.stmt) for path in paths for n in ast.walk(ast.parse(open(path, "rb").read())))
print(json.dumps([nodes, list(sys.modules)]))
"""


def loaded_by(call):
    document = pickle.dumps(esmp.read(schedule()))
    done = subprocess.run([sys.executable, "-c", PROBE.format(call)], input=document, capture_output=True, check=True)
    return json.loads(done.stdout)


def test_acknowledging_without_a_ledger_needs_no_operator_and_parses_no_object():
    call = "from lxml import etree; etree.XMLParser = etree.XMLPullParser = etree.fromstring = None\n"
    _, modules = loaded_by(call + "assert esmp.acknowledge(document).accepted")
    assert [name for name in modules if name.startswith(("sqlite3", "esmp.operator", "esmp.trader"))] == []


def test_a_confirmation_loads_only_the_layer():
    nodes, _ = loaded_by("esmp.make_confirmation(document, {'S1': [1] * 24})")
    assert nodes <= 45_000
