"""Scheduling documents in versions that only a user's package has."""

import re
import shutil
from copy import deepcopy

import pytest

import esmp
from tests import oracle
from tests.codegen.own import installed
from tests.codegen.release import SCHEDULE, copy_code_lists, copy_schema
from tests.kit import (
    ALDER,
    BIRCH,
    DAY,
    NEIGHBOUR,
    Xml,
    ack,
    confirm,
    export,
    run,
    schedule,
    series,
    status_request,
    swap,
)
from tests.operator.day import right, rights
from tests.trader.desk import build, deal

OLD_STYLE = b"urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:3"
NEW_STYLE = b"https://cim4.eu/esmp/ns/scheduledocument/6-0"


def element(root, name):
    return root.find(f".//{oracle.XS}element[@name='{name}']")


def changed(element_name, **attributes):
    return lambda root: element(root, element_name).attrib.update(attributes)


def removed(name):
    return lambda root: element(root, name).getparent().remove(element(root, name))


def loosened(root):
    """Every change that must leave a document usable."""
    for name in ("quantity", "businessType", "domain.mRID"):
        changed(name, minOccurs="0")(root)
    for name, xsd_type in {"quantity": "float", "start": "dateTime", "resolution": "string", "version": "int"}.items():
        changed(name, type=f"xs:{xsd_type}")(root)
    changed("product", maxOccurs="2")(root)


def with_required_flag(root):
    flag = deepcopy(element(root, "quantity"))
    flag.attrib.update({"name": "firm", "type": "xs:boolean"})
    element(root, "quantity").addnext(flag)


@pytest.fixture(scope="module", autouse=True)
def next_release(reference, tmp_path_factory):
    folder = copy_code_lists(tmp_path_factory.mktemp("xsd"), ContractType="Z77")
    edits = {
        "5.3": None,
        "5.4": loosened,
        "5.5": changed("TimeSeries", name="Series"),
        "5.6": removed("measurement_Unit.name"),
        "5.7": with_required_flag,
        "5.8": changed("marketAgreement.mRID", name="contract.mRID"),
        "5.9": changed("in_Domain.mRID", type="xs:string"),
    }
    for version, edit in edits.items():
        copy_schema(folder, SCHEDULE, version, edit)
    in_new_style = (folder / f"5.3-{SCHEDULE}").read_bytes().replace(OLD_STYLE, NEW_STYLE)
    (folder / "new-style.xsd").write_bytes(in_new_style)
    copy_schema(folder, "schedule_v4_1.xsd", "4.2")
    shutil.copyfile(oracle.folder() / "parts.xsd", folder / "parts.xsd")
    copy_schema(folder, "iec62325-451-1-acknowledgement_v8_1.xsd", "9.1")
    copy_schema(folder, "iec62325-451-2-confirmation_v5_3.xsd", "5.4")
    copy_schema(folder, "iec62325-451-2-anomaly_v5_3.xsd", "5.4")
    copy_schema(folder, "iec62325-451-3-rights_v7_1.xsd", "7.2")
    copy_schema(folder, "iec62325-451-5-statusrequest_v4_0.xsd", "4.2")
    with installed(folder, "newer", tmp_path_factory.mktemp("out")):
        yield


def renumbered(data, version):
    return re.sub(rb'document:\d+:\d+"', b'document:%s"' % version.replace(".", ":").encode(), data, count=1)


def loose(*all_series, **fields):
    """A schedule of version 5.4, whose intervals start with seconds."""
    return re.sub(rb"Z</start>", b":00Z</start>", schedule("cim-5.4", *all_series, **fields))


USABLE = {
    "renumbered": lambda trade: schedule("cim-5.3", trade),
    "in the new style of namespace": lambda trade: schedule("cim-5.3", trade).replace(OLD_STYLE, NEW_STYLE),
    "with looser types and no domain": lambda trade: loose(trade, domain=None),
    "with more in a point": lambda trade: schedule("cim-5.7", trade).replace(b"</Point>", b"<firm>1</firm></Point>"),
    "ESS": lambda trade: renumbered(schedule("ess-4.1", trade), "4.2"),
}


@pytest.mark.parametrize("write", USABLE.values(), ids=USABLE)
def test_a_newer_schedule_is_checked_matched_and_confirmed(write):
    assert ack(write(series(points=-5))).rejected["S1"].errors == [(DAY, "A46")]
    replies = confirm(write(series(points=10)), schedule("cim-5.2", series(points=7), sender=BIRCH))
    for party in (ALDER, BIRCH):
        assert replies.confirmation[party].confirmed["S1"].quantities == [7] * 24
    assert ack(esmp.read(write(series()))).codes == ["A01"]


def without(name, data):
    return re.sub(rf"<{name}>[^<]*</{name}>".encode(), b"", data, count=1)


UNUSABLE = {
    "TimeSeries: it is missing": schedule("cim-5.5").replace(b"TimeSeries>", b"Series>"),
    "measurement_Unit.name: it is missing": schedule("cim-5.6", series(unit=None)),
    "businessType: it is missing": loose(series(type=None)),
    "quantity: it is missing": without("quantity", loose()),
    "quantity: .*'NaN' is not a number": loose(series(points="NaN")),
    "resolution: .*'hourly' is not an ISO 8601 duration": loose(series(resolution="hourly")),
    "version: .*'0' does not have the form": loose(series(version=0)),
    "timeInterval: .*has no time zone": swap(loose(), ":00Z</start>", ":00</start>"),
    "timeInterval: .*is not a UTC time": swap(loose(), ":00Z</start>", ":30Z</start>"),
    "product: it is repeated": swap(loose(), "<product>", "<product>8716867000016</product><product>"),
    "in_Domain.mRID: this version": swap(schedule("cim-5.9"), 'in_Domain.mRID codingScheme="A01"', "in_Domain.mRID"),
    "marketAgreement.type: .*'Z77' is not in the code list": schedule("cim-5.3", series(contract="Z77")),
}


