"""Builds a binding from a tree of elements. It walks the tree beside the class's layout, and logs each fault."""

from collections.abc import Mapping
from functools import lru_cache, partial
from typing import Any, NamedTuple, TypeAlias

from esmp.errors import quoted
from esmp.formats.xml.advice import UnknownElementAdviser
from esmp.formats.xml.fast_path.extraction import ExtractedRun
from esmp.formats.xml.fast_path.validation import DoubtfulPointsError, ExtractedPointValidator, assemble_rows
from esmp.formats.xml.layout import Layout, Member, layout_of
from esmp.formats.xml.parsing.nodes import Element, local_name
from esmp.formats.xml.reading_log import ReadingLog, TooManyFaultsError
from esmp.formats.xml.simple_types.values import BLANKS, LocalCodes
from esmp.formats.xml.texts import QUANTITY_NAME, XSI_NIL, XSI_TYPE, TextReader
from esmp_bindings.registry import Entry

_MAX_CACHED_LEAVES = 4_096
_FIXED_BLOCKS = "A01"
"""The curve type that a series has if it names none."""
_ATTRIBUTES_WITHOUT_VALUE = ("codingScheme", XSI_NIL, XSI_TYPE)
"""The attributes that only say how to take an element's value, and are no value themselves."""

_LeafKey: TypeAlias = tuple[Any, ...]
"""Identifies an element that has no children, by its member, its text and its attributes."""


class Options(NamedTuple):
    """How a document is to be read. `reader.decode` explains each option."""

    strict: bool
    local_codes: LocalCodes
    as_columns: bool
    expected: type | None = None


class Attempt(NamedTuple):
    """The result of reading a tree as one version of a document."""

    document: Any
    """The binding, or None if there was an error."""
    log: ReadingLog


def read_tree(root: Element, entry: Entry, options: Options, runs: Mapping[str, ExtractedRun]) -> Attempt:
    """Reads a tree as the document of this entry.

    `runs` are the points that were cut out before parsing. DoubtfulPointsError is raised unless all can be put back.
    """
    reader = _ElementReader(options, runs, str(root.tag).removesuffix(entry.root), entry)
    document = reader.read_root(root, layout_of(entry.load()), entry.root)
    if reader.point_validator.unmet_runs:
        raise DoubtfulPointsError
    return Attempt(document, reader.log)


def _read_strictly(local_codes: LocalCodes, node: Element, layout: Layout) -> Any:
    """Reads a lone element that is in no namespace. Returns None if anything in it is at fault."""
    options = Options(strict=True, local_codes=local_codes, as_columns=False)
    return _ElementReader(options, runs={}, tag_prefix="", entry=None).read_root(node, layout, xsd_type=None)


