"""Which binding serves each kind of document in each dialect."""

from functools import cache

from esmp.errors import EsmpError, nearest, quoted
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
KINDS = {model: kind for kind, model in MODELS.items()}

_USUAL_CIM = {"schedule": "5.2", "acknowledgement": "8.1", "anomaly_report": "5.3", "confirmation": "5.3"}
_RELEASED_CIM = {
    "acknowledgement": ("7.0", "8.0", "8.1", "9.0"),
    "anomaly_report": ("5.0", "5.1", "5.2", "5.3"),
    "confirmation": ("5.0", "5.1", "5.2", "5.3"),
}

# These ESS documents are numbered apart from the schedules that they go with.
_ESS_GENERATION = {
    ("acknowledgement", "5.0"): "3.3",
    ("acknowledgement", "6.0"): "4.1",
    ("status_request", "1.0"): "2.3",
}


def dialect_of(entry: Entry) -> Dialect:
    generation = _ESS_GENERATION.get((entry.kind, entry.version)) if entry.family == "ess" else None
    return Dialect(entry.family, generation or entry.version)


@cache
def entries(kind: str) -> dict[Dialect, Entry]:
    return {dialect_of(entry): entry for entry in DOCUMENTS if entry.kind == kind}


def entry_for(kind: str, dialect: Dialect) -> Entry:
    """Bindings from another schema package may lack the version that is asked for. Their newest then serves."""
    if entry := entries(kind).get(Dialect(dialect.family, dialect.version or _USUAL_CIM.get(kind))):
        return entry
    if in_family := [entry for entry in entries(kind).values() if entry.family == dialect.family]:
        return in_family[-1]
    lacking = f"{dialect.family.upper()} {kind.replace('_', ' ')}"
    raise EsmpError(f"the bindings hold no {lacking}: generate them again from a complete schema package")


def reply_versions(kind: str) -> list[str]:
    """The CIM versions that a profile may name. One that it could name once stays, whatever the bindings hold."""
    present = [entry.version for entry in entries(kind).values() if entry.family == "cim"]
    return sorted({*present, *_RELEASED_CIM[kind]})


def parse_dialect(name: str, kind: str) -> Dialect:
    """`cim`, `cim-5.0`, `ess-2.3` and so on."""
    known = {"cim": Dialect("cim")} | {f"{d.family}-{d.version}": d for d in entries(kind)}
    if name.lower() not in known:
        raise EsmpError(
            f"there is no {kind.replace('_', ' ')} in {quoted(name)}; did you mean {nearest(name, known)}?"
            f" The dialects are {', '.join(known)}"
        )
    return known[name.lower()]
