"""Writes any binding as UTF-8 bytes, and validates it on the way."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from esmp.errors import DocumentError, Problem
from esmp.formats.xml.catalogue import entry_of
from esmp.formats.xml.fast_path.columns import Columns, Rest, RunLayout, absent_value, run_layout_of
from esmp.formats.xml.fast_path.writing import write_rows
from esmp.formats.xml.faults import Faults
from esmp.formats.xml.layout import Layout, Member, layout_of
from esmp.formats.xml.simple_types.values import (
    NOT_XML,
    CodeValue,
    InvalidValueError,
    LocalCodes,
    Value,
    full_name,
    with_article,
)
from esmp.support.collector import collector_paused

_MAX_CACHED_ELEMENTS = 4_096
_INDEX_IN_PATH = re.compile(r"\[[0-9]+]")


def encode(document: object, local_codes: LocalCodes = ()) -> bytes:
    """Returns a document's XML. A document that its schema would refuse raises DocumentError, with every fault."""
    data, problems = encode_with_problems(document, local_codes)
    if problems:
        raise DocumentError(problems)
    return data


@collector_paused()
def encode_with_problems(document: object, local_codes: LocalCodes = ()) -> tuple[bytes, list[Problem]]:
    """Returns a document's XML as well as it can be written, and all that its schema would refuse."""
    entry = entry_of(document)
    writer = _XmlWriter(local_codes)
    writer.lines.append('<?xml version="1.0" encoding="UTF-8"?>\n')
    if entry.doctype:
        writer.lines.append(f'<!DOCTYPE {entry.root} SYSTEM "{entry.doctype}">\n')
    xmlns = f' xmlns="{entry.namespace}"' if entry.namespace else ""
    writer.write_instance(document, layout_of(type(document)), entry.root, path="", indent="", xmlns=xmlns)
    problems = [Problem(group.message_with_count(), element=group.place) for group in writer.faults.groups.values()]
    return "".join(writer.lines).encode(), problems


