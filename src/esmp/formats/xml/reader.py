"""Reads any binding from bytes, and validates it on the way.

A fault is either an error or a deviation. A deviation is something that the schema refuses, but whose meaning is
beyond doubt. A strict read refuses both. A tolerant read refuses errors, and reports deviations.
"""

from typing import Any, NamedTuple

from esmp.errors import DocumentError, Problem
from esmp.formats.xml.catalogue import candidates
from esmp.formats.xml.elements import Attempt, Options, read_tree
from esmp.formats.xml.fast_path.extraction import EVERY_RUN, PointExtractor
from esmp.formats.xml.faults import Faults
from esmp.formats.xml.parsing.nodes import Element
from esmp.formats.xml.simple_types.values import EVERY_CODE as EVERY_CODE
from esmp.formats.xml.simple_types.values import LocalCodes as LocalCodes
from esmp.formats.xml.tree import Tree, growing_trees
from esmp.support.collector import collector_paused


class _TreeReading(NamedTuple):
    """One parse of a document, and the attempts to read the tree."""

    tree: Tree
    root_deviations: list[Problem]
    """The deviations in the prologue, and in the root's namespace."""
    attempts: list[Attempt]
    """One for each version that the document may be."""


def decode(
    data: bytes, *, strict: bool, local_codes: LocalCodes = (), as_columns: bool = False, expected: type | None = None
) -> tuple[Any, list[Problem]]:
    """Reads a document. Returns its binding, and the deviations that a tolerant read passed over.

    A document that is refused raises DocumentError, with every problem that was found.

    `as_columns` is for a caller that only looks at the values. It leaves `Columns` in place of lists of points that
    hold only numbers, and lets equal parts be one object.

    The `expected` class is preferred to any other that has the document's root and namespace.
    """
    tree, root_deviations, attempts = _read_with_fast_path(data, Options(strict, local_codes, as_columns, expected))
    best = min(attempts, key=_badness)
    log = best.log
    # No schema nests deeply, so only a document with faults can be over the limit on depth.
    if log.faulty_nodes or root_deviations:
        tree.check_depth()

    errors = _as_problems(log.errors, tree, is_complete=not log.has_stopped)
    if strict:
        errors = root_deviations + errors
    if errors:
        raise DocumentError(sorted(errors, key=lambda problem: problem.line or 0))
    return best.document, root_deviations + _as_problems(log.deviations, tree, is_complete=not log.has_stopped)


def _badness(attempt: Attempt) -> tuple[int, int]:
    """Ranks an attempt by its number of errors, and then by its number of different deviations."""
    return attempt.log.errors.count, len(attempt.log.deviations.groups)


def _read_with_fast_path(data: bytes, options: Options) -> _TreeReading:
    """Reads a document with its points extracted, and reads it again if any of them could not be validated.

    The second reading leaves those runs of points in the bytes. If that is not enough, a third leaves all of them.
    """
    extractor = PointExtractor()
    while True:
        reading = _parse_and_read(data, options, extractor)
        unvalidated_runs = _unvalidated_runs(reading, extractor)
        if not unvalidated_runs:
            return reading
        del reading  # This frees its memory before the document is parsed again.
        was_first_reading = not extractor.skipped_runs
        extractor = PointExtractor(skipped_runs=unvalidated_runs if was_first_reading else EVERY_RUN)


def _unvalidated_runs(reading: _TreeReading, extractor: PointExtractor) -> set[int]:
    """Returns the numbers of the extracted runs that some attempt could not validate."""
    if reading.tree.has_default_attributes:
        # The DTD could change the meaning of any point, and was not applied to the extracted ones.
        return set(extractor.runs)
    unvalidated_runs = set()
    for attempt in reading.attempts:
        unvalidated_runs |= attempt.unvalidated_runs
    return unvalidated_runs


def _parse_and_read(data: bytes, options: Options, extractor: PointExtractor) -> _TreeReading:
    """Parses and reads the whole document, or only a beginning if that already has too many faults."""
    for tree in growing_trees(data, extractor):
        reading = _read_as_each_version(tree, options, extractor)
        if tree.is_whole or all(attempt.log.has_stopped for attempt in reading.attempts):
            return reading
        del tree, reading  # This frees their memory before a larger tree is built.
    raise AssertionError("the last tree is whole")


def _read_as_each_version(tree: Tree, options: Options, extractor: PointExtractor) -> _TreeReading:
    """Reads a tree as each version that its root may be."""
    try:
        entries, namespace_deviations = candidates(tree.root, options.expected)
    except DocumentError:
        tree.check_depth()  # Nesting over the limit is reported in preference to an unknown root.
        raise
    if options.strict and namespace_deviations:
        entries = entries[:1]  # The document is refused whichever version it is, so the likeliest will do.
    with collector_paused():
        attempts = [read_tree(tree.root, entry, options, extractor) for entry in entries]
    return _TreeReading(tree, tree.deviations + namespace_deviations, attempts)


def _as_problems(faults: Faults[Element], tree: Tree, *, is_complete: bool) -> list[Problem]:
    """Returns one problem for each group of faults, at the line of the group's first fault."""
    groups = faults.groups.values()
    if not groups:
        return []
    lines = tree.lines_of([group.place for group in groups])
    return [
        Problem(group.message_with_count(is_complete=is_complete), lines.get(group.place), group.element)
        for group in groups
    ]
