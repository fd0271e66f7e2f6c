"""Documents that operators and vendors wrote, from the reference folder."""

import copy
import csv
import gzip
import importlib
import io
import json
import re
import warnings
from decimal import Decimal
from random import Random

import pytest
from lxml import etree

import esmp
from esmp_bindings.registry import DOCUMENTS
from tests import oracle
from tests.conformance.mutants import instance
from tests.kit import ALDER, BIRCH, DIALECTS, Xml, ack, run

TRULY_BROKEN = {
    "ess41/schedule-no-sender.xml": "line 2, SenderIdentification: it is missing",
    "estonia/confirmation-cim51-malformed.xml": "line 14: not well-formed",
    "estonia/schedule-ess23.xml": "line 362, MeasurementUnit: it is repeated",
    "estonia/reserveallocationresultdocument_v6_4.xml": "quantity_Measurement_Unit.name: it is missing",
    "estonia/reservebiddocument_v7_4.xml": "quantity_Measurement_Unit.name: it is missing",
}


def listed(documents, *verdicts):
    with (documents / "INDEX.tsv").open(encoding="utf-8") as index:
        names = [row[0] for row in csv.reader(index, delimiter="\t") if row[1] in verdicts and ".xml" in row[0]]
    assert names
    return names


def content(data):
    def value(text):
        return Decimal(text) if re.fullmatch(r"-?\d*\.\d+", text) else text

    return [
        (node.tag, dict(node.attrib), value((node.text or "").strip())) for node in etree.fromstring(data).iter("{*}*")
    ]


def quantities(data):
    return {name: one.quantities for name, one in Xml.of(data).series.items()}


@pytest.fixture
def german(documents):
    return (documents / "germany/schedule-ess23.xml").read_bytes()


def test_valid_documents_are_read_written_valid_again_and_equal(documents):
    for name in listed(documents, "valid"):
        written = esmp.write(esmp.read(documents / name, strict=True))
        oracle.assert_valid(written)
        ours, theirs = content(written), content((documents / name).read_bytes())
        assert ours == [(tag, {k: v for k, v in given.items() if "{" not in k}, text) for tag, given, text in theirs], (
            name
        )


def test_invalid_documents_are_refused(documents):
    for name in listed(documents, "invalid"):
        assert run("validate", documents / name).exit_code == 1, name


def test_every_document_is_shown_or_refused_with_its_cause(documents):
    for name in listed(documents, "valid", "invalid", "n/a"):
        result = run("show", documents / name)
        if name in TRULY_BROKEN:
            assert (result.exit_code, TRULY_BROKEN[name] in result.stderr) == (2, True), name
        else:
            assert (result.exit_code, "sender" in result.stdout) == (0, True), name


def test_ess_documents_pass_our_own_xsds(documents):
    for name in ("ess41/schedule.xml", "ess41/anomaly.xml", "ess41/confirmation.xml", "germany/status-request-ess.xml"):
        oracle.assert_valid((documents / name).read_bytes())
    oracle.assert_valid(gzip.decompress((documents / "germany/confirmation-ess23.xml.gz").read_bytes()))


@pytest.mark.parametrize("options", [[], ["--profile", "de"]])
def test_the_german_schedule_is_accepted(german, options):
    result = run("ack", "-", *options, input=german)
    reply = Xml.of(result.stdout_bytes)
    assert (result.exit_code, reply.name, reply.codes) == (0, "AcknowledgementMessage", ["A01"])
    assert "warning" not in result.stderr


def test_the_estonian_schedule_lacks_positions_5_to_23(documents):
    result = run("ack", documents / "estonia/schedule-cim52.xml")
    assert Xml.of(result.stdout_bytes).rejected["TS0001"].errors == [("2021-12-01T03:00Z/2021-12-01T22:00Z", "A49")]


def counterparts(german, halved=None):
    """For each party that the schedule trades with: the same trades, sent by that party."""
    original = etree.fromstring(german)
    own = original.find("SenderIdentification").get("v")
    trades = "ScheduleTimeSeries[BusinessType/@v='A02']"
    for party in sorted(set(original.xpath(f"{trades}/*[self::InParty or self::OutParty]/@v")) - {own}):
        root = copy.deepcopy(original)
        root.find("SenderIdentification").set("v", party)
        for other in root.xpath("ScheduleTimeSeries[not(*/@v=$party)]", party=party):
            root.remove(other)
        for quantity in root.iter("Qty") if party == halved else ():
            quantity.set("v", str(Decimal(quantity.get("v")) / 2))
        yield party, etree.tostring(root)


