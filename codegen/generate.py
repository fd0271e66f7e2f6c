"""Generates every file of `esmp_bindings` into a folder."""

import graphlib
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

import jinja2
from xsdata.codegen.exceptions import CodegenError

from codegen import names
from codegen.classes import render_classes
from codegen.code_lists import CodeLists, read_code_lists
from codegen.package import Files, GenerationError, open_package, with_includes
from codegen.schema import Schema

PROJECT = Path(__file__).parent.parent

_templates = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
    undefined=jinja2.StrictUndefined,
    keep_trailing_newline=True,
)
_templates.filters.update(repr=repr, code_name=names.code_name)
_templates.globals["process_kinds"] = {
    kind: f"Any{names.class_name(kind)}" for kind in ("schedule", "acknowledgement", "anomaly_report", "confirmation")
}


@dataclass(frozen=True)
class Document:
    family: str
    kind: str
    version: str
    module: str
    root: str
    namespace: str
    doctype: str
    file: str

    @property
    def class_name(self) -> str:
        return names.class_name(self.root)


@dataclass
class Generated:
    lists: CodeLists
    documents: list[Document] = field(default_factory=list)
    skipped: dict[str, str] = field(default_factory=dict)
    """Why each schema that has no binding was left out, by file name."""


def generate(package: Files, target: Path) -> Generated:
    result = Generated(read_code_lists(package))
    for family, files in (("cim", package), ("ess", open_package(PROJECT / "schemas" / "ess"))):
        _write(target / family / "__init__.py", "family", family=family)
        for name in files:
            try:
                _add_document(result, family, name, Schema(with_includes(name, files)), target)
            except (GenerationError, CodegenError, graphlib.CycleError) as error:
                result.skipped[name] = str(error)
        if not any(document.family == family for document in result.documents):
            causes = "".join(f"\n  {name}: {cause}" for name, cause in result.skipped.items())
            raise GenerationError(f"no {family.upper()} schema could be generated{causes}")
    result.documents.sort(key=lambda d: (d.family, d.kind, [int(n) for n in d.version.split(".")], d.module))
    for module in ("__init__", "codes", "registry", "timestamp"):
        _write(target / f"{module}.py", module, lists=result.lists, documents=result.documents)
    (target / "py.typed").touch()
    _tidy(target)
    return result


def _add_document(result: Generated, family: str, file: str, schema: Schema, target: Path) -> None:
    root, namespace = schema.root, schema.namespace
    if root is None:
        return
    schema.check(result.lists.class_names)
    if family == "ess":
        module = file.removesuffix(".xsd")
        kind, version = module.rpartition("_v")[0], schema.parts[0].attrib["version"]
    else:
        if twin := next((d for d in result.documents if (d.namespace, d.root) == (namespace, root)), None):
            raise GenerationError(f"{twin.file} has the same namespace, and comes first by name")
        kind, version = names.snake_case(root.removesuffix("_MarketDocument")), names.version_in(namespace)
        taken = any(d.module == names.cim_module(kind, namespace) for d in result.documents)
        module = names.cim_module(kind, namespace, taken=taken)
    doctype = schema.parts[0].get("{urn:esmp}doctype", "")
    document = Document(family, kind, version, module, root, namespace, doctype, file)
    classes = render_classes(schema, result.lists)
    _write(target / family / f"{module}.py", "document", document=document, classes=classes)
    result.documents.append(document)


def _write(path: Path, template: str, **context: object) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    text = _templates.get_template(f"{template}.py.jinja").render(context)
    path.write_text(text, encoding="utf-8", newline="\n")


def _tidy(target: Path) -> None:
    """Drops unused imports and formats. The settings are given here so that no other file can move the bytes."""
    settings = ["--isolated", "--no-cache", "--quiet", "--line-length=120", "--target-version=py311"]
    steps = (
        ["check", "--select=F401,F821,I", "--config=lint.isort.known-first-party=['esmp_bindings']", "--fix"],
        ["format", "--config=format.skip-magic-trailing-comma=true", "--config=format.line-ending='lf'"],
    )
    for step in steps:
        command = [sys.executable, "-m", "ruff", *step, *settings, str(target)]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
        if run.returncode:
            raise GenerationError(f"ruff refuses the generated code:\n{run.stdout}{run.stderr}")
