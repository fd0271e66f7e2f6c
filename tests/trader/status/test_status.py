import gzip
import json
import pickle
import re
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import pandas as pd
import pytest
from lxml import html

import esmp
from tests import kit
from tests.kit import ALDER, AUTUMN, BIRCH, CEDAR, DIALECTS, GRID, Xml, run, schedule, series, swap
from tests.trader.desk import build, day_with, deal, flows, later, replies, versions

EIGHT = datetime(2026, 1, 15, 7, tzinfo=UTC)
HOUR = timedelta(hours=1)


def only(*sources, **options):
    (entry,) = esmp.status(sources, **options)
    return entry


def facts(entry):
    return entry.state, entry.sent_version, entry.accepted_version


def quantities(entry):
    return [(row.sent, row.counterpart_sent, row.confirmed) for row in entry.differences]


def bought(quantity=8, **more):
    return build([deal("buy", ALDER, quantity=quantity, **more)], sender=BIRCH)


def without_series(confirmation):
    return re.sub(rb"(?s)<(Confirmed_TimeSeries|TimeSeriesConfirmation)>.*</\1>", b"", confirmation)


@pytest.mark.parametrize("dialect", DIALECTS)
def test_the_loop_on_the_long_day(dialect, tmp_path):
    outbox, inbox, day = tmp_path / "outbox", tmp_path / "inbox", {"day": "2026-10-25"}
    all_day = {"start": "00:00", "end": "24:00"}
    second_two = {"start": "2026-10-25T02:00+01:00", "end": "2026-10-25T02:15+01:00", "quantity": 4}
    birch = build([deal("buy", ALDER, **all_day), deal("sell", ALDER, **second_two)], dialect, sender=BIRCH, **day)

    def operate(**options):
        for reply in esmp.confirm([outbox, birch.xml], ledger=tmp_path / "day.db", clock=later(0), **options).replies:
            if reply.recipient == ALDER:
                reply.save(inbox)
        return only(outbox, inbox)

    build([deal(**all_day)], dialect, **day).save(outbox)
    assert facts(only(outbox)) == ("unanswered", 1, None)
    entry = operate()
    assert (entry.party, entry.operator, entry.day, entry.process) == (ALDER, GRID, date(2026, 10, 25), "A01")
    assert facts(entry) == ("mismatched", 1, 1)
    start = datetime(2026, 10, 25, 1, tzinfo=UTC)
    assert entry.differences == [(f"SELL-{BIRCH}", BIRCH, start, start + HOUR / 4, 10, 6, 6)]

    second = entry.adopt(clock=later(1))
    assert Xml.of(second.xml).series[f"SELL-{BIRCH}"].quarters(AUTUMN) == day_with(100, h0_100=10, h12_13=6)
    assert Xml.of(second.xml).namespace == Xml.of(birch.xml).namespace
    assert [(one.code, one.intervals) for one in second.findings] == [("A09", ((start, start + HOUR / 4),))]
    second.save(outbox)
    assert facts(only(outbox, inbox)) == ("unanswered", 2, 1)
    entry = operate()
    assert (facts(entry), entry.differences, entry.reasons) == (("confirmed", 2, 2), [], ["A01", "A06"])
    assert operate(final=True).state == "final"


@pytest.mark.parametrize(
    ("at_hand", "state", "rows"),
    [
        ("schedule acknowledgement", "accepted", []),
        ("schedule anomaly_report", "mismatched", [(10, 8, None)] * 2),
        ("schedule confirmation", "mismatched", [(10, None, 8)] * 2),
        ("acknowledgement anomaly_report confirmation", "mismatched", [(10, 8, 8)] * 2),
        ("confirmation", "mismatched", [(None, None, 8)] * 2),
        ("acknowledgement", "accepted", []),
    ],
)
def test_each_reply_is_listed_with_what_it_does_say(at_hand, state, rows, family):
    own = build([deal()], family)
    files = replies(own, bought()) | {"schedule": own.xml}
    entry = only(*(files[kind] for kind in at_hand.split()))
    assert (facts(entry), quantities(entry)) == ((state, 1, 1), rows)
    assert [row.start for row in entry.differences] == [EIGHT, EIGHT + HOUR][: len(rows)]
    assert entry.day == (None if at_hand == "acknowledgement" else date(2026, 1, 15))
    if "schedule" not in at_hand:
        with pytest.raises(esmp.EsmpError, match="not among the files"):
            entry.adopt()


