"""Has xsdata write one document's dataclasses, through its documented generator and filter hooks.

xsdata's own analysis of a schema drops what its parsers do not check, such as a choice or an inherited
pattern. So it is given classes that are already flat, and that carry all that the codec enforces.
"""

from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from sys import maxsize
from typing import Any

from xsdata.codegen.models import Attr, AttrType, Class, Restrictions
from xsdata.formats.dataclass.filters import Filters
from xsdata.formats.dataclass.generator import DataclassGenerator
from xsdata.models.config import DocstringStyle, GeneratorConfig
from xsdata.models.enums import DataType, Tag

from . import names, values
from .code_lists import CodeLists
from .xsd.complex_types import ComplexType
from .xsd.groups import Member
from .xsd.simple_types import Enumeration, SimpleType, normalized

_TAGS = {"Element": Tag.ELEMENT, "Attribute": Tag.ATTRIBUTE, "Text": Tag.EXTENSION}


def render_classes(root: ComplexType, namespace: str, lists: CodeLists) -> str:
    """The root class and all that it needs, each after its own needs."""
    config = GeneratorConfig()
    config.output.format.slots = True
    config.output.docstring_style = DocstringStyle.BLANK
    generator = DataclassGenerator(config)
    generator.filters = _Filters(config)
    generator.filters.register(generator.env)
    return generator.render_classes(_Module(root, namespace, lists, Filters(config)).classes(), namespace or None)


@dataclass
class _Field(Attr):
    annotation: str = ""
    initial: str | bool | None = False
    """The default as Python source. To xsdata, False means that there is none."""
    checks: dict[str, Any] = field(default_factory=dict)

    @property
    def is_factory(self) -> bool:
        return self.is_list or str(self.initial).startswith("lambda")


class _Module:
    def __init__(self, root: ComplexType, namespace: str, lists: CodeLists, usual: Filters) -> None:
        self.root = root
        self.namespace = namespace
        self.lists = lists
        self.usual = usual
        self.needs: dict[ComplexType | Enumeration, list[ComplexType | Enumeration]] = {}
        self.collect(root)
        self.names: dict[ComplexType | Enumeration, str] = {}
        # A type that has a name in the schema keeps it, before any that is named after its element.
        for item in sorted(self.needs, key=lambda item: isinstance(item, ComplexType) and item.name != item.title):
            self.names[item] = names.unused(
                names.class_name(item.title), {*self.names.values(), *names.RESERVED_CLASSES}
            )

    def collect(self, item: ComplexType | Enumeration) -> None:
        if item not in self.needs:
            types = [member.type for member in item.members] if isinstance(item, ComplexType) else []
            used = [kind if isinstance(kind, ComplexType) else self.local_enumeration(kind) for kind in types]
            self.needs[item] = sorted(filter(None, used), key=lambda need: need.title)
            for need in self.needs[item]:
                self.collect(need)

    def local_enumeration(self, simple: SimpleType) -> Enumeration | None:
        return (
            None if not simple.enumeration or simple.enumeration.node in self.lists.class_names else simple.enumeration
        )

    def classes(self) -> list[Class]:
        order = TopologicalSorter(dict(sorted(self.needs.items(), key=lambda pair: pair[0].title))).static_order()
        return [self.dataclass(item) if isinstance(item, ComplexType) else self.enum(item) for item in order]

    def enum(self, enumeration: Enumeration) -> Class:
        string = AttrType(qname=str(DataType.STRING), native=True)
        codes: list[Attr] = [
            _Field(tag=Tag.ENUMERATION, name=name, types=[string], initial=repr(code))
            for code, name in self.code_names(enumeration).items()
        ]
        return Class(qname=self.names[enumeration], tag=Tag.SIMPLE_TYPE, location="", attrs=codes)

    def code_names(self, enumeration: Enumeration) -> dict[str, str]:
        if enumeration in self.names:
            return names.distinct(enumeration.labels, lambda code: self.usual.constant_name(code, ""))
        return names.code_names(enumeration.labels)

    def dataclass(self, item: ComplexType) -> Class:
        attrs: list[Attr] = []
        for member in item.members:
            taken = {attr.name for attr in attrs} | names.RESERVED_FIELDS
            attrs.append(self.field(member, names.unused(names.snake_case(member.name), taken)))
        return Class(
            qname=f"{{{self.namespace}}}{self.names[item]}" if self.namespace else self.names[item],
            meta_name=item.title,
            namespace=(self.namespace or None) if item is self.root else None,
            local_type=item.name != item.title,
            tag=Tag.COMPLEX_TYPE,
            location="",
            attrs=attrs,
        )

    def field(self, member: Member, name: str) -> _Field:
        is_element, kind = member.role == "Element", member.type
        attr = _Field(tag=_TAGS[member.role], name=name, local_name=member.name, fixed=values.is_constant(member))
        attr.restrictions = Restrictions(min_occurs=member.min_occurs, max_occurs=member.max_occurs or maxsize)
        attr.namespace = (self.namespace or None) if is_element else None
        attr.default = member.default
        attr.empty_value = None if member.role == "Attribute" else member.default
        attr.annotation = self.names[kind] if isinstance(kind, ComplexType) else self.annotation(kind)
        if attr.is_list:
            attr.annotation, attr.initial = f"list[{attr.annotation}]", "list"
        elif not member.min_occurs and (is_element or member.default is None):
            # An element's default stands in for its text only. An attribute's also stands in for the attribute.
            attr.annotation, attr.initial = f"{attr.annotation} | None", None
        elif member.default is not None and isinstance(kind, SimpleType):
            attr.initial = self.literal(kind, member.default)
        facets, spelling = (
            (values.facets(member, kind), values.spelling(kind)) if isinstance(kind, SimpleType) else ({}, {})
        )
        place = {"xsd_choice": list(member.choice) or None, "xsd_unordered": member.unordered}
        attr.checks = facets | {"xsd_type": kind.name if is_element else None} | spelling | place
        return attr

    def annotation(self, simple: SimpleType) -> str:
        if not simple.enumeration:
            return values.annotation(simple)
        return self.names.get(simple.enumeration) or f"codes.{self.lists.class_names[simple.enumeration.node]}"

    def literal(self, simple: SimpleType, text: str) -> str:
        if simple.enumeration:
            code = normalized(text, simple.white_space)
            return f"{self.annotation(simple)}.{self.code_names(simple.enumeration)[code]}"
        source = values.literal(simple, text)
        return f"lambda: {source}" if source.startswith(("Xml", "datetime")) else source


class _Filters(Filters):
    """Names, types and defaults are all settled by now."""

    def class_name(self, name: str) -> str:
        return name

    def field_name(self, name: str, class_name: str) -> str:
        return name

    def constant_name(self, name: str, class_name: str) -> str:
        return name

    def field_type(self, obj: Class, attr: Attr) -> str:
        assert isinstance(attr, _Field)
        return attr.annotation

    def field_default_value(self, attr: Attr, ns_map: dict[Any, Any] | None = None) -> Any:
        assert isinstance(attr, _Field)
        return attr.initial

    def field_metadata(self, obj: Class, attr: Attr, parent_namespace: str | None) -> dict[str, Any]:
        assert isinstance(attr, _Field)
        return super().field_metadata(obj, attr, parent_namespace) | self.filter_metadata(attr.checks)
