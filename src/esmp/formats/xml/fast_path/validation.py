"""Validates the points that were cut out before parsing, and puts them back at their placeholder."""

from collections.abc import Callable, Mapping, Sequence
from itertools import chain
from typing import Any

from esmp.formats.xml.fast_path.columns import Columns, Rest, RunLayout, run_layout_of
from esmp.formats.xml.fast_path.extraction import ExtractedRun, NumberElement
from esmp.formats.xml.layout import Layout, Member
from esmp.formats.xml.parsing.nodes import Element
from esmp.formats.xml.simple_types.values import BLANKS
from esmp.support.packed import Packed


class DoubtfulPointsError(Exception):
    """Some extracted points may be invalid, so the document must be read again without extraction."""


class ExtractedPointValidator:
    """Validates the extracted runs for one reading of one tree. `runs` has them by the text of their placeholder.

    `read_strictly` is the general reader. It reads one element with a layout, and returns None if there is a fault.
    """

    def __init__(self, runs: Mapping[str, ExtractedRun], read_strictly: Callable[[Element, Layout], Any]) -> None:
        self.unmet_runs = dict(runs)
        """The runs whose placeholder has not been met where such a run may stand."""
        self._read_strictly = read_strictly
        self._cached_rests: dict[tuple[RunLayout, tuple[NumberElement, ...], str], Rest] = {}

    def rows_for(self, node: Element, member: Member) -> list[Any] | None:
        """Returns the rows that a placeholder stands for, or None if the element is no placeholder.

        Rows that hold only numbers come as one `Columns`. Raises DoubtfulPointsError if any row may be invalid.
        """
        run = run_layout_of(member)
        if run is None:
            return None
        extracted = self.unmet_runs.pop((node.text or "").lstrip(), None)
        if extracted is None:
            return None
        if (node.tail or "").strip(BLANKS):
            raise DoubtfulPointsError  # Text after the run is a fault of its last point, which the message must name.
        markup_of_each_row = extracted.rests or [""]
        rests_by_markup = {markup: self._read_rest(extracted, run, markup) for markup in set(markup_of_each_row)}
        numbers = _read_numbers(extracted, run)
        if any(rest.values for rest in rests_by_markup.values()):
            return run.build(numbers, list(map(rests_by_markup.__getitem__, markup_of_each_row)))
        return [Columns(numbers, (), run)]

    def _read_rest(self, extracted: ExtractedRun, run: RunLayout, markup: str) -> Rest:
        """Reads the markup that follows a row's numbers. Raises DoubtfulPointsError if such a row is invalid.

        The general reader reads one sample point with this markup. That checks all that such rows have in common,
        so only their numbers remain to be checked.
        """
        key = (run, extracted.number_elements, markup)
        if key not in self._cached_rests:
            sample = self._read_strictly(extracted.sample_point(markup), run.layout)
            if sample is None or not _has_extracted_numbers(sample, extracted, run):
                raise DoubtfulPointsError
            values = {member.field: getattr(sample, member.field) for member in run.other_members}
            self._cached_rests[key] = Rest({field: value for field, value in values.items() if value not in (None, [])})
        return self._cached_rests[key]


def _has_extracted_numbers(row: Any, extracted: ExtractedRun, run: RunLayout) -> bool:
    """Whether a sample row's number elements are exactly those that were extracted, in the same order."""
    numbers_in_row = [member.name for member in run.index_by_member if getattr(row, member.field) is not None]
    return numbers_in_row == [element.name for element in extracted.number_elements]


def _read_numbers(extracted: ExtractedRun, run: RunLayout) -> list[Sequence[Any]]:
    """Converts the extracted numbers into columns of values. Raises DoubtfulPointsError if any may be invalid."""
    names = [element.name for element in extracted.number_elements]
    texts_by_name = dict(zip(names, extracted.columns, strict=True))
    columns = []
    for column in run.columns:
        text = texts_by_name.get(column.member.name)
        values = (None,) * extracted.length if text is None else column.read(text)
        if values is None:
            raise DoubtfulPointsError
        columns.append(values)
    return columns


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
