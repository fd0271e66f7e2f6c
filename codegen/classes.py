"""Turns the types of one document into the classes of its module: their order, names, fields and defaults."""

import sys
from graphlib import TopologicalSorter
from operator import attrgetter
from typing import Any, TypeAlias

from xsdata.codegen.models import Attr, AttrType, Class, Restrictions
from xsdata.formats.dataclass.filters import Filters
from xsdata.models.config import GeneratorConfig
from xsdata.models.enums import DataType, Tag

from . import names, values
from .code_lists import CodeLists
from .xsd.built_ins import normalized
from .xsd.definitions import ComplexType, Enumeration, SimpleType, TypeMember
from .xsdata_hooks import PreparedField, source_of

_ClassType: TypeAlias = ComplexType | Enumeration
"""A type that gets a class in the document's module: a complex type, or an enumeration that is no shared code list."""

_title_of = attrgetter("title")

_TAGS_BY_ROLE = {"Element": Tag.ELEMENT, "Attribute": Tag.ATTRIBUTE, "Text": Tag.EXTENSION}


def render_classes(root: ComplexType, namespace: str, code_lists: CodeLists) -> str:
    """The source code of the root's class and of every class that it needs. Each comes after those that it uses."""
    dependencies: dict[_ClassType, list[_ClassType]] = {}
    _collect_dependencies(root, code_lists, dependencies)
    # Where two names clash, the later gets a suffix. Types that are named after their element come last.
    in_order = sorted(dependencies, key=lambda each: isinstance(each, ComplexType) and each.is_named_after_element)
    class_names = names.distinct_names(in_order, lambda each: names.class_name(each.title), names.RESERVED_CLASSES)
    builder = _ClassBuilder(root, namespace, code_lists, class_names)
    # Sorting by title first makes the order independent of where in the document a type is used.
    by_title = {class_type: dependencies[class_type] for class_type in sorted(dependencies, key=_title_of)}
    classes = [builder.build_class(class_type) for class_type in TopologicalSorter(by_title).static_order()]
    return source_of(classes, namespace)


def _collect_dependencies(
    class_type: _ClassType, code_lists: CodeLists, dependencies: dict[_ClassType, list[_ClassType]]
) -> None:
    """Adds to `dependencies` this type and every type below it, each with those that it uses, sorted by title."""
    if class_type in dependencies:
        return
    used_types = dependencies.setdefault(class_type, [])
    if isinstance(class_type, Enumeration):
        return
    for member in class_type.members:
        if isinstance(member.type, ComplexType):
            used_types.append(member.type)
        elif member.type.enumeration and member.type.enumeration.node not in code_lists.class_names:
            used_types.append(member.type.enumeration)
    used_types.sort(key=_title_of)
    for used_type in used_types:
        _collect_dependencies(used_type, code_lists, dependencies)


def _field_metadata(member: TypeMember) -> dict[str, Any]:
    """What esmp's reader needs to know of a field beyond xsdata's own metadata. An entry of None is not written."""
    type_name = {"xsd_type": member.type.name if member.role == "Element" else None}
    grouping = {"xsd_choice": list(member.choice) or None, "xsd_unordered": member.unordered}
    if isinstance(member.type, ComplexType):
        return {**type_name, **grouping}
    facets = values.facet_metadata(member, member.type)
    return {**facets, **type_name, **values.format_metadata(member.type), **grouping}


