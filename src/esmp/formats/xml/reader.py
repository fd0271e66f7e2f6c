"""Reads any binding from bytes, and validates it on the way.

A fault is either an error or a deviation. A deviation is something that the schema refuses, but whose meaning is
beyond doubt. A strict read refuses both. A tolerant read refuses errors, and reports deviations.
"""

from dataclasses import replace
from typing import Any

from esmp.errors import DocumentError, Problem
from esmp.formats.xml.catalogue import candidates
from esmp.formats.xml.elements import Attempt, Options, read_tree
from esmp.formats.xml.fast_path.extraction import PLACEHOLDER_TEXT, PointExtractor
from esmp.formats.xml.fast_path.validation import DoubtfulPointsError
from esmp.formats.xml.faults import Faults
from esmp.formats.xml.parsing.nodes import Element
from esmp.formats.xml.simple_types.values import LocalCodes
from esmp.formats.xml.tree import Tree, growing_trees
from esmp.support.collector import collector_paused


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
    tree, attempts = _read_with_fast_path(data, options)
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


def _read_with_fast_path(data: bytes, options: Options) -> tuple[Tree, list[Attempt]]:
    """Reads a document with its points extracted. If that leaves any doubt, reads it again with its points in place."""
    try:
        return _parse_and_read(data, options, PointExtractor())
    except DoubtfulPointsError:
        pass
    except DocumentError as error:
        if not PLACEHOLDER_TEXT.search(str(error)):  # A message that quotes the document must show its points.
            raise
    return _parse_and_read(data, options, extractor=None)


def _parse_and_read(data: bytes, options: Options, extractor: PointExtractor | None) -> tuple[Tree, list[Attempt]]:
    """Parses a document, and reads it as each version that its root may be. A deviating namespace is added to the tree.

    The tree holds only the document's beginning if that already has too many faults.
    """
    runs = extractor.runs if extractor else {}
    for tree in growing_trees(data, extractor):
        if runs and b"<!ATTLIST" in tree.text:
            # Such a DTD can put a point in a namespace, or change how its attribute is read.
            raise DoubtfulPointsError
        try:
            entries, namespace_deviations = candidates(tree.root, options.expected)
        except DocumentError:
            tree.check_depth()  # Nesting over the limit is reported in preference to an unknown root.
            raise
        if options.strict and namespace_deviations:
            entries = entries[:1]  # The document is refused whichever version it is, so the likeliest will do.
        with collector_paused():
            attempts = [read_tree(tree.root, entry, options, runs) for entry in entries]
        if tree.is_whole or all(attempt.log.has_stopped for attempt in attempts):
            return replace(tree, deviations=tree.deviations + namespace_deviations), attempts
        del tree, attempts  # This frees their memory before a larger tree is built.
    raise AssertionError("the last tree is whole")


def _as_problems(faults: Faults[Element], tree: Tree, *, is_complete: bool) -> list[Problem]:
    """Returns one problem for each group of faults, at the line of the group's first fault."""
    groups = faults.groups.values()
    if not groups:
        return []
    lines = tree.lines_of({group.place for group in groups})
    return [
        Problem(group.message_with_count(is_complete=is_complete), lines.get(group.place), group.element)
        for group in groups
    ]
