"""For each rule, in each family: a schedule that passes and one that breaks it."""

from datetime import datetime

import pytest

import esmp
from tests.kit import (
    ABROAD,
    ALDER,
    AUTUMN,
    BIRCH,
    CEDAR,
    DAY,
    ELM,
    FAMILIES,
    GRID,
    HOME,
    NEIGHBOUR,
    SPRING,
    Xml,
    ack,
    confirm,
    export,
    hours,
    period,
    production,
    run,
    schedule,
    series,
)

MISTYPED = "99XBIRCH-TRADE-X"
HALF = [period([1] * 12, interval=hours(0, 12))]
GATE = {"gates": [{"minutes_before": 60}]}
V1, V2 = {"series": [series()]}, {"series": [series(version=2)], "version": 2}


def case(rule, code, good, bad, settings=None, previous=None, families=FAMILIES, severity="reject"):
    """`good` and `bad` are header fields, or one series, or a list of them."""
    good, bad = ({"series": [one]} if "periods" in one else one for one in (good, bad))
    good, bad = ({"series": one} if isinstance(one, list) else one for one in (good, bad))
    values = (rule, code, good, bad, settings or {}, previous, severity)
    return [pytest.param(family, *values, id=f"{rule}-{code}-{family}") for family in families]


def day(interval, steps):
    return {"interval": interval, "series": [series(points=[1] * steps, resolution="PT15M")]}


def on(rule):
    return {"rules": {rule: "reject"}}


