"""What has been released stays. Add to these lists; never take from them."""

import dataclasses
import inspect
import subprocess
import sys
from decimal import Decimal

import pytest

import esmp
import esmp.model
from esmp.cli import main
from tests.kit import schedule

FUNCTIONS = {
    "read": "source expected * strict profile",
    "write": "document * profile",
    "convert": "source to * domain profile long blocks",
    "rows": "source * profile",
    "acknowledge": "source * profile previous received_at ledger rules clock new_id rights",
    "confirm": "sources * profile final impose request ledger day received_at rules policy clock new_id rights",
    "build": "table to * profile previous sheet decimal_mark encoding clock sender receiver day area version round"
    " columns hold_late",
    "load_profile": "profile * rules",
    "Finding": "code text series intervals severity rule",
    "Ledger": "path",
    "records": "source * blocks profile",
    "status": "paths * ledger profile day",
    "Operator": "profile ledger * rules policy clock new_id",
    "positions": "paths ledger day profile",
    "applies_to": "classes",
    "make_acknowledgement": "document findings * to profile received_at clock new_id",
    "make_confirmation": "schedule quantities * final reasons imposed to profile clock new_id",
    "make_anomaly_report": "schedule anomalies * to profile clock new_id",
    "compose": "binding fields",
    "build_all": "deals to * profile previous sheet decimal_mark encoding clock sender receiver day area version round"
    " columns hold_late",
}
ATTRIBUTES = {
    "Receipt": "accepted code document findings reply source",
    "Reply": "document file_name kind party recipient save summary xml",
    "Outcome": "acknowledgements anomaly_reports confirmations errors receipts replies report",
    "Draft": "accepted changed document file_name findings save version xml",
    "Submission": "after_cut_off earlier previous profile received_at schedule",
    "Mismatch": "buyer interval key seller standing",
    "Ledger": "entries replies",
    "Operator": "confirm grant impose receive reopen",
}
METHODS = {
    "receive": "self source received_at",
    "impose": "self source",
    "grant": "self rights",
    "confirm": "self day * process stage until changes_only sources request received_at send",
    "reopen": "self day process",
}
STATUS = "accepted_version adopt day differences operator party process reasons sent_version state"
MODEL = {
    "Schedule": "id version type process_type sender sender_role receiver party subject domain interval created series",
    "Series": "id version key unit curve curve_type periods",
    "SeriesKey": "business_type product aggregation in_area out_area in_party out_party metering_point line"
    " contract_type agreement",
    "Period": "interval resolution positions quantities",
    "Curve": "where is_zero",
    "Interval": "start end",
    "Identifier": "",
    "Resolution": "",
}
OTHERS = {"Profile", "EsmpError", "DocumentError", "NoReplyError", "EsmpWarning", "Status", "Difference"}
COMMANDS = {
    "validate": "files --xsd --profile",
    "ack": "file --profile --previous --received-at --ledger -o --output --rights",
    "confirm": "paths --out --final --profile --impose --ledger --day --request --received-at --report"
    " --firm --until --process --changes-only --rights --reopen --json",
    "convert": "file --to --domain --long --blocks --profile -o --output",
    "build": "table --to --profile --previous --sheet --decimal-mark --encoding -o --output"
    " --sender --receiver --day --area --version --round --column --all --hold-late",
    "show": "file --profile",
    "rules": "--profile",
    "status": "paths --profile --ledger --json --report --adopt --day --positions",
    "generate": "package --name --out --replace",
}


def attributes(owner):
    fields = [field.name for field in dataclasses.fields(owner)] if dataclasses.is_dataclass(owner) else []
    return {name for name in (*dir(owner), *fields) if not name.startswith("_")}


def test_the_top_level_names():
    assert set(esmp.__all__) == FUNCTIONS.keys() | ATTRIBUTES.keys() | OTHERS
    assert all(getattr(esmp, name).__doc__ and name in dir(esmp) for name in esmp.__all__)
    assert not hasattr(esmp, "other")
    assert issubclass(esmp.NoReplyError, esmp.DocumentError)
    assert issubclass(esmp.DocumentError, esmp.EsmpError)


def arguments(function):
    parameters = inspect.signature(function).parameters.values()
    by_keyword = [p.name for p in parameters if p.kind is p.KEYWORD_ONLY]
    return " ".join([p.name for p in parameters if p.name not in by_keyword] + ["*"] * bool(by_keyword) + by_keyword)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_arguments(name):
    assert arguments(getattr(esmp, name)) == FUNCTIONS[name]


def test_the_operators_methods_and_a_status():
    assert {name: arguments(getattr(esmp.Operator, name)) for name in METHODS} == METHODS
    assert " ".join(sorted(attributes(type(esmp.status(schedule())[0])))) == STATUS
    assert arguments(esmp.Status.adopt) == "self counterparts * clock"
    assert arguments(esmp.Ledger.replies) == "self day party"
    assert " ".join(esmp.Difference._fields) == "series counterpart start end sent counterpart_sent confirmed"


def test_attributes():
    assert {name: " ".join(sorted(attributes(getattr(esmp, name)))) for name in ATTRIBUTES} == ATTRIBUTES
    assert set(esmp.model.__all__) == MODEL.keys()
    for name, promised in MODEL.items():
        assert set(promised.split()) <= attributes(getattr(esmp.model, name))


def test_commands_and_flags():
    found = {name: " ".join(flag for p in command.params for flag in p.opts) for name, command in main.commands.items()}
    assert found == COMMANDS


def test_the_model_needs_no_import_of_its_own():
    subprocess.run([sys.executable, "-c", "import esmp; esmp.model.Curve"], check=True)


def test_curves_may_have_lists_as_edges():
    whole, halves = esmp.model.Curve([0, 10], [Decimal(1)]), esmp.model.Curve([0, 5, 10], [Decimal(1), Decimal(1)])
    assert whole == halves != esmp.model.Curve([0, 5], [Decimal(1)])
