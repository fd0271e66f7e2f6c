"""`esmp_bindings`: ENTSO-E's package and our ESS schemas."""

from pathlib import Path

from . import code_lists, names
from .generate import Document, Generated
from .xsd.package import Files, GenerationError, Package, open_package
from .xsd.schema import Schema

PROJECT = Path(__file__).parent.parent

_EXCHANGED = ("schedule", "acknowledgement", "anomaly_report", "confirmation")
_NEEDED = (*_EXCHANGED, "status_request", "rights")


def generate_official(files: Files, target: Path) -> Generated:
    ess = _ess_schemas()
    package = Package(files | ess)
    generated = Generated.begin(package, target, "python -m codegen")
    if not generated.lists.labels:
        raise GenerationError(f"{code_lists.FILE} is not in the package")

    def in_cim(file: str, schema: Schema, root: str) -> Document:
        kind, version = names.kind_of(root), names.version_in(schema.namespace)
        document = Document("cim", kind, version, f"cim.{names.module_of(kind, version)}", root, schema.namespace, file)
        # An irregular namespace may claim a regular one's version.
        return generated.by_namespace(document, with_checksum=not names.is_regular(schema.namespace))

    for family, listed, naming in (("cim", files, in_cim), ("ess", ess, _in_ess)):
        generated.write(f"{family}/__init__.py", "family.py", family=family)
        generated.add(package, list(listed), naming)
    generated.finish(_EXCHANGED)
    return generated


def lacking(modules: set[str]) -> list[str]:
    """What the scheduling process needs, and these modules do not give: a kind in CIM, or any of our ESS schemas."""
    kinds = {module.partition("_v")[0] for module in modules}
    ess = [f"ess.{file.removesuffix('.xsd')}" for file in _ess_schemas() if "_v" in file]
    return [f"cim.{kind}" for kind in _NEEDED if f"cim.{kind}" not in kinds] + [m for m in ess if m not in modules]


def _ess_schemas() -> Files:
    return open_package(PROJECT / "schemas" / "ess")


def _in_ess(file: str, schema: Schema, root: str) -> Document:
    module, version, doctype = (
        file.removesuffix(".xsd"),
        schema.top.attrib["version"],
        schema.top.get("{urn:esmp}doctype", ""),
    )
    return Document("ess", module.rpartition("_v")[0], version, f"ess.{module}", root, schema.namespace, file, doctype)