def test_a_confirmation_of_type_a09_without_series_confirms_all(family):
    own = build([deal()], family)
    bare = without_series(replies(own, bought(10))["confirmation"]).replace(b"A07", b"A09")
    assert (only(own, bare).state, only(own, bare).differences) == ("confirmed", [])
    assert only(own, bare.replace(b"A06", b"A07")).state == "mismatched"
    assert only(own, bare.replace(b"A06", b"A08")).state == "refused"


@pytest.mark.parametrize("minutes", [0, 5])
@pytest.mark.parametrize("theirs", [8, 12])
def test_a_mismatch_is_over_when_the_counterpart_has_mended_it(minutes, theirs):
    own = build([deal()])
    first = replies(own, bought(theirs))
    entry = only(own, *first.values())
    assert (entry.state, quantities(entry)) == ("mismatched", [(10, theirs, min(theirs, 10))] * 2)
    entry = only(own, *first.values(), *replies(own, bought(10), minutes=minutes).values())
    assert (entry.state, entry.differences) == ("confirmed", [])


def test_a_mismatch_may_follow_a_confirmation_within_one_second():
    own = build([deal()])
    entry = only(own, *replies(own, bought(10)).values(), *replies(own, bought(12)).values())
    assert (entry.state, quantities(entry)) == ("mismatched", [(10, 12, 10)] * 2)


def test_replies_to_an_older_version_hold_until_the_next_is_accepted():
    first = build([deal()])
    second, old = build([deal(quantity=9)], previous=first), replies(first, bought(), final=True).values()
    entry = only(first, second, *old)
    assert (facts(entry), quantities(entry)) == (("unanswered", 2, 1), [(10, 8, 8)] * 2)
    entry = only(first, second, *replies(first, bought()).values(), esmp.acknowledge(second.xml).reply)
    assert (facts(entry), entry.differences) == (("accepted", 2, 2), [])


def test_a_series_without_counterpart_and_one_that_the_party_lacks(family):
    own = build([deal(counterpart=CEDAR)], family)
    entry = only(own, *replies(own, bought()).values())
    assert entry.state == "mismatched"
    assert {row.counterpart: row[4:] for row in entry.differences} == {CEDAR: (10, None, 0), BIRCH: (0, 8, 0)}
    adopted = entry.adopt()
    assert flows(adopted) == {(ALDER, CEDAR): [0] * 24, (ALDER, BIRCH): day_with(h8_10=8)}
    assert Xml.of(replies(own, adopted, bought())["confirmation"]).codes == ["A06"]


def test_adopting_the_opposite_direction_clears_ones_own():
    own = build([deal("buy")])
    adopted = only(own, replies(own, bought())["anomaly_report"]).adopt()
    assert flows(adopted) == {(BIRCH, ALDER): [0] * 24, (ALDER, BIRCH): day_with(h8_10=8)}


def test_an_imposed_series_counts_also_for_a_party_that_sent_nothing(profile):
    own, imposing = build([deal("produce", None)]), profile(matching={"unmatched": "impose"})
    entry = only(own, replies(own, bought(), profile=imposing)["confirmation"])
    assert quantities(entry) == [(0, None, 8)] * 2
    assert flows(entry.adopt())[ALDER, BIRCH] == day_with(h8_10=8)
    entry = only(*replies(bought(), profile=imposing).values())
    assert (facts(entry), quantities(entry)) == (("mismatched", None, None), [(None, None, 8)] * 2)


