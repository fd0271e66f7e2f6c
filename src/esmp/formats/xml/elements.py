"""Walks a tree of elements beside a class's layout, builds the binding, and notes each fault."""

import re
from collections.abc import Container
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any, NamedTuple, Self

from esmp.errors import nearest, quoted
from esmp.formats.xml.fast_path.extraction import PointExtractor
from esmp.formats.xml.fast_path.validation import ExtractedPointValidator
from esmp.formats.xml.faults import CUT_SHORT, Faults
from esmp.formats.xml.layout import Layout, Member, layout_of
from esmp.formats.xml.simple_types.values import BLANKS, CodeValue, InvalidValueError, LocalCode, Value
from esmp.formats.xml.tree import Element, local_name, size_of
from esmp.support.limits import MAX_FAULTS, MAX_FAULTS_FOR_EACH_VALUE, MAX_PROBLEMS
from esmp_bindings.registry import Entry

_XSI = "{http://www.w3.org/2001/XMLSchema-instance}"
_HINTS = {_XSI + "schemaLocation", _XSI + "noNamespaceSchemaLocation"}
_XS = "http://www.w3.org/2001/XMLSchema"
_QUANTITY = re.compile(r"(qty|quantity|amount)$", re.IGNORECASE)
_REMEMBERED = 4_096


class Options(NamedTuple):
    strict: bool
    local_codes: Container[tuple[str, str]]
    as_columns: bool


class _StopError(Exception):
    pass


class ElementReader:
    def __init__(self, options: Options, lifter: PointExtractor) -> None:
        self.strict, self.local_codes, self.as_columns = options
        self.proofs = ExtractedPointValidator(lifter, partial(_read_strictly, options.local_codes))
        self.prefix = ""
        self.document: Any = None
        self.errors: Faults[Element] = Faults()
        self.deviations = self.errors if self.strict else Faults()
        self.faults = 0
        """The elements and attributes that are unknown or at fault."""
        self.allowance = MAX_FAULTS
        self.stopped = False
        self.meanings: dict[tuple[str, Layout], str | None] = {}
        self.remembered: dict[tuple[Any, ...], Any] = {}

    def read(self, root: Element, entry: Entry) -> Self:
        self.prefix = str(root.tag).removesuffix(entry.root)
        with suppress(_StopError):
            self.document = self.instance(root, layout_of(entry.load()), entry.root)
        return self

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
        self.faults += faults
        if self.faults >= self.allowance:
            self.stop(node, f"{MAX_FAULTS:,} elements and attributes that are unknown or at fault")

    def stop(self, node: Element, limit: str) -> None:
        self.stopped = True
        self.errors.add_last(node, local_name(node), f"{CUT_SHORT}, at the limit of {limit}")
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
        return layout.binding(**values)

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
            expected = known.get(child.tag)
            if member := expected or self.unexpected(child, layout):
                if latest and member.rank < latest.rank:
                    self.deviation(child, f"it is out of order: put it before {latest.name}")
                latest = member
                if member.is_list and expected and (rows := self.proofs.take(child, member)) is not None:
                    values.setdefault(member.field, []).extend(rows)
                    runs.add(member)
                else:
                    self.child(child, member, values)
            if (text := child.tail) and text.strip(BLANKS):
                self.stray_text(child, text)
        for member in runs:
            values[member.field] = self.proofs.rows(member, values[member.field], as_columns=self.as_columns)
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
        # Most leaves say what an earlier one said: a code, an area, a time.
        leaf = None if len(node) else (member, node.text, *node.items())
        if leaf is None or (value := self.remembered.get(leaf)) is None:
            if not (self.strict or member.min_occurs or member.speaks_when_empty) and _is_empty(node):
                self.deviation(node, "it is empty: leave it out")
                self.pass_over(node)
                return
            value = self.content(node, member, leaf)
        elif not self.as_columns and isinstance(member.content, Layout):
            value = member.content.copy(value)  # A binding can be changed, so a user gets each only once.
        if member.is_list:
            values.setdefault(member.field, []).append(value)
        else:
            values[member.field] = value

    def content(self, node: Element, member: Member, leaf: tuple[Any, ...] | None) -> Any:
        faults = self.faults
        if isinstance(member.content, Layout):
            value = self.instance(node, member.content, member.xsd_type)
            is_flat = self.as_columns or not member.content.elements
            can_share = is_flat and _XSI + "type" not in node.keys()  # noqa: SIM118
        else:
            can_share = not node.keys()
            if not can_share:
                self.attributes(node, {}, member.xsd_type)
            value = self.text(node, member)
        if leaf and can_share and faults == self.faults and len(self.remembered) < _REMEMBERED:
            self.remembered[leaf] = value
        return value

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
        if isinstance(kind, CodeValue) and (kind.python_type.__name__, text.strip(BLANKS)) in self.local_codes:
            return LocalCode(text.strip(BLANKS))
        try:
            repaired = kind.repair(text)
        except InvalidValueError as error:
            self.error(node, str(error))
            return None
        self.deviation(node, complaint)
        return repaired


def _read_strictly(local_codes: Container[tuple[str, str]], node: Element, layout: Layout) -> Any:
    """None if anything is at fault."""
    with suppress(_StopError):
        return ElementReader(Options(True, local_codes, False), PointExtractor()).instance(node, layout, None)
    return None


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
