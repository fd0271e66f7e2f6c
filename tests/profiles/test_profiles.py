from datetime import date, timedelta

import pytest

import esmp
from tests.kit import ALDER, CEDAR, Xml, ack, confirm, hours, production, schedule, series

EVERY_DAY = [f"{date(2000, 1, 1) + timedelta(days=n):%m-%d}" for n in range(366)]
GERMAN = {"receiver": "10XDE-EON-NETZ-C", "process": "A17", "domain": "10YDE-EON------1"}
AREAS = {"in_area": "10YDE-EON------1", "out_area": "10YDE-EON------1", "resolution": "PT15M"}


def german(*all_series, **fields):
    return schedule("cim-5.2", *all_series or [series(points=[1] * 96, **AREAS)], **GERMAN | fields)


def test_de_answers_in_its_versions_and_warns_of_imbalance():
    outcome = esmp.confirm(german(), profile="de")
    assert [Xml.of(reply.xml).namespace[-3:] for reply in outcome.replies] == ["7:0", "5:0", "5:0"]
    assert [(finding.code, finding.severity) for finding in outcome.receipts[0].findings] == [("A54", "warn")]


def test_ee_takes_the_central_european_day():
    area = "10Y1001A1001A39I"
    fields = {"receiver": "10X1001A1001A39W", "domain": area}
    wind = production(type="A93", in_area=area)
    outcome = esmp.confirm(schedule("cim-5.2", wind, **fields), profile="ee")
    assert [Xml.of(reply.xml).namespace[-3:] for reply in outcome.replies] == ["8:1", "5:1"]
    assert ack(schedule("cim-5.2", wind, interval=hours(-1, 23), **fields), profile="ee").codes == ["A02", "A04"]


