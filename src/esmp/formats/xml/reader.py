"""Reads any binding from bytes, and validates it on the way.

A fault is either an error or a deviation. A deviation is something that the schema refuses, but whose meaning is
beyond doubt. A strict read refuses both. A tolerant read refuses errors, and reports deviations.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from esmp.errors import DocumentError, Problem
from esmp.formats.xml.catalogue import candidates
from esmp.formats.xml.elements import Attempt, Options, read_tree
from esmp.formats.xml.fast_path.extraction import PLACEHOLDER_TEXT, ExtractedRun, PointExtractor
from esmp.formats.xml.fast_path.validation import DoubtfulPointsError
from esmp.formats.xml.faults import Faults
from esmp.formats.xml.parsing.nodes import Element
from esmp.formats.xml.simple_types.values import LocalCodes
from esmp.formats.xml.tree import Tree, growing_trees
from esmp.support.collector import collector_paused


class _TreeReading(NamedTuple):
    """One parse of a document, and the attempts to read the tree."""

    tree: Tree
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
    options = Options(strict, local_codes, as_columns, expected)
    tree, attempts = _read_with_fast_path(data, options) or _parse_and_read(data, options, extractor=None)
    document, log = min(attempts, key=_badness)
    # No schema nests deeply, so only a document with faults can be over the limit on depth.
    if log.faulty_nodes or tree.deviations:
        tree.check_depth()

    errors = _as_problems(log.errors, tree, is_complete=not log.has_stopped)
    if strict:
        errors = tree.deviations + errors
    if errors:
        raise DocumentError(sorted(errors, key=lambda problem: problem.line or 0))
    return document, tree.deviations + _as_problems(log.deviations, tree, is_complete=not log.has_stopped)


def _badness(attempt: Attempt) -> tuple[int, int]:
    """Ranks an attempt by its number of errors, and then by its number of different deviations."""
    return attempt.log.errors.count, len(attempt.log.deviations.groups)


def _read_with_fast_path(data: bytes, options: Options) -> _TreeReading | None:
    """Reads a document with its points extracted. Returns None if it must be read again with its points in place."""
    try:
        return _parse_and_read(data, options, PointExtractor())
    except DoubtfulPointsError:
        return None
    except DocumentError as error:
        if PLACEHOLDER_TEXT.search(str(error)):
            return None  # The message quotes the document, and must show its points.
        raise


def _parse_and_read(data: bytes, options: Options, extractor: PointExtractor | None) -> _TreeReading:
    """Parses and reads the whole document, or only a beginning if that already has too many faults."""
    runs = extractor.runs if extractor else {}
    for tree in growing_trees(data, extractor):
        if runs and tree.has_default_attributes:
            raise DoubtfulPointsError  # The DTD could change any point, and was not applied to the extracted ones.
        reading = _read_as_each_version(tree, options, runs)
        if tree.is_whole or all(attempt.log.has_stopped for attempt in reading.attempts):
            return reading
        del tree, reading  # This frees their memory before a larger tree is built.
    raise AssertionError("the last tree is whole")


def _read_as_each_version(tree: Tree, options: Options, runs: Mapping[str, ExtractedRun]) -> _TreeReading:
    """Reads a tree as each version that its root may be. A deviation in its namespace is added to the tree's."""
    try:
        entries, namespace_deviations = candidates(tree.root, options.expected)
    except DocumentError:
        tree.check_depth()  # Nesting over the limit is reported in preference to an unknown root.
        raise
    if options.strict and namespace_deviations:
        entries = entries[:1]  # The document is refused whichever version it is, so the likeliest will do.
    with collector_paused():
        attempts = [read_tree(tree.root, entry, options, runs) for entry in entries]
    return _TreeReading(replace(tree, deviations=tree.deviations + namespace_deviations), attempts)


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
