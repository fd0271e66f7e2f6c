"""The checks on every document that is no schedule, and what its sender is told."""

import gzip
import re
from datetime import datetime

import pytest

import esmp
from tests.codegen import own
from tests.core.rules.bids import HOUR, bid, bids, interval_element, period
from tests.kit import AUTUMN, ELM, GRID, NEIGHBOUR, SPRING, Xml, ack, hours, run, schedule, series, status_request, swap

SPRING_WEEK = "2026-03-22T23:00Z/2026-03-29T22:00Z"


def with_periods(*periods, **header):
    return bids(bid("B1", *periods), **header)


def whole_day(day, last_position):
    return with_periods(period([*range(1, 93), *range(93, last_position + 1)], day, "PT15M"), interval=day)


CASES = [
    ("addressee", "A53", "reject", bids(), bids(receiver=NEIGHBOUR)),
    ("addressee", "A53", "reject", bids(sender=GRID, receiver=ELM), bids(sender=NEIGHBOUR, receiver=ELM)),
    ("empty-period", "A04", "reject", bids(), with_periods(period(interval=hours(3, 3)))),
    ("empty-period", "A04", "reject", bids(), with_periods(period(interval=hours(3, 2)))),
    ("misplaced-point", "A49", "reject", bids(), with_periods(period([1, 1]))),
    ("misplaced-point", "A49", "reject", bids(), with_periods(period([1, 2]))),
    ("misplaced-point", "A49", "reject", whole_day(SPRING, 92), whole_day(SPRING, 93)),
    ("misplaced-point", "A49", "reject", whole_day(AUTUMN, 100), whole_day(AUTUMN, 101)),
    (
        *("misplaced-point", "A49", "reject"),
        *(with_periods(period(range(1, steps + 1), resolution="PT24M")) for steps in (3, 4)),
    ),
    (
        *("misplaced-point", "A49", "reject"),
        *(with_periods(period(range(1, days + 1), SPRING_WEEK, "P1D"), interval=SPRING_WEEK) for days in (7, 8)),
    ),
    (
        *("missing-point", "A49", "warn"),
        *(with_periods(period(positions, resolution="PT20M")) for positions in ([3, 1, 2], [1, 3])),
    ),
    (
        *("period-overlap", "A04", "warn"),
        *(with_periods(period(), period(interval=other)) for other in (hours(9, 10), HOUR)),
    ),
    ("period-outside", "A04", "warn", bids(interval=HOUR), bids(interval=hours(0, 10))),
    ("repeated-id", "A55", "warn", bids(bid("B1"), bid("B2")), bids(bid("B1"), bid("B1"))),
]


def found(receipt):
    return [(finding.rule, finding.code, finding.severity) for finding in receipt.findings]


@pytest.mark.parametrize(("rule", "code", "default", "good", "bad"), CASES, ids=[case[0] for case in CASES])
def test_a_rule_at_each_severity(rule, code, default, good, bad, profile):
    def check(data, **rules):
        return esmp.acknowledge(data, profile=profile(operators=[GRID], rules=rules))

    assert (check(good).code, found(check(good))) == ("A01", [])
    assert found(check(bad)) == [(rule, code, default)]
    assert found(check(bad, **{rule: "off"})) == []
    warned = Xml.of(check(bad, **{rule: "warn"}).reply.xml)
    assert (warned.codes, warned.rejected) == (["A01"], {})
    refused = Xml.of(check(bad, **{rule: "reject"}).reply.xml)
    by_series = {name: rejection.codes for name, rejection in refused.rejected.items()}
    assert (refused.codes, by_series) == ((["A02", code], {}) if rule == "addressee" else (["A02"], {"B1": [code]}))


def test_the_command_lists_each_rule_with_its_severity():
    _, _, for_others = run("rules").stdout.partition("\n#")
    listed = {tuple(line.split()[:3]) for line in for_others.splitlines() if line[:1].isalpha()}
    assert listed == {case[:3] for case in CASES}


def test_one_faulty_bid_refuses_all_and_only_the_faulty_are_listed():
    reply = ack(bids(bid("LATE", period([1, 7])), bid("GOOD"), bid("BOTH", period([1, 1], hours(2, 1)))))
    by_series = [(name, rejection.codes) for name, rejection in reply.rejected.items()]
    assert (reply.codes, by_series) == (["A02"], [("LATE", ["A49"]), ("BOTH", ["A04", "A49"])])


def test_the_rules_for_schedules_do_not_apply(profile, tmp_path):
    strict = profile(units=["MWH"], business_types=["A02"], process_types=["A01"], gates=[{"minutes_before": 0}])
    late = {
        "profile": strict,
        "ledger": tmp_path / "day.db",
        "received_at": datetime.fromisoformat("2026-02-01T00:00Z"),
    }
    updates = [bids(bid("B1"), bid("B2")), bids(bid("B3"))]
    assert [found(esmp.acknowledge(update, **late)) for update in updates] == [[], []]


def test_a_refusal_is_repeated_from_the_ledger_and_a_run_gives_it_too(tmp_path):
    faulty = with_periods(period([1, 1]))
    first, second = (esmp.acknowledge(faulty, ledger=tmp_path / "day.db") for _ in range(2))
    assert (first.code, second) == ("A02", first)
    assert [receipt.code for receipt in esmp.confirm([faulty, schedule("cim-5.2")]).receipts] == ["A01", "A02"]


def test_a_status_request_must_involve_an_operator(family, profile):
    assert ack(status_request(family), profile=profile(operators=[NEIGHBOUR])).codes == ["A02", "A53"]


