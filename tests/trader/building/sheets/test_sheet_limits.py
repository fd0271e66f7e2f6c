"""A sheet past a limit is refused within 5 s and 500 MB; large real ones pass."""

import gzip
from datetime import UTC, datetime, timedelta
from random import Random

import pytest

import esmp
from tests.formats.xml.test_limits import capped
from tests.fuzz.damage import zipped
from tests.kit import ALDER, BIRCH, HOME
from tests.trader.building.sheets.sheets import (
    as_csv,
    build,
    by_parts,
    by_xlsxwriter,
    parts,
    quantities,
    table,
    with_value,
)


def padded(written, megabytes):
    """Beside a picture, a part may unpack to much, so that its own limit is the one that it meets."""
    return zipped(written | {"picture": Random(0).randbytes(megabytes << 20)})


def in_sheet(xml):
    return parts(table(), more_rows=xml)


def with_doctype(part):
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    written = parts(table())
    body = written[part].replace(b">", b">&e10;", 1)
    return zipped(written | {part: f'<!DOCTYPE a [<!ENTITY e0 "ha">{entities}]>'.encode() + body})


def many_series(count, labels, values, **header):
    columns = {"InArea": HOME, "OutArea": HOME, "InParty": BIRCH, "OutParty": ALDER} | header
    columns = {label: [value] * count for label, value in columns.items()}
    return table(labels, values, MeteringPointIdentification=[f"M{n}" for n in range(count)], **columns)


COSTLY = {
    "a merged range of 80 million cells": (
        lambda: by_parts(
            table(range(1, 5000), [1] * 4999), more_rows='<row><c r="XFD1"><v>1</v></c></row>', merges=["B8:XFD5000"]
        ),
        "B8: merged ranges cover more than the limit of 500000",
    ),
    "merged ranges on top of each other": (lambda: by_parts(table(), merges=["B8:B31"] * 99_000), "limit of 500000"),
    "many merged ranges": (lambda: padded(parts(table(), merges=["D1:E1"] * 500_001), 1), "limit of 500000 merged"),
    "11 million empty cells": (lambda: zipped(in_sheet(f"<row>{'<c/>' * 11_000_000}</row>")), "unpacks to more"),
    "the same beside a picture": (lambda: padded(in_sheet(f"<row>{'<c/>' * 11_000_000}</row>"), 2), "limit of 16384"),
    "22 million elements": (lambda: padded(in_sheet("<a/>" * 22_000_000), 3), "limit of 21000000"),
    "11 million shared texts": (lambda: padded(parts(table(), texts="<si><t/></si>" * 11_000_000), 2), "of 21000000"),
    "3 million styles": (lambda: by_parts(table(), styles="<xf/>" * 3_000_000), "limit of"),
    "many sheets": (lambda: by_parts(table(), sheets=1001), "limit of 1000 sheets"),
    "many sheets of one full part": (
        lambda: by_parts([], more_rows=f"<row>{'<c/>' * 16_000}</row>" * 15, sheets=1000),
        "unpacks to more",
    ),
    "a long tag": (lambda: zipped(in_sheet(f'<row a="{"a" * 19_000_000}"/>')), "limit of 1000000 bytes"),
    "11 million commas": (lambda: as_csv(table()) + b"," * 11_000_000, "limit of 10000000 cells"),
    "a gzip of 9 million cells": (lambda: gzip.compress(b"1,1,1\n" * 3_000_000), "unpacks to more"),
    "a gzip of 490 MB": (lambda: gzip.compress(b"x" * 10_000_000) * 49, "200 times its own size"),
    "a larger gzip of 510 MB": (lambda: gzip.compress(b"x" * 10_000_000) * 51 + bytes(3_000_000), "limit of 500 MB"),
    "many notes": (lambda: as_csv(table()) + b"a,b\n" * 10_001, "limit of 10000 rows"),
    "a gzip of many rows": (lambda: gzip.compress(as_csv(table()) + b"1\n" * 200_000), "cells for a file of"),
    "many rows beside many series": (lambda: as_csv(many_series(4000, range(1, 4000), [1] * 3999)), "span more than"),
}