@pytest.mark.parametrize("halved", [None, "11XENDANET-----6"])
def test_the_german_day_is_confirmed(german, halved, file, tmp_path):
    sent = {"11XSWSE-DBA-VZRL": german, **dict(counterparts(german, halved))}
    paths = [file(f"{party}.xml", data) for party, data in sent.items()]
    assert run("confirm", *paths, "--final", "--out", tmp_path / "out").exit_code == 0
    lower = quantities(sent[halved]) if halved else {}
    assert lower != {name: quantities(german)[name] for name in lower} or not halved
    for party, data in sent.items():
        (path,) = (tmp_path / "out").glob(f"*_{party}_*_CNF_*")
        confirmed = {name: one.quantities for name, one in Xml.of(path.read_bytes()).confirmed.items()}
        assert confirmed == {name: lower.get(name, own) for name, own in quantities(data).items()}
    told = {path.name.split("_")[2] for path in (tmp_path / "out").glob("*_ANO_*")}
    assert told == ({"11XSWSE-DBA-VZRL", halved} if halved else set())


def test_the_german_status_request_is_answered(german, documents):
    outcome = esmp.confirm(german, request=documents / "germany/status-request-ess.xml", profile="de")
    assert [reply.kind for reply in outcome.replies] == ["anomaly_report", "confirmation"]


def test_the_german_schedule_survives_cim_and_a_workbook(german):
    with pytest.warns(esmp.EsmpWarning, match="domain"):
        back = esmp.convert(esmp.convert(german, "cim"), "ess-2.3")
    assert content(back) == content(german)
    built = esmp.build(esmp.convert(german, "xlsx"), "ess-2.3", profile="de")
    assert (built.accepted, quantities(esmp.write(built.document))) == (True, quantities(german))


@pytest.mark.parametrize("dialect", DIALECTS)
def test_the_georgian_sheet_builds_once_its_parties_are_filled_in(documents, dialect):
    sheet = (documents / "georgia/schedule-sheet.csv").read_text()
    for label, party in (("SenderIdentification", ALDER), ("InParty", BIRCH), ("OutParty", ALDER)):
        sheet = sheet.replace(f"\n{label},", f"\n{label},{party}")
    result = run("build", "-", "--to", dialect, input=sheet)
    assert (result.exit_code, quantities(result.stdout_bytes)) == (0, {"TS001": [0] * 24})


@pytest.mark.parametrize("entry", DOCUMENTS, ids=lambda entry: entry.module.partition(".")[2])
def test_every_class_is_imported_read_acknowledged_shown_and_converted(entry, profile):
    assert hasattr(importlib.import_module(entry.module), entry.class_name)
    root, _ = instance(entry, Random(0), fullness=1)
    data = etree.tostring(root)
    assert type(esmp.read(data, strict=True)) is entry.load()
    assert json.loads(esmp.convert(data, "json"))
    assert run("show", "-", input=data).exit_code == 0
    if entry.kind not in ("acknowledgement", "schedule"):
        # Its random periods and positions are valid only for the schema.
        lax = profile(rules={"empty-period": "warn", "misplaced-point": "warn"})
        assert ack(data, profile=lax).codes == ["A01"]
    with warnings.catch_warnings(action="ignore", category=esmp.EsmpWarning):
        assert run("convert", "-", "--to", "csv", input=io.BytesIO(data)).exit_code in (0, 2)


def test_rows_come_from_documents_outside_the_process(documents):
    path = documents / "other/actual_total_load_6_1_a.xml"
    expected = [Decimal(node.text) for node in etree.parse(path).iter("{*}quantity")]
    assert [row.quantity for row in esmp.rows(path)] == expected
    with pytest.warns(esmp.EsmpWarning, match="no place for out_bidding_zone"):
        assert esmp.convert(path, "csv").decode().splitlines()[-1].endswith(f",{expected[-1]}")


REFUSED_FOR_THEIR_POSITIONS = {
    "estonia/schedule-cim52.xml",  # It lacks positions 5 to 23. The others hold position 100 of 24.
    "estonia/activationdocument_v6_3.xml",
    "estonia/act_sample_a40.xml",
    "estonia/mol_sample_a43.xml",
}
ECHOES = {
    "sender_MarketParticipant.mRID": "receiver_MarketParticipant.mRID",
    "sender_MarketParticipant.marketRole.type": "receiver_MarketParticipant.marketRole.type",
    "receiver_MarketParticipant.mRID": "sender_MarketParticipant.mRID",
    "receiver_MarketParticipant.marketRole.type": "sender_MarketParticipant.marketRole.type",
    **{
        name: f"received_MarketDocument.{name}"
        for name in ("mRID", "revisionNumber", "type", "process.processType", "createdDateTime")
    },
}


def test_every_valid_document_gets_a_valid_acknowledgement_that_echoes_it(documents):
    refused = {}
    for name in listed(documents, "valid"):
        sent = Xml.of((documents / name).read_bytes())
        if sent.name.startswith("Acknowledgement"):
            continue
        receipt = esmp.acknowledge(documents / name)
        oracle.assert_valid(receipt.reply.xml)
        reply = Xml.of(receipt.reply.xml)
        assert [reply.get(echo) for echo in ECHOES.values()] == [sent.get(field) for field in ECHOES], name
        if not receipt.accepted:
            refused[name] = {finding.code for finding in receipt.findings if finding.severity == "reject"}
    assert refused == {name: {"A49"} for name in REFUSED_FOR_THEIR_POSITIONS}
