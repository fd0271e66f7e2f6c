"""Builds valid instances of a binding from its field metadata, and damages them."""

import copy
import dataclasses
import re
import typing
from datetime import datetime
from decimal import Decimal
from enum import Enum
from functools import cache

from lxml import etree
from xsdata.models.datatype import XmlDate, XmlDateTime, XmlDuration, XmlTime

XSI = "{http://www.w3.org/2001/XMLSchema-instance}"

_NUMBERS = [
    *("0", "1", "-1", "+1", "007", "999", "1000", "999999", "1000000", "-0", "1.0", "1.5", "1.55", "5.", ".5", "."),
    *("1,5", "1_000", "1 0", "1E+2", "1e2", "1E", "NaN", "INF", "-INF", "+", "-", "0x1F", "٣", "--1", "1.2.3"),
    *("1" * 17, "1" * 18, "0." + "1" * 17, "0." + "1" * 18, "00" + "1" * 17 + ".000", "1" + "0" * 17, "1" * 40),
]
_DAYS = ["2026-01-15", "2024-02-29", "2026-02-29", "1900-02-29", "2000-02-29", "2026-04-31", "2026-13-01", "2026-1-5"]
_DAYS += ["0001-01-01", "9999-12-31", "12026-01-15", "02026-01-15", "-2026-01-15", "20260115", "2026-01-00"]
_CLOCKS = ["10:00:00", "23:59:59", "24:00:00", "24:00:01", "23:60:00", "23:59:60", "10:00", "10:00:00.5", "10:00:00."]
_CLOCKS += ["10:00:00.1234567891", "1:00:00", "24:00:00.0"]
_ZONES = ["Z", "Z", "Z", "", "+01:00", "-14:00", "+14:01", "+0100", "z", "+01:60"]
_DURATIONS = ["PT15M", "PT1H", "P1D", "P1Y2M3DT4H5M6.7S", "-PT60M", "PT0M", "P", "PT", "-P", "P1DT", "P1W", "PT1.5M"]
_DURATIONS += ["PT1.S", "PT.5S", "15M", "pt15m", "P-1D", "+P1D", "P1M1Y", "PT1H1H", "P1H"]
_TEXTS = ["1", "2", "999", "1000", "0", "01", "DE", "de", "A" * 16, "A0001234_.DE", "A0001234_.de", "é", "<&>", "a b"]
_TEXTS += ["2026-01-14T23:00Z/2026-01-15T23:00Z", "2026-01-14T10:00Z/12:00Z", "2026-02-29T10:00Z/12:00Z"]


@cache
def members(binding):
    """(field, type, is it a list, is it required) for each field."""
    found = []
    for field, hint in zip(dataclasses.fields(binding), typing.get_type_hints(binding).values(), strict=True):
        is_list = typing.get_origin(hint) is list
        hint = typing.get_args(hint)[0] if is_list else hint
        choices = typing.get_args(hint) or (hint,)
        required = field.metadata.get("min_occurs", 0) > 0 if is_list else type(None) not in choices
        found.append((field, [choice for choice in choices if choice is not type(None)][-1], is_list, required))
    return found


def element_names(binding):
    for field, kind, _, _ in members(binding):
        if field.metadata.get("type") == "Element":
            yield field.metadata.get("name", field.name)
            yield from element_names(kind) if dataclasses.is_dataclass(kind) else ()


def instance(entry, random, fullness, points=0):
    """The root, and for each place that holds a value: (index of its element, attribute, type, metadata).

    `points` puts so many of the same make after each point, as a real sender does.
    """
    prefix = f"{{{entry.namespace}}}" if entry.namespace else ""
    root = etree.Element(prefix + entry.root, nsmap={random.choice([None, "x"]): entry.namespace} if prefix else {})
    places = []

    def fill(node, binding):
        for field, kind, is_list, required in members(binding):
            name, role = field.metadata.get("name", field.name), field.metadata.get("type")
            if not required and random.random() >= fullness:
                continue
            for _ in range(random.choice([1, 1, 2]) if is_list and fullness < 1 else 1):
                holder = etree.SubElement(node, prefix + name) if role == "Element" else node
                if dataclasses.is_dataclass(kind):
                    state = random.getstate() if points and is_list and name in ("Point", "Interval") else None
                    fill(holder, kind)
                    for _ in range(points if state else 0):
                        random.setstate(state)
                        fill(etree.SubElement(node, prefix + name), kind)
                else:
                    attribute = name if role == "Attribute" else None
                    _put(holder, attribute, _valid(field, kind, random))
                    places.append((holder, attribute, kind, field.metadata))

    fill(root, entry.load())
    index = {node: number for number, node in enumerate(root.iter())}
    return root, [(index[node], *rest) for node, *rest in places]


