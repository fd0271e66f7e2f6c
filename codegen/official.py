"""Generates `esmp_bindings`, from ENTSO-E's CIM schemas and this project's ESS schemas."""

from functools import partial
from pathlib import Path

from . import names
from .code_lists import CODE_LIST_FILE
from .errors import GenerationError
from .generate import DocumentModule, GeneratedPackage, document_module
from .xsd.definitions import ComplexType
from .xsd.files import SchemaFiles, read_schema_files
from .xsd.package import SchemaPackage
from .xsd.schema import Schema

PROJECT = Path(__file__).parent.parent
"""The root of the checkout."""

_ALIASED_KINDS = ("schedule", "acknowledgement", "anomaly_report", "confirmation")
"""The kinds of document that get a type alias for all their versions, such as `AnySchedule`."""

_REQUIRED_KINDS = (*_ALIASED_KINDS, "status_request", "rights")
"""The kinds of CIM document that the scheduling process needs."""


def generate_official(cim_files: SchemaFiles, folder: Path) -> GeneratedPackage:
    """Writes the bindings for these CIM schemas, and for the project's ESS schemas, into the folder."""
    ess_files = _read_ess_files()
    generated = GeneratedPackage(SchemaPackage(cim_files | ess_files), folder, "python -m codegen")
    if not generated.lists.labels:
        raise GenerationError(f"{CODE_LIST_FILE} is not in the package")
    generated.write("cim/__init__.py", template="family.py", family="cim")
    generated.add_documents(cim_files, partial(_name_cim_module, generated))
    generated.write("ess/__init__.py", template="family.py", family="ess")
    generated.add_documents(ess_files, _name_ess_module)
    generated.finish(_ALIASED_KINDS)
    return generated


def missing_for_scheduling(modules: set[str]) -> list[str]:
    """What the scheduling process needs and these modules lack: kinds such as `cim.rights`, and ESS modules."""
    kinds = {module.partition("_v")[0] for module in modules}
    missing_kinds = [f"cim.{kind}" for kind in _REQUIRED_KINDS if f"cim.{kind}" not in kinds]
    # An ESS file without a version in its name holds only shared types, and has no module.
    ess_modules = [f"ess.{file.removesuffix('.xsd')}" for file in _read_ess_files() if "_v" in file]
    return missing_kinds + [module for module in ess_modules if module not in modules]


def _read_ess_files() -> SchemaFiles:
    return read_schema_files(PROJECT / "schemas" / "ess")


def _name_cim_module(generated: GeneratedPackage, schema: Schema, root_type: ComplexType) -> DocumentModule:
    """The module for a CIM document. The root element gives its kind, and the namespace its version.

    Raises a GenerationError if an earlier document has the same root and namespace, since those identify a version.
    """
    document = document_module("cim", names.document_version(schema.namespace), schema, root_type.title, "cim.")
    if twin := generated.earlier_twin_of(document):
        raise GenerationError(f"{twin.file} has the same namespace, and comes first by name")
    # A schema with an unusual namespace may have the same kind and version as one with a usual namespace. It always
    # gets a checksum, so that it never takes the plain module name from the usual schema.
    return generated.made_unique(document, always_checksum=not names.is_regular_namespace(schema.namespace))


def _name_ess_module(schema: Schema, root_type: ComplexType) -> DocumentModule:
    """The module for an ESS document. It is named after its file, such as `schedule_v2_3.xsd`."""
    module = schema.file.removesuffix(".xsd")
    return DocumentModule(
        family="ess",
        kind=module.rpartition("_v")[0],
        version=schema.root.attrib["version"],
        module=f"ess.{module}",
        root=root_type.title,
        namespace=schema.namespace,
        file=schema.file,
        doctype=schema.root.get("{urn:esmp}doctype", ""),
    )
