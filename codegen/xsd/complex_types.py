"""Reads a root element and all that it can hold, with references, groups and derivations written out."""

from dataclasses import replace

from ..errors import not_supported
from . import groups
from .built_ins import built_in_type
from .definitions import ComplexType, SimpleType, TypeMember
from .groups import ElementGroup
from .nodes import Node, children, construct_of, is_true, occurrences, place_of, unsupported, without_prefix
from .schema import Schema
from .simple_types import read_simple_type, restricted

_PARTICLES = ("element", "group", "sequence", "choice", "all")
"""The constructs that put elements into a complex type. XSD calls them particles."""

_TYPE_DEFINITIONS = ("simpleType", "complexType")


def document_type(schema: Schema, root_element: Node) -> ComplexType | None:
    """The type of a root element, named after the element. None if it holds a plain value, and so is no document."""
    root_type = _TypeReader(schema).read_element(root_element).type
    if not isinstance(root_type, ComplexType):
        return None
    name = root_element.attrib["name"]
    return replace(root_type, name=name, title=name)


class _TypeReader:
    """Reads the declarations and types of one document. Each complex type is read once, however often it is used."""

    def __init__(self, schema: Schema) -> None:
        self._schema = schema
        self._finished_types: dict[Node, ComplexType] = {}
        self._started_types: set[Node] = set()
        self._elements_with_substitutes = {
            without_prefix(node.get("substitutionGroup", "")) for node in schema.definitions("element")
        }

    def read_element(self, node: Node) -> TypeMember:
        """Reads an xs:element node, which either declares an element or refers to a top-level one."""
        declaration = self._schema.follow_ref(node)
        name = declaration.attrib["name"]
        if self._schema.namespace_in_document(declaration) != self._schema.namespace:
            raise unsupported(declaration, "outside the root's namespace")
        may_be_substituted = bool(node.get("ref")) and name in self._elements_with_substitutes
        if may_be_substituted or is_true(declaration, "abstract"):
            raise unsupported(declaration, "with substitutes")

        element_type = self._declared_type(declaration)
        min_occurs, max_occurs = occurrences(node)
        element = TypeMember("Element", name, element_type, min_occurs, max_occurs)
        if not _has_default(declaration):
            return element
        if isinstance(element_type, SimpleType):
            return _with_default(element, declaration)
        # Other elements of this type lack the default, so this element gets its own copy of the type, with the default.
        text = _with_default(element_type.content[0], declaration)
        return replace(element, type=replace(element_type, title=name, content=[text]))

    def _declared_type(self, declaration: Node) -> SimpleType | ComplexType:
        """The type of an element or attribute, which is either defined inside it or named in its `type`."""
        reference = declaration.get("type")
        if inline_definitions := children(declaration, *_TYPE_DEFINITIONS):
            definition = inline_definitions[0]
        elif reference is None:
            if construct_of(declaration) == "attribute":
                return built_in_type("string")
            raise unsupported(declaration, "without a type")
        elif built_in_name := self._schema.built_in_name(declaration, reference):
            return built_in_type(built_in_name)
        else:
            definition = self._schema.find(declaration, reference, *_TYPE_DEFINITIONS)
        if is_true(definition, "abstract"):
            raise unsupported(definition, "that is abstract")
        return self._read_type(definition, _inline_title(declaration))

    def _read_type(self, definition: Node, inline_title: str) -> SimpleType | ComplexType:
        """Reads an xs:simpleType or xs:complexType node. One without a name is named after `inline_title`."""
        if construct_of(definition) == "simpleType":
            return read_simple_type(self._schema, definition, inline_title)
        if definition in self._finished_types:
            return self._finished_types[definition]
        title = definition.get("name", inline_title)
        if definition in self._started_types:
            raise not_supported(f"{place_of(definition)}: {title} holds itself, and a cycle")
        self._started_types.add(definition)
        self._finished_types[definition] = self._read_complex_type(definition, title)
        return self._finished_types[definition]

    def _read_complex_type(self, definition: Node, title: str) -> ComplexType:
        """Reads an xs:complexType node, with all that it inherits from a base type."""
        name = definition.get("name")
        wrappers = children(definition, "simpleContent", "complexContent")
        if not wrappers:
            elements = self._read_elements(definition, inherited=[])
            return ComplexType(name, title, elements, self._read_attributes(definition, inherited=[]))

        (derivation,) = children(wrappers[0], "extension", "restriction")
        base = self._base_type(derivation)
        attributes = self._read_attributes(derivation, inherited=base.attributes)
        if construct_of(derivation) == "extension":
            content = self._read_elements(derivation, inherited=base.content)
        elif construct_of(wrappers[0]) == "complexContent":
            # A restriction lists again all the elements that it keeps.
            content = self._read_elements(derivation, inherited=[])
        else:
            inline_types = children(derivation, "simpleType")
            text_type = read_simple_type(self._schema, inline_types[0], title) if inline_types else base.content[0].type
            assert isinstance(text_type, SimpleType)
            content = [_text_member(restricted(text_type, derivation, definition, f"{title}_value"))]
        return ComplexType(name, title, content, attributes)

    def _base_type(self, derivation: Node) -> ComplexType:
        """The type that an extension or restriction starts from. A simple type is returned as a type with only text."""
        reference = derivation.attrib["base"]
        built_in_name = self._schema.built_in_name(derivation, reference)
        restricts_any_type = built_in_name == "anyType" and construct_of(derivation) == "restriction"
        if restricts_any_type and not children(derivation, "simpleType"):
            # This is the long way to write a type that has no base.
            return ComplexType(name=None, title="", content=[], attributes=[])

        base: SimpleType | ComplexType
        if built_in_name:
            base = built_in_type(built_in_name)
        else:
            base = self._read_type(self._schema.find(derivation, reference, *_TYPE_DEFINITIONS), inline_title="")
        if isinstance(base, ComplexType):
            return base
        return ComplexType(name=None, title="", content=[_text_member(base)], attributes=[])

    def _read_elements(self, node: Node, inherited: list[TypeMember]) -> list[TypeMember]:
        """The inherited members, and then the elements that a type or a derivation declares, as one flat list."""
        own_groups = [group for particle in children(node, *_PARTICLES) for group in self._read_particle(particle)]
        members = inherited + groups.flat_members(own_groups, node)
        groups.check_names_unique(members, node)
        return members

    def _read_particle(self, node: Node) -> list[ElementGroup]:
        """Reads an element, a sequence, a choice, an xs:all or a named group, as groups of dependent elements."""
        _, max_occurs = occurrences(node)
        if max_occurs == 0:
            return []
        if construct_of(node) == "element":
            return [groups.group_of_one(self.read_element(node))]
        particles = children(self._schema.follow_ref(node), *_PARTICLES)
        groups_by_child = [self._read_particle(particle) for particle in particles]
        return groups.apply_occurrences(node, groups.combine_children(node, groups_by_child))

    def _read_attributes(self, node: Node, inherited: list[TypeMember]) -> list[TypeMember]:
        """The inherited attributes, as the node's own attributes add to them, replace them or prohibit them."""
        attributes = {attribute.name: attribute for attribute in inherited}
        for child in children(node, "attribute", "attributeGroup"):
            declaration = self._schema.follow_ref(child)
            name = declaration.attrib["name"]
            if construct_of(child) == "attributeGroup":
                for attribute in self._read_attributes(declaration, inherited=[]):
                    attributes[attribute.name] = attribute
            elif self._schema.namespace_in_document(declaration):
                raise unsupported(declaration, "in a namespace")
            elif child.get("use") == "prohibited":
                attributes.pop(name, None)
            else:
                min_occurs = 1 if child.get("use") == "required" else 0
                attribute = TypeMember("Attribute", name, self._declared_type(declaration), min_occurs)
                # A default or fixed value on a reference overrides that of the declaration.
                attributes[name] = _with_default(attribute, child if _has_default(child) else declaration)
        return list(attributes.values())


def _text_member(text_type: SimpleType) -> TypeMember:
    """The member for the text of a complex type."""
    return TypeMember("Text", "value", text_type)


def _inline_title(declaration: Node) -> str:
    """The title for a type without a name, from the element or attribute that declares it.

    An attribute's name alone, such as `v`, says too little. So the name of the nearest enclosing element, type or group
    goes in front, as in `Qty_v`.
    """
    name: str = declaration.attrib["name"]
    if construct_of(declaration) != "attribute":
        return name
    enclosing_name = declaration.xpath("ancestor::*[@name][1]/@name")
    return "_".join([*enclosing_name, name])


def _has_default(declaration: Node) -> bool:
    """Whether an element or attribute has a default value or a fixed value."""
    return "fixed" in declaration.attrib or "default" in declaration.attrib


def _with_default(member: TypeMember, declaration: Node) -> TypeMember:
    """The member with the declaration's fixed or default value, if there is one."""
    default = declaration.get("fixed", declaration.get("default"))
    return replace(member, default=default, is_fixed="fixed" in declaration.attrib)
