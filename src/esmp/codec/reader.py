"""Reads any binding from bytes, and validates it on the way.

A fault is an error, which no mode accepts, or a deviation: the schema refuses it, but its meaning is
beyond doubt. A strict read refuses both; a tolerant read reports deviations and goes on.
"""

import re
from collections.abc import Container, Iterable
from contextlib import suppress
from functools import lru_cache
from typing import Any, Self

from esmp.codec.catalogue import candidates
from esmp.codec.faults import Faults
from esmp.codec.layout import Layout, Member, layout_of
from esmp.codec.lifting import EVERY_RUN, Cell, Lifted, Lifter
from esmp.codec.runs import Columns, Rest, Run, joined, run_of
from esmp.codec.tree import Element, Tree, local_name, size_of, trees
from esmp.codec.values import BLANKS, Code, InvalidValueError, LocalCode, Value
from esmp.errors import DocumentError, Problem, nearest, quoted
from esmp.limits import MAX_FAULTS, MAX_FAULTS_FOR_EACH_VALUE, MAX_PROBLEMS
from esmp_bindings.registry import Entry

LocalCodes = Container[tuple[str, str]]
"""Pairs of a code list's name and a code that the market adds to it."""


class _EveryCode:
    def __contains__(self, code: object) -> bool:
        return True


EVERY_CODE: LocalCodes = _EveryCode()
"""For documents that were judged when they came: a later code list must not make them unreadable."""

_XSI = "{http://www.w3.org/2001/XMLSchema-instance}"
_HINTS = {_XSI + "schemaLocation", _XSI + "noNamespaceSchemaLocation"}
_XS = "http://www.w3.org/2001/XMLSchema"
_QUANTITY = re.compile(r"(qty|quantity|amount)$", re.IGNORECASE)


def decode(
    data: bytes, *, strict: bool, local_codes: LocalCodes = (), as_columns: bool = False
) -> tuple[Any, list[Problem]]:
    """The document, and the deviations that a tolerant read passed over.

    `as_columns` leaves `Columns` in place of plain lists of points, for a caller that only wants the numbers.
    """
    lifter = Lifter()
    while True:
        tree, readers = _read(data, lifter, strict, local_codes, as_columns)
        unproven = {number for reader in readers for number in lifter.runs.keys() - reader.proven}
        if not unproven:
            break
        # Those runs are left in the bytes. If that is not enough, all are.
        lifter = Lifter(left=EVERY_RUN if lifter.left else unproven)
        del tree, readers
    reader = min(readers, key=lambda reader: (reader.errors.count, len(reader.deviations.causes)))
    if reader.errors.causes or reader.deviations.causes:
        tree.check_depth()
    if problems := reader.problems(reader.errors, reader.at_the_root if strict else ()):
        raise DocumentError(sorted(problems, key=lambda problem: problem.line or 0))
    return reader.document, reader.problems(reader.deviations, reader.at_the_root)


def _read(
    data: bytes, lifter: Lifter, strict: bool, local_codes: LocalCodes, as_columns: bool
) -> tuple[Tree, list["_Reader"]]:
    """A reading for each version that the document may be. It ends early if a beginning is enough to refuse all."""
    for tree in trees(data, lifter):
        try:
            entries, about_namespace = candidates(tree.root)
        except DocumentError:
            tree.check_depth()
            raise
        readers = [
            _Reader(tree, lifter, strict, local_codes, as_columns, tree.deviations + about_namespace).read(entry)
            for entry in (entries[:1] if strict else entries)
        ]
        if tree.is_whole or all(reader.stopped for reader in readers):
            return tree, readers
        del tree, readers  # Before a larger one is built.
    raise AssertionError("the last tree is whole")


class _StopError(Exception):
    pass


