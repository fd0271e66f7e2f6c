"""One schema with all that it includes and imports: where each name is defined, and what the codec can enforce."""

from lxml import etree

from .package import XS, GenerationError, Node, Package

# A document that reaches beyond these is skipped by name: generating it would make a strict read inexact.
FACETS = (
    *("enumeration", "pattern", "whiteSpace", "length", "minLength", "maxLength", "totalDigits", "fractionDigits"),
    *("minInclusive", "maxInclusive", "minExclusive", "maxExclusive"),
)
_CONSTRUCTS = {
    *("element", "attribute", "group", "attributeGroup", "sequence", "choice", "all"),
    *("complexType", "simpleType", "complexContent", "simpleContent", "extension", "restriction", "union", *FACETS),
}


class Schema:
    def __init__(self, name: str, package: Package) -> None:
        self.top = package.schema(name)
        self.namespace = self.top.get("targetNamespace", "")
        self._namespaces = {self.top: self.namespace}
        parts = [self.top]
        for part in parts:
            if (redefinition := part.find(XS + "redefine")) is not None:
                raise unsupported(redefinition)
            for link, file in package.links(part):
                if file is not None and (linked := package.schema(file)) not in self._namespaces:
                    # An included file takes the namespace of the one that includes it.
                    is_included = link.tag == XS + "include"
                    self._namespaces[linked] = self._namespaces[part] if is_included else link.get("namespace", "")
                    parts.append(linked)
        self._definitions = {
            (construct(node), namespace, node.attrib["name"]): node
            for part, namespace in self._namespaces.items()
            for node in part.iterfind(XS + "*[@name]")
        }

    def definitions(self, kind: str) -> list[Node]:
        """Those at the top level, in the schema's own namespace."""
        return [node for key, node in self._definitions.items() if key[:2] == (kind, self.namespace)]

    def roots(self) -> list[Node]:
        """The top-level elements that no other element holds."""
        own = (part for part, namespace in self._namespaces.items() if namespace == self.namespace)
        held = {
            node.attrib["ref"].rpartition(":")[2] for part in own for node in part.iterfind(f".//{XS}element[@ref]")
        }
        return [node for node in self.definitions("element") if node.get("name") not in held]

    def namespace_at(self, node: Node) -> str:
        return self._namespaces[node.getroottree().getroot()]

    def resolve(self, node: Node, reference: str) -> tuple[str, str]:
        prefix, _, name = reference.strip().rpartition(":")
        return node.nsmap.get(prefix or None) or self.namespace_at(node), name

    def find(self, node: Node, reference: str, *kinds: str) -> Node:
        namespace, name = self.resolve(node, reference)
        for kind in kinds:
            if (found := self._definitions.get((kind, namespace, name))) is not None:
                return found
        raise GenerationError(f"it uses {name}, which the package does not define")

    def referred(self, node: Node) -> Node:
        """The declaration that `ref` names, or else the node itself."""
        return self.find(node, node.attrib["ref"], construct(node)) if node.get("ref") else node

    def namespace_of(self, declaration: Node) -> str:
        """The namespace that an element or attribute has in a document."""
        top = declaration.getroottree().getroot()
        form = declaration.get("form") or top.get(f"{construct(declaration)}FormDefault")
        return self.namespace_at(declaration) if form == "qualified" or declaration.getparent() is top else ""


def construct(node: Node) -> str:
    return etree.QName(node).localname


def children(node: Node, *kinds: str) -> list[Node]:
    """Those of the given kinds. Every step of the generator goes through here, and so meets what is not supported."""
    for switch in ("mixed", "nillable"):
        if is_set(node, switch):
            raise unsupported(node, f"with {switch}")
    found = [child for child in node.iterchildren(XS + "*") if child.tag != XS + "annotation"]
    for child in found:
        if construct(child) not in _CONSTRUCTS:
            raise unsupported(child)
    return [child for child in found if construct(child) in kinds]


def is_set(node: Node, switch: str) -> bool:
    return node.get(switch, "").strip() in ("true", "1")


def unsupported(node: Node, how: str = "") -> GenerationError:
    return GenerationError(f"line {node.sourceline}: xs:{construct(node)} {how}".rstrip() + " is not supported")
