"""Small questions about one of lxml's elements."""

from lxml import etree

Element = etree._Element


def local_name(node: Element) -> str:
    """Returns the element's name without its namespace."""
    return str(node.tag).rpartition("}")[2]


def size_of(node: Element) -> int:
    """Counts the element itself, the elements in it at any depth, and all their attributes."""
    return sum(1 + len(element.attrib) for element in node.iter())