CIM = ["cim-5.2"]
MWH, KWH = {"unit": "MWH"}, {"unit": "KWH"}
QUARTERS, SAME = ({"points": [amount] * 96, "resolution": "PT15M", **MWH} for amount in ("2.5", 10))
SIGNED = production(type="A07", out_area=HOME, seller=ALDER)
AFTER = {"version": 2, "created": "2026-01-16T09:00:00Z"}
RELAYED, AGENT = {"sender": NEIGHBOUR, "role": "A04"}, {"sender": CEDAR, "subject": ALDER}
LATER = {"version": 2, "matching": hours(6, 24)}
CASES = [
    *case("interval", "A04", {}, {"interval": hours(5, 5), "empty": True}),
    *case("interval", "A04", {}, {"interval": hours(5, 4), "empty": True}),
    *case("delivery-day", "A04", {}, day("2026-01-15T00:00Z/2026-01-16T00:00Z", 96), on("delivery-day")),
    *case("delivery-day", "A04", day(SPRING, 92), day(SPRING[:-6] + "23:00Z", 96), on("delivery-day")),
    *case("delivery-day", "A04", day(AUTUMN, 100), day(AUTUMN[:-6] + "22:00Z", 96), on("delivery-day")),
    *case("receiver", "A53", {}, {"receiver": NEIGHBOUR}, {"operators": [GRID]}),
    *case("sender", "A78", {}, {"role": "A01"}, {"sender_roles": ["A08"]}),
    *case("sender", "A05", {}, {"sender": BIRCH}, {"parties": [ALDER]}),
    *case("authority", "A78", RELAYED, RELAYED | {"sender": CEDAR}, {"neighbours": [NEIGHBOUR], "parties": [CEDAR]}),
    *case("authority", "A78", {}, {"role": "A49"}, {"neighbours": []}),
    *case("authority", "A78", AGENT, AGENT | {"subject": BIRCH}, {"mandates": {CEDAR: [ALDER]}}),
    *case("authority", "A78", {"subject": ALDER}, AGENT | {"role": "A04"}, {"mandates": {}}),
    *(one for kind in ("A07", "A08", "A16", "A17", "A44") for one in case("document-type", "A59", {}, {"type": kind})),
    *case("document-type", "A59", {"type": "A07"}, {"type": "A01"}, {"document_types": ["A07"]}),
    *case("process-type", "A79", {}, {"process": "A02"}, {"process_types": ["A01"]}),
    *case("domain", "A80", {}, {"domain": ABROAD}, {"domains": [HOME]}),
    *case("matching-period", "A81", {"matching": hours(6, 24)}, {"matching": hours(-1, 24)}),
    *case("matching-period", "A81", {"matching": DAY}, {"matching": hours(0, 23)}),
    *case("document-version", "A51", V2, V1, previous=V1),
    *case("document-version", "A51", V2, V2 | {"id": "ANOTHER"}, previous=V1),
    *case(
        "series-dropped",
        "A52",
        {"version": 2, "series": [series(points=0, version=2)]},
        {"version": 2, "empty": True},
        previous=V1,
    ),
    *case("unchanged-version", "A50", V1 | {"version": 2}, V2, on("unchanged-version"), V1),
    *case(
        "balance", "A54", [production(**MWH), series(**QUARTERS)], [production(**MWH), series(**SAME)], on("balance")
    ),
    *case(
        "balance",
        "A54",
        [production(points=10_000, unit="KWT"), series()],
        [production(**KWH), series()],
        on("balance"),
    ),
    *case("balance", "A54", [SIGNED, series()], [SIGNED, series(points=0)], on("balance")),
    *case("balance", "A54", [production(), series()], [production(points=9), series()], on("balance")),
    *case(
        "balance", "A54", [production(), export()], [production(), export(in_area=HOME, out_area=ABROAD)], on("balance")
    ),
    *case(
        "balance", "A54", [production(type="A07", buyer=None), series(type="A04")], series(type="A04"), on("balance")
    ),
    *case("check-character", "A78", {}, {"sender": MISTYPED, "empty": True}, severity="warn"),
    *case("check-character", "A22", series(), series(buyer=MISTYPED), severity="warn"),
    *case("check-character", "A22", series(buyer="9900000000004"), series(buyer="9900000000005"), severity="warn"),
    *case("check-character", "A22", series(), series(buyer=BIRCH.replace("-", "–")), severity="warn"),
    *case("check-character", "A22", series(), series(buyer=BIRCH.lower()), severity="warn"),
    *case("check-character", "A80", {}, {"domain": "99YHOME--------X"}, severity="warn"),
    *case("check-character", "A23", export(), export(in_area="99YABROAD------X"), severity="warn"),
    *case("series-id", "A55", [series(), production()], [series(), production("S1")]),
    *case("series-id", "A55", V2, {"version": 2, "series": [series(buyer=CEDAR, version=2)]}, previous=V1),
    *case("series-key", "A55", [series(), series("S2", meter="M")], [series(), series("S2")]),
    *case("series-key", "A55", [series(), series("S2", line="L")], [series(), series("S2", unit="KWT")], families=CIM),
    *case("series-version", "A50", series(), series(version=2)),
    *case("series-version", "A50", V2 | {"version": 3}, V1 | {"version": 3}, previous=V2),
    *case(
        "series-version",
        "A50",
        {"version": 2, "series": [series(points="10.0")]},
        {"version": 2, "series": [series(points=11)]},
        previous=V1,
    ),
    *case(
        "series-version",
        "A50",
        {"version": 2, "series": [series(**QUARTERS)]},
        {"version": 2, "series": [series(**SAME)]},
        previous={"series": [series(**MWH)]},
    ),
    *case("business-type", "A62", series(), production(), {"business_types": ["A02"]}),
    *case("unit", "A59", series(), series(unit="KWT"), {"units": ["MAW"]}),
    *case("dependencies", "A77", production(), production(in_area=None)),
    *case("dependencies", "A77", production(seller=ELM), production(), {"production_party": ELM}),
    *case("dependencies", "A77", series(type="A04"), series(type="A04", out_area=None)),
    *case("dependencies", "A77", series(type="A04", buyer=ELM), series(type="A04"), {"consumption_party": ELM}),
    *case("dependencies", "A77", series(), series(buyer=None)),
    *case("dependencies", "A77", series(type="A08"), series(type="A08", in_area=ABROAD)),
    *case("dependencies", "A77", export(), export(in_area=HOME)),
    *case("dependencies", "A77", export(type="A03", contract="A01", agreement="X"), export(type="A03", contract="A01")),
    *case("own-trade", "A22", {"sender": CEDAR, "subject": ALDER}, {"sender": CEDAR}, severity="warn"),
    *case("own-trade", "A22", {"sender": NEIGHBOUR, "role": "A04"}, {"subject": CEDAR}, severity="warn"),
    *case("area", "A23", export(), series(), {"areas": [ABROAD]}),
    *case("own-area", "A23", series(), series(in_area=ABROAD, out_area=ABROAD), {"operator_areas": {GRID: HOME}}),
    *case("one-to-one", "A58", export(), export(buyer=BIRCH), {"one_to_one_areas": [HOME, ABROAD]}),
    *case("period", "A04", series(periods=HALF), series(periods=[period([1] * 12, interval=hours(13, 25))])),
    *case("period", "A04", series(periods=HALF), series(periods=[period([1], interval=hours(3, 2))])),
    *case(
        "period",
        "A04",
        series(periods=[*HALF, period([1], interval=hours(12, 13))]),
        series(periods=[*HALF, period([1], interval=hours(11, 12))]),
        families=CIM,
    ),
    *case("coverage", "A04", series(), series(periods=HALF), on("coverage")),
    *case("resolution", "A41", series(points=[1] * 8, resolution="PT3H"), series(resolution="PT7M")),
    *case("resolution", "A41", day(DAY, 96), series(), {"resolutions": ["PT15M"]}),
    *case("curve-type", "A59", series(curve="A03"), series(curve="A02"), families=CIM),
    *case("curve-type", "A59", series(curve="A01"), series(curve="A05"), families=CIM),
    *case("positions", "A49", series(points=[(n, 1) for n in range(24, 0, -1)]), series(points=[1] * 23)),
    *case("positions", "A49", series(), series(points=[1] * 24 + [(24, 1)])),
    *case("positions", "A49", day(SPRING, 92), day(SPRING, 96)),
    *case("positions", "A49", day(AUTUMN, 100), day(AUTUMN, 96)),
    *case("positions", "A49", series(points=[(1, 1)], curve="A03"), series(points=[(2, 1)], curve="A03"), families=CIM),
    *case("sign", "A46", series(points=-1, type="A08"), series(points=-1)),
    *case("sign", "A46", production(points="-0.0"), production(points="-0.001")),
    *(
        one
        for kind in ("A93", "A94")
        for one in case("sign", "A46", production(type=kind), production(type=kind, points=-1))
    ),
    *case("decimals", "A42", series(points="1.230000"), series(points="1.231"), {"decimals": 2}),
    *case("decimals", "A42", series(points="1" * 40), series(points="1." + "0" * 40 + "1"), {"decimals": 0}),
    *case(
        "netting",
        "A56",
        [series(points=[1, 0] * 12), series("S2", [0, 1] * 12, buyer=ALDER, seller=BIRCH)],
        [series(), series("S2", buyer=ALDER, seller=BIRCH)],
    ),
    *case(
        "history",
        "A42",
        LATER | {"series": [series(points=[10] * 6 + [3] * 18, version=2)]},
        LATER | {"series": [series(points=[10] * 5 + [3] * 19, version=2)]},
        previous=V1,
    ),
    *case(
        "gate",
        "A57",
        AFTER | {"series": [series(**QUARTERS, version=2)]},
        AFTER | {"series": [series(**SAME, version=2)]},
        GATE,
        {"series": [series(**MWH)]},
    ),
    *case("gate", "A57", {"created": "2026-01-14T22:00:00Z"}, {"created": "2026-01-14T22:00:01Z"}, GATE),
    *case(
        "gate",
        "A57",
        {"created": "2026-01-15T09:00:00Z", "series": [series(points=[0] * 11 + [1] * 13)]},
        {"created": "2026-01-15T09:00:00Z"},
        GATE,
    ),
    *case(
        "gate",
        "A57",
        V2 | {"created": "2026-01-16T09:00:00Z"},
        {"version": 2, "created": "2026-01-16T09:00:00Z", "series": [series(version=2, unit="KWT")]},
        GATE,
        V1,
    ),
    *case(
        "gate",
        "A57",
        day(SPRING, 92) | {"created": "2026-03-29T14:00:00Z"},
        day(SPRING, 92) | {"created": "2026-03-29T14:00:01Z"},
        {"gates": [{"day": 0, "time": "16:00"}]},
    ),
]


