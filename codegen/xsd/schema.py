"""Looks up names in one schema, together with all that it includes and imports."""

from .nodes import KEYS, XS, XS_NAMESPACE, Node, construct_of, unsupported, without_prefix
from .package import SchemaPackage, links_in, undefined_name


class Schema:
    """One XSD file, with every file that it includes or imports, directly or not."""

    def __init__(self, file: str, package: SchemaPackage) -> None:
        self.file = file
        self.root = package.root_of(file)
        """The xs:schema node of the file itself."""
        self.namespace = self.root.get("targetNamespace", "")
        self._namespaces_by_root = {self.root: self.namespace}
        """The xs:schema node of the file and of every file that its links reach, each with its namespace."""
        self._definitions: dict[tuple[str, str, str], Node] = {}
        """The top-level definitions, by kind, namespace and name. A type and an element may have the same name."""
        unvisited = [self.root]
        while unvisited:
            root = unvisited.pop(0)
            namespace = self._namespaces_by_root[root]
            for redefinition in root.iterchildren(XS + "redefine"):
                raise unsupported(redefinition)
            for node in root.iterfind(XS + "*[@name]"):
                self._definitions[construct_of(node), namespace, node.attrib["name"]] = node
            for link in links_in(root):
                linked_file = package.linked_file(link)
                linked_root = package.root_of(linked_file) if linked_file else None
                if linked_root is not None and linked_root not in self._namespaces_by_root:
                    # An included file takes the namespace of the file that includes it.
                    is_include = construct_of(link) == "include"
                    self._namespaces_by_root[linked_root] = namespace if is_include else link.get("namespace", "")
                    unvisited.append(linked_root)

    def definitions(self, construct: str) -> list[Node]:
        """The top-level definitions of one kind, such as `simpleType`, in the schema's own namespace."""
        return [
            node
            for (kind, namespace, _), node in self._definitions.items()
            if kind == construct and namespace == self.namespace
        ]

    def root_elements(self) -> list[Node]:
        """The elements that can be the root of a document: the top-level ones that no other element refers to."""
        referenced_names = set()
        for root, namespace in self._namespaces_by_root.items():
            if namespace != self.namespace:
                continue
            for node in root.iterfind(f".//{XS}element[@ref]"):
                referenced_names.add(without_prefix(node.attrib["ref"]))
        return [node for node in self.definitions("element") if node.get("name") not in referenced_names]

    def key_constraints(self) -> list[Node]:
        """Every xs:key, xs:keyref and xs:unique in the schema's files."""
        return [node for root in self._namespaces_by_root for key in KEYS for node in root.iter(XS + key)]

    def built_in_name(self, node: Node, reference: str) -> str | None:
        """The name of the XSD built-in type that a reference in this node means, or None if it means another type."""
        namespace, name = self._resolve(node, reference)
        return name if namespace == XS_NAMESPACE else None

    def find(self, node: Node, reference: str, *constructs: str) -> Node:
        """The top-level definition, of one of the given kinds, that a reference in this node means."""
        namespace, name = self._resolve(node, reference)
        for construct in constructs:
            key = (construct, namespace, name)
            if key in self._definitions:
                return self._definitions[key]
        raise undefined_name(name)

    def follow_ref(self, node: Node) -> Node:
        """The declaration that the node's `ref` attribute names, or the node itself if it has no `ref`."""
        if reference := node.get("ref"):
            return self.find(node, reference, construct_of(node))
        return node

    def namespace_in_document(self, declaration: Node) -> str:
        """The namespace that a declared element or attribute has in a document. It is empty if there is none."""
        root = declaration.getroottree().getroot()
        form = declaration.get("form") or root.get(f"{construct_of(declaration)}FormDefault")
        is_top_level = declaration.getparent() is root
        if is_top_level or form == "qualified":
            return self._namespace_of_file(declaration)
        return ""

    def _resolve(self, node: Node, reference: str) -> tuple[str, str]:
        """The namespace and the name that a reference such as `ecl:RoleTypeList` means in this node."""
        prefix, _, name = reference.strip().rpartition(":")
        namespace = node.nsmap.get(prefix or None)
        return namespace or self._namespace_of_file(node), name

    def _namespace_of_file(self, node: Node) -> str:
        """The namespace of the definitions in the file that holds this node."""
        return self._namespaces_by_root[node.getroottree().getroot()]