class _Reader:
    def __init__(
        self,
        tree: Tree,
        lifter: Lifter,
        strict: bool,
        local_codes: LocalCodes,
        as_columns: bool,
        at_the_root: list[Problem],
    ) -> None:
        self.tree = tree
        self.lifter = lifter
        self.strict = strict
        self.local_codes = local_codes
        self.as_columns = as_columns
        self.at_the_root = at_the_root
        self.prefix = ""
        self.document: Any = None
        self.errors: Faults[Element] = Faults()
        self.deviations = self.errors if strict else Faults()
        self.allowance = MAX_FAULTS
        """How many more elements and attributes may be at fault."""
        self.stopped = False
        self.meanings: dict[tuple[str, Layout], str | None] = {}
        self.proven: set[int] = set()
        self.samples: dict[tuple[Run, tuple[Cell, ...], str], Rest | None] = {}

    def read(self, entry: Entry) -> Self:
        self.prefix = str(self.tree.root.tag).removesuffix(entry.root)
        with suppress(_StopError):
            self.document = self.instance(self.tree.root, layout_of(entry.load()), entry.root)
        return self

    def problems(self, faults: Faults[Element], others: Iterable[Problem]) -> list[Problem]:
        listed = faults.listed(is_complete=not self.stopped)
        lines = self.tree.lines_of([node for node, _, _ in listed]) if listed else {}
        return [*others, *(Problem(message, lines.get(node), element) for node, element, message in listed)]

    def error(self, node: Element, message: str, element: str | None = None) -> None:
        self.errors.add(node, element or local_name(node), message)
        if len(self.errors.causes) >= MAX_PROBLEMS:
            self.stop(node, f"{MAX_PROBLEMS:,} problems")
        self.spend(node, 1)

    def deviation(self, node: Element, message: str) -> None:
        if self.strict:
            self.error(node, message)
        else:
            self.deviations.add(node, local_name(node), message)
            self.spend(node, 1)

    def pass_over(self, node: Element) -> None:
        """All that is in an element which is not read counts as at fault."""
        self.spend(node, size_of(node) - 1)

    def spend(self, node: Element, faults: int) -> None:
        self.allowance -= faults
        if self.allowance <= 0:
            self.stop(node, f"{MAX_FAULTS:,} elements and attributes that are unknown or at fault")

    def stop(self, node: Element, limit: str) -> None:
        self.stopped = True
        self.errors.add_last(node, local_name(node), f"reading stopped here, at the limit of {limit}")
        raise _StopError

    def instance(self, node: Element, layout: Layout, xsd_type: str | None) -> Any:
        values = self.attributes(node, layout.attributes, xsd_type) if layout.attributes or node.keys() else {}
        if layout.text:
            values[layout.text.field] = self.text(node, layout.text)
        elif layout.elements or len(node):
            self.children(node, layout, values)
        elif node.text:
            self.stray_text(node, node.text)
        if self.errors.causes:
            return None
        if not self.strict:
            self.allowance += MAX_FAULTS_FOR_EACH_VALUE * len(values)
        return layout.instance(values)

    def attributes(self, node: Element, members: dict[str, Member], xsd_type: str | None) -> dict[str, Any]:
        values = {}
        for name, text in node.items():
            if member := members.get(name):
                if self.strict or member.min_occurs or text.strip(BLANKS):
                    values[member.field] = self.value(node, member, text)
                else:
                    self.deviation(node, f"the attribute {name} is empty: leave it out")
            elif _QUANTITY.search(name):
                self.error(node, f"the attribute {name[-80:]} is not known here, and may hold a quantity")
            elif name not in _HINTS and not (name == _XSI + "type" and self.is_own_type(node, text, xsd_type)):
                self.deviation(node, f"the attribute {name.rpartition('}')[2][:80]} is not allowed: remove it")
        for member in members.values():
            if member.min_occurs and member.field not in values:
                self.error(node, f"the attribute {member.name} is missing")
            elif member.fixed and values.pop(member.field, None) not in (member.fixed, None):
                self.error(node, f"the attribute {member.name} must be {member.fixed}")
        return values

    def is_own_type(self, node: Element, claimed: str, xsd_type: str | None) -> bool:
        prefix, _, name = claimed.strip(BLANKS).rpartition(":")
        namespace = node.nsmap.get(prefix or None) or ""
        if namespace == _XS:
            return xsd_type == f"xs:{name}"
        return xsd_type == name and namespace == self.prefix.strip("{}")

    def children(self, node: Element, layout: Layout, values: dict[str, Any]) -> None:
        if (text := node.text) and text.strip(BLANKS):
            self.stray_text(node, text)
        latest, known, runs = None, _by_tag(layout, self.prefix), set()
        for child in node:
            member = known.get(child.tag) or self.unexpected(child, layout)
            if member:
                if latest and member.rank < latest.rank:
                    self.deviation(child, f"it is out of order: put it before {latest.name}")
                latest = member
                if not member.is_list:
                    self.child(child, member, values)
                elif (number := self.lifter.number_of(child)) is None:
                    values.setdefault(member.field, [])
                    self.child(child, member, values)
                else:
                    values.setdefault(member.field, []).extend(self.lifted(child, member, number))
                    runs.add(member)
            if (text := child.tail) and text.strip(BLANKS):
                self.stray_text(child, text)
        for member in runs:
            values[member.field] = self.rows(member, values[member.field])
        self.count(node, layout, values)

    def lifted(self, marker: Element, member: Member, number: int) -> list[Any]:
        """The run that this marker stands for, as its rows or as one `Columns`. Nothing, if it cannot be proven."""
        run, lifted = run_of(member), self.lifter.runs[number]
        is_in_place = marker.tag == self.prefix + member.name and not (marker.tail or "").strip(BLANKS)
        if run is None or not is_in_place or self.tree.has_default_attributes:
            return []
        rests = {text: self.sample(run, lifted, text) for text in set(lifted.rests or [""])}
        if not all(rests.values()) or (columns := run.read(lifted)) is None:
            return []
        self.proven.add(number)
        if not any(rest and rest.values for rest in rests.values()):
            return [columns]
        return run.build(columns.values, list(map(rests.__getitem__, lifted.rests or [""])))

    def sample(self, run: Run, lifted: Lifted, rest: str) -> Rest | None:
        """Reads one row of this make strictly, which proves all but the numbers of the others."""
        key = run, lifted.cells, rest
        if key not in self.samples:
            reader = _Reader(self.tree, self.lifter, True, self.local_codes, False, [])
            row = None
            with suppress(_StopError):
                row = reader.instance(lifted.sample(rest), run.layout, None)
            self.samples[key] = row and run.rest_of(row, lifted)
        return self.samples[key]

    def rows(self, member: Member, parts: list[Any]) -> Any:
        run = run_of(member)
        if run is None or not parts:
            return parts
        if self.as_columns and all(isinstance(part, Columns) for part in parts):
            return joined(parts) if len(parts) > 1 else parts[0]
        return [row for part in parts for row in (run.build(part.values) if isinstance(part, Columns) else [part])]

    def unexpected(self, child: Element, layout: Layout) -> Member | None:
        name = local_name(child)
        if child.tag in layout.by_name:
            self.deviation(child, "it is in no namespace: put it in the root's")
            return layout.by_name[name]
        if name in layout.by_name:
            hint = "it is in another namespace than the root"
        else:
            hint = f"did you mean {match}?" if (match := self.meant(name, layout)) else "remove it"
        if any(_QUANTITY.search(local_name(below)) for below in child.iter()):
            self.error(child, f"it is not known here, and holds a quantity: {hint}")
        elif name.lower() == "curvetype" and child.get("v", child.text or "").strip(BLANKS) not in ("", "A01"):
            self.error(child, f"it is not known here, and changes what the quantities mean: {hint}")
        else:
            self.deviation(child, f"it is not known here: {hint}")
        self.pass_over(child)
        return None

    def meant(self, name: str, layout: Layout) -> str | None:
        if self.strict and (name, layout) not in self.meanings and len(self.meanings) < 20:
            self.meanings[name, layout] = nearest(name, layout.by_name, 0.8)
        return self.meanings.get((name, layout))

    def child(self, node: Element, member: Member, values: dict[str, Any]) -> None:
        if not member.is_list and member.field in values:
            self.error(node, "it is repeated: give it once")
            self.pass_over(node)
            return
        if not self.strict and not member.min_occurs and _is_empty(node):
            self.deviation(node, "it is empty: leave it out")
            self.pass_over(node)
            return
        if isinstance(member.content, Layout):
            value = self.instance(node, member.content, member.xsd_type)
        else:
            if node.keys():
                self.attributes(node, {}, member.xsd_type)
            value = self.text(node, member)
        if member.is_list:
            values[member.field].append(value)
        else:
            values[member.field] = value

    def count(self, node: Element, layout: Layout, values: dict[str, Any]) -> None:
        for member in layout.bounded:
            if member.is_list:
                found = len(values.get(member.field, ()))
                if member.max_occurs is not None and found > member.max_occurs:
                    self.error(node, f"{member.name} occurs {found} times: at most {member.max_occurs} fit")
            else:
                found = member.field in values
            if found < member.min_occurs:
                self.error(node, f"it is missing from {local_name(node)}: add it", member.name)
        for message in layout.misfits(lambda member: member.field in values):
            self.error(node, message)

    def text(self, node: Element, member: Member) -> Any:
        if len(node):
            self.error(node[0], f"{local_name(node)} holds a value, not elements: remove it")
            self.pass_over(node)
            return None
        return self.value(node, member, node.text or "")

    def stray_text(self, node: Element, text: str) -> None:
        if text.strip(BLANKS):
            self.error(node, f"the text {quoted(text.strip(BLANKS))} stands where none is allowed: remove it")
        else:
            self.deviation(node, "it holds blanks: write it as an empty element")

    def value(self, node: Element, member: Member, text: str) -> Any:
        kind = member.content
        assert isinstance(kind, Value)
        if not self.strict and kind.is_identifier and text != text.strip(BLANKS):
            self.deviation(node, "there are blanks round the value: remove them")
            text = text.strip(BLANKS)
        try:
            return kind.parse(text)
        except InvalidValueError as error:
            complaint = str(error)
        if isinstance(kind, Code) and (kind.python_type.__name__, text.strip(BLANKS)) in self.local_codes:
            return LocalCode(text.strip(BLANKS))
        try:
            repaired = kind.repair(text)
        except InvalidValueError as error:
            self.error(node, str(error))
            return None
        self.deviation(node, complaint)
        return repaired


@lru_cache(maxsize=1024)
def _by_tag(layout: Layout, prefix: str) -> dict[object, Member]:
    return {prefix + member.name: member for member in layout.elements}


def _is_empty(node: Element) -> bool:
    """It holds no value at any depth. A coding scheme alone says nothing."""
    return not any(
        (below.text or "").strip(BLANKS)
        or (below is not node and (below.tail or "").strip(BLANKS))
        or any(text.strip(BLANKS) for name, text in below.items() if name != "codingScheme")
        for below in node.iter()
    )
