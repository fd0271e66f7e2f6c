"""Python names for what the schemas name. Each depends on its own schema alone, so other schemas never change it."""

import hashlib
import keyword
import re
from collections.abc import Callable, Container, Iterable
from itertools import chain, count
from typing import TypeVar

_Named = TypeVar("_Named")

RESERVED_FIELDS = {"bool", "bytes", "codes", "datetime", "field", "int", "list", "str"}
"""The names that a generated class uses in its body, and that a field must therefore not hide."""

RESERVED_CLASSES = {
    *("Code", "Decimal", "False", "Meta", "None", "Self", "StrEnum", "Timestamp", "True"),
    *("XmlDate", "XmlDateTime", "XmlDuration", "XmlPeriod", "XmlTime"),
}
"""The names that the generated modules import or use, and that a class must therefore not hide."""

_REGULAR_NAMESPACE = re.compile(
    r"urn:iec62325\.351:tc57wg16:451-[0-9n]:\w+:\d+:\d+|https://cim4\.eu/esmp/ns/\w+/\d+-\d+"
)

_LOWERED_INITIAL = re.compile(r"(?<![A-Za-z])[a-z](?=[A-Z]{2}|K_)")
"""Matches the first letter of an abbreviation, which CIM writes in lower case: the m of mRID, or the p of pSRType."""

_WORD_BOUNDARY = re.compile(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
"""Matches between the words of a name in camel case, also after an abbreviation, as in PSR|Type."""

_SEPARATORS = re.compile(r"[\W_]+")
_CHECKSUM_LENGTH = 4


def unused(name: str, taken: Container[str]) -> str:
    """The name itself if it is not taken, or else the first free one of `name_`, `name_2`, `name_3` and so on."""
    candidates = chain([name, f"{name}_"], (f"{name}_{number}" for number in count(2)))
    return next(candidate for candidate in candidates if candidate not in taken)


def distinct_names(
    items: Iterable[_Named], name_of: Callable[[_Named], str], reserved: Iterable[str] = ()
) -> dict[_Named, str]:
    """A different name for each item. Where `name_of` gives a reserved or an earlier name, that gets a suffix."""
    names = {}
    taken = set(reserved)
    for item in items:
        names[item] = unused(name_of(item), taken)
        taken.add(names[item])
    return names


def snake_case(name: str) -> str:
    """A valid Python name in snake case: `sender_MarketParticipant.mRID` gives `sender_market_participant_mrid`."""
    name = _LOWERED_INITIAL.sub(lambda letter: letter[0].upper(), name)
    # The root RGCEsettlement has no capital after its abbreviation, and would otherwise be split before the E.
    name = name.replace("RGCEs", "RGCE_s")
    name = _WORD_BOUNDARY.sub("_", name)
    name = _SEPARATORS.sub("_", name).strip("_").lower()
    if keyword.iskeyword(name):
        return f"{name}_"
    if not name.isidentifier():
        return f"field_{name}"
    return name


def class_name(name: str) -> str:
    """A valid class name: `Schedule_MarketDocument` gives `ScheduleMarketDocument`."""
    name = "".join(word[:1].upper() + word[1:] for word in _SEPARATORS.split(name))
    return name if name.isidentifier() else f"Type{name}"


def code_list_name(name: str) -> str:
    """The class name for a code list: `BusinessTypeList` gives `BusinessType`, `ReasonCodeTypeList` `ReasonCode`."""
    name = class_name(name).removesuffix("List")
    if name.endswith(("CodeType", "TypeType")):
        return name.removesuffix("Type")
    return name or "List"


def code_names(codes: Iterable[str]) -> dict[str, str]:
    """The name of each code as a member of a shared code list."""
    return distinct_names(codes, _code_name)


def _code_name(code: str) -> str:
    """A valid member name for a code: `A01` stays as it is, and `999` gives `CODE_999`."""
    name = re.sub(r"\W", "_", code, flags=re.ASCII)
    if name[:1].isupper() and not keyword.iskeyword(name):
        return name
    return f"CODE_{name}"


def document_version(namespace: str, declared_version: str = "") -> str:
    """A version such as `5.2`, from the end of the namespace or else from the schema's `version`. Without any, 0.0."""
    numbers = re.search(r"(\d+)[:.-](\d*)$", namespace) or re.match(r"(\d+)\.?(\d*)", declared_version)
    if not numbers:
        return "0.0"
    major, minor = numbers.groups()
    return f"{major}.{minor or 0}"


def is_regular_namespace(namespace: str) -> bool:
    """Whether the namespace has one of the two usual forms for a CIM document, which end in its kind and version."""
    return bool(_REGULAR_NAMESPACE.fullmatch(namespace))


def short_checksum(text: str) -> str:
    """A few hexadecimal digits that depend on the text alone, to keep two module names apart."""
    return hashlib.sha256(text.encode()).hexdigest()[:_CHECKSUM_LENGTH]
