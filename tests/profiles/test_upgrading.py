"""A built-in profile that gains local codes stays the profile that a ledger remembers."""

import pytest

import esmp
from esmp.profiles.stored import chosen_terms, profile_text
from tests.core.rules.bids import bid, bids
from tests.kit import NOW, schedule, series

FINLAND_IN_0_2_0 = (
    '{"gates": [{"business_types": ["A02", "A03", "A06", "A08", "A30", "B03", "C10"], "first_version": false,'
    ' "minutes_before": 0}], "interval_errors": "reject", "matching": {"mismatch": "minimum", "priority": [],'
    ' "unmatched": "impose"}, "partial": false, "precisions": [{"decimals": 3, "units": ["KWH"]}, {"decimals": 6,'
    ' "units": ["MWH"]}], "replies": {"firm_type": "A07", "mark_matched": false}, "time_zone": "Europe/Brussels",'
    ' "units": ["MWH", "KWH"]}'
)
LOCAL_BID = bids(bid(business_type="Z85"))


@pytest.fixture
def old_finland(profile):
    """The built-in profile without its local codes."""
    path = profile(
        extends="nordic",
        partial=False,
        units=["MWH", "KWH"],
        precisions=[{"units": ["KWH"], "decimals": 3}, {"units": ["MWH"], "decimals": 6}],
        gates=[{"business_types": ["A02", "A03", "A06", "A08", "A30", "B03", "C10"], "minutes_before": 0}],
    )
    assert profile_text(esmp.load_profile(path)) == FINLAND_IN_0_2_0
    return path


def test_a_profile_is_compared_as_the_earlier_release_stored_it():
    assert chosen_terms(profile_text(esmp.load_profile("fi"))) == FINLAND_IN_0_2_0


@pytest.mark.parametrize("extended", [False, True])
def test_the_upgrade_gives_no_warning_and_no_new_verdict(old_finland, extended, profile, tmp_path):
    old, new = (profile(extends=str(name), decimals=1) if extended else name for name in (old_finland, "fi"))
    options = {"ledger": tmp_path / "day.db", "clock": lambda: NOW}
    refusal = esmp.acknowledge(LOCAL_BID, profile=old, **options)
    esmp.confirm(schedule("cim-5.2", series(unit="MWH")), profile=old, **options)
    # A warning of a changed profile would be an error here.
    assert esmp.Operator(new, **options).confirm(changes_only=True).replies == ()
    assert (refusal.code, esmp.acknowledge(LOCAL_BID, profile=new, **options)) == ("A02", refusal)


def test_a_code_that_the_user_adds_is_a_change(profile, tmp_path):
    profiles = [profile(), profile(local_codes={"BusinessType": ["Z85"]})]
    receipts = [esmp.acknowledge(LOCAL_BID, profile=path, ledger=tmp_path / "day.db") for path in profiles]
    assert [receipt.code for receipt in receipts] == ["A02", "A01"]


@pytest.mark.parametrize("stored", ["old", "extended"])
def test_a_remembered_profile_has_the_built_in_codes(stored, old_finland, profile, tmp_path):
    named = old_finland if stored == "old" else profile(extends="fi", decimals=1)
    options = {"ledger": tmp_path / "day.db", "clock": lambda: NOW}
    esmp.confirm(schedule("cim-5.2", series(unit="MWH")), profile=named, **options)
    assert esmp.acknowledge(
        schedule("cim-5.2", series(unit="MWH", type="Z85"), sender="99XBIRCH-TRADE-E"), **options
    ).accepted
