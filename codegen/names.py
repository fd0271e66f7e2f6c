"""Python names for what the schemas name. Each depends on its own schema alone, so it never moves."""

import hashlib
import keyword
import re

_REGULAR_NAMESPACE = re.compile(
    r"urn:iec62325\.351:tc57wg16:451-[0-9n]:\w+:\d+:\d+|https://cim4\.eu/esmp/ns/\w+/\d+-\d+"
)


def snake_case(name: str) -> str:
    # CIM lowers the first letter of a leading abbreviation (mRID, pSRType): raise it again.
    name = re.sub(r"(?<![A-Za-z])[a-z](?=[A-Z]{2}|K_)", lambda letter: letter[0].upper(), name)
    name = re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", name.replace("RGCEs", "RGCE_s"))
    name = re.sub(r"[\W_]+", "_", name).strip("_").lower()
    return f"{name}_" if keyword.iskeyword(name) else name


def class_name(name: str) -> str:
    return "".join(word[:1].upper() + word[1:] for word in re.split(r"[\W_]+", name))


def code_list_name(name: str) -> str:
    """BusinessTypeList is BusinessType, and ReasonCodeTypeList is ReasonCode."""
    return re.sub(r"(?<=Code)Type$|(?<=Type)Type$", "", class_name(name).removesuffix("List"))


def code_name(code: str) -> str:
    name = re.sub(r"\W", "_", code)
    return name if name[:1].isupper() and not keyword.iskeyword(name) else f"CODE_{name}"


def version_in(namespace: str) -> str:
    numbers = re.search(r"(\d+)[:-](\d*)$", namespace)
    return f"{numbers[1]}.{numbers[2] or 0}" if numbers else "0.0"


def cim_module(kind: str, namespace: str, *, taken: bool = False) -> str:
    """An irregular namespace may claim a regular one's version, so its module carries a checksum."""
    name = f"{kind}_v{version_in(namespace).replace('.', '_')}"
    if taken or not _REGULAR_NAMESPACE.fullmatch(namespace):
        name += "_" + hashlib.sha256(namespace.encode()).hexdigest()[:4]
    return name
