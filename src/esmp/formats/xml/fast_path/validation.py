"""Takes a lifted run for its marker, if the run is proven valid in that place."""

from collections.abc import Callable
from typing import Any

from esmp.formats.xml.fast_path.columns import Columns, Rest, RunLayout, joined, run_of
from esmp.formats.xml.fast_path.extraction import Lifted, NumberPattern, PointExtractor
from esmp.formats.xml.layout import Layout, Member
from esmp.formats.xml.simple_types.values import BLANKS
from esmp.formats.xml.tree import Element


class ExtractedPointValidator:
    """For one reading of one tree. What it leaves unproven makes that reading void."""

    def __init__(self, lifter: PointExtractor, read_strictly: Callable[[Element, Layout], Any]) -> None:
        self.lifter = lifter
        self.read_strictly = read_strictly
        self.proven: set[int] = set()
        self.samples: dict[tuple[RunLayout, tuple[NumberPattern, ...], str], Rest | None] = {}

    @property
    def unproven(self) -> set[int]:
        return self.lifter.runs.keys() - self.proven

    def take(self, node: Element, member: Member) -> list[Any] | None:
        """The rows that a marker stands for, perhaps as one `Columns`. None for any other element."""
        run = run_of(member)
        if run is None or (number := self.lifter.number_of(node)) is None:
            return None
        lifted = self.lifter.runs[number]
        rests = {text: self.sample(run, lifted, text) for text in set(lifted.rests or [""])}
        # Text after the run is a fault of its last row, which is not here to be named.
        if not all(rests.values()) or (node.tail or "").strip(BLANKS) or (columns := run.read(lifted)) is None:
            return []
        self.proven.add(number)
        if not any(rest and rest.values for rest in rests.values()):
            return [columns]
        return run.build(columns.values, list(map(rests.__getitem__, lifted.rests or [""])))

    def sample(self, run: RunLayout, lifted: Lifted, rest: str) -> Rest | None:
        """The general reader reads one row of each make, which proves all but the numbers of the others."""
        key = run, lifted.cells, rest
        if key not in self.samples:
            row = self.read_strictly(lifted.sample(rest), run.layout)
            self.samples[key] = row and run.rest_of(row, lifted)
        return self.samples[key]

    @staticmethod
    def rows(member: Member, parts: list[Any], *, as_columns: bool) -> Any:
        """The member's value, from runs and single rows in any mixture."""
        run = run_of(member)
        if run is None or not parts:
            return parts
        if as_columns and all(isinstance(part, Columns) for part in parts):
            return joined(parts) if len(parts) > 1 else parts[0]
        rows = []
        for part in parts:
            rows += run.build(part.values) if isinstance(part, Columns) else [part]
        return rows