def document(family, fields):
    return schedule(family, *fields.get("series", ()), **fields)


@pytest.mark.filterwarnings("ignore:.*(mandates|do not pair)")
@pytest.mark.parametrize(("family", "rule", "code", "good", "bad", "settings", "previous", "severity"), CASES)
def test_a_rule(family, rule, code, good, bad, settings, previous, severity, profile):
    def check(fields, **more):
        earlier = previous and document(family, previous)
        return esmp.acknowledge(document(family, fields), profile=profile(**settings | more), previous=earlier)

    assert check(good).findings == ()
    receipt = check(bad)
    assert {(finding.rule, finding.code, finding.severity) for finding in receipt.findings} == {(rule, code, severity)}
    reply = Xml.of(receipt.reply.xml)
    codes = reply.codes + [code for one in reply.rejected.values() for code in one.codes]
    assert (code in codes, receipt.accepted) == (severity == "reject", severity == "warn")

    warned = check(bad, rules={rule: "warn"})
    assert (warned.accepted, {finding.severity for finding in warned.findings}) == (True, {"warn"})
    assert check(bad, rules={rule: "off"}).findings == ()
    # Even a schedule that only passed because its rule is off can be confirmed, in the other family too.
    lax = profile(**settings | {"rules": {rule: "off"}})
    other = schedule("ess-2.3", series(points=3), sender=BIRCH, id="B", interval=bad.get("interval", DAY))
    assert confirm(document(family, bad), other, profile=lax).confirmation


