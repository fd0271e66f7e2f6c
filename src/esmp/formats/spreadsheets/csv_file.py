"""Reads a CSV file, finding its encoding and separator."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import islice

from esmp.errors import EsmpError, quoted, refusal, warn
from esmp.formats.archives import unpack
from esmp.formats.spreadsheets.formula_guard import unguarded
from esmp.formats.spreadsheets.grid import ROWS_TO_SNIFF, Grid, GridRow, Unusable, text_value
from esmp.formats.spreadsheets.limits import MAX_CELL_LENGTH, check_unpacked_size
from esmp.support.files import marked_encoding
from esmp.support.limits import MAX_CELLS

_DELIMITERS = ",;\t|"
_DELIMITER_DECLARATION = re.compile(r'\ufeff?"?sep=(.)"?[\r\n]', re.IGNORECASE)
_LONGEST_DECLARATION = 64
_CHARACTERS_TO_SNIFF = 4000
_FIELDS_TO_REMEMBER = 10_000
_LINE = re.compile(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n")
_DOS_END_OF_FILE = "\x1a"
_CODE_FENCE = "```"
_MARKED_AS_TEXT = re.compile(r"""="([^"]*)"|'(\d+)""")


def read_csv(data: bytes, encoding: str | None, score_line: Callable[[Sequence[str]], int]) -> Grid:
    """Reads a CSV file, which may be compressed.

    Unless the file declares its separator, each usual one is tried on the first lines. `score_line` gets the fields of
    one line, and returns a higher number the more they look like what the caller expects. The separator with the
    highest total is taken.
    """
    content = unpack(data)
    declared_delimiter = _declared_delimiter(content)
    _check_cell_count(content, len(data), declared_delimiter or _DELIMITERS)
    text = _without_end_marks(_decoded(content, encoding))
    delimiter = declared_delimiter or _best_delimiter(text, score_line)
    return Grid(list(_rows(text, delimiter)), delimiter)


def _declared_delimiter(content: bytes) -> str | None:
    """The separator that a first line such as `sep=;` names, as Excel understands it."""
    start = content[:_LONGEST_DECLARATION].decode(marked_encoding(content) or "utf-8", errors="replace")
    declaration = _DELIMITER_DECLARATION.match(start)
    return declaration[1] if declaration else None


def _check_cell_count(content: bytes, packed_size: int, delimiters: str) -> None:
    """Refuses a file with too many cells before it is parsed, by counting line ends and possible separators."""
    rows = max(content.count(b"\r"), content.count(b"\n"))
    last_bytes = [delimiter.encode()[-1] for delimiter in delimiters]
    cells = rows + max(map(content.count, last_bytes))
    if cells > MAX_CELLS:
        raise refusal(f"the sheet has more than the limit of {MAX_CELLS} cells")
    check_unpacked_size(packed_size, len(content), cells, rows)


def _decoded(content: bytes, encoding: str | None) -> str:
    """Decodes the file as its byte-order mark says, or else as `encoding` says.

    With neither, the file is read as UTF-8. If that fails, it is read as Windows-1252, with a warning.
    """
    stated_encoding = marked_encoding(content) or encoding
    try:
        return content.decode(stated_encoding or "utf-8")
    except LookupError:
        raise EsmpError(f"there is no encoding named {quoted(encoding)}: try utf-8 or cp1252") from None
    except ValueError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if stated_encoding:
            raise refusal(f"this is not {stated_encoding}: name its real encoding", line) from None
        warn(f"line {line} is not UTF-8, so the sheet is read as Windows-1252: name the encoding if it is another")
        return content.decode("cp1252", errors="replace")


def _without_end_marks(text: str) -> str:
    """The text without DOS's end of file, and without the closing fence of a table that was copied from Markdown.

    The opening fence stays, so that the rows keep their numbers. It is passed over like any title.
    """
    if text.startswith(_CODE_FENCE):
        return text.rstrip().removesuffix(_CODE_FENCE)
    return text.rstrip(_DOS_END_OF_FILE)


def _best_delimiter(text: str, score_line: Callable[[Sequence[str]], int]) -> str:
    """The separator under which the first lines get the highest score. A comma wins a tie."""
    first_lines = [line[:_CHARACTERS_TO_SNIFF] for line in islice(_lines(text), ROWS_TO_SNIFF)]

    def total_score(delimiter: str) -> int:
        readers = (csv.reader([line], delimiter=delimiter, skipinitialspace=True) for line in first_lines)
        return sum(score_line(next(reader)) for reader in readers)

    return max(_DELIMITERS, key=total_score)


def _lines(text: str) -> Iterator[str]:
    """Each line with its end, which may be CR, LF or both."""
    return map(re.Match.group, _LINE.finditer(text))


def _rows(text: str, delimiter: str) -> Iterator[GridRow]:
    """Parses the text, and yields each row that has a value."""
    value_of = lru_cache(_FIELDS_TO_REMEMBER)(_field_value)  # Most fields of a long list are repeats.
    number = 0
    try:
        reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True)
        for number, fields in enumerate(reader, 1):
            values = {column: value for column, value in enumerate(map(value_of, fields)) if value is not None}
            if values:
                yield GridRow(number, values, len(fields))
    except (csv.Error, ValueError) as error:
        if "field limit" in str(error):
            message = f"a cell is longer than the limit of {MAX_CELL_LENGTH} characters: shorten it, or close its quote"
            raise refusal(message, element=f"row {number + 1}") from None
        raise refusal(f"this is not a CSV file or a workbook ({error})") from None


def _field_value(field: str) -> str | Unusable | None:
    """The value of one field, or None for a blank.

    It loses the marks by which exporters keep a field as text: `="0123"`, `'0123` and the guard against formulas.
    """
    if "'" in field or '"' in field:  # A quick test that rules out most fields.
        marked = _MARKED_AS_TEXT.fullmatch(field)
        field = "".join(marked.groups("")) if marked else unguarded(field)
    return text_value(field)