@pytest.mark.parametrize("dialect", ["ess-2.3", "ess-3.3", "ess-4.1", "cim-5.2"])
def test_a_confirmation_is_checked_in_each_dialect(dialect):
    confirmation = esmp.confirm(schedule(dialect)).replies[-1].xml
    assert ack(confirmation).codes == ["A01"]
    repeated = re.sub(rb'(<position>|<Pos v=")2\b', rb"\g<1>1", confirmation)
    assert [rejection.codes for rejection in ack(repeated).rejected.values()] == [["A49"]]


@pytest.mark.parametrize(
    ("curve_type", "positions", "rules"),
    [("A03", [2], []), ("A02", [1, 25], []), ("A02", [26], ["misplaced-point"]), ("A01", [1], ["missing-point"])],
)
def test_the_curve_type_decides_which_positions_fit(curve_type, positions, rules):
    sent = schedule("cim-5.2", series(points=[(1, 5)], curve="A03"))
    confirmation = esmp.read(esmp.confirm(sent).replies[-1].xml)
    (confirmed,) = confirmation.confirmed_time_series
    confirmed.curve_type = curve_type
    point_class = type(confirmed.period[0].point[0])
    quantity = confirmed.period[0].point[0].quantity
    confirmed.period[0].point = [point_class(position=position, quantity=quantity) for position in positions]
    assert [finding.rule for finding in esmp.acknowledge(confirmation).findings] == rules


def element(name, content=None, type="xs:string", occurs=""):
    if content is None:
        return f'<xs:element name="{name}" type="{type}" {occurs}/>'
    inner = f"<xs:complexType><xs:sequence>{content}</xs:sequence></xs:complexType>"
    return f'<xs:element name="{name}" {occurs}>{inner}</xs:element>'


def test_a_users_own_class_is_checked_even_without_identifications(tmp_path):
    many = 'maxOccurs="unbounded"'
    times = element("timeInterval", element("start") + element("end")) + element("resolution")
    points = element("PointList", element("Point", element("position", type="xs:integer"), occurs=many))
    content = element("sender_MarketParticipant.mRID") + element("Period", times + points, occurs=many)
    own.save(tmp_path / "xsd", {"meter.xsd": own.schema("urn:meter", element("Meter", content))})

    def readings(resolution):
        points = "<PointList><Point><position>2</position></Point></PointList>"
        return (
            f'<Meter xmlns="urn:meter"><sender_MarketParticipant.mRID>{ELM}</sender_MarketParticipant.mRID><Period>'
            f"{interval_element('timeInterval', HOUR)}<resolution>{resolution}</resolution>{points}</Period></Meter>"
        ).encode()

    with own.installed(tmp_path / "xsd", "meter_readings", tmp_path / "out"):
        reply = ack(readings("PT1H"))
        assert (reply.codes, "Series number 1: Positions lie outside" in reply.text) == (["A02", "A49"], True)
        with pytest.warns(esmp.EsmpWarning, match="not checked"):
            assert ack(readings("hourly")).codes == ["A01"]


@pytest.mark.local_codes
@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("no", bids(bid(reasons=["Z64", "Z65"]))),
        ("se", bids(bid(reasons=["Z64", "Z65"]))),
        ("fi", bids(bid(reasons=["Z58", "Z59"], business_type="Z85"), process="Z14")),
    ],
    ids=["no", "se", "fi"],
)
def test_a_markets_local_codes_are_accepted_and_echoed(name, data):
    assert ack(data, profile="dk").codes[:2] == ["A02", "A94"]
    reply = ack(data, profile=name)
    assert reply.codes == ["A01"]
    assert reply.get("received_MarketDocument.process.processType") == Xml.of(data).get("process.processType")


def test_the_header_of_a_large_document_is_echoed_wherever_it_ends():
    many = bids(*(bid(f"B{number}") for number in range(200)))
    padded = swap(many, "<createdDateTime>", f"<!--{' ' * 70_000}--><createdDateTime>")
    for data in (many, padded, gzip.compress(padded, compresslevel=0)):
        assert ack(data).get("received_MarketDocument.createdDateTime") == "2026-01-14T11:30:00Z"


@pytest.mark.parametrize(
    "data",
    [
        bids(version="9:9"),
        bids().replace(b"ReserveBid_Market", b"Lunch").replace(b"reservebid", b"lunch"),
        b"<Parcel>%b</Parcel>" % bids(),
    ],
    ids=["version", "family", "envelope"],
)
def test_only_our_user_is_told_to_generate_bindings(data):
    result = run("ack", "-", input=data)
    reply = Xml.of(result.stdout_bytes)
    assert (reply.codes, "is not supported" in reply.text) == (["A02", "A94"], True)
    assert ("esmp generate" in result.stderr, re.search("esmp|bindings|XSD", reply.text)) == (True, None)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"<Parcel><![CDATA[%b]]></Parcel>" % bids(), "the root 'Parcel' is neither a known document nor"),
        (b"<Envelope><Body><Lunch/></Body></Envelope>", "because the envelope holds no known document"),
    ],
    ids=["unknown", "known"],
)
def test_an_envelope_that_hides_the_sender_is_named_as_the_cause(data, cause):
    with pytest.raises(esmp.NoReplyError, match=cause) as caught:
        esmp.acknowledge(data)
    assert "no valid sender" not in str(caught.value)


def test_a_gates_refusal_keeps_to_one_clock(family, profile):
    arguments = ["--profile", profile(gates=[{"minutes_before": 60}]), "--received-at", "2026-01-14T23:30Z"]
    result = run("ack", "-", *arguments, input=schedule(family))
    assert "Undo the changes from 2026-01-15 00:00 CET to 2026-01-15 02:00 CET." in result.stderr
    assert not re.search(r"\dZ", result.stderr)