def test_a_refused_series_counts(family, profile):
    own = build([deal(), deal("produce", None, quantity=1.55)], family)
    told = replies(own, bought(10), profile=profile(decimals=1))
    entry = only(own, told["acknowledgement"])
    assert (facts(entry), quantities(entry)) == (("refused", 1, 1), [(Decimal("1.55"), None, None)] * 2)
    assert [(one.code, one.series) for one in entry.reasons] == [("A03", None), ("A20", "PRODUCE"), ("A42", "PRODUCE")]
    for entry in (only(own, *told.values()),):
        assert (entry.state, quantities(entry)) == ("refused", [(Decimal("1.55"), None, 0)] * 2)


def test_a_new_series_in_a_refused_version_is_not_confirmed(profile):
    first = build([deal("produce", None)])
    second = build([deal("produce", None), deal(quantity=1.5)], previous=first)
    entry = only(first, second, *replies(first, second, profile=profile(decimals=0, partial=False)).values())
    assert (facts(entry), quantities(entry)) == (("refused", 2, 1), [(Decimal("1.5"), None, 0)] * 2)


def test_a_refused_attempt_under_an_old_version_is_not_hidden():
    first = build([deal()])
    second, again = build([deal(quantity=9)], previous=first), build([deal(quantity=7)], clock=later(5))
    answers = [
        esmp.acknowledge(one.xml, previous=before).reply for one, before in ((second, None), (again, second.xml))
    ]
    entry = only(first, second, again, *answers)
    assert facts(entry) == ("refused", 1, 2)
    assert "A51" in entry.reasons
    copy_refused = esmp.acknowledge(second.xml, previous=second.xml).reply
    assert facts(only(second, answers[0], copy_refused)) == ("accepted", 2, 2)


def test_a_version_that_is_refused_after_the_cut_off_needs_attention(tmp_path):
    first, ledger = build([deal()]), tmp_path / "day.db"
    replies(first, bought(10), final=True, ledger=ledger)
    esmp.acknowledge(build([deal(quantity=12)], previous=first).xml, ledger=ledger, clock=later(0))
    alder, birch = esmp.status(ledger=ledger)
    assert (facts(alder), quantities(alder)) == (("refused", 2, 1), [(12, None, 10)] * 2)
    assert [finding.code for finding in birch.adopt().findings] == ["A57"]


def test_one_identification_for_several_days(tmp_path):
    for interval, quantity in ((kit.DAY, -1), (kit.SPRING, 1)):
        points = [quantity] * (24 if interval == kit.DAY else 23)
        path = tmp_path / f"{quantity}.xml"
        path.write_bytes(schedule("ess-2.3", series(points=points), interval=interval))
        esmp.acknowledge(path).reply.save(tmp_path)
    assert [(entry.day.month, entry.state) for entry in esmp.status(tmp_path)] == [(1, "refused"), (3, "accepted")]


def test_an_agent_has_one_entry_for_each_party(profile):
    sent = [
        schedule("cim-5.2", series(points=quantity), sender=CEDAR, subject=party, id=party)
        for party, quantity in ((ALDER, 10), (BIRCH, 8))
    ]
    outcome = esmp.confirm(sent, profile=profile(mandates={CEDAR: [ALDER, BIRCH]}))
    found = {entry.party: set(quantities(entry)) for entry in esmp.status([*sent, *outcome.replies])}
    assert found == {ALDER: {(10, 8, 8)}, BIRCH: {(8, 10, 8)}}


def test_a_signed_trade_is_seen_from_the_partys_side():
    own = schedule("cim-5.2", series(type="A08"))
    other = schedule("cim-5.2", series(type="A08", points=-8, buyer=ALDER, seller=BIRCH), sender=BIRCH)
    assert set(quantities(only(own, *replies(own, other).values()))) == {(10, 8, 8)}


def test_a_split_trade_takes_the_gap_in_its_last_series():
    own = schedule("cim-5.2", series("ONE", 6, meter="M1"), series("TWO", 6, meter="M2"))
    entry = only(own, *replies(own, schedule("cim-5.2", sender=BIRCH)).values())
    assert {(row.series, *row[4:]) for row in entry.differences} == {("TWO", 6, 4, 4)}


