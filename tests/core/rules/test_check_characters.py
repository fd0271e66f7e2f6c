"""The check of EICs and GLNs, beside python-stdnum's."""

from random import Random
from string import ascii_uppercase, digits

import pytest
from stdnum import ean
from stdnum.eu import eic

import esmp
from tests.kit import schedule, series


@pytest.mark.parametrize(
    ("oracle", "alphabet", "length"), [(eic, digits + ascii_uppercase + "-", 16), (ean, digits, 13)]
)
def test_every_last_character_of_random_codes(oracle, alphabet, length):
    random = Random(1)
    stems = ["".join(random.choices(alphabet, k=length - 1)) for _ in range(60)]
    codes = [stem + last for stem in stems for last in alphabet]
    data = schedule("cim-5.2", *(series(code, [1], resolution="P1D", buyer=code) for code in codes))
    mistyped = {finding.series for finding in esmp.acknowledge(data).findings if finding.rule == "check-character"}
    assert mistyped == {code for code in codes if not oracle.is_valid(code)} != set(codes)