def test_every_rule_has_a_case():
    for_schedules, _, _ = run("rules").stdout.partition("\n#")
    listed = {line.split()[0] for line in for_schedules.splitlines() if line[:1].isalpha()}
    assert listed == {parameters.values[1] for parameters in CASES} | {
        "capacity"
    }  # That has tests/operator/test_rights.py.


def test_the_gate_names_the_changed_steps_that_are_closed(family, profile):
    change = schedule(family, series(points=[10, 11, 10, 11, 11, 11] + [10] * 18, version=2), version=2)
    received = datetime.fromisoformat("2026-01-15T03:10+01:00")
    reply = ack(change, previous=schedule(family), profile=profile(**GATE), received_at=received)
    assert reply.rejected["S1"].errors == [(hours(1, 2), "A57"), (hours(3, 5), "A57")]


def test_a_gate_holds_only_for_its_business_types(family, profile):
    settings = profile(gates=[{"business_types": ["A06"], "day": -1, "time": "11:00"}])
    assert list(ack(schedule(family, series(), export()), profile=settings).rejected) == ["X1"]


def test_months_step_through_the_calendar(family):
    quarter = schedule(
        family, series(points=[1, 2, 3], resolution="P1M"), interval="2025-12-31T23:00Z/2026-03-31T22:00Z"
    )
    assert [f"{row.end:%m-%d %H}" for row in esmp.rows(quarter)] == ["01-31 23", "02-28 23", "03-31 22"]


@pytest.mark.parametrize("interval", ["0001-01-01T00:00Z/0001-01-02T00:00Z", "9999-12-30T23:59Z/9999-12-31T23:59Z"])
@pytest.mark.parametrize("resolution", ["PT60M", "P1D"])
def test_the_ends_of_the_calendar_get_an_answer(family, interval, resolution):
    data = schedule(family, series(resolution=resolution), interval=interval, created=interval[-17:-1] + ":00Z")
    assert "A04" in ack(data, profile="de").codes
    assert "S1" in run("show", "-", input=data).stdout


def test_a_look_alike_character_is_named(family):
    (finding,) = esmp.acknowledge(schedule(family, series(buyer="99XBIRCH–TRADE-E"))).findings
    assert "character 9 is '–' (U+2013 EN DASH)" in finding.text


def test_an_imbalance_of_energy_is_given_as_an_amount(family, profile):
    data = schedule(family, production(**MWH), series(**SAME))
    assert (
        "a deficit of 7.5 MWH, from 2026-01-15 00:00 CET to 2026-01-15 00:15 CET"
        in ack(data, profile=profile(**on("balance"))).text
    )
