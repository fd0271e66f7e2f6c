"""Reads a CSV file, finding its encoding and separator."""

import csv
import io
import re
from collections.abc import Iterator

from esmp.codec.source import unpack
from esmp.errors import EsmpError, quoted, refusal, warn
from esmp.files import marked_encoding
from esmp.tables.grid import Grid, labels_in, rows_of

GUARDED = ("=", "+", "-", "@", "'", "\t", "\r")
"""A spreadsheet would run text that starts so as a formula. In CSV it stands behind an apostrophe."""


def _decode(data: bytes, encoding: str | None) -> str:
    chosen = marked_encoding(data) or encoding
    try:
        return data.decode(chosen or "utf-8")
    except LookupError:
        raise EsmpError(f"there is no encoding named {quoted(encoding)}: try utf-8 or cp1252") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if chosen:
            raise refusal(f"this is not {chosen}: name its real encoding", line) from None
        warn(f"line {line} is not UTF-8, so the sheet is read as Windows-1252: name the encoding if it is another")
        return data.decode("cp1252", errors="replace")


def read_csv(data: bytes, encoding: str | None) -> Grid:
    def lines(delimiter: str) -> Iterator[list[str]]:
        return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)

    text = _decode(unpack(data), encoding).rstrip("\x1a")  # DOS marks the end of a file so.
    try:
        hint = re.match(r'"?sep=(.)"?[\r\n]', text, re.IGNORECASE)
        delimiter = hint[1] if hint else max(",;\t|", key=lambda delimiter: labels_in(lines(delimiter)))
        return Grid(rows_of(map(_unguarded, line) for line in lines(delimiter)), delimiter)
    except (csv.Error, ValueError) as error:
        raise refusal(f"this is not a CSV file or a workbook ({error})") from None


def _unguarded(text: str) -> str:
    if formula := re.fullmatch(r'="([^"]*)"', text):  # How exporters keep a long number as text.
        return formula[1]
    return text[1:] if text.startswith("'") and (text[1:].startswith(GUARDED) or text[1:].isdigit()) else text
