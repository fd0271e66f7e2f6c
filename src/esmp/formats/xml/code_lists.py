"""Says which code lists are in use, and makes the simple type that reads and writes the codes of one."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from enum import Enum
from functools import cache
from types import ModuleType
from typing import Any, TypeVar

from esmp.formats.xml.packages import conflict_error, replacing_packages
from esmp.formats.xml.simple_types.facets import Restricted
from esmp.formats.xml.simple_types.values import CodeValue, InvalidValueError, Text

_CodeList = TypeVar("_CodeList", bound=Enum)

_BUILT_IN_MODULE = "esmp_bindings.codes"
_NAMESPACE = "urn:entsoe.eu:wgedi:codelists"


def code_list_in_use(code_list: type[_CodeList]) -> type[_CodeList]:
    """Returns the code list, unless it is built in and a package made with `--replace` has one of the same name.

    In that case the package's list is returned.
    """
    if code_list.__module__ != _BUILT_IN_MODULE:
        return code_list
    return getattr(_replacing_codes(), code_list.__name__, code_list)


def code_value(code_list: type[Enum], metadata: Mapping[str, Any]) -> CodeValue:
    """Returns the simple type for a field with this code list and this metadata."""
    in_use = code_list_in_use(code_list)
    if in_use is code_list:
        other_types = metadata.get("xsd_open")
    else:
        # The field's metadata describes the built-in list. Only the replacing package knows if its own list is open.
        other_types = getattr(_replacing_codes(), "OPEN_LISTS", {}).get(in_use.__name__)
    if other_types:
        return OpenCodeValue(in_use, metadata, other_types)
    return CodeValue(in_use, metadata)


@cache
def _replacing_codes() -> ModuleType | None:
    """Returns the module with a replacing package's code lists, if there is one. Two such packages are an error."""
    # Each code list is a subclass of its module's `Code`.
    with_lists = [package for package in replacing_packages() if package.codes().Code.__subclasses__()]
    if len(with_lists) > 1:
        raise conflict_error([package.name for package in with_lists], f"the code lists' namespace {_NAMESPACE}")
    return with_lists[0].codes() if with_lists else None


class OpenCodeValue(CodeValue):
    """A code from an open list, which also allows any text of some other types, such as every xs:NMTOKEN.

    `other_types` has the metadata of each of those types.
    """

    def __init__(
        self, python_type: type[Enum], facets: Mapping[str, Any], other_types: Sequence[Mapping[str, Any]]
    ) -> None:
        super().__init__(python_type, facets)
        self.other_types = [Restricted(Text(str, metadata), metadata) for metadata in other_types]

    def parse(self, text: str) -> Any:
        """Returns the member of the list that the text names. A code that is not listed is a plain string."""
        with suppress(InvalidValueError):
            return super().parse(text)
        for other_type in self.other_types:
            try:
                return other_type.parse(text)
            except InvalidValueError as error:
                complaint = str(error)
        raise InvalidValueError(f"{complaint}, and is not in the code list {self.python_type.__name__}")

    def render(self, value: Any) -> str:
        """Returns the text of a code, unless it has a character that XML cannot hold."""
        return self.other_types[0].plain.usual_text(super().render(value))