def test_a_profile_extends_another_key_by_key(file):
    file("base/base.toml", 'extends = "de"\ndecimals = 1\n[rules]\nbalance = "off"\n[replies]\nconfirmation = "5.2"')
    path = file("mine.toml", 'format = 1\nextends = "base/base.toml"\npartial = true\n[rules]\nsign = "warn"')
    data = german(series(points=[-1] * 96, **AREAS), series("S2", ["1.25"] * 96, buyer=CEDAR, **AREAS))
    outcome = esmp.confirm(data, profile=path)
    assert [(f.code, f.severity) for f in outcome.receipts[0].findings] == [("A46", "warn"), ("A42", "reject")]
    assert [Xml.of(reply.xml).namespace[-3:] for reply in outcome.replies] == ["7:0", "5:0", "5:2"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_profile_saved_on_windows_reads_the_same(file, encoding):
    path = file("p.toml", '# Zürich\r\ntime_zone = "Europe/Zurich"\r\n'.encode(encoding))
    assert str(esmp.load_profile(path).time_zone) == "Europe/Zurich"


@pytest.mark.local_codes
def test_local_codes_are_valid_under_their_profile_only(family, profile, tmp_path):
    settings = profile(local_codes={"BusinessType": ["Z01"]}, business_types=["Z01"])
    data = schedule(family, series(type="Z01"))
    assert ack(data).codes == ["A02", "A94"]
    outcome = esmp.confirm(data, profile=settings, ledger=tmp_path / "db")
    assert Xml.of(esmp.write(outcome.confirmations[0])).confirmed["S1"].field("type") == "Z01"
    assert confirm(ledger=tmp_path / "db").confirmation[ALDER].codes == ["A06"]
    assert esmp.build(esmp.convert(data, "csv", profile=settings), profile=settings).accepted


@pytest.mark.local_codes
def test_a_local_code_can_be_written_under_its_profile(profile):
    document = esmp.read(schedule())
    document.type = "Z01"
    assert b">Z01<" in esmp.write(document, profile=profile(local_codes={"MessageType": ["Z01"]}))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("decimal = 3", "decimal: unknown key; did you mean decimals"),
        ('[rules]\nbalanse = "off"', "rules.balanse: unknown key; did you mean balance"),
        ('[rules]\nbalance = "warning"', "rules.balance: 'warning' .* \"warn\""),
        ('[matching]\nmismatch = "minimun"', "matching.mismatch: 'minimun' .* \"minimum\""),
        ('[replies]\nconfirmation = "5.9"', "replies.confirmation: '5.9' .* \"5"),
        ('[local_codes]\nBusinesType = ["Z01"]', "did you mean BusinessType"),
        ('time_zone = "Europe/Berlim"', "Europe/Berlin"),
        ('time_zone = "../../etc"', "time_zone"),
        ('units = ["MW"]', "'MW' .* did you mean"),
        ('operators = "X"', "operators.*a list"),
        ('operators = ["10XDE-EON-NETZ-C-X"]', "16 characters"),
        ("areas = [5]", "areas.*in quotes"),
        ("decimals = true", "decimals.*whole number"),
        ('partial = "no"', "partial.*true or false"),
        ('resolutions = ["15"]', "resolutions.*PT15M"),
        ("rules = 1", "a table"),
        ("[[gates]]\nday = 1", "both day and time"),
        ('[[gates]]\nday = 1\ntime = "25:00"', "gates.time"),
        ('[[gates]]\nday = 1\ntime = "1\u0665:00"', "gates.time"),
        ("[[gates]]\nworking_days = 1", "working_days or months may stand"),
        ('[[gates]]\nday = 1\nmonths = 1\ntime = "10:00"', "a gate needs"),
        ('[[gates]]\nworking_days = 31\ntime = "10:00"', "gates.working_days.*-30 to 30"),
        ('[[gates]]\nmonths = -121\ntime = "10:00"', "gates.months.*-120 to 120"),
        ("[[gates]]\nfirst_version = true", "a gate needs"),
        ("[[gates]]\nopens = {}", "gates.opens: a gate needs"),
        ('[[gates]]\nopens = "22:00"', "gates.opens.*a table"),
        ('[[gates]]\nminutes_before = 0\ncontract_types = ["daily"]', "gates.contract_types: 'daily'"),
        ('precisions = [{ units = ["MWH"] }]', "needs its decimals"),
        ("precisions = [{ decimals = -1 }]", "precisions.decimals.*0 to 100"),
        ('calendar.country = "XX"', "calendar.country: 'XX'.*ISO code"),
        ('calendar.country = "utils"', "calendar.country: 'utils'.*ISO code"),
        ('calendar = { country = "DE", regions = ["BX"] }', "calendar.regions: 'BX'.*did you mean"),
        ('calendar = { country = "EE", regions = ["BY"] }', "calendar.regions.*none for this country"),
        ('calendar.regions = ["BY"]', "their country too"),
        ('calendar.days_off = ["02-30"]', "calendar.days_off: '02-30'"),
        pytest.param(f"calendar.days_off = {EVERY_DAY}", "too few working days", id="no working day"),
        pytest.param("decimals = " + "9" * 5000, "thousands of digits", id="long number"),
        pytest.param("trade_types = [0x" + "f" * 5000 + "]", "thousands of digits", id="long hexadecimal"),
        ('replies.firm_type = "A08"', "replies.firm_type: 'A08'"),
        ('mandates = ["X"]', "mandates.*a table"),
        ('mandates.X = "Y"', "mandates.X.*a list"),
        ("one = 1\ntwo = 2", "one: unknown.*\n.*two: unknown"),
        ('extends = "nordik"', "did you mean nordic"),
        ('extends = "p.toml"', "circle"),
        ("extends = 1", "extends"),
        ("format = 2", "upgrade"),
        ('format = "1"', "format.*without quotes"),
        ("format = true", "format.*whole number"),
        ("format = 1.0", "format.*whole number"),
        ('extends = ""', "extends.*name or path"),
        ("a = \n", "line 1"),
        (b"\n# \xfc", "line 2.*UTF-8"),
    ],
)
def test_a_fault_is_named_with_the_nearest_valid_choice(file, text, cause):
    with pytest.raises(esmp.EsmpError, match=cause):
        esmp.load_profile(file("p.toml", text))


@pytest.mark.parametrize("wrong", [{"decimals": 3}, {}, ["de"], b"de", 0, True, esmp.Profile])
def test_a_profile_of_a_wrong_type_is_named(wrong):
    with pytest.raises(esmp.EsmpError, match=f"^profile: expected .*, not {type(wrong).__name__}"):
        esmp.load_profile(wrong)
    with pytest.raises(esmp.EsmpError, match=r"^profile: expected"):
        esmp.acknowledge(schedule(), profile=wrong)


@pytest.mark.parametrize("wrong", [lambda submission: [], ["balance"], None])
def test_rules_of_a_wrong_type_are_named(wrong):
    with pytest.raises(esmp.EsmpError, match=r"^rules: "):
        esmp.load_profile(rules=wrong)