def test_a_split_signed_trade_takes_the_gap_in_its_last_series_too():
    halves = series("ONE", -6, type="A08", meter="M1"), series("TWO", -6, type="A08", meter="M2")
    own, other = schedule("cim-5.2", *halves), schedule("cim-5.2", series(type="A08", points=-10), sender=BIRCH)
    entry = only(own, *replies(own, other).values())
    assert {(row.series, *row[4:]) for row in entry.differences} == {("TWO", -6, -4, -4)}


@pytest.mark.parametrize(("unit", "megawatt"), [("WTT", 1_000_000), ("KWT", 1000), ("MAW", 1)])
def test_a_cut_is_totalled_in_megawatt_hours_for_each_unit_of_power(unit, megawatt, tmp_path):
    own = schedule("cim-5.2", series(points=10 * megawatt, unit=unit))
    other = schedule("cim-5.2", series(points=8 * megawatt, unit=unit), sender=BIRCH)
    for name, document in {"schedule": own, **replies(own, other)}.items():
        (tmp_path / f"{name}.xml").write_bytes(document)
    assert re.search(rf"{BIRCH} +24 +48 +0\n", run("status", tmp_path).output)


def test_energy_in_another_unit_and_other_steps_is_restated():
    own = schedule("cim-5.2", series(points=8, unit="MWH"))
    other = schedule("cim-5.2", series(points=[1500] + [2000] * 95, unit="KWH", resolution="PT15M"), sender=BIRCH)
    entry = only(own, replies(own, other)["anomaly_report"])
    assert quantities(entry) == [(2, Decimal("1.5"), None)]
    assert flows(entry.adopt()) == {(ALDER, BIRCH): [Decimal("1.5")] + [2] * 95}


def test_a_step_that_a_confirmation_leaves_out_is_not_known():
    own = schedule("cim-5.2")
    told = replies(own, schedule("cim-5.2", sender=BIRCH))["confirmation"]
    trimmed = re.sub(rb"(?s)</Point>.*</Point>", b"</Point>", told)
    assert quantities(only(own, swap(trimmed, "<quantity>10", "<quantity>9"))) == [(10, None, 9)]


def test_a_file_that_cannot_be_read_and_a_request_make_no_false_entry():
    broken, request = schedule("cim-5.2")[:-60], kit.status_request("cim")
    entry = only(broken, request, *(esmp.acknowledge(one).reply for one in (broken, request)))
    assert (facts(entry), entry.day) == (("refused", 1, None), date(2026, 1, 15))
    with pytest.raises(esmp.EsmpError, match="missing"):
        esmp.status("missing")
    with pytest.raises(esmp.DocumentError, match="not well-formed"):
        esmp.status(b"Ring the operator")


def test_a_refusal_after_a_technical_acceptance_counts():
    own = build([deal()])
    first, second = (esmp.acknowledge(own.xml, clock=later(minutes)).reply.xml for minutes in (0, 1))
    assert facts(only(own, swap(second, "<code>A01", "<code>A02"), first)) == ("refused", 1, None)


def test_a_reply_that_would_take_a_million_rows_is_passed_over():
    own = schedule("cim-5.2")
    endless = swap(replies(own)["confirmation"], "PT60M", "PT0.1S")
    with pytest.warns(esmp.EsmpWarning, match="more steps without a point than the limit"):
        assert only(own, endless).state == "unanswered"


def test_entries_go_into_a_frame_and_a_pickle():
    own = build([deal()])
    entry = only(own, *replies(own, bought()).values())
    heads = "series counterpart start end sent counterpart_sent confirmed"
    assert list(pd.DataFrame(entry.differences)) == heads.split()
    again = pickle.loads(pickle.dumps(entry))
    assert (again, again.reasons[0].text) == (entry, "Message fully accepted")
    assert versions(again.adopt()) == (2, {f"SELL-{BIRCH}": 2})


@pytest.fixture
def mail(tmp_path):
    own = build([deal(), deal("produce", None, quantity=11)])
    own.save(tmp_path / "mail")
    for kind, data in replies(own, bought(7.5, end="09:30")).items():
        (tmp_path / "mail" / kind).write_bytes(data)
    return tmp_path / "mail"


