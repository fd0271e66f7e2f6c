"""What a user's own schemas add to a simple value: a default, a fixed value, and the rarer types and facets.

libxml2 checks these, each in a schema of a few lines. It already knows XML Schema's regular expressions, and
how to compare dates, durations and floats.
"""

import base64
import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from lxml import etree
from xsdata.models.datatype import XmlPeriod

from esmp.errors import quoted
from esmp.formats.xml.simple_types.values import BLANKS, CodeValue, InvalidValueError, Value, check_length, form_of

RESTRICTIONS = ("xsd_facets", "white_space", "empty_value")
"""The field metadata that makes a value `Restricted`."""

_XS = "http://www.w3.org/2001/XMLSchema"
_COMPLAINTS = {
    "base": "is not a valid xs:{}",
    "fixed": "is not allowed: it must be {}",
    "enumeration": "is not allowed here: give one of {}",
    "pattern": "does not have {}",
    "minInclusive": "is not at least {}",
    "maxInclusive": "is not at most {}",
    "minExclusive": "is not above {}",
    "maxExclusive": "is not below {}",
    "length": "does not have the length {}",
    "minLength": "is shorter than {}",
    "maxLength": "is longer than {}",
}


class PartialDate(Value):
    """xs:gYear, xs:gMonthDay and their like."""

    def parse(self, text: str) -> XmlPeriod:
        check_length(text)
        try:
            return XmlPeriod(text)
        except ValueError:
            raise InvalidValueError(f"{quoted(text)} is no part of a date, as 2026, 2026-01 or --01-15 is") from None


class Binary(Value):
    def __init__(self, python_type: type, facets: Mapping[str, Any]) -> None:
        super().__init__(python_type, facets)
        self.format = facets["format"]

    def parse(self, text: str) -> bytes:
        try:
            if self.format == "base16":
                return base64.b16decode(text.strip(BLANKS), casefold=True)
            return base64.b64decode(re.sub(f"[{BLANKS}]+", "", text), validate=True)
        except ValueError:
            raise InvalidValueError(f"{quoted(text)} is not {self.format}") from None

    def spell(self, value: Any) -> str:
        self.require(value, bytes)
        return (base64.b16encode if self.format == "base16" else base64.b64encode)(value).decode()


class _Check(NamedTuple):
    facet: str
    schema: etree.XMLSchema
    complaint: str


class Restricted(Value):
    """Wraps a value, and is not a subclass of it, so that no fast path takes it for the plain one."""

    def __init__(self, plain: Value, metadata: Mapping[str, Any]) -> None:
        super().__init__(plain.python_type, {})
        facets = metadata.get("xsd_facets", {})
        self.plain = plain
        self.white_space = metadata.get("white_space")
        self.default = metadata.get("empty_value")
        self.fixed = facets.get("fixed")
        self.checks = list(_checks(facets))
        self.is_identifier = plain.is_identifier and not self.white_space

    def parse(self, text: str) -> Any:
        text = self._normalized(text)
        return self._checked(self.plain.parse(text), text, self.checks)

    def repair(self, text: str) -> Any:
        text = self._normalized(text.strip(BLANKS))
        # A code outside a shortened list is as clear as one outside the whole list.
        checks = [
            check for check in self.checks if check.facet != "enumeration" or not isinstance(self.plain, CodeValue)
        ]
        return self._checked(self.plain.repair(text), text, checks)

    def spell(self, value: Any) -> str:
        text = self.plain.render(value)
        if self.default and not text:
            raise InvalidValueError(f"an empty value would be read as {quoted(self.default)}: give one")
        return text

    def other_spellings(self, text: str) -> Iterator[str]:
        return self.plain.other_spellings(text)

    def render(self, value: Any) -> str:
        text = super().render(value)
        # Some validators compare a fixed value letter by letter.
        return text if self.fixed is None else str(self.fixed)

    def _normalized(self, text: str) -> str:
        text = text or self.default or ""
        if self.white_space == "collapse":
            return re.sub(f"[{BLANKS}]+", " ", text).strip(" ")
        return re.sub(f"[{BLANKS}]", " ", text) if self.white_space else text

    def _checked(self, value: Any, text: str, checks: list[_Check]) -> Any:
        for check in checks:
            if not _passes(check.schema, str(value) if isinstance(value, str) else text.strip(BLANKS)):
                raise InvalidValueError(f"{quoted(text)} {check.complaint}")
        return value


def _checks(facets: Mapping[str, Any]) -> Iterator[_Check]:
    for facet, given in facets.items():
        values = [given] if isinstance(given, str) else given
        # One enumerated value is enough, but every pattern must match.
        for together in [values] if facet == "enumeration" else [[value] for value in values]:
            words = (
                form_of(together[0])
                if facet == "pattern"
                else ", ".join(together[:20]) + ", ..." * (len(together) > 20)
            )
            yield _Check(facet, _schema(facets["base"], facet, together), _COMPLAINTS[facet].format(words))


def _schema(base: str, facet: str, values: list[str]) -> etree.XMLSchema:
    """For an element `e` whose attribute `v` has this one facet."""
    schema = node = etree.Element(f"{{{_XS}}}schema", nsmap={"xs": _XS})
    attribute = {"name": "v", "fixed": values[0]} if facet == "fixed" else {"name": "v"}
    path = {"element": {"name": "e"}, "complexType": {}, "attribute": attribute, "simpleType": {}}
    for name, settings in (path | {"restriction": {"base": f"xs:{base}"}}).items():
        node = etree.SubElement(node, f"{{{_XS}}}{name}", settings)
    for value in values if facet not in ("base", "fixed") else ():
        etree.SubElement(node, f"{{{_XS}}}{facet}", value=value)
    return etree.XMLSchema(schema)


def _passes(schema: etree.XMLSchema, text: str) -> bool:
    try:
        return schema.validate(etree.Element("e", v=text))
    except (ValueError, etree.XMLSchemaValidateError):  # Not text that XML can hold, or too costly to match.
        return False
