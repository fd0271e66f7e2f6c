"""Python names for what the schemas name. Each depends on its own schema alone, so it never moves."""

import hashlib
import keyword
import re
from collections.abc import Callable, Container, Iterable
from itertools import chain, count

_REGULAR_NAMESPACE = re.compile(
    r"urn:iec62325\.351:tc57wg16:451-[0-9n]:\w+:\d+:\d+|https://cim4\.eu/esmp/ns/\w+/\d+-\d+"
)

# What the generated modules import or call, and so what a class or a field must not hide.
RESERVED_FIELDS = {"bool", "bytes", "codes", "datetime", "field", "int", "list", "str"}
RESERVED_CLASSES = {
    *("Code", "Decimal", "False", "Meta", "None", "Self", "StrEnum", "Timestamp", "True"),
    *("XmlDate", "XmlDateTime", "XmlDuration", "XmlPeriod", "XmlTime"),
}


def unused(name: str, taken: Container[str]) -> str:
    """The name, or else with `_`, `_2`, `_3` and so on at its end."""
    spellings = chain([name, f"{name}_"], (f"{name}_{number}" for number in count(2)))
    return next(spelling for spelling in spellings if spelling not in taken)


def distinct(words: Iterable[str], name_of: Callable[[str], str]) -> dict[str, str]:
    named: dict[str, str] = {}
    for word in words:
        named[unused(name_of(word), named)] = word
    return {word: name for name, word in named.items()}


def snake_case(name: str) -> str:
    # CIM lowers the first letter of a leading abbreviation (mRID, pSRType): raise it again.
    name = re.sub(r"(?<![A-Za-z])[a-z](?=[A-Z]{2}|K_)", lambda letter: letter[0].upper(), name)
    name = re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", name.replace("RGCEs", "RGCE_s"))
    name = re.sub(r"[\W_]+", "_", name).strip("_").lower()
    return f"{name}_" if keyword.iskeyword(name) else name if name.isidentifier() else f"field_{name}"


def class_name(name: str) -> str:
    name = "".join(word[:1].upper() + word[1:] for word in re.split(r"[\W_]+", name))
    return name if name.isidentifier() else f"Type{name}"


def code_list_name(name: str) -> str:
    """BusinessTypeList is BusinessType, and ReasonCodeTypeList is ReasonCode."""
    return re.sub(r"(?<=Code)Type$|(?<=Type)Type$", "", class_name(name).removesuffix("List")) or "List"


def code_names(codes: Iterable[str]) -> dict[str, str]:
    return distinct(codes, _code_name)


def _code_name(code: str) -> str:
    name = re.sub(r"\W", "_", code, flags=re.ASCII)
    return name if name[:1].isupper() and not keyword.iskeyword(name) else f"CODE_{name}"


def version_in(namespace: str, declared: str = "") -> str:
    """From the end of the namespace, or else from the schema's `version`."""
    numbers = re.search(r"(\d+)[:.-](\d*)$", namespace) or re.match(r"(\d+)\.?(\d*)", declared)
    return f"{numbers[1]}.{numbers[2] or 0}" if numbers else "0.0"


def is_regular(namespace: str) -> bool:
    return bool(_REGULAR_NAMESPACE.fullmatch(namespace))


def checksum(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:4]


def kind_of(root: str) -> str:
    return snake_case(root.removesuffix("_MarketDocument"))


def module_of(kind: str, version: str) -> str:
    return f"{kind}_v{version.replace('.', '_')}"
