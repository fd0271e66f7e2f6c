"""Reads a CSV file, finding its encoding and separator."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from esmp.errors import EsmpError, quoted, refusal, warn
from esmp.formats.sources import blocks
from esmp.formats.spreadsheets.formula_guard import unguarded
from esmp.formats.spreadsheets.grid import (
    ROWS_TO_SNIFF,
    Grid,
    GridRow,
    Unusable,
    grid_of,
    has_deal_heads,
    has_label,
    text_value,
)
from esmp.formats.spreadsheets.limits import MAX_CELL_LENGTH, MAX_CSV_BYTES, check_unfolding
from esmp.support.files import marked_encoding
from esmp.support.limits import MAX_CELLS

_DELIMITERS = ",;\t|"
_HINT = re.compile(r'\ufeff?"?sep=(.)"?[\r\n]', re.IGNORECASE)
_LINE = re.compile(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n")


def _decode(data: bytes, encoding: str | None) -> str:
    chosen = marked_encoding(data) or encoding
    try:
        return data.decode(chosen or "utf-8")
    except LookupError:
        raise EsmpError(f"there is no encoding named {quoted(encoding)}: try utf-8 or cp1252") from None
    except ValueError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if chosen:
            raise refusal(f"this is not {chosen}: name its real encoding", line) from None
        warn(f"line {line} is not UTF-8, so the sheet is read as Windows-1252: name the encoding if it is another")
        return data.decode("cp1252", errors="replace")


def read_csv(data: bytes, encoding: str | None) -> Grid:
    content = _unpacked(data)
    hint = _HINT.match(content[:64].decode(marked_encoding(content) or "utf-8", errors="replace"))
    _check_cells(content, len(data), hint[1] if hint else _DELIMITERS)
    text = _decode(content, encoding).rstrip("\x1a")  # DOS marks the end of a file so.
    delimiter = hint[1] if hint else _delimiter_of(text)
    return grid_of(list(_rows(text, delimiter)), delimiter)


def _unpacked(data: bytes) -> bytes:
    content = io.BytesIO()
    for block in blocks(data):
        if content.tell() + len(block) > MAX_CSV_BYTES:
            raise refusal(f"the sheet holds more than the limit of {MAX_CSV_BYTES // 10**6} MB: split it")
        content.write(block)
    return content.getvalue()


def _check_cells(content: bytes, packed: int, delimiters: str) -> None:
    rows = max(content.count(b"\r"), content.count(b"\n"))
    cells = rows + max(content.count(delimiter.encode()[-1]) for delimiter in delimiters)
    if cells > MAX_CELLS:
        raise refusal(f"the sheet has more than the limit of {MAX_CELLS} cells")
    check_unfolding(packed, bytes=len(content), cells=cells, rows=rows)


def _delimiter_of(text: str) -> str:
    """The one under which the most lines have a label or the heads of deals."""
    starts = [line[0][:4000] for line in islice(_LINE.finditer(text), ROWS_TO_SNIFF)]

    def lines_understood(delimiter: str) -> int:
        lines = (next(csv.reader([start], delimiter=delimiter, skipinitialspace=True)) for start in starts)
        return sum(has_label(line) + has_deal_heads(line) for line in lines)

    return max(_DELIMITERS, key=lines_understood)


def _rows(text: str, delimiter: str) -> Iterator[GridRow]:
    number = 0
    try:
        lines = csv.reader((line[0] for line in _LINE.finditer(text)), delimiter=delimiter, skipinitialspace=True)
        for number, line in enumerate(lines, 1):
            if values := {column: value for column, field in enumerate(line) if field and (value := _value(field))}:
                yield GridRow(number, values, len(line))
    except (csv.Error, ValueError) as error:
        if "field limit" in str(error):
            message = f"a cell is longer than the limit of {MAX_CELL_LENGTH} characters: shorten it, or close its quote"
            raise refusal(message, element=f"row {number + 1}") from None
        raise refusal(f"this is not a CSV file or a workbook ({error})") from None


def _value(field: str) -> str | Unusable | None:
    return text_value(_unguarded(field) if field[0] == "=" or "'" in field else field)


def _unguarded(text: str) -> str:
    if formula := re.fullmatch(r'="([^"]*)"', text):  # How exporters keep a long number as text.
        return formula[1]
    return text[1:] if text.startswith("'") and text[1:].isdigit() else unguarded(text)
