"""Generates bindings from a test's own schemas, and makes them look installed."""

import sys
import tomllib
from contextlib import contextmanager

from lxml import etree

import esmp
from esmp.formats.xml import catalogue
from tests.kit import run

XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"'


def schema(namespace, body, settings='elementFormDefault="qualified"'):
    target = f'xmlns="{namespace}" targetNamespace="{namespace}"' if namespace else ""
    return f'<xs:schema {XS} xmlns:ecl="urn:entsoe.eu:wgedi:codelists" {target} {settings}>{body}</xs:schema>'


def root(name, content):
    return f'<xs:element name="{name}"><xs:complexType>{content}</xs:complexType></xs:element>'


def restriction(base, *codes, name=None, **facets):
    listed = [("enumeration", code) for code in codes] + list(facets.items())
    body = "".join(f'<xs:{facet} value="{value}"/>' for facet, value in listed)
    named = f' name="{name}"' if name else ""
    return f'<xs:simpleType{named}><xs:restriction base="{base}">{body}</xs:restriction></xs:simpleType>'


def save(folder, schemas):
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in schemas.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


@contextmanager
def announced(folder, name, entry_point):
    """All that pip would do for it, without pip."""
    metadata = {"METADATA": f"Name: {name}\n", "entry_points.txt": f"[esmp.bindings]\n{name} = {entry_point}\n"}
    save(folder / f"{name}-1.0.dist-info", metadata)
    sys.path.insert(0, str(folder))
    catalogue.installed.cache_clear()
    try:
        yield
    finally:
        sys.path.remove(str(folder))
        catalogue.installed.cache_clear()


@contextmanager
def installed(package, name, out):
    result = run("generate", package, "--name", name, "--out", out)
    assert (result.exit_code, "skipped: 0" in result.stderr) == (0, True), result.output
    project = tomllib.loads((out / "pyproject.toml").read_text())["project"]
    with announced(out, name, project["entry-points"]["esmp.bindings"][name]):
        yield


def verdict(data, xsd):
    """Whether a strict read accepts it. If so, it must come back the same from what is written, which must be valid."""
    try:
        document = esmp.read(data, strict=True)
    except esmp.DocumentError:
        return False
    written = esmp.write(document)
    xsd.assertValid(etree.fromstring(written))
    again = esmp.read(written, strict=True)
    assert again == document or b"NaN" in data, data
    return True
