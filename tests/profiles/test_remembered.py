"""A ledger gives a later run the profile that it was last settled under."""

from dataclasses import fields

import pytest

import esmp
from esmp.model.gates import Calendar, Gate, Scope
from esmp.profiles.stored import profile_from, profile_text
from tests.kit import ABROAD, ALDER, BIRCH, CEDAR, ELM, GRID, HOME, NEIGHBOUR, PROJECT
from tests.profiles.markets import THURSDAY, Market, at

BUILT_IN = sorted(path.stem for path in (PROJECT / "src/esmp/profiles").glob("*.toml"))
SCOPE = {
    "business_types": ["A03"],
    "process_types": ["A02"],
    "contract_types": ["A07"],
    "other_areas": [ABROAD],
    "units": ["MAW"],
    "sender_roles": ["A08"],
    "except_sender_roles": ["A04"],
}
EVERY_KEY = {
    "time_zone": "Europe/Oslo",
    "operators": [GRID],
    "parties": [ALDER, BIRCH],
    "neighbours": [NEIGHBOUR],
    "mandates": {CEDAR: [ALDER], ELM: []},
    "areas": [HOME],
    "domains": [HOME],
    "operator_areas": {GRID: HOME},
    "one_to_one_areas": [HOME, ABROAD],
    "sender_roles": ["A08"],
    "document_types": ["A01"],
    "process_types": ["A01", "A02"],
    "same_schedule": ["A02", "A01"],
    "business_types": ["A02", "Z01"],
    "trade_types": ["Z01"],
    "local_codes": {"BusinessType": ["Z01"]},
    "units": ["MAW"],
    "resolutions": ["PT15M", "PT1H", "P1D", "P1M"],
    "decimals": 0,
    "precisions": [SCOPE | {"decimals": 0}, {"decimals": 2}],
    "production_party": CEDAR,
    "consumption_party": ELM,
    "partial": False,
    "interval_errors": "zero",
    "calendar": {"country": "CH", "regions": ["ZH"], "days_off": ["12-24", "2026-01-02"]},
    "gates": [
        SCOPE | {"first_version": True, "opens": {"months": -1, "time": "00:00"}, "minutes_before": 0},
        {"working_days": 1, "time": "16:00:30"},
        {"day": 0, "time": "00:00"},
        {"opens": {"day": -7, "time": "12:00"}},
    ],
    "replies": {"confirmation": "5.1", "firm_type": "A09", "mark_matched": True},
    "rules": {"balance": "warn"},
    "matching": {"mismatch": "zero", "unmatched": "impose", "priority": [BIRCH]},
}


def left_at_default(value, kind):
    return {one.name for one in fields(kind) if getattr(value, one.name) == getattr(kind(), one.name)}


def test_no_field_is_forgotten(profile):
    """A new field fails here until `EVERY_KEY` sets it, and then until it is stored."""
    full = esmp.load_profile(profile(**EVERY_KEY))
    assert left_at_default(full, type(full)) == {"own_rules", "_built_in_codes"}
    parts = ((full.gates[0], Gate), (full.gates[0].scope, Scope), (full.calendar, Calendar))
    assert [left_at_default(*part) for part in parts] == [set()] * 3
    assert profile_from(profile_text(full)) == full


def test_an_empty_list_of_neighbours_or_mandates_is_not_an_absent_one(profile):
    nobody = esmp.load_profile(profile(neighbours=[], mandates={}))
    assert profile_from(profile_text(nobody)) == nobody != esmp.load_profile()


@pytest.mark.parametrize("name", [*BUILT_IN, "every key"])
@pytest.mark.filterwarnings("ignore:matching leaves")
def test_a_later_run_that_names_no_profile_answers_the_same(name, profile, tmp_path):
    source = name if name in BUILT_IN else profile(**EVERY_KEY)
    loaded = esmp.load_profile(source)
    assert profile_from(profile_text(loaded)) == loaded
    operator, area, process, unit = (
        (*listed, default)[0]
        for listed, default in zip(
            (loaded.operators, loaded.areas, loaded.process_types, loaded.units),
            (GRID, HOME, "A01", "MAW"),
            strict=True,
        )
    )
    market = Market(source, operator, area, process, {"unit": unit})

    def day(ledger, named_later):
        fixed = {"clock": lambda: at("2026-01-14 07:00"), "new_id": lambda: "ID"}
        sides = [market.schedule("cim-5.2", market.series(points=n), sender=s) for s, n in ((ALDER, 9), (BIRCH, 7))]
        first = esmp.Operator(source, tmp_path / ledger, **fixed).confirm(sources=sides)
        assert [receipt.code for receipt in first.receipts] == ["A01", "A01"]
        later = esmp.Operator(named_later, tmp_path / ledger, **fixed)
        late = market.schedule("cim-5.2", market.series(points="8.1234567", version=2), version=2)
        replies = later.receive(late, received_at=at("2026-01-20 12:00"))
        return [reply.xml for reply in (*replies, *later.confirm(THURSDAY, stage="firm").replies)]

    # A warning of a changed profile would be an error here.
    assert day("remembered.db", None) == day("named.db", source)
