"""Reads any binding from bytes, and validates it on the way.

A fault is an error, which no mode accepts, or a deviation: the schema refuses it, but its meaning is
beyond doubt. A strict read refuses both; a tolerant read reports deviations and goes on.
"""

import re
from collections.abc import Container
from functools import lru_cache
from typing import Any

from esmp.codec import tree
from esmp.codec.catalogue import candidates
from esmp.codec.layout import Layout, Member, layout_of
from esmp.codec.runs import run_of
from esmp.codec.tree import Element, local_name
from esmp.codec.values import BLANKS, Code, InvalidValueError, LocalCode, Value
from esmp.errors import DocumentError, Problem, nearest, quoted
from esmp.limits import MAX_PROBLEMS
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
    root, deviations = tree.parse(data)
    entries, about_namespace = candidates(root)
    attempts = []
    for entry in entries[:1] if strict else entries:
        reader = _Reader(entry, strict, local_codes, as_columns, deviations + about_namespace)
        attempts.append((reader, reader.document(root)))
    reader, document = min(attempts, key=lambda attempt: (len(attempt[0].errors), len(attempt[0].deviations)))
    if reader.errors or reader.deviations:
        tree.check_depth(root)
    if reader.errors:
        raise DocumentError(sorted(reader.errors, key=lambda problem: problem.line or 0))
    return document, reader.deviations


class _TooManyProblemsError(Exception):
    pass


class _Reader:
    def __init__(
        self, entry: Entry, strict: bool, local_codes: LocalCodes, as_columns: bool, deviations: list[Problem]
    ) -> None:
        self.entry = entry
        self.strict = strict
        self.local_codes = local_codes
        self.as_columns = as_columns
        self.prefix = ""
        self.errors: list[Problem] = list(deviations) if strict else []
        self.deviations = self.errors if strict else list(deviations)
        self.reported: set[tuple[str, str]] = set()

    def document(self, root: Element) -> Any:
        self.prefix = str(root.tag).removesuffix(self.entry.root)
        try:
            return self.instance(root, layout_of(self.entry.load()), self.entry.root)
        except _TooManyProblemsError:
            self.errors.append(Problem(f"reading stopped after {MAX_PROBLEMS} problems", self.errors[-1].line))
            return None

    def error(self, node: Element, message: str, element: str | None = None) -> None:
        self.errors.append(Problem(message, node.sourceline, element or local_name(node)))
        if len(self.errors) >= MAX_PROBLEMS:
            raise _TooManyProblemsError

    def deviation(self, node: Element, message: str) -> None:
        if self.strict:
            self.error(node, message)
        elif (local_name(node), message) not in self.reported:
            self.reported.add((local_name(node), message))
            self.deviations.append(Problem(message, node.sourceline, local_name(node)))

    def instance(self, node: Element, layout: Layout, xsd_type: str | None) -> Any:
        values = self.attributes(node, layout.attributes, xsd_type)
        if layout.text:
            values[layout.text.field] = self.text(node, layout.text)
        elif layout.elements or len(node):
            self.children(node, layout, values)
        elif node.text:
            self.stray_text(node, node.text)
        return None if self.errors else layout.instance(values)

    def attributes(self, node: Element, members: dict[str, Member], xsd_type: str | None) -> dict[str, Any]:
        values = {}
        for name, text in node.items():
            if member := members.get(name):
                if self.strict or member.min_occurs or text.strip(BLANKS):
                    values[member.field] = self.value(node, member, text)
                else:
                    self.deviation(node, f"the attribute {name} is empty: leave it out")
            elif _QUANTITY.search(name):
                self.error(node, f"the attribute {name} is not known here, and may hold a quantity")
            elif name not in _HINTS and not (name == _XSI + "type" and self.is_own_type(node, text, xsd_type)):
                self.deviation(node, f"the attribute {name.rpartition('}')[2]} is not allowed: remove it")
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
        latest, known = None, _by_tag(layout, self.prefix)
        for child in node:
            member = known.get(child.tag) or self.unexpected(child, layout)
            if member and latest and member.rank < latest.rank:
                self.deviation(child, f"it is out of order: put it before {latest.name}")
            latest = member or latest
            if member and member.is_list and member.field not in values:
                if (run := run_of(member)) and (columns := run.read(node, child)):
                    values[member.field] = columns if self.as_columns else run.build(columns.values)
                    break
                values[member.field] = []
            if member:
                self.child(child, member, values)
            if (text := child.tail) and text.strip(BLANKS):
                self.stray_text(child, text)
        self.count(node, layout, values)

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
        return None

    def meant(self, name: str, layout: Layout) -> str | None:
        return nearest(name, layout.by_name, 0.8) if len(self.deviations) < 20 and self.strict else None

    def child(self, node: Element, member: Member, values: dict[str, Any]) -> None:
        if not member.is_list and member.field in values:
            self.error(node, "it is repeated: give it once")
            return
        if not self.strict and not member.min_occurs and _is_empty(node):
            self.deviation(node, "it is empty: leave it out")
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
