"""A root element and all that it can hold, with references, groups and derivations written out."""

from dataclasses import dataclass, replace

from . import groups, simple_types
from .groups import Group, Member
from .package import XS, GenerationError, Node
from .schema import Schema, children, construct, is_set, unsupported
from .simple_types import SimpleType

_PARTICLES = ("element", "group", "sequence", "choice", "all")


@dataclass(frozen=True, eq=False)
class ComplexType:
    name: str | None
    """None for an inline type."""
    title: str
    """What its class is named after: the type, or the element of an inline type."""
    content: list[Member]
    """Its elements, or its text."""
    attributes: list[Member]

    @property
    def members(self) -> list[Member]:
        return self.content + self.attributes


def document_type(schema: Schema, root: Node) -> ComplexType | None:
    """None for a top-level element that holds a plain value, and so is no document."""
    found = _Walk(schema).element(root).type
    name = root.attrib["name"]
    return replace(found, name=name, title=name) if isinstance(found, ComplexType) else None


class _Walk:
    def __init__(self, schema: Schema) -> None:
        self.schema = schema
        self.done: dict[Node, ComplexType] = {}
        self.begun: set[Node] = set()
        heads = (node.get("substitutionGroup", "") for node in schema.definitions("element"))
        self.substituted = {head.rpartition(":")[2] for head in heads}

    def element(self, node: Node) -> Member:
        declaration = self.schema.referred(node)
        name = declaration.attrib["name"]
        if self.schema.namespace_of(declaration) != self.schema.namespace:
            raise unsupported(declaration, "outside the root's namespace")
        if is_set(declaration, "abstract") or (node.get("ref") and name in self.substituted):
            raise unsupported(declaration, "with substitutes")
        found, default = self.type_of(declaration), _default(declaration)
        member = Member("Element", name, found, *groups.occurrences(node))
        if isinstance(found, SimpleType):
            return replace(member, default=default, is_fixed="fixed" in declaration.attrib)
        if default is None:
            return member
        # The default belongs to this element alone, so the type's text needs a class of its own.
        text = replace(found.content[0], default=default, is_fixed="fixed" in declaration.attrib)
        return replace(member, type=replace(found, title=name, content=[text]))

    def type_of(self, declaration: Node) -> SimpleType | ComplexType:
        if inline := children(declaration, "simpleType", "complexType"):
            found = inline[0]
        elif "type" not in declaration.attrib:
            if construct(declaration) == "attribute":
                return simple_types.built_in("string")
            raise unsupported(declaration, "without a type")
        elif self.is_built_in(declaration, "type"):
            return simple_types.named(self.schema, declaration, declaration.attrib["type"])
        else:
            found = self.schema.find(declaration, declaration.attrib["type"], "simpleType", "complexType")
        if is_set(found, "abstract"):
            raise unsupported(found, "that is abstract")
        return self.defined(found, _title(declaration))

    def is_built_in(self, node: Node, reference: str) -> bool:
        return f"{{{self.schema.resolve(node, node.attrib[reference])[0]}}}" == XS

    def defined(self, node: Node, owner: str) -> SimpleType | ComplexType:
        if construct(node) == "simpleType":
            return simple_types.simple_type(self.schema, node, owner)
        title = node.get("name", owner)
        if node not in self.done:
            if node in self.begun:
                raise GenerationError(f"line {node.sourceline}: {title} holds itself, and a cycle is not supported")
            self.begun.add(node)
            content, attributes = self.body(node, title)
            self.done[node] = ComplexType(node.get("name"), title, content, attributes)
        return self.done[node]

    def body(self, node: Node, title: str) -> tuple[list[Member], list[Member]]:
        wrapper = children(node, "simpleContent", "complexContent")
        if not wrapper:
            return self.elements(node, []), self.attributes(node, [])
        (step,) = children(wrapper[0], "extension", "restriction")
        base = self.base(step)
        attributes = self.attributes(step, base.attributes)
        if construct(step) == "extension":
            return self.elements(step, base.content), attributes
        if construct(wrapper[0]) == "complexContent":
            return self.elements(step, []), attributes
        inline = [simple_types.simple_type(self.schema, inner, title) for inner in children(step, "simpleType")]
        text = inline[0] if inline else base.content[0].type
        assert isinstance(text, SimpleType)
        return [Member("Text", "value", simple_types.restricted(text, step, node, f"{title}_value"))], attributes

    def base(self, step: Node) -> ComplexType:
        reference = step.attrib["base"]
        found: SimpleType | ComplexType
        if not self.is_built_in(step, "base"):
            found = self.defined(self.schema.find(step, reference, "simpleType", "complexType"), "")
        elif reference.endswith("anyType") and construct(step) == "restriction" and not children(step, "simpleType"):
            return ComplexType(None, "", [], [])
        else:
            found = simple_types.named(self.schema, step, reference)
        return found if isinstance(found, ComplexType) else ComplexType(None, "", [Member("Text", "value", found)], [])

    def elements(self, node: Node, inherited: list[Member]) -> list[Member]:
        own = [group for particle in children(node, *_PARTICLES) for group in self.particle(particle)]
        members = inherited + groups.flattened(own, node)
        groups.check_once(members, node)
        return members

    def particle(self, node: Node) -> list[Group]:
        if groups.occurrences(node)[1] == 0:
            return []
        if construct(node) == "element":
            return [groups.alone(self.element(node))]
        parts = [self.particle(child) for child in children(self.schema.referred(node), *_PARTICLES)]
        return groups.repeated(node, groups.combined(node, parts))

    def attributes(self, node: Node, inherited: list[Member]) -> list[Member]:
        members = {member.name: member for member in inherited}
        for child in children(node, "attribute", "attributeGroup"):
            declaration = self.schema.referred(child)
            name = declaration.attrib["name"]
            if construct(child) == "attributeGroup":
                members |= {member.name: member for member in self.attributes(declaration, [])}
            elif self.schema.namespace_of(declaration):
                raise unsupported(declaration, "in a namespace")
            elif child.get("use") == "prohibited":
                members.pop(name, None)
            else:
                giver = declaration if _default(child) is None else child
                least, is_fixed = int(child.get("use") == "required"), "fixed" in giver.attrib
                members[name] = Member(
                    "Attribute", name, self.type_of(declaration), least, 1, _default(giver), is_fixed
                )
        return list(members.values())


def _title(declaration: Node) -> str:
    """What an inline type is named after. An attribute's name alone, such as `v`, says too little."""
    holders = declaration.xpath("ancestor::*[@name][1]/@name") if construct(declaration) == "attribute" else []
    return "_".join([*holders, declaration.attrib["name"]])


def _default(declaration: Node) -> str | None:
    return declaration.get("fixed", declaration.get("default"))
