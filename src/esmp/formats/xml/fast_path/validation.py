"""Validates the points that were cut out before parsing, and puts them back at their placeholder."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

from esmp.formats.xml.fast_path.columns import Columns, Rest, RunLayout, run_layout_of
from esmp.formats.xml.fast_path.extraction import ExtractedRun, NumberElement, PointExtractor
from esmp.formats.xml.layout import Layout, Member
from esmp.formats.xml.parsing.nodes import Element
from esmp.formats.xml.simple_types.values import BLANKS
from esmp.support.packed import Packed


class ExtractedPointValidator:
    """Validates the extracted runs for one reading of one tree.

    `read_strictly` is the general reader. It reads one element with a layout, and returns None if there is a fault.
    """

    def __init__(self, extractor: PointExtractor, read_strictly: Callable[[Element, Layout], Any]) -> None:
        self._extractor = extractor
        self._read_strictly = read_strictly
        self._validated_runs: set[int] = set()
        self._cached_rests: dict[tuple[RunLayout, tuple[NumberElement, ...], str], Rest | None] = {}

    @property
    def unvalidated_runs(self) -> set[int]:
        """The numbers of the runs that are invalid, or whose placeholder was never met where such a run may stand."""
        return self._extractor.runs.keys() - self._validated_runs

    def rows_for(self, node: Element, member: Member) -> list[Any] | None:
        """Returns the rows that a placeholder stands for, or None if the element is no placeholder.

        Rows that hold only numbers come as one `Columns`. An invalid run gives no rows and stays unvalidated, which
        makes the reader start again.
        """
        run = run_layout_of(member)
        if run is None:
            return None
        run_number = self._extractor.run_number(node)
        if run_number is None:
            return None
        if (node.tail or "").strip(BLANKS):
            return []  # Text after the run is a fault of its last point, so that point is needed for the message.
        rows = self._validate(self._extractor.runs[run_number], run)
        if rows is None:
            return []
        self._validated_runs.add(run_number)
        return rows

    def _validate(self, extracted: ExtractedRun, run: RunLayout) -> list[Any] | None:
        """Returns the rows of a run, as objects or as one `Columns`. Returns None if any row may be invalid."""
        markup_of_each_row = extracted.rests or [""]
        rests_by_markup: dict[str, Rest] = {}
        for markup in set(markup_of_each_row):
            rest = self._read_rest(extracted, run, markup)
            if rest is None:
                return None
            rests_by_markup[markup] = rest
        columns = _read_numbers(extracted, run)
        if columns is None:
            return None
        has_only_numbers = not any(rest.values for rest in rests_by_markup.values())
        if has_only_numbers:
            return [columns]
        return run.build(columns.values, list(map(rests_by_markup.__getitem__, markup_of_each_row)))

    def _read_rest(self, extracted: ExtractedRun, run: RunLayout, markup: str) -> Rest | None:
        """Reads the markup that follows a row's numbers. Returns None if a row with that markup is invalid.

        The general reader reads one sample point with this markup. That checks all that such rows have in common,
        so only their numbers remain to be checked.
        """
        key = (run, extracted.number_elements, markup)
        if key not in self._cached_rests:
            sample = self._read_strictly(extracted.sample_point(markup), run.layout)
            self._cached_rests[key] = None if sample is None else _rest_of(sample, extracted, run)
        return self._cached_rests[key]


def _rest_of(row: Any, extracted: ExtractedRun, run: RunLayout) -> Rest | None:
    """Returns what a sample row holds beside its numbers.

    Returns None unless the row's number elements are exactly those that were extracted, in the same order.
    """
    number_members = [column.member for column in run.columns]
    numbers_in_row = [member.name for member in number_members if getattr(row, member.field) is not None]
    if numbers_in_row != [element.name for element in extracted.number_elements]:
        return None
    values = {member.field: getattr(row, member.field) for member in run.other_members}
    return Rest({field: value for field, value in values.items() if value not in (None, [])})


def _read_numbers(extracted: ExtractedRun, run: RunLayout) -> Columns | None:
    """Converts the extracted numbers into columns of values. Returns None if any number may be invalid."""
    names = [element.name for element in extracted.number_elements]
    texts_by_name = dict(zip(names, extracted.columns, strict=True))
    columns = []
    for column in run.columns:
        text = texts_by_name.get(column.member.name)
        values = (None,) * extracted.length if text is None else column.read(text)
        if values is None:
            return None
        columns.append(values)
    return Columns(columns, (), run)


def assemble_rows(parts: list[Any], *, as_columns: bool) -> Columns | list[Any]:
    """Returns the value of a repeated element, from its parts: `Columns` and single rows in any mixture.

    The result is one `Columns` if that is asked for and every part is one. Otherwise it is a list of objects.
    """
    if as_columns and set(map(type, parts)) == {Columns}:
        return _concatenate(parts)
    rows: list[Any] = []
    for part in parts:
        rows += part if isinstance(part, Columns) else [part]
    return rows


def _concatenate(runs: Sequence[Columns]) -> Columns:
    """Joins runs that follow each other into one. A column stays packed if it is packed in every run."""
    if len(runs) == 1:
        return runs[0]
    columns: list[Sequence[Any]] = []
    for pieces in zip(*(run.values for run in runs), strict=True):
        if all(isinstance(piece, Packed) for piece in pieces):
            columns.append(Packed(" ".join(piece.text for piece in pieces)))
        else:
            columns.append(list(chain.from_iterable(pieces)))
    return Columns(columns, (), runs[0].run)
