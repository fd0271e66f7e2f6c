"""The step labels `H1Q1` and `2026-01-15T00`, also on the days when the clock changes."""

import pytest

import esmp
from tests.trader.building.sheets.sheets import build, quantities, table

WINTER, SPRING, AUTUMN = "2026-01-15", "2026-03-29", "2026-10-25"


def quarters(hours):
    return [f"H{hour}Q{quarter}" for hour in hours for quarter in (1, 2, 3, 4)]


def dated(day, hours):
    return [f"{day}T{hour:02}" for hour in hours]


@pytest.mark.parametrize(
    ("day", "labels", "steps"),
    [
        (WINTER, quarters(range(1, 25)), 96),
        (SPRING, quarters(range(1, 24)), 92),
        (SPRING, quarters([1, 2, *range(4, 25)]), 92),
        (AUTUMN, quarters(range(1, 26)), 100),
        (AUTUMN, quarters([1, 2, 3, *range(3, 25)]), 100),
        (AUTUMN, quarters([1, 2, "3A", "3B", *range(4, 25)]), 100),
        (WINTER, dated(WINTER, range(24)), 24),
        (SPRING, dated(SPRING, [0, 1, *range(3, 24)]), 23),
        (AUTUMN, dated(AUTUMN, [0, 1, 2, *range(2, 24)]), 25),
    ],
)
def test_each_row_is_one_step(day, labels, steps):
    assert quantities(table(labels, range(steps), Day=day)) == list(range(steps))


@pytest.mark.parametrize(
    ("day", "labels"),
    [
        (WINTER, [label for label in quarters(range(1, 25)) if label != "H7Q2"]),
        (WINTER, [label.replace("H7Q4", "H7Q5") for label in quarters(range(1, 25))]),
        (WINTER, quarters(range(24))),
        (SPRING, quarters(range(1, 25))),
        (AUTUMN, quarters(range(1, 25))),
        (WINTER, dated(WINTER, range(1, 25))),
        (WINTER, dated("2026-01-16", range(24))),
        (SPRING, dated(SPRING, range(24))),
        (AUTUMN, dated(AUTUMN, range(24))),
    ],
)
def test_rows_that_do_not_fit_the_day_are_refused(day, labels):
    with pytest.raises(esmp.DocumentError, match=r"cell [AB]\d+"):
        build(table(labels, [1] * len(labels), Day=day))