class _ElementReader:
    """Reads one tree. `tag_prefix` is the root's namespace as it begins each of lxml's tags: in braces, or empty."""

    def __init__(
        self, options: Options, runs: Mapping[str, ExtractedRun], tag_prefix: str, entry: Entry | None
    ) -> None:
        self.strict = options.strict
        self.as_columns = options.as_columns
        self.tag_prefix = tag_prefix
        self.log = ReadingLog(strict=options.strict)
        self.texts = TextReader(self.log, options.local_codes, namespace=tag_prefix.strip("{}"))
        self.point_validator = ExtractedPointValidator(runs, partial(_read_strictly, options.local_codes))
        self.adviser = UnknownElementAdviser(entry, suggests_spellings=options.strict)
        self.cached_leaves: dict[_LeafKey | None, Any] = {}
        """The values of elements without children. Most repeat an earlier one: a code, an area, a time."""

    def read_root(self, root: Element, layout: Layout, xsd_type: str | None) -> Any:
        """Builds the instance for the outermost element. Returns None if there is an error, or too many faults."""
        try:
            return self._read_instance(root, layout, xsd_type)
        except TooManyFaultsError:
            return None

    def _read_instance(self, node: Element, layout: Layout, xsd_type: str | None) -> Any:
        """Builds an instance of the layout's class. Once the document has an error, it checks but returns None."""
        values = {}
        if layout.attributes or node.keys():
            values = self.texts.read_attributes(node, layout.attributes, xsd_type)
        if layout.text:
            values[layout.text.field] = self.texts.read_text(node, layout.text)
        elif layout.elements or len(node):
            self._read_children(node, layout, values)
            self._check_occurrences(node, layout, values)
        elif node.text:
            self._log_stray_text(node, node.text)
        if self.log.errors.groups:
            return None
        if not self.strict:
            self.log.allow_for_values(len(values))
        return layout.binding(**values)

    def _read_children(self, node: Element, layout: Layout, values: dict[str, Any]) -> None:
        """Reads each child element into `values`, by field. It checks their order, and that no text is among them."""
        text = node.text
        if text and text.strip(BLANKS):
            self._log_stray_text(node, text)
        members_by_tag = _members_by_tag(layout, self.tag_prefix)
        members_with_runs = set()
        previous = None
        for child in node:
            expected = members_by_tag.get(child.tag)
            member = expected or self._match_unexpected(child, node, layout)
            if member:
                if previous and member.rank < previous.rank:
                    self.log.deviation(child, f"it is out of order: put it before {previous.name}")
                previous = member
                may_be_placeholder = expected and member.is_list
                rows = self.point_validator.rows_for(child, member) if may_be_placeholder else None
                if rows is None:
                    self._read_child(child, member, values)
                else:
                    values.setdefault(member.field, []).extend(rows)
                    members_with_runs.add(member)
            text = child.tail
            if text and text.strip(BLANKS):
                self._log_stray_text(child, text)
        for member in members_with_runs:
            values[member.field] = assemble_rows(values[member.field], as_columns=self.as_columns)

    def _read_child(self, node: Element, member: Member, values: dict[str, Any]) -> None:
        """Reads one child element, or takes its value from the cache, and stores it in `values`.

        An element that is wrongly repeated, or that counts as left out, is logged as a fault and is not stored.
        """
        if not member.is_list and member.field in values:
            self.log.error(node, "it is repeated: give it once")
            self.log.skip_content(node)
            return

        leaf_key = None if len(node) else (member, node.text, *node.items())
        value = self.cached_leaves.get(leaf_key)
        if value is None:
            if self._counts_as_absent(node, member):
                self.log.deviation(node, "it is empty: leave it out")
                self.log.skip_content(node)
                return
            value = self._read_and_cache(node, member, leaf_key)
        elif not self.as_columns and isinstance(member.content, Layout):
            # A user may change a binding, so each element gets an object of its own.
            value = member.content.shallow_copy(value)

        if member.is_list:
            values.setdefault(member.field, []).append(value)
        else:
            values[member.field] = value

    def _counts_as_absent(self, node: Element, member: Member) -> bool:
        """Whether an element counts as left out. Only an optional element in a tolerant read can.

        It does if it is nil. It also does if it is empty, unless an empty element has a meaning here, such as a
        default.
        """
        if self.strict or member.min_occurs:
            return False
        if _is_nil(node):
            return True
        return not member.speaks_when_empty and _is_empty(node)

    def _read_and_cache(self, node: Element, member: Member, leaf_key: _LeafKey | None) -> Any:
        """Returns the value of an element, and caches it under `leaf_key`, which is None if the element has children.

        Nothing is cached if the element has a fault, if its value cannot safely be reused, or if the cache is full.
        """
        faulty_nodes_before = self.log.faulty_nodes
        if isinstance(member.content, Layout):
            value = self._read_instance(node, member.content, member.xsd_type)
            if member.content.elements and not self.as_columns:
                return value  # A shallow copy would share its lists.
        else:
            if node.keys():
                self.texts.read_attributes(node, {}, member.xsd_type)
            value = self.texts.read_text(node, member)
        has_room = len(self.cached_leaves) < _MAX_CACHED_LEAVES
        # The meaning of an xsi:type depends on the prefixes in scope, which the key does not hold.
        can_be_cached = leaf_key and has_room and node.get(XSI_TYPE) is None
        if can_be_cached and self.log.faulty_nodes == faulty_nodes_before:
            self.cached_leaves[leaf_key] = value
        return value

    def _check_occurrences(self, node: Element, layout: Layout, values: dict[str, Any]) -> None:
        """Logs each child element that is missing or occurs too often, and each choice that is not satisfied."""
        for member in layout.bounded_elements:
            if member.field not in values:
                if member.min_occurs:
                    self.log.error(node, f"it is missing from {local_name(node)}: add it", member.name)
            elif member.is_list and (fault := member.count_fault(len(values[member.field]))):
                self.log.error(node, fault, member.name)
        for message in layout.choice_faults(lambda member: member.field in values):
            self.log.error(node, message)

    def _match_unexpected(self, child: Element, parent: Element, layout: Layout) -> Member | None:
        """Logs a child whose tag the layout lacks. Returns its member if only the namespace is missing, else None.

        The fault is a deviation, unless skipping the child would lose a quantity or a curve type. Then it is an error.
        """
        if child.tag in layout.by_name:
            self.log.deviation(child, "it is in no namespace: put it in the root's")
            return layout.by_name[local_name(child)]

        advice = self.adviser.advice_for(child, parent, layout)
        if _holds_a_quantity(child):
            self.log.error(child, f"it is not known here, and holds a quantity: {advice}")
        elif _changes_curve_type(child):
            self.log.error(child, f"it is not known here, and changes what the quantities mean: {advice}")
        else:
            self.log.deviation(child, f"it is not known here: {advice}")
        self.log.skip_content(child)
        return None

    def _log_stray_text(self, node: Element, text: str) -> None:
        """Logs a text that stands where the schema allows none. Mere blanks are a deviation, and more is an error."""
        if words := text.strip(BLANKS):
            self.log.error(node, f"the text {quoted(words)} stands where none is allowed: remove it")
        else:
            self.log.deviation(node, "it holds blanks: write it as an empty element")


@lru_cache(maxsize=1024)
def _members_by_tag(layout: Layout, tag_prefix: str) -> dict[object, Member]:
    """Returns a layout's child elements, by the tags that lxml gives them in the document's namespace."""
    return {tag_prefix + member.name: member for member in layout.elements}


def _holds_a_quantity(node: Element) -> bool:
    """Whether this element, or one within it, is named like a quantity."""
    return any(QUANTITY_NAME.search(local_name(element)) for element in node.iter())


def _changes_curve_type(node: Element) -> bool:
    """Whether this is a curveType element that names anything but fixed blocks, in its text or as ESS's `v`."""
    if local_name(node).lower() != "curvetype":
        return False
    curve_type = node.get("v", node.text or "").strip(BLANKS)
    return curve_type not in ("", _FIXED_BLOCKS)


def _is_nil(node: Element) -> bool:
    """Whether xsi:nil marks the element as having no value, and it really holds none."""
    if node.get(XSI_NIL, "").strip(BLANKS) not in ("true", "1"):
        return False
    own_text = (node.text or "") + node.get("v", "")
    return not own_text.strip(BLANKS) and all(map(_is_empty, node))


def _is_empty(node: Element) -> bool:
    """Whether an element holds no text and no attribute value at any depth."""
    for element in node.iter():
        texts = [text for name, text in element.items() if name not in _ATTRIBUTES_WITHOUT_VALUE]
        texts.append(element.text or "")
        if element is not node:
            texts.append(element.tail or "")
        if "".join(texts).strip(BLANKS):
            return False
    return True
