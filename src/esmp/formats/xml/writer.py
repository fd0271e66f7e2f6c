"""Writes any binding as UTF-8 bytes, and validates it on the way."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from esmp.errors import DocumentError, Problem
from esmp.formats.xml.catalogue import entry_of
from esmp.formats.xml.fast_path.columns import Columns, Rest, RunLayout, run_of
from esmp.formats.xml.faults import Faults
from esmp.formats.xml.layout import Layout, Member, layout_of
from esmp.formats.xml.reader import LocalCodes
from esmp.formats.xml.simple_types.values import NOT_XML, CodeValue, InvalidValueError, Value, with_article

_REMEMBERED = 4_096


def _in_text(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


def _in_attribute(text: str) -> str:
    # A parser would turn a raw tab or line end into a space.
    return _in_text(text).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;")


def encode(document: object, local_codes: LocalCodes = ()) -> bytes:
    data, problems = encode_with_problems(document, local_codes)
    if problems:
        raise DocumentError(problems)
    return data


def encode_with_problems(document: object, local_codes: LocalCodes = ()) -> tuple[bytes, list[Problem]]:
    """The document as well as it can be written, and all that its schema would refuse."""
    entry = entry_of(document)
    writer = _XmlWriter(local_codes)
    writer.lines.append('<?xml version="1.0" encoding="UTF-8"?>\n')
    if entry.doctype:
        writer.lines.append(f'<!DOCTYPE {entry.root} SYSTEM "{entry.doctype}">\n')
    opening = f'{entry.root} xmlns="{entry.namespace}"' if entry.namespace else entry.root
    writer.instance(document, layout_of(type(document)), entry.root, opening, "", "")
    return "".join(writer.lines).encode(), [
        Problem(message, element=path) for path, _, message in writer.faults.listed()
    ]


class _XmlWriter:
    def __init__(self, local_codes: LocalCodes) -> None:
        self.local_codes = local_codes
        self.lines: list[str] = []
        self.faults: Faults[str] = Faults()
        self.remembered: dict[tuple[Member, int, str], tuple[Any, list[str]]] = {}
        self.rests: dict[Rest, str | None] = {}

    def refuse(self, path: str, message: str) -> None:
        self.faults.add(path.lstrip("/"), re.sub(r"\[[0-9]+]", "", path), message)

    def instance(self, item: Any, layout: Layout, name: str, opening: str, path: str, indent: str) -> None:
        if not isinstance(item, layout.binding):
            wanted = f"{layout.binding.__module__}.{layout.binding.__name__}"
            self.refuse(
                path, f"its class is {type(item).__module__}.{type(item).__name__}: give an instance of {wanted}"
            )
            return
        for member in layout.attributes.values():
            value = getattr(item, member.field)
            if value is not None or member.min_occurs:
                text = self.value(value, member, f"{path}/@{member.name}")
                opening += f' {member.name}="{_in_attribute(text)}"'
        if layout.text:
            text = self.value(getattr(item, layout.text.field), layout.text, path)
            self.lines.append(f"{indent}<{opening}>{_in_text(text)}</{name}>\n")
        elif layout.elements:
            self.lines.append(f"{indent}<{opening}>\n")
            for message in layout.misfits(lambda member: getattr(item, member.field) not in (None, [])):
                self.refuse(path, message)
            inner = indent + "  "
            for member in layout.elements:
                value = getattr(item, member.field)
                if known := self.remembered.get((member, id(value), inner)):
                    self.lines += known[1]
                elif value is not None or member.min_occurs or member.is_list:
                    self.member(value, member, f"{path}/{member.name}", inner)
            self.lines.append(f"{indent}</{name}>\n")
        else:
            self.lines.append(f"{indent}<{opening}/>\n")

    def member(self, value: Any, member: Member, path: str, indent: str) -> None:
        if not member.is_list:
            if value is not None:
                self.single(value, member, path, indent)
            elif member.min_occurs:
                self.refuse(path, "it is missing: add it")
        elif not isinstance(value, list | tuple | Columns):
            self.refuse(path, f"this is {with_article(type(value))}: give a list")
        elif len(value) < member.min_occurs:
            self.refuse(path, f"give at least {member.min_occurs}")
        elif member.max_occurs is not None and len(value) > member.max_occurs:
            self.refuse(path, f"there are {len(value)}: at most {member.max_occurs} fit")
        elif value and (run := run_of(member)):
            self.run(run, member, value, path, indent)
        else:
            self.each(value, member, path, indent)

    def single(self, value: Any, member: Member, path: str, indent: str) -> None:
        """Most values are the very object that an earlier series had: a code, an area, an interval."""
        start = len(self.lines)
        self.element(value, member, path, indent)
        if not self.faults.causes and len(self.remembered) < _REMEMBERED:
            # The value is kept too, so that no other can get its id.
            self.remembered[member, id(value), indent] = value, self.lines[start:]

    def each(self, items: Any, member: Member, path: str, indent: str) -> None:
        for number, item in enumerate(items, 1):
            self.element(item, member, f"{path}[{number}]", indent)

    def run(self, run: RunLayout, member: Member, rows: Sequence[Any] | Columns, path: str, indent: str) -> None:
        columns = rows if isinstance(rows, Columns) else run.columns_of(rows)
        if columns and (lines := run.write(columns, indent, partial(self.rest, run))):
            self.lines.append(lines)
        else:
            self.each(run.build(rows.values, rows.rests) if isinstance(rows, Columns) else rows, member, path, indent)

    def rest(self, run: RunLayout, rest: Rest) -> str | None:
        """The markup after a row's numbers, if it is valid. Many rows share the very same, which is written once."""
        if rest not in self.rests:
            writer = _XmlWriter(self.local_codes)
            for member in run.others:
                writer.member(rest.values.get(member.field, [] if member.is_list else None), member, "", "")
            self.rests[rest] = None if writer.faults.causes else "".join(map(str.strip, writer.lines))
        return self.rests[rest]

    def element(self, value: Any, member: Member, path: str, indent: str) -> None:
        if isinstance(member.content, Layout):
            self.instance(value, member.content, member.name, member.name, path, indent)
        else:
            text = _in_text(self.value(value, member, path))
            self.lines.append(f"{indent}<{member.name}>{text}</{member.name}>\n")

    def value(self, value: Any, member: Member, path: str) -> str:
        kind = member.content
        assert isinstance(kind, Value)
        try:
            text = kind.render(value)
        except InvalidValueError as error:
            # Python refuses to spell an integer of thousands of digits.
            text = "" if value is None else NOT_XML.sub("", str(Decimal(value) if type(value) is int else value))
            if not (isinstance(kind, CodeValue) and (kind.python_type.__name__, text) in self.local_codes):
                self.refuse(path, str(error))
            return text
        if member.fixed and text != member.fixed:
            self.refuse(path, f"it must be {member.fixed}")
        return text