def _put(node, attribute, text):
    if attribute:
        node.set(attribute, text)
    else:
        node.text = text


def _valid(field, kind, random):
    if not field.init:
        return str(field.default)
    if issubclass(kind, Enum):
        return random.choice(list(kind)).value
    if issubclass(kind, datetime):
        return datetime(2026, 1, 15, 10).strftime(field.metadata["format"])
    usual = {int: "7", bool: "true", XmlDuration: "PT15M", XmlDate: "2026-01-15", XmlTime: "10:00:00Z"}
    usual[XmlDateTime] = "2026-01-15T10:00:00Z"
    return usual.get(kind) or next(
        text
        for text in (["1.5"] if kind is Decimal else _TEXTS)
        if re.fullmatch(field.metadata.get("pattern", ".*"), text)
        and len(text) == field.metadata.get("length", len(text))
    )


def _other_value(kind, facets, current, random):
    choice = random.choice
    if random.random() < 0.2:
        return choice(["", " ", f" {current}", f"{current} ", f"\n\t{current}\n", f"{current}\u00a0", current.lower()])
    if issubclass(kind, Enum):
        return choice([choice(list(kind)).value, choice("ABZ") + f"{random.randrange(100):02}", "A01 A02", "MAW"])
    if kind in (int, Decimal):
        return choice(_NUMBERS)
    if issubclass(kind, datetime) or kind is XmlDateTime:
        clock = choice([choice(_CLOCKS), "10:00", "10:00:00"])
        return f"{choice(_DAYS)}{choice('TTTTTT t')}{clock}{choice(_ZONES)}"
    if kind in (XmlDate, XmlTime):
        return choice(_DAYS if kind is XmlDate else _CLOCKS) + choice(_ZONES)
    if kind in (bool, XmlDuration):
        return choice(["true", "false", "1", "0", "True", "2", "yes"] if kind is bool else _DURATIONS)
    if (longest := facets.get("max_length", facets.get("length"))) and random.random() < 0.6:
        return choice("A1é\U0001f600") * (longest + choice([-1, 0, 1]))
    return choice(_TEXTS)


def mutate(original, places, random):
    """A changed copy, and a description of the change."""
    root = copy.deepcopy(original)
    nodes = list(root.iter())
    if random.random() < 0.5:
        index, attribute, kind, facets = random.choice(places)
        node = nodes[index]
        text = _other_value(kind, facets, node.get(attribute) if attribute else node.text, random)
        _put(node, attribute, text)
        return root, ("value", kind.__name__, text)

    node = random.choice(nodes[1:])
    parent = node.getparent()
    change = random.choice(["drop", "repeat", "reorder", "move", "add", "attribute", "text", "comment", "empty"])
    if change == "drop":
        parent.remove(node)
    elif change == "repeat":
        for _ in range(random.choice([1, 1, 1, 2, 30, 31]) if len(node) < 4 else 1):
            node.addnext(copy.deepcopy(node))
    elif change == "reorder":
        parent.remove(node)
        parent.insert(random.randrange(len(parent) + 1), node)
    elif change == "move":
        random.choice(nodes).append(copy.deepcopy(node))
    elif change == "add":
        name = etree.QName(node).localname
        node.addprevious(etree.Element(random.choice([node.tag + "x", "{urn:other}" + name, node.tag])))
    elif change == "attribute" and node.attrib and random.random() < 0.5:
        del node.attrib[random.choice(node.keys())]
    elif change == "attribute":
        names = ["extra", "codingScheme", XSI + "nil", XSI + "schemaLocation", XSI + "type", XSI + "other"]
        node.set(random.choice(names), random.choice(["A01", "false", "urn:a a.xsd"]))
    elif change == "text":
        setattr(node, random.choice(["text", "tail"]), random.choice(["x", " ", "\n", "\u00a0"]))
    elif change == "comment":
        note = random.choice([etree.Comment("c"), etree.PI("p")])
        node.text, note.tail = (node.text or "")[:1], (node.text or "")[1:]
        node.insert(0, note)
    else:
        node.clear()
    return root, (change, etree.QName(node).localname, "")
