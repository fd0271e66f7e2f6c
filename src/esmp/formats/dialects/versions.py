"""Which binding serves each kind of document in each dialect."""

from collections.abc import Iterable
from functools import cache

from esmp.errors import EsmpError, nearest, quoted
from esmp.formats.xml.packages import check_one_package, entries_in_place_of, installed
from esmp.model.documents import (
    Acknowledgement,
    AnomalyReport,
    Confirmation,
    Dialect,
    Document,
    Schedule,
    StatusRequest,
)
from esmp_bindings.registry import DOCUMENTS, Entry

MODELS: dict[str, type[Document]] = {
    "schedule": Schedule,
    "acknowledgement": Acknowledgement,
    "anomaly_report": AnomalyReport,
    "confirmation": Confirmation,
    "status_request": StatusRequest,
}
"""The model's class for each kind of document in the scheduling process."""

KINDS = {model: kind for kind, model in MODELS.items()}
"""The kind of document that each of those classes stands for."""

_DEFAULT_CIM_VERSIONS = {"schedule": "5.2", "acknowledgement": "8.1", "anomaly_report": "5.3", "confirmation": "5.3"}

_RELEASED_CIM_VERSIONS = {
    "acknowledgement": ("7.0", "8.0", "8.1", "9.0"),
    "anomaly_report": ("5.0", "5.1", "5.2", "5.3"),
    "confirmation": ("5.0", "5.1", "5.2", "5.3"),
}
"""The versions of each reply that a release of esmp has had bindings for."""

_ESS_GENERATIONS = {
    ("acknowledgement", "5.0"): "3.3",
    ("acknowledgement", "6.0"): "4.1",
    ("status_request", "1.0"): "2.3",
}
"""The version of the schedules that an ESS document goes with, for those documents that are numbered differently."""


def dialect_of(entry: Entry) -> Dialect:
    """The dialect of a binding. An ESS dialect has the version of its schedules, whatever the kind of document."""
    if entry.family == "ess":
        return Dialect("ess", _ESS_GENERATIONS.get((entry.kind, entry.version), entry.version))
    return Dialect(entry.family, entry.version)


@cache
def entries(kind: str) -> dict[Dialect, Entry]:
    """The built-in entries for one kind of document, by dialect. Within a family, the oldest comes first."""
    return {dialect_of(entry): entry for entry in DOCUMENTS if entry.kind == kind}


def _added_dialects(kind: str) -> list[Dialect]:
    """The dialects in which users' packages have one kind of document. The first call takes time to find them."""
    return [dialect_of(entry) for entry in installed() if entry.kind == kind]


def entry_for(kind: str, dialect: Dialect) -> Entry:
    """The registry's entry for the binding in which to write this kind of document in this dialect.

    A dialect without a version means the default CIM version. Bindings from another schema package may lack the
    version that is asked for, and then the newest one of the same family serves.
    """
    version = dialect.version or _DEFAULT_CIM_VERSIONS.get(kind)
    wanted = Dialect(dialect.family, version)
    if built_in := entries(kind).get(wanted):
        return entries_in_place_of(built_in)[0]
    if added := [entry for entry in installed() if entry.kind == kind and dialect_of(entry) == wanted]:
        check_one_package(added)
        return added[0]
    if in_family := [entry for entry in entries(kind).values() if entry.family == dialect.family]:
        return entries_in_place_of(in_family[-1])[0]
    missing = f"{dialect.family.upper()} {kind.replace('_', ' ')}"
    raise EsmpError(f"the bindings hold no {missing}: generate them again from a complete schema package")


def reply_versions(kind: str, wanted: object = None) -> list[str]:
    """The CIM versions that a profile may name for this kind of reply.

    They are the built-in versions and all that esmp has ever released, so that a stored profile still opens with other
    bindings. The versions in users' packages are added only if `wanted` is given and is none of those.
    """
    dialects = [*entries(kind), *(Dialect("cim", version) for version in _RELEASED_CIM_VERSIONS[kind])]
    if wanted is not None and ("cim", wanted) not in dialects:
        dialects += _added_dialects(kind)
    return sorted({str(version) for family, version in dialects if family == "cim"})


def parse_dialect(name: str, kind: str) -> Dialect:
    """The dialect with a name such as `cim`, `cim-5.0` or `ess-2.3`. Raises if it has no such kind of document."""
    dialects = {"cim": Dialect("cim")} | _by_name(entries(kind))
    if name.lower() not in dialects:
        dialects |= _by_name(_added_dialects(kind))
    if name.lower() not in dialects:
        raise EsmpError(
            f"there is no {kind.replace('_', ' ')} in {quoted(name)}; did you mean {nearest(name, dialects)}?"
            f" The dialects are {', '.join(dialects)}"
        )
    return dialects[name.lower()]


def _by_name(dialects: Iterable[Dialect]) -> dict[str, Dialect]:
    return {f"{dialect.family}-{dialect.version}": dialect for dialect in dialects}
