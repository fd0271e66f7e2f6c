"""What a user's own schemas add to a simple type: a default, a fixed value, and the rarer types and facets.

libxml2 checks these facets, each in a schema of a few lines. It already knows XML Schema's regular expressions, and
how to compare dates, durations and floats.
"""

import base64
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from lxml import etree
from lxml.builder import ElementMaker
from xsdata.models.datatype import XmlPeriod

from esmp.errors import quoted
from esmp.formats.xml.simple_types.values import (
    BLANKS,
    CodeValue,
    InvalidValueError,
    Value,
    check_length,
    describe_pattern,
)

RESTRICTIONS = ("xsd_facets", "white_space", "empty_value")
"""The keys of field metadata that make a type `Restricted`."""

_XS_NAMESPACE = "http://www.w3.org/2001/XMLSchema"
_XS = ElementMaker(namespace=_XS_NAMESPACE, nsmap={"xs": _XS_NAMESPACE})
_LONGEST_LISTING = 200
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
        """Reads a part of a date, such as 2026-01."""
        check_length(text)
        try:
            return XmlPeriod(text)
        except ValueError:
            raise InvalidValueError(f"{quoted(text)} is no part of a date, as 2026, 2026-01 or --01-15 is") from None


class Binary(Value):
    """xs:hexBinary and xs:base64Binary."""

    def __init__(self, python_type: type, facets: Mapping[str, Any]) -> None:
        super().__init__(python_type, facets)
        self.encoding = facets["format"]
        """Either "base16" or "base64"."""

    def parse(self, text: str) -> bytes:
        """Decodes the text. Base64 may have blanks anywhere, and base16 only at its ends."""
        try:
            if self.encoding == "base16":
                return base64.b16decode(text.strip(BLANKS), casefold=True)
            return base64.b64decode(re.sub(f"[{BLANKS}]+", "", text), validate=True)
        except ValueError:
            raise InvalidValueError(f"{quoted(text)} is not {self.encoding}") from None

    def usual_text(self, value: Any) -> str:
        """Writes bytes in the field's encoding."""
        self.check_class(value, bytes)
        if self.encoding == "base16":
            return base64.b16encode(value).decode()
        return base64.b64encode(value).decode()


class _FacetCheck:
    """One facet of the XML Schema type `base`, compiled into a schema for `<e v="..."/>`."""

    def __init__(self, base: str, facet: str, values: list[str]) -> None:
        import textwrap  # Imported here, so that every command starts sooner.

        self.facet = facet
        restrictions = [] if facet in ("base", "fixed") else [_XS(facet, value=value) for value in values]
        attribute = _XS.attribute(_XS.simpleType(_XS.restriction(*restrictions, base=f"xs:{base}")), name="v")
        if facet == "fixed":
            attribute.set("fixed", values[0])
        self.schema = etree.XMLSchema(_XS.schema(_XS.element(_XS.complexType(attribute), name="e")))
        listed = textwrap.shorten(", ".join(values), _LONGEST_LISTING, placeholder=" ...")
        wanted = describe_pattern(values[0]) if facet == "pattern" else listed
        self.complaint = _COMPLAINTS[facet].format(wanted)
        """What is said of a text that fails."""

    def apply(self, value: Any, text: str) -> None:
        """Refuses a value, which was read from this text, unless it keeps to the facet."""
        # Blanks are part of a string, but mere padding round any other value.
        checked_text = str(value) if isinstance(value, str) else text.strip(BLANKS)
        # These errors mean that XML cannot hold the text, or that matching it costs too much.
        with suppress(ValueError, etree.XMLSchemaValidateError):
            if self.schema.validate(etree.Element("e", v=checked_text)):
                return
        raise InvalidValueError(f"{quoted(text)} {self.complaint}")


class Restricted(Value):
    """A plain type with further restrictions.

    It wraps the plain type, and is no subclass of it, so that the fast path does not mistake it for the plain one.
    """

    def __init__(self, plain: Value, metadata: Mapping[str, Any]) -> None:
        super().__init__(plain.python_type, {})
        facets = metadata.get("xsd_facets", {})
        self.plain = plain
        self.white_space = metadata.get("white_space")
        self.default = metadata.get("empty_value")
        """The text that an empty element stands for."""
        self.fixed = facets.get("fixed")
        self.checks: list[_FacetCheck] = []
        for facet, setting in facets.items():
            values = [setting] if isinstance(setting, str) else setting
            # A text must equal just one of the enumerated values, but must match every pattern.
            groups = [values] if facet == "enumeration" else [[value] for value in values]
            self.checks += [_FacetCheck(facets["base"], facet, group) for group in groups]
        self.is_identifier = plain.is_identifier and not self.white_space

    def parse(self, text: str) -> Any:
        """Reads the text as the plain type does, and checks every further facet."""
        text = self._normalize(text)
        value = self.plain.parse(text)
        for check in self.checks:
            check.apply(value, text)
        return value

    def repair(self, text: str) -> Any:
        """Repairs the text as the plain type does, and checks the further facets, except a code's enumeration."""
        text = self._normalize(text.strip(BLANKS))
        value = self.plain.repair(text)
        for check in self.checks:
            # A tolerant read accepts a code that is not in its list, so also one that this field's subset excludes.
            if check.facet != "enumeration" or not isinstance(self.plain, CodeValue):
                check.apply(value, text)
        return value

    def render(self, value: Any) -> str:
        """Returns a text for the value that the schema allows.

        A fixed value is written exactly as the schema has it, because some validators compare it letter by letter.
        """
        text = super().render(value)
        return text if self.fixed is None else str(self.fixed)

    def usual_text(self, value: Any) -> str:
        """Returns the plain type's text. An empty one is refused if a reader would put the default in its place."""
        text = self.plain.render(value)
        if self.default and not text:
            raise InvalidValueError(f"an empty value would be read as {quoted(self.default)}: give one")
        return text

    def alternative_texts(self, text: str) -> Iterator[str]:
        return self.plain.alternative_texts(text)

    def _normalize(self, text: str) -> str:
        """Puts the default in place of an empty text, and applies the schema's rule for white space."""
        if not text:
            text = self.default or ""
        if self.white_space == "collapse":
            return re.sub(f"[{BLANKS}]+", " ", text).strip(" ")
        if self.white_space:
            return re.sub(f"[{BLANKS}]", " ", text)
        return text
