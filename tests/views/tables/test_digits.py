"""The limit of 200 digits, which `rows` and a sheet count as an acknowledgement does."""

from decimal import Decimal

import pytest

import esmp
from tests.kit import schedule, series
from tests.views.tables.published import generation, period, plant

SPELLINGS = {
    "whole": lambda digits: "7" * digits,
    "negative": lambda digits: "-" + "7" * digits,
    "with decimals": lambda digits: "7" * 100 + "." + "7" * (digits - 100),
    "below one": lambda digits: "0." + "0" * (digits - 2) + "7",
}

DOCUMENTS = {
    "CIM schedule": lambda number: schedule("cim-5.2", series(points=[number])),
    "ESS schedule": lambda number: schedule("ess-2.3", series(points=[number])),
    "other document": lambda number: generation(plant("P1", period([number]))),
}

pytestmark = [
    pytest.mark.parametrize("number_with", SPELLINGS.values(), ids=SPELLINGS),
    pytest.mark.parametrize("document_with", DOCUMENTS.values(), ids=DOCUMENTS),
]


def test_rows_keeps_a_number_of_200_digits(document_with, number_with):
    number = number_with(200)
    assert [row.quantity for row in esmp.rows(document_with(number))] == [Decimal(number)]


def test_rows_refuses_a_number_of_201_digits(document_with, number_with):
    with pytest.raises(esmp.DocumentError, match="limit of 200 digits"):
        esmp.rows(document_with(number_with(201)))


def test_a_sheet_refuses_a_number_of_201_digits(document_with, number_with):
    with pytest.raises(esmp.DocumentError, match="limit of 200 digits"):
        esmp.convert(document_with(number_with(201)), "csv")