def test_the_table_shows_the_energy_that_was_cut(mail):
    result = run("status", mail)
    rows = [line.split() for line in result.stdout.splitlines()]
    assert ["2026-01-15", ALDER, GRID, "A01", "1", "1", "mismatched"] in rows
    assert [BIRCH, "4", "8.75", "0"] in rows  # 2.5 MW for an hour and a half, and 10 MW for half an hour
    assert result.exit_code == 1
    assert run("status", mail / "acknowledgement").exit_code == 0
    assert run("status").exit_code == 2


def test_json(mail):
    (entry,) = json.loads(run("status", mail, "--json").stdout)
    names = "party operator day process sent_version accepted_version reasons state differences"
    assert list(entry) == names.split()
    assert (entry["day"], entry["sent_version"], entry["reasons"][0]["code"]) == ("2026-01-15", 1, "A01")
    first = [f"SELL-{BIRCH}", BIRCH, "2026-01-15T07:00Z", "2026-01-15T07:30Z", "10", "7.5", "7.5"]
    assert list(entry["differences"][0].values()) == first


def test_the_report_has_the_charts_and_the_net_position(mail, tmp_path):
    run("status", mail, "--report", tmp_path / "page.html")
    page = html.parse(tmp_path / "page.html")
    assert len(page.xpath("//svg")) == 2
    position = [[cell.text.strip() for cell in row] for row in page.xpath("//details[@class='more']//tr[td]")]
    assert len(position) == 48
    assert [row[1:] for row in position[15:21]] == [["0", "0"], *[["1", "3.5"]] * 3, ["1", "11"], ["0", "0"]]


def test_a_chart_leaves_out_what_is_not_known(mail, tmp_path):
    (mail / "confirmation").unlink()
    run("status", mail, "--report", tmp_path / "page.html")
    paths = {path.get("class"): path.get("d") for path in html.parse(tmp_path / "page.html").xpath("(//svg)[1]/path")}
    assert [name for name in ("buyer", "seller", "settled") if paths[name]] == ["buyer", "seller"]


def test_the_command_adopts_once(mail):
    for said in ("wrote", "has no answer yet"):
        assert said in run("status", mail, "--adopt", mail).stderr
    (second,) = mail.glob("*_002*")
    assert Xml.of(second.read_bytes()).series[f"SELL-{BIRCH}"].quantities == day_with(48, h16_19=Decimal("7.5"))


def test_the_report_never_takes_the_place_of_a_schedule(tmp_path):
    draft = build([deal()])
    sent = draft.save(tmp_path)
    assert (run("status", sent, "--report", sent).exit_code, sent.read_bytes()) == (2, draft.xml)


def test_a_mismatch_without_steps_says_where_to_look():
    anomaly = replies(build([deal()]), bought())["anomaly_report"].replace(ALDER.encode(), CEDAR.encode(), 1)
    result = run("status", "-", input=anomaly)
    assert (result.exit_code, "`esmp show`" in result.stdout) == (1, True)