@pytest.mark.parametrize("form", COSTLY)
@pytest.mark.slow
def test_a_costly_sheet_is_refused_cheaply(form, file):
    write, cause = COSTLY[form]
    done = capped("build", file("sheet", write()), megabytes=500, seconds=5)
    assert (done.returncode, cause in done.stderr) == (2, True), done.stderr[-500:]


PAST_A_LIMIT = {
    "a row number": (zipped(in_sheet('<row r="2000000000"><c><v>1</v></c></row>')), "limit of 1048576 rows"),
    "a column": (zipped(in_sheet('<row><c r="XFE40"><v>1</v></c></row>')), "limit of 16384 columns"),
    "nesting": (zipped(in_sheet("<a>" * 70 + "</a>" * 70)), "limit of 64"),
    "parts": (zipped(parts(table()) | {str(number): b"" for number in range(20_000)}, method=0), "limit of 20000"),
    **{f"entities in {part}": (with_doctype(part), "never expanded") for part in list(parts([]))[1:]},
    "idle rows": (as_csv([*table(), *[["02:00"]] * 10_001]), "A10032: .*no time"),
    "a long cell": (by_parts(with_value("1" * 1_000_000)), "B9: .*limit of 131072"),
    "a long field": (as_csv(with_value("1" * 1_000_000)), "row 9: .*limit of 131072"),
    "a long header value": (as_csv(table(Series="x" * 501)), "B8: .*limit of 500"),
    "201 digits": (as_csv(with_value("0." + "1" * 200)), "B9: .*limit of 200 digits"),
    "100,000 digits": (as_csv(with_value("1" * 100_000)), "B9: .*limit of 200 digits"),
    "a large exponent": (by_parts(with_value(1e300)), "B9: .*limit of 200 digits"),
    "a small exponent": (by_parts(with_value(1e-300)), "B9: .*limit of 200 digits"),
}


@pytest.mark.parametrize("form", PAST_A_LIMIT)
def test_each_limit_is_named(form):
    data, cause = PAST_A_LIMIT[form]
    with pytest.raises(esmp.DocumentError, match=cause):
        build(data)


def test_the_last_row_and_column_may_be_used():
    last = '<row r="1048576"><c r="XFD1048576" t="inlineStr"><is><t>end</t></is></c></row>'
    with pytest.warns(esmp.EsmpWarning, match="row 1048576"):
        assert quantities(by_parts(with_value(2), more_rows=last))[:3] == [1, 2, 1]


def test_one_long_text_in_many_cells(file):
    rows = '<row><c t="s"><v>0</v></c></row>' * 20_000
    data = by_parts(table(), more_rows=rows, texts=f"<si><t>pos{' ' * 130_000}x</t></si>")
    assert capped("build", file("sheet", data), megabytes=500, seconds=5).returncode == 0


def test_many_notes_give_few_warnings():
    with pytest.warns(esmp.EsmpWarning) as warned:
        build([*table(), *[["see", "mail"]] * 100])
    assert (len(warned), "no more of these" in str(warned[-1].message)) == (20, True)


@pytest.mark.parametrize("write", [as_csv, by_xlsxwriter])
@pytest.mark.slow
def test_a_year_of_quarter_hours_passes(write):
    start = datetime(2025, 12, 31, 23, tzinfo=UTC)
    labels = [f"{start + timedelta(minutes=15 * step):%Y-%m-%dT%H:%MZ}" for step in range(35_040)]
    rows = table(labels, range(35_040), Day=None, ScheduleTimeInterval="2025-12-31T23:00Z/2026-12-31T23:00Z")
    assert [row.quantity for row in esmp.rows(esmp.build(write(rows)).document)] == list(range(35_040))


@pytest.mark.parametrize("write", [as_csv, by_xlsxwriter])
def test_a_thousand_series_pass(write):
    document = esmp.build(write(many_series(1000, range(1, 25), [[0] * 1000] * 24))).document
    assert len(esmp.rows(document)) == 24_000
