from random import Random

import pytest

import esmp
from tests.fuzz import fixtures, uses
from tests.fuzz.cases import drawn, run_case, tried
from tests.kit import ALDER, GRID, HOME, NOW, toml
from tests.trader.building.sheets.sheets import as_csv, by_parts


@pytest.mark.parametrize("first", [0, 100, 200, 300])
def test_nothing_but_an_esmp_error_comes_out(first):
    results = [run_case(0, number) for number in range(first, first + 100)]
    assert [(result.number, result.cause) for result in results if result.cause] == []


def test_a_case_follows_from_its_number():
    assert [drawn(7, number)[:3] for number in range(100)] == [drawn(7, number)[:3] for number in range(100)]
    assert len({drawn(seed, 0)[1] for seed in range(20)}) > 15


def test_the_fixtures_are_sound(file):
    """Or every case would stop at the same fault."""
    for kind, documents in fixtures.documents().items():
        assert kind == "archive" or all(esmp.read(document, strict=True) for document in documents)
    for write in (as_csv, by_parts):
        assert all(esmp.build(write(rows), clock=lambda: NOW).accepted for rows in fixtures.SHEETS)
        assert esmp.build(write(fixtures.DEALS), sender=ALDER, receiver=GRID, area=HOME, clock=lambda: NOW).accepted
    assert all(esmp.load_profile(file("profile.toml", toml(**settings))) for settings in fixtures.PROFILES)


@pytest.mark.parametrize("use", [uses.convert, uses.build_in_the_terminal])
def test_a_crash_is_a_failure(use, monkeypatch):
    for name in ("convert", "build"):
        monkeypatch.setattr(esmp, name, lambda *_, **__: {}["missing"], raising=False)
    assert "missing" in tried(0, "schedule", fixtures.SELLER, use, Random(0)).cause


def test_a_slow_case_is_a_failure():
    def slow(_):
        sum(number for number in range(10**7))

    assert "processor time" in tried(0, "schedule", b"", slow, Random(0), most_seconds=0.02).cause