def test_an_operator_sees_all_parties_and_the_ledger_is_only_read(tmp_path):
    ledger = tmp_path / "day.db"
    assert run("status", "--ledger", ledger).exit_code == 2
    assert list(tmp_path.iterdir()) == []
    replies(build([deal()]), bought(), ledger=ledger, final=True)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    result = run("status", "--ledger", ledger, "--json")
    told = {one["party"]: (one["state"], one["differences"][0]["sent"]) for one in json.loads(result.stdout)}
    assert (told, result.exit_code) == ({ALDER: ("final", "10"), BIRCH: ("final", "8")}, 0)
    assert run("status", "--ledger", ledger, "--report", ledger).exit_code == 2
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize(
    ("name", "state", "day", "version", "rows"),
    [
        ("germany/acknowledgement-ess23.xml", "accepted", None, 1, 0),
        ("germany/acknowledgement-cim70.xml", "accepted", None, 86, 0),
        ("germany/anomaly-ess23-empty.xml", "accepted", "2024-11-06", None, 0),
        ("germany/anomaly-cim50.xml", "mismatched", "2024-10-16", None, 0),
        ("germany/confirmation-cim50.xml", "confirmed", "2024-11-04", 7, 0),
        ("germany/confirmation-ess23.xml.gz", "confirmed", "2024-11-13", 1, 0),
        ("estonia/acknowledgement-cim81.xml", "accepted", None, 1, 0),
        ("estonia/acknowledgement-cim81-negative.xml", "refused", None, 1, 0),
        ("estonia/confirmation-cim51.xml", "final", "2021-12-01", 1, 0),
        ("nordic/acknowledgement-cim81-document.xml", "refused", None, 1, 0),
        ("nordic/acknowledgement-cim81-series.xml", "refused", None, 1, 0),
        ("ess41/anomaly.xml", "mismatched", "2001-06-03", None, 0),
        ("ess41/confirmation.xml", "final", "2001-06-03", 1, 96 + 3 + 96),  # rejected, marked, imposed
    ],
)
def test_operators_own_replies(name, state, day, version, rows, documents, tmp_path):
    (entry,) = json.loads(run("status", documents / name, "--json", "--report", tmp_path / "page.html").stdout)
    assert (entry["state"], entry["day"], entry["sent_version"], len(entry["differences"])) == (
        state,
        day,
        version,
        rows,
    )


def test_a_confirmation_that_repeats_what_it_rejects_confirms_nothing_of_it():
    own, reason = build([deal()]), "<Reason><code>A20</code></Reason></Confirmed_TimeSeries>"
    entry = only(own, swap(replies(own, bought(10))["confirmation"], "</Confirmed_TimeSeries>", reason))
    assert (entry.state, quantities(entry)) == ("refused", [(10, None, 0)] * 2)


def test_adopting_mends_energy_that_was_sent_in_other_steps():
    sold = schedule("cim-5.2", series(points=day_with(h8_10=10), unit="MWH"))
    theirs = build([deal("buy", ALDER), deal("buy", ALDER, "12:00", "12:15", 4)], sender=BIRCH, profile="se")
    entry = only(sold, *replies(sold, theirs, profile="se").values(), profile="se")
    assert flows(entry.adopt(clock=later(1))) == {(ALDER, BIRCH): day_with(96, h32_40=Decimal("2.5"), h48_49=1)}
    assert not entry.adopt(clock=later(2 * 24 * 60)).changed


@pytest.mark.parametrize(
    "untidy",
    [
        lambda xml: swap(xml, ">MAW<", ">MWH<"),
        lambda xml: re.sub(rb"(?s)<Confirmed_TimeSeries>.*?</Confirmed_TimeSeries>", b"", xml, count=1),
    ],
    ids=["another unit", "left out"],
)
def test_a_cut_that_cannot_be_worked_out_still_needs_action(untidy):
    sold = build([deal(), deal("produce", None)])
    entry = only(sold, untidy(replies(sold, bought())["confirmation"]))
    assert (entry.state, quantities(entry)) == ("mismatched", [(10, None, None)] * 2)
    assert {row[:2] for row in entry.differences} == {(f"SELL-{BIRCH}", BIRCH)}


def test_an_acknowledgement_may_echo_the_time_without_its_seconds():
    sold = build([deal()], clock=later(0.5))
    answer = re.sub(
        rb"(received_MarketDocument.createdDateTime>[^<]*):30Z", rb"\1:00Z", replies(sold)["acknowledgement"]
    )
    assert b":30Z" in sold.xml
    assert b":30Z" not in answer
    assert facts(only(sold, answer)) == ("accepted", 1, 1)