class _XmlWriter:
    """Collects the lines of one document, and its faults.

    In every method, `path` says where the value is in the document, as in `/TimeSeries[2]/mRID`. It is for messages.
    """

    def __init__(self, local_codes: LocalCodes) -> None:
        self.local_codes = local_codes
        self.lines: list[str] = []
        self.faults: Faults[str] = Faults()
        self.cached_elements: dict[tuple[Member, int, str], tuple[Any, list[str]]] = {}
        """Each value with its lines, by member, id of the value, and indent.

        Most values are the very object that an earlier series had. Holding a value keeps another from getting its id.
        """
        self.cached_rests: dict[Rest, str | None] = {}

    def _add_fault(self, path: str, message: str) -> None:
        """Records a fault. Paths that differ only in their indexes count as the same element."""
        self.faults.add(path.lstrip("/"), _INDEX_IN_PATH.sub("", path), message)

    def write_instance(self, instance: Any, layout: Layout, name: str, path: str, indent: str, xmlns: str = "") -> None:
        """Writes an instance of a class as the element `name`, with its attributes and its text or its children."""
        if not isinstance(instance, layout.binding):
            given = full_name(type(instance))
            self._add_fault(path, f"its class is {given}: give an instance of {full_name(layout.binding)}")
            return
        start_tag = name + xmlns
        if layout.attributes:
            start_tag += self._render_attributes(instance, layout, path)
        if layout.text:
            text = self._render_value(getattr(instance, layout.text.field), layout.text, path)
            self.lines.append(f"{indent}<{start_tag}>{_escape_text(text)}</{name}>\n")
        elif layout.elements:
            self.lines.append(f"{indent}<{start_tag}>\n")
            self._write_children(instance, layout, path, indent + "  ")
            self.lines.append(f"{indent}</{name}>\n")
        else:
            self.lines.append(f"{indent}<{start_tag}/>\n")

    def _render_attributes(self, instance: Any, layout: Layout, path: str) -> str:
        """Returns the markup of the attributes that have a value or are required, each with a space before it."""
        markup = ""
        for member in layout.attributes.values():
            value = getattr(instance, member.field)
            if value is not None or member.min_occurs:
                text = self._render_value(value, member, f"{path}/@{member.name}")
                markup += f' {member.name}="{_escape_attribute(text)}"'
        return markup

    def _write_children(self, instance: Any, layout: Layout, path: str, indent: str) -> None:
        """Writes the child elements of an instance in the schema's order, from the cache where possible."""
        for message in layout.choice_faults(lambda member: getattr(instance, member.field) not in (None, [])):
            self._add_fault(path, message)
        for member in layout.elements:
            value = getattr(instance, member.field)
            if member.is_list:
                self._write_list(value, member, f"{path}/{member.name}", indent)
            elif value is None:
                if member.min_occurs:
                    self._add_fault(f"{path}/{member.name}", "it is missing: add it")
            elif cached := self.cached_elements.get((member, id(value), indent)):
                _, lines = cached
                self.lines += lines
            else:
                self._write_and_cache(value, member, f"{path}/{member.name}", indent)

    def _write_and_cache(self, value: Any, member: Member, path: str, indent: str) -> None:
        """Writes one element, and caches its lines unless the document has a fault or the cache is full."""
        first_line = len(self.lines)
        self._write_element(value, member, path, indent)
        if not self.faults.groups and len(self.cached_elements) < _MAX_CACHED_ELEMENTS:
            self.cached_elements[member, id(value), indent] = (value, self.lines[first_line:])

    def _write_list(self, items: Any, member: Member, path: str, indent: str) -> None:
        """Writes a repeated element, if the value is a list whose length the schema allows."""
        if not isinstance(items, list | tuple | Columns):
            self._add_fault(path, f"this is {with_article(type(items))}: give a list")
        elif fault := member.count_fault(len(items)):
            self._add_fault(path, fault)
        elif items and not self._write_in_bulk(items, member, indent):
            for number, item in enumerate(items, 1):
                self._write_element(item, member, f"{path}[{number}]", indent)

    def _write_in_bulk(self, rows: Sequence[Any] | Columns, member: Member, indent: str) -> bool:
        """Writes rows such as points by the fast path, and returns whether that could do it."""
        run = run_layout_of(member)
        if run is None:
            return False
        columns = rows if isinstance(rows, Columns) else run.columns_of(rows)
        markup = write_rows(columns, indent, partial(self._render_rest, run)) if columns else None
        if markup:
            self.lines.append(markup)
        return bool(markup)

    def _write_element(self, value: Any, member: Member, path: str, indent: str) -> None:
        """Writes one element, whose value is an instance of a class or a simple value."""
        if isinstance(member.content, Layout):
            self.write_instance(value, member.content, member.name, path, indent)
        else:
            text = _escape_text(self._render_value(value, member, path))
            self.lines.append(f"{indent}<{member.name}>{text}</{member.name}>\n")

    def _render_rest(self, run: RunLayout, rest: Rest) -> str | None:
        """Returns the markup that follows a row's numbers, on one line, or None if it has a fault.

        Many rows share one `Rest`, so its markup is cached.
        """
        if rest not in self.cached_rests:
            scratch = _XmlWriter(self.local_codes)
            for member in run.other_members:
                value = rest.values.get(member.field, absent_value(member))
                if member.is_list:
                    scratch._write_list(value, member, path="", indent="")
                elif value is not None:
                    scratch._write_element(value, member, path="", indent="")
            markup = "".join(map(str.strip, scratch.lines))
            self.cached_rests[rest] = None if scratch.faults.groups else markup
        return self.cached_rests[rest]

    def _render_value(self, value: Any, member: Member, path: str) -> str:
        """Returns the unescaped text of a simple value.

        An invalid value still gets a text. It is recorded as a fault, unless it is one of the market's local codes.
        """
        simple_type = member.content
        assert isinstance(simple_type, Value)
        try:
            text = simple_type.render(value)
        except InvalidValueError as error:
            text = _text_of_invalid(value)
            is_local_code = isinstance(simple_type, CodeValue) and simple_type.is_local_code(text, self.local_codes)
            if not is_local_code:
                self._add_fault(path, str(error))
            return text
        if member.fixed and text != member.fixed:
            self._add_fault(path, f"it must be {member.fixed}")
        return text


def _text_of_invalid(value: Any) -> str:
    """Returns a text for a value that its type refuses, without the characters that XML cannot hold."""
    if value is None:
        return ""
    if type(value) is int:
        value = Decimal(value)  # Python refuses `str` for an integer of thousands of digits.
    return NOT_XML.sub("", str(value))


def _escape_text(text: str) -> str:
    """Escapes an element's text. A raw carriage return would be read as a line feed, so it is escaped too."""
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


def _escape_attribute(text: str) -> str:
    """Escapes an attribute's value. A raw tab or line end would be read as a space, so those are escaped too."""
    return _escape_text(text).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;")
