"""Has xsdata write the source code of classes, through its documented generator and filter hooks.

xsdata's own analysis of a schema drops what its parsers do not check, such as a choice or an inherited pattern.
So it is given classes that are already flat, and that carry all that esmp's reader enforces.
"""

from dataclasses import dataclass, field
from typing import Any

from xsdata.codegen.models import Attr, Class
from xsdata.formats.dataclass.filters import Filters
from xsdata.formats.dataclass.generator import DataclassGenerator
from xsdata.models.config import DocstringStyle, GeneratorConfig


@dataclass
class PreparedField(Attr):
    """A field for xsdata to write, whose annotation, default and metadata are already decided."""

    annotation: str = ""
    default_source: str | bool | None = False
    """The default as Python source code. None is the default `None`, and to xsdata False means that there is none."""
    metadata: dict[str, Any] = field(default_factory=dict)
    """What is added to xsdata's own metadata for the field."""

    @property
    def is_factory(self) -> bool:
        """Whether xsdata writes the default as a `default_factory`."""
        return self.is_list or str(self.default_source).startswith("lambda")


def source_of(classes: list[Class], namespace: str) -> str:
    """The source code of the classes, in the given order. All their fields must be `PreparedField`s."""
    config = GeneratorConfig()
    config.output.format.slots = True
    config.output.docstring_style = DocstringStyle.BLANK
    generator = DataclassGenerator(config)
    generator.filters = _PreparedFilters(config)
    generator.filters.register(generator.env)
    return generator.render_classes(classes, namespace or None)


class _PreparedFilters(Filters):
    """Makes xsdata write names, types and defaults as it is given them, instead of working them out."""

    def class_name(self, name: str) -> str:
        """Leaves the name of a class as it is."""
        return name

    def field_name(self, name: str, class_name: str) -> str:
        """Leaves the name of a field as it is."""
        return name

    def constant_name(self, name: str, class_name: str) -> str:
        """Leaves the name of an enumeration's member as it is."""
        return name

    def field_type(self, obj: Class, attr: Attr) -> str:
        """The annotation that was prepared for the field."""
        assert isinstance(attr, PreparedField)
        return attr.annotation

    def field_default_value(self, attr: Attr, ns_map: dict[Any, Any] | None = None) -> Any:
        """The default that was prepared for the field, as source code."""
        assert isinstance(attr, PreparedField)
        return attr.default_source

    def field_metadata(self, obj: Class, attr: Attr, parent_namespace: str | None) -> dict[str, Any]:
        """xsdata's usual metadata for the field, and then the prepared metadata without its empty entries."""
        assert isinstance(attr, PreparedField)
        return super().field_metadata(obj, attr, parent_namespace) | self.filter_metadata(attr.metadata)