@pytest.mark.parametrize("kind", ["anomaly_report", "confirmation"])
def test_a_reply_that_cannot_be_read_needs_action(kind, tmp_path):
    sold = build([deal()])
    answers = replies(sold, bought())
    sold.save(tmp_path)
    (tmp_path / "ack.xml").write_bytes(answers["acknowledgement"])
    (tmp_path / "notes.xml").write_text("<notes>")
    assert run("status", tmp_path).exit_code == 0
    (tmp_path / "cut-short.xml").write_bytes(answers[kind][:-200])
    result = run("status", tmp_path)
    assert (result.exit_code, "cut-short.xml" in result.stderr, "ask for it again" in result.stderr) == (1, True, True)
    (tmp_path / "cut-short.xml").unlink()
    for content in (b"", gzip.compress(answers[kind])[:300]):
        (tmp_path / "20260115_CNF_1.xml").write_bytes(content)
        assert run("status", tmp_path).exit_code == 1


def test_a_rejected_series_is_not_shown_as_confirmed_where_the_schedule_is_not_at_hand():
    sold = build([deal()])
    rejected = b"<Reason><code>A20</code></Reason></Confirmed_TimeSeries>"
    confirmation = replies(sold, bought(10))["confirmation"].replace(b"</Confirmed_TimeSeries>", rejected)
    entry = only(confirmation)
    assert (entry.state, set(quantities(entry))) == ("refused", {(None, None, None)})


def test_one_disputed_quarter_hour_of_energy_leaves_the_rest_alone():
    sold = build([deal()], profile="se")
    theirs = build([deal("buy", ALDER), deal("buy", ALDER, "08:00", "08:15", 4)], sender=BIRCH, profile="se")
    entry = only(sold, *replies(sold, theirs, profile="se").values())
    assert quantities(entry) == [(Decimal("2.5"), Decimal("3.5"), Decimal("2.5"))]


def test_what_is_behind_a_gate_is_not_adopted(profile):
    gated, sold = profile(gates=[{"minutes_before": 0}]), build([deal()])
    entry = only(sold, *replies(sold, bought()).values(), profile=gated)
    draft = entry.adopt(clock=lambda: EIGHT + HOUR / 2)
    assert (flows(draft), draft.accepted) == ({(ALDER, BIRCH): day_with(h8_9=10, h9_10=8)}, True)
    assert [(finding.code, finding.severity) for finding in draft.findings] == [("A09", "warn"), ("A57", "warn")]
    assert not entry.adopt(clock=lambda: EIGHT + 2 * HOUR).changed


def test_an_intraday_total_is_built_on_the_day_ahead_position(profile):
    gated, noon = profile(gates=[{"minutes_before": 0}]), EIGHT + 4 * HOUR
    operator, box = esmp.Operator(gated), [build([deal(), deal("produce", None)])]
    box += operator.receive(box[0])

    def total(*deals):
        xml = build([*deals, deal("produce", None)], clock=lambda: noon).xml
        sheet = esmp.convert(swap(xml, "Type>A01</process.p", "Type>A18</process.p"), "csv")
        return esmp.build(sheet, profile=gated, previous=box, clock=lambda: noon)

    assert total(deal(), deal(start="20:00", end="21:00")).accepted
    late = total(deal(quantity=9))
    box += [late, *operator.receive(late, noon)]
    assert (late.accepted, Xml.of(box[-1].xml).codes) == (False, ["A03"])
    again = total(deal(), deal(start="20:00", end="21:00"))
    assert (again.accepted, Xml.of(operator.receive(again, noon)[0].xml).codes) == (True, ["A01"])


def test_a_damaged_reply_that_an_operator_received_needs_no_action_for_good(tmp_path):
    sold = build([deal()])
    esmp.confirm([sold, bought(10), replies(sold)["acknowledgement"][:-200]], ledger=tmp_path / "day.db")
    result = run("status", "--ledger", tmp_path / "day.db")
    assert (result.exit_code, "a file is passed over" in result.stderr) == (0, True)


def test_an_hour_of_energy_is_shared_out_as_the_operator_does():
    own = schedule("cim-5.2", series(points=10, unit="MWH"))
    other = schedule("cim-5.2", series(points=[4] * 72, unit="MWH", resolution="PT20M"), sender=BIRCH)
    first_hour = quantities(only(own, *replies(own, other).values()))[:3]
    assert sum(sent for sent, _, _ in first_hour) == 10
    assert all(sent == confirmed for sent, _, confirmed in first_hour)
