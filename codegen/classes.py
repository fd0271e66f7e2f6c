"""Has xsdata turn one schema into dataclasses, through its documented generator and filter hooks."""

from graphlib import TopologicalSorter
from typing import Any

from lxml import etree
from xsdata.codegen.container import ClassContainer
from xsdata.codegen.mappers.schema import SchemaMapper
from xsdata.codegen.models import Attr, AttrType, Class
from xsdata.codegen.parsers import SchemaParser
from xsdata.formats.dataclass.filters import Filters
from xsdata.formats.dataclass.generator import DataclassGenerator
from xsdata.models.config import DocstringStyle, GeneratorConfig
from xsdata.models.enums import DataType, Tag

from codegen import names
from codegen.code_lists import NAMESPACE, CodeLists
from codegen.package import XS
from codegen.schema import Declared, Schema

# The schemas spell these as patterned strings; the bindings give them a meaning.
_MINUTE_TIMESTAMP = "YMDHM_DateTime"
_INTERVAL = "UtcInterval"


def render_classes(schema: Schema, lists: CodeLists) -> str:
    config = GeneratorConfig()
    config.output.format.slots = True
    config.output.docstring_style = DocstringStyle.BLANK
    container = ClassContainer(config)
    for part in schema.parts:
        parser = SchemaParser(location="file:///schema.xsd", target_namespace=schema.namespace or None)
        container.extend(SchemaMapper.map(parser.from_bytes(etree.tostring(part))))
    container.extend(_code_list_stand_ins(schema, lists))
    container.process()

    generator = DataclassGenerator(config)
    generator.filters = _Filters(config, schema, lists)
    generator.filters.register(generator.env)
    return generator.render_classes(_used_by_root(container, schema), schema.namespace or None)


def _code_list_stand_ins(schema: Schema, lists: CodeLists) -> list[Class]:
    """Lets xsdata see the lists as enumerations without analysing them again for each schema."""
    fixed = {node.get("fixed") for part in schema.parts for node in part.iter(XS + "attribute")}
    string = AttrType(qname=str(DataType.STRING), native=True)
    stand_ins = []
    for name, class_name in lists.class_names.items():
        codes = [code for index, code in enumerate(lists.labels[class_name]) if not index or code in fixed]
        members = [Attr(tag=Tag.ENUMERATION, name=code, default=code, types=[string.clone()]) for code in codes]
        qname = f"{{{NAMESPACE}}}{name}"
        stand_ins.append(Class(qname=qname, tag=Tag.SIMPLE_TYPE, location="file:///codes.xsd", attrs=members))
    return stand_ins


def _used_by_root(container: ClassContainer, schema: Schema) -> list[Class]:
    """The root class and all that it needs, each after its own needs."""
    own = {item.qname: item for item in container if item.target_namespace != NAMESPACE}
    needs: dict[str, set[str]] = {}
    pending = [qname for qname, item in own.items() if item.name == schema.root]
    while pending:
        qname = pending.pop()
        needs[qname] = set(own[qname].dependencies(allow_circular=True)) & own.keys()
        pending.extend(needs[qname] - needs.keys())
    order = TopologicalSorter({qname: sorted(needs[qname]) for qname in sorted(needs)}).static_order()
    return [own[qname] for qname in order]


class _Filters(Filters):
    """Readable names, shared code lists, real timestamps, and no floats."""

    def __init__(self, config: GeneratorConfig, schema: Schema, lists: CodeLists) -> None:
        super().__init__(config)
        self.schema = schema
        self.lists = lists

    def class_name(self, name: str) -> str:
        return names.class_name(name)

    def field_name(self, name: str, class_name: str) -> str:
        return names.snake_case(name)

    def field_default_enum(self, attr: Attr) -> str:
        return f"{self._code_list(attr)}.{names.code_name(str(attr.default).rpartition('::')[2])}"

    def field_type(self, obj: Class, attr: Attr) -> str:
        name = self._code_list(attr) or self._value_type(obj, attr) or self.type_name(attr.types[0])
        if attr.is_list:
            return f"list[{name}]"
        return f"{name} | None" if attr.is_optional and not attr.fixed else name

    def field_default_value(self, attr: Attr, ns_map: dict[Any, Any] | None = None) -> Any:
        # xsdata lets required text default to "", which would hide a forgotten identifier.
        if attr.tag == Tag.EXTENSION:
            return False
        return super().field_default_value(attr, ns_map)

    def field_metadata(self, obj: Class, attr: Attr, parent_namespace: str | None) -> dict[str, Any]:
        metadata = super().field_metadata(obj, attr, parent_namespace)
        declared = self._declared(obj, attr)
        if attr.tag == Tag.ELEMENT:
            metadata["xsd_type"] = declared.name
        if declared.name == _INTERVAL:
            metadata["xsd_base"] = "interval"
        elif declared.name == _MINUTE_TIMESTAMP:
            metadata |= {"xsd_base": "string", "format": "%Y-%m-%dT%H:%MZ"}
        elif declared.base == "dateTime":
            fraction = "" if attr.restrictions.pattern else ".%f"
            metadata["format"] = f"%Y-%m-%dT%H:%M:%S{fraction}Z"
        elif declared.base == "float" or (declared.base == "string" and not attr.types[0].native):
            metadata["xsd_base"] = declared.base
        return metadata

    def _declared(self, obj: Class, attr: Attr) -> Declared:
        return self.schema.declared(obj.name, None if attr.tag == Tag.EXTENSION else attr.local_name)

    def _code_list(self, attr: Attr) -> str | None:
        if attr.types[0].qname.startswith(f"{{{NAMESPACE}}}"):
            return f"codes.{self.lists.class_names[attr.types[0].name]}"
        return None

    def _value_type(self, obj: Class, attr: Attr) -> str | None:
        """xsdata makes `str` of whatever has a pattern, so go by the declared type."""
        declared = self._declared(obj, attr)
        if declared.name == _MINUTE_TIMESTAMP:
            return "Timestamp"
        if declared.base == "dateTime":
            # Without a pattern the zone is optional, and a time without one is no instant.
            return "Timestamp" if attr.restrictions.pattern else "Timestamp | XmlDateTime"
        return {"float": "Decimal", "decimal": "Decimal", "integer": "int"}.get(declared.base or "")
