"""Reads any binding from bytes, and validates it on the way.

A fault is an error, which no mode accepts, or a deviation: the schema refuses it, but its meaning is
beyond doubt. A strict read refuses both; a tolerant read reports deviations and goes on.
"""

from collections.abc import Container
from contextlib import nullcontext
from typing import Any, NamedTuple

from esmp.errors import DocumentError, Problem
from esmp.formats.xml.catalogue import candidates
from esmp.formats.xml.elements import ElementReader, Options
from esmp.formats.xml.fast_path.extraction import EVERY_RUN, PointExtractor
from esmp.formats.xml.faults import Faults
from esmp.formats.xml.tree import Element, Tree, trees
from esmp.support.collector import collector_paused

LocalCodes = Container[tuple[str, str]]
"""Pairs of a code list's name and a code that the market adds to it."""


class _EveryCode:
    def __contains__(self, code: object) -> bool:
        return True


EVERY_CODE: LocalCodes = _EveryCode()
"""For documents that were judged when they came: a later code list must not make them unreadable."""


def decode(
    data: bytes, *, strict: bool, local_codes: LocalCodes = (), as_columns: bool = False
) -> tuple[Any, list[Problem]]:
    """The document, and the deviations that a tolerant read passed over.

    `as_columns` is for a caller that only looks at the values. It leaves `Columns` in place of lists of points that
    hold only numbers, and lets equal parts be one object.
    """
    options, lifter = Options(strict, local_codes, as_columns), PointExtractor()
    while unproven := (reading := _read(data, options, lifter)).unproven:
        # Those runs are left in the bytes. If that is not enough, all are.
        lifter = PointExtractor(left=EVERY_RUN if lifter.left else unproven)
        del reading
    best = min(reading.attempts, key=lambda attempt: (attempt.errors.count, len(attempt.deviations.causes)))
    if best.faults or reading.at_the_root:
        reading.tree.check_depth()
    errors = (reading.at_the_root if strict else []) + _problems(reading.tree, best.errors, best.stopped)
    if errors:
        raise DocumentError(sorted(errors, key=lambda problem: problem.line or 0))
    return best.document, reading.at_the_root + _problems(reading.tree, best.deviations, best.stopped)


class _Reading(NamedTuple):
    tree: Tree
    at_the_root: list[Problem]
    """Deviations in the prologue or the namespace."""
    attempts: list[ElementReader]
    """One for each version that the document may be."""

    @property
    def unproven(self) -> set[int]:
        proofs = [attempt.proofs for attempt in self.attempts]
        if self.tree.has_default_attributes:
            return set(proofs[0].lifter.runs)
        return {number for one in proofs for number in one.unproven}


def _read(data: bytes, options: Options, lifter: PointExtractor) -> _Reading:
    """Of the whole document, or of a beginning that is enough to refuse it."""
    for tree in trees(data, lifter):
        try:
            entries, about_namespace = candidates(tree.root)
        except DocumentError:
            tree.check_depth()
            raise
        tried = entries[:1] if options.strict else entries
        with nullcontext() if options.as_columns else collector_paused():
            attempts = [ElementReader(options, lifter).read(tree.root, entry) for entry in tried]
        if tree.is_whole or all(attempt.stopped for attempt in attempts):
            return _Reading(tree, tree.deviations + about_namespace, attempts)
        del tree, attempts  # Before a larger one is built.
    raise AssertionError("the last tree is whole")


def _problems(tree: Tree, faults: Faults[Element], stopped: bool) -> list[Problem]:
    listed = faults.listed(is_complete=not stopped)
    lines = tree.lines_of([node for node, _, _ in listed]) if listed else {}
    return [Problem(message, lines.get(node), element) for node, element, message in listed]
