"""Reads an element's attributes and text into values, and logs each fault."""

import re
from typing import Any

from esmp.formats.xml.layout import Member
from esmp.formats.xml.parsing.markup import LONGEST_QUOTED_NAME
from esmp.formats.xml.parsing.nodes import Element, local_name
from esmp.formats.xml.reading_log import ReadingLog
from esmp.formats.xml.simple_types.values import BLANKS, CodeValue, InvalidValueError, LocalCode, LocalCodes, Value

_XS_NAMESPACE = "http://www.w3.org/2001/XMLSchema"
_XSI = "{http://www.w3.org/2001/XMLSchema-instance}"
_SCHEMA_LOCATIONS = {_XSI + "schemaLocation", _XSI + "noNamespaceSchemaLocation"}

XSI_NIL = _XSI + "nil"
XSI_TYPE = _XSI + "type"
QUANTITY_NAME = re.compile(r"(qty|quantity|amount)$", re.IGNORECASE)
"""Matches the name of an element or attribute that may hold a quantity. No reading may pass over an unknown one."""


class TextReader:
    """Reads the simple values of one document, whose root is in `namespace`. A value with an error is read as None."""

    def __init__(self, log: ReadingLog, local_codes: LocalCodes, namespace: str) -> None:
        self.log = log
        self.local_codes = local_codes
        self.namespace = namespace

    def read_attributes(self, node: Element, members: dict[str, Member], xsd_type: str | None) -> dict[str, Any]:
        """Returns the values of an element's attributes by field, and logs each fault.

        `members` are the attributes that it may have, and `xsd_type` is its type's name in the schema. A fixed
        attribute is checked but not returned. A tolerant read leaves out an optional attribute that is empty.
        """
        values = {}
        for name, text in node.items():
            member = members.get(name)
            if member is None:
                self._check_unknown_attribute(node, name, text, xsd_type)
                continue
            must_be_read = self.log.strict or member.min_occurs > 0
            if must_be_read or text.strip(BLANKS):
                values[member.field] = self._read_value(node, member, text)
            else:
                self.log.deviation(node, f"the attribute {name} is empty: leave it out")
        for member in members.values():
            if member.min_occurs and member.field not in values:
                self.log.error(node, f"the attribute {member.name} is missing")
            elif member.fixed:
                # The binding sets a fixed value itself, and takes no argument for it.
                value = values.pop(member.field, None)
                if value not in (member.fixed, None):
                    self.log.error(node, f"the attribute {member.name} must be {member.fixed}")
        return values

    def read_text(self, node: Element, member: Member) -> Any:
        """Returns the value of an element's text. An element within it is an error."""
        if len(node):
            self.log.error(node[0], f"{local_name(node)} holds a value, not elements: remove it")
            self.log.skip_content(node)
            return None
        return self._read_value(node, member, node.text or "")

    def _check_unknown_attribute(self, node: Element, name: str, text: str, xsd_type: str | None) -> None:
        """Logs an attribute that the element's class lacks: an error if it is named like a quantity, else a deviation.

        A schema location is no fault, and neither is an xsi:type that names the element's own type, `xsd_type`.
        """
        if QUANTITY_NAME.search(name):
            end_of_name = name[-LONGEST_QUOTED_NAME:]
            self.log.error(node, f"the attribute {end_of_name} is not known here, and may hold a quantity")
            return
        if name in _SCHEMA_LOCATIONS:
            return
        if name == XSI_TYPE and self._names_own_type(node, text, xsd_type):
            return
        _, _, without_namespace = name.rpartition("}")
        self.log.deviation(node, f"the attribute {without_namespace[:LONGEST_QUOTED_NAME]} is not allowed: remove it")

    def _names_own_type(self, node: Element, claimed_type: str, xsd_type: str | None) -> bool:
        """Whether the value of an xsi:type attribute names `xsd_type`, which the schema gives the element anyway."""
        prefix, _, name = claimed_type.strip(BLANKS).rpartition(":")
        namespace = node.nsmap.get(prefix or None) or ""
        if namespace == _XS_NAMESPACE:
            return xsd_type == f"xs:{name}"
        return xsd_type == name and namespace == self.namespace

    def _read_value(self, node: Element, member: Member, text: str) -> Any:
        """Returns the value of a text or an attribute, and logs what is wrong with it.

        A local code is no fault, a text that can be repaired is a deviation, and any other refused text is an error.
        """
        simple_type = member.content
        assert isinstance(simple_type, Value)
        ignores_padding = simple_type.is_identifier and not self.log.strict
        if ignores_padding and text != text.strip(BLANKS):
            self.log.deviation(node, "there are blanks round the value: remove them")
            text = text.strip(BLANKS)
        try:
            return simple_type.parse(text)
        except InvalidValueError as error:
            complaint = str(error)
        code = text.strip(BLANKS)
        if isinstance(simple_type, CodeValue) and simple_type.is_local_code(code, self.local_codes):
            return LocalCode(code)
        try:
            repaired = simple_type.repair(text)
        except InvalidValueError as error:
            self.log.error(node, str(error))
            return None
        self.log.deviation(node, complaint)
        return repaired