@pytest.mark.parametrize("cause", UNUSABLE)
def test_what_the_model_cannot_use_is_refused_by_name(cause):
    esmp.read(UNUSABLE[cause], strict=True)
    reply = ack(UNUSABLE[cause])
    assert reply.codes[0] == "A02"
    assert re.search(cause, reply.text)


@pytest.mark.local_codes
def test_a_code_of_the_package_is_accepted_where_the_profile_has_it(profile):
    trade = series(contract="Z77", agreement="K-1")
    terms = profile(local_codes={"ContractType": ["Z77"]})
    replies = confirm(schedule("cim-5.3", trade), schedule("cim-5.2", trade, sender=BIRCH), profile=terms)
    assert replies.confirmation[ALDER].confirmed["S1"].field("contract") == "Z77"


def test_an_element_that_may_have_been_renamed_is_pointed_out():
    renamed = schedule("cim-5.8", series(agreement="K-1")).replace(b"marketAgreement.mRID", b"contract.mRID")
    with pytest.warns(esmp.EsmpWarning, match="contract.mRID is not read; if it is a new name for marketAgreement"):
        esmp.acknowledge(renamed)


@pytest.mark.parametrize(("sent", "state"), [(10, "final"), (-5, "refused")])
def test_newer_replies_count_for_the_status(sent, state):
    mine = schedule("cim-5.3", series(points=sent))
    outcome = esmp.confirm([mine, schedule(sender=BIRCH)], final=True)
    versions = {"acknowledgement": "9.1", "anomaly_report": "5.4", "confirmation": "5.4"}
    replies = [renumbered(reply.xml, versions[reply.kind]) for reply in outcome.replies if reply.recipient == ALDER]
    assert [entry.state for entry in esmp.status([mine, *replies])] == [state]


@pytest.mark.local_codes
def test_a_profile_may_ask_for_replies_in_a_newer_version(profile):
    replies = confirm(schedule(), schedule(sender=BIRCH), profile=profile(replies={"confirmation": "5.4"}))
    assert replies.confirmation[ALDER].namespace.endswith("confirmationdocument:5:4")
    assert replies.confirmation[ALDER].confirmed["S1"].quantities == [10] * 24


def test_a_newer_status_request_is_answered_as_the_built_in_one_is():
    def kinds_of_reply(request):
        outcome = esmp.confirm([schedule(), schedule("cim-5.2", series(points=7), sender=BIRCH), request])
        return sorted((reply.recipient, reply.kind, *Xml.of(reply.xml).codes) for reply in outcome.replies)

    for interval in (DAY, "never"):
        request = status_request("cim", interval=interval)
        assert kinds_of_reply(renumbered(request, "4.2")) == kinds_of_reply(request)


def test_newer_rights_limit_a_nomination(profile):
    nomination = export("X", 50, type="A03", contract="A01", agreement="AG")
    granted = renumbered(rights("cim-7.1", right(30)), "7.2")
    sides = schedule("cim-5.3", nomination), schedule("cim-5.2", nomination, sender=NEIGHBOUR, role="A04")
    replies = confirm(*sides, rights=[granted], profile=profile(neighbours=[NEIGHBOUR]))
    assert replies.confirmation[ALDER].confirmed["X"].quantities == [30] * 24


def test_it_converts_to_and_from_a_newer_version(file):
    newer = esmp.convert(schedule("ess-3.3"), "cim-5.3")
    assert "valid CIM schedule 5.3" in run("validate", file("newer.xml", newer)).output
    assert Xml.of(esmp.convert(newer, "cim-5.2")).series["S1"].quantities == [10] * 24
    assert Xml.of(esmp.convert(newer, "cim-5.4")).series["S1"].quantities == [10] * 24
    with pytest.raises(esmp.DocumentError, match="needs firm"):
        esmp.convert(newer, "cim-5.7")


def test_an_unknown_version_lists_the_installed_ones_too():
    with pytest.raises(esmp.DocumentError, match="known versions are 5.0, 5.1, 5.2, 5.3, 5.4"):
        esmp.read(schedule("cim-7.0"))


def test_a_newer_schedule_is_kept_in_the_ledger_and_followed_by_its_next_version(tmp_path):
    ledger = tmp_path / "day.db"
    assert ack(schedule("cim-5.3"), ledger=ledger).codes == ["A01"]
    assert ack(schedule("cim-5.2", series(points=3)), ledger=ledger).codes == ["A02", "A51"]
    assert ack(schedule("cim-5.3", series(points=3, version=2), version=2), ledger=ledger).codes == ["A01"]
    assert ack(schedule("cim-5.2", sender=BIRCH), ledger=ledger).codes == ["A01"]
    assert confirm(ledger=ledger).confirmation[BIRCH].confirmed["S1"].quantities == [3] * 24


def test_a_draft_in_a_newer_version_is_followed_by_one_in_the_same():
    first = build([deal(quantity=10)], "cim-5.3")
    second = build([deal(quantity=12)], previous=first)
    assert Xml.of(second.xml).namespace.endswith("scheduledocument:5:3")
    assert Xml.of(second.xml).field("version") == "2"