class _ClassBuilder:
    """Describes the classes of one document's module in xsdata's terms."""

    def __init__(
        self, root: ComplexType, namespace: str, code_lists: CodeLists, class_names: dict[_ClassType, str]
    ) -> None:
        self._root = root
        self._namespace = namespace or None
        self._code_lists = code_lists
        self._class_names = class_names
        self._xsdata_naming = Filters(GeneratorConfig())

    def build_class(self, class_type: _ClassType) -> Class:
        """Describes a dataclass for a complex type, or a class with one member for each code of an enumeration."""
        if isinstance(class_type, ComplexType):
            return self._build_dataclass(class_type)
        string = AttrType(qname=str(DataType.STRING), native=True)
        members: list[Attr] = [
            PreparedField(tag=Tag.ENUMERATION, name=name, types=[string], default_source=repr(code))
            for code, name in self._code_names(class_type).items()
        ]
        return Class(qname=self._class_names[class_type], tag=Tag.SIMPLE_TYPE, location="", attrs=members)

    def _code_names(self, enumeration: Enumeration) -> dict[str, str]:
        """The member name for each code. The module's own enumerations follow xsdata's naming, unlike shared lists."""
        if enumeration in self._class_names:
            return names.distinct_names(enumeration.labels, lambda code: self._xsdata_naming.constant_name(code, ""))
        return names.code_names(enumeration.labels)

    def _build_dataclass(self, complex_type: ComplexType) -> Class:
        """Describes a dataclass with one field for each member of the type."""
        fields: list[Attr] = []
        for member in complex_type.members:
            taken = {field.name for field in fields} | names.RESERVED_FIELDS
            fields.append(self._build_field(member, names.unused(names.snake_case(member.name), taken)))
        class_name = self._class_names[complex_type]
        return Class(
            qname=f"{{{self._namespace}}}{class_name}" if self._namespace else class_name,
            meta_name=complex_type.title,
            namespace=self._namespace if complex_type is self._root else None,
            local_type=complex_type.is_named_after_element,
            tag=Tag.COMPLEX_TYPE,
            location="",
            attrs=fields,
        )

    def _build_field(self, member: TypeMember, name: str) -> PreparedField:
        """Describes the field with this Python name for an element, an attribute or a text."""
        field = PreparedField(
            tag=_TAGS_BY_ROLE[member.role], name=name, local_name=member.name, fixed=values.is_constant(member)
        )
        field.restrictions = Restrictions(min_occurs=member.min_occurs, max_occurs=member.max_occurs or sys.maxsize)
        field.namespace = self._namespace if member.role == "Element" else None
        field.default = member.default
        field.empty_value = None if member.role == "Attribute" else member.default
        field.metadata = _field_metadata(member)

        field.annotation = self._annotation(member.type)
        # An element's default only stands in for an empty text.
        has_default_when_absent = member.role != "Element" and member.default is not None
        if field.is_list:
            field.annotation = f"list[{field.annotation}]"
            field.default_source = "list"
        elif not member.min_occurs and not has_default_when_absent:
            field.annotation = f"{field.annotation} | None"
            field.default_source = None
        elif member.default is not None and isinstance(member.type, SimpleType):
            field.default_source = self._default_source(member.type, member.default)
        return field

    def _annotation(self, member_type: SimpleType | ComplexType) -> str:
        """The Python type for one value: a class of this module, a shared code list, or a plain type such as `str`."""
        if isinstance(member_type, ComplexType):
            return self._class_names[member_type]
        enumeration = member_type.enumeration
        if not enumeration:
            return values.annotation(member_type)
        class_name = self._enumeration_class(enumeration)
        return f"str | {class_name}" if enumeration.open_to else class_name

    def _enumeration_class(self, enumeration: Enumeration) -> str:
        """The name by which the module refers to an enumeration's class, which is its own or a shared code list."""
        if enumeration in self._class_names:
            return self._class_names[enumeration]
        return f"codes.{self._code_lists.class_names[enumeration.node]}"

    def _default_source(self, simple_type: SimpleType, text: str) -> str:
        """Python source code for a default value. A date, time or duration is put in a lambda, as a default factory."""
        if simple_type.enumeration:
            code = normalized(text, simple_type.white_space)
            member_name = self._code_names(simple_type.enumeration).get(code)
            if member_name is None:
                return repr(code)  # An open list allows codes that it does not name.
            return f"{self._enumeration_class(simple_type.enumeration)}.{member_name}"
        source = values.literal(simple_type, text)
        needs_factory = source.startswith(("Xml", "datetime"))
        return f"lambda: {source}" if needs_factory else source
